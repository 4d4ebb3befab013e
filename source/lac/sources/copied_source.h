#pragma once

#include "lac/sources/listed_source.h"

namespace dealdd::internal
{
/// A matrix that cannot be viewed in place, since it comes in blocks or holds other numbers.
class CopiedSource : public ListedSource
{
public:
  /// Takes the entries of the owned rows, row after row, with the user's indices as columns.
  class Writer
  {
  public:
    void add(const GlobalIndex column, const double value)
    {
      if (new_source != nullptr)
        new_source->add_column(column);
      values.push_back(value);
    }

    void close_row() { row_start.push_back(size_of(values)); }

  private:
    friend CopiedSource;

    /// Only the first copy notes the columns.
    CopiedSource *new_source = nullptr;
    std::vector<double> values;
    std::vector<int> row_start;
  };

  /// @p row_names are the user's indices of the owned rows, ascending. @p write gives the same
  /// pattern each time. An Error from it is raised on all ranks. If @p n_entries is known,
  /// the arrays need not grow. Collective.
  CopiedSource(MPI_Comm original, std::vector<GlobalIndex> row_names,
               std::function<void(Writer &)> write, std::size_t n_entries = 0);

  void read_values() override;

private:
  void copy();
  void add_column(GlobalIndex name);

  std::function<void(Writer &)> write;
  Writer writer;

  /// The first set-up follows the constructor at once, and can use its copy.
  bool is_fresh = true;
  std::vector<int> columns;

  /// The columns that are no owned rows, numbered after those as they turn up.
  std::unordered_map<GlobalIndex, int> ghost_columns;
};
} // namespace dealdd::internal
