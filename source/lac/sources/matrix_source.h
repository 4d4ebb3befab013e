#pragma once

#include "lac/sparse/distributed_matrix.h"

#include <memory>

namespace dealdd::internal
{
/// A user's matrix, seen as a DistributedMatrix whose rows are numbered rank by rank.
class MatrixSource
{
public:
  explicit MatrixSource(MPI_Comm comm) : communicator(comm) {}
  virtual ~MatrixSource() = default;

  const DistributedMatrix &matrix() const { return view; }

  /// The user's index of an owned row.
  virtual GlobalIndex row_name(int row) const = 0;

  /// Makes the present values visible. Collective.
  virtual void read_values() = 0;

  /// The local numbers of the user's indices in @p numbering, which grows by the ghosts among them;
  /// -1 for an index that is no row's. Collective.
  std::vector<int> locate(const std::vector<GlobalIndex> &names, LocalNumbering &numbering) const;

  /// How far entries that should be equal may differ, relative to the size of their row.
  double round_off = 1e-12;

protected:
  /// Where a row lives; a negative rank if there is no such row.
  struct Home
  {
    int rank;
    int local_row;
  };

  /// Sets up the graph. The column numbers are copied only if their order is not ours already.
  void set_graph(std::vector<int> row_start, const int *columns,
                 const std::vector<GlobalIndex> &column_names);

  /// Throws unless the matrix still has as many entries as the graph.
  void set_values(const int *columns, const double *values, std::size_t n_entries);

  MPI_Comm comm() const { return communicator.get(); }

private:
  /// The owned row with this index of the user's, or a negative number.
  virtual int owned_row(GlobalIndex name) const = 0;

  /// Collective.
  virtual std::vector<Home> find_homes(const std::vector<GlobalIndex> &names) const = 0;

  PrivateCommunicator communicator;
  DistributedMatrix view;
  bool views_columns = false;
};
} // namespace dealdd::internal
