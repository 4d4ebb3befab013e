#pragma once

#include "base/cell_store.h"
#include "lac/sources/listed_source.h"

namespace dealdd::internal
{
/// The sum of cell matrices, for a user who has no matrix. A constrained row and its column are
/// those of the identity.
class CellSumSource : public ListedSource
{
public:
  /// @p row_names are the user's indices of the owned rows, ascending, and @p is_constrained has an
  /// entry for each. @p check runs before each sum, and must not communicate; an Error from it is
  /// raised on all ranks. Collective.
  CellSumSource(MPI_Comm original, CellMatrices cells, std::vector<GlobalIndex> row_names,
                std::vector<char> is_constrained, std::function<void()> check);

  void read_values() override;

private:
  /// The cells that this rank added, and after them those of other ranks that have rows here.
  struct Terms
  {
    Graph rows;
    Lists<double> foreign_values;
  };

  Terms gather_terms();
  void make_pattern(const Graph &cell_rows);
  void sum(const Terms &terms);
  void add_cell(Span<const int> rows, const double *cell_matrix, std::vector<int> &order);

  CellMatrices cells;
  std::function<void()> check;
  LocalNumbering numbering;

  /// By local column.
  std::vector<char> is_constrained;
  std::vector<GlobalIndex> column_names;

  /// The columns of each row ascend.
  Graph pattern;
  std::vector<double> values;

  /// The first set-up follows the constructor at once, and can use its sum.
  bool is_fresh = true;
};
} // namespace dealdd::internal
