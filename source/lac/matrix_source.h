#pragma once

#include "lac/distributed_matrix.h"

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

protected:
  /// Where the row of a column's index lives; a negative rank if there is no such row.
  struct Home
  {
    int rank;
    int local_row;
  };

  /// Sets up the graph. The column numbers are copied only if their order is not ours already.
  void set_graph(std::vector<int> row_start, const int *columns,
                 const std::vector<Home> &column_homes);

  /// Throws unless the matrix still has as many entries as the graph.
  void set_values(const int *columns, const double *values, std::size_t n_entries);

  MPI_Comm comm() const { return communicator.get(); }

private:
  PrivateCommunicator communicator;
  DistributedMatrix view;
  bool views_columns = false;
};
} // namespace dealdd::internal
