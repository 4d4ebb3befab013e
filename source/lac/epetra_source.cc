#include "lac/epetra_source.h"

#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>

namespace dealdd::internal
{
namespace
{
MPI_Comm communicator_of(const Epetra_CrsMatrix &matrix)
{
  const auto *comm = dynamic_cast<const Epetra_MpiComm *>(&matrix.Comm());
  return comm != nullptr ? comm->Comm() : MPI_COMM_SELF;
}

class EpetraSource : public MatrixSource
{
public:
  explicit EpetraSource(const Epetra_CrsMatrix &matrix)
    : MatrixSource(communicator_of(matrix)), epetra(matrix)
  {
    if (on_any_rank(!matrix.Filled(), comm()))
      throw InputError("The matrix is still open: call compress() or FillComplete() first.");
    if (!matrix.RowMap().SameAs(matrix.DomainMap()) || !matrix.RowMap().SameAs(matrix.RangeMap()))
      throw InputError("The matrix has to be square, with rows and columns distributed alike.");

    std::vector<int> row_start = {0};
    for (int i = 0; i < matrix.NumMyRows(); ++i)
      row_start.push_back(row_start.back() + matrix.NumMyEntries(i));
    const auto homes =
        matrix.RowMap().GlobalIndicesInt() ? column_homes<int>() : column_homes<long long>();
    set_graph(std::move(row_start), arrays().first, homes);
  }

  GlobalIndex row_name(const int row) const override { return epetra.RowMap().GID64(row); }

  void read_values() override
  {
    const auto [columns, values] = arrays();
    set_values(columns, values, epetra.NumMyNonzeros());
  }

private:
  template <typename Index>
  std::vector<Home> column_homes() const
  {
    std::vector<Home> homes(epetra.NumMyCols());
    std::vector<Index> remote;
    std::vector<int> remote_columns;
    const int rank = this_rank(comm());
    for (int j = 0; j < size_of(homes); ++j) {
      const auto index = static_cast<Index>(epetra.ColMap().GID64(j));
      homes[j] = {rank, epetra.RowMap().LID(index)};
      if (homes[j].local_row < 0) {
        remote.push_back(index);
        remote_columns.push_back(j);
      }
    }
    std::vector<int> ranks(remote.size(), -1);
    std::vector<int> rows(remote.size(), -1);
    if (on_any_rank(!remote.empty(), comm()))
      epetra.RowMap().RemoteIDList(size_of(remote), remote.data(), ranks.data(), rows.data());
    for (std::size_t k = 0; k < remote.size(); ++k)
      homes[remote_columns[k]] = {ranks[k], rows[k]};
    return homes;
  }

  /// The matrix's own arrays, or a copy where its rows lie apart.
  std::pair<const int *, const double *> arrays()
  {
    int *start = nullptr;
    int *columns = nullptr;
    double *values = nullptr;
    if (epetra.StorageOptimized() && epetra.Graph().StorageOptimized() &&
        epetra.ExtractCrsDataPointers(start, columns, values) == 0)
      return {columns, values};
    copy.clear();
    for (int i = 0; i < epetra.NumMyRows(); ++i) {
      int size = 0;
      epetra.ExtractMyRowView(i, size, values, columns);
      for (int k = 0; k < size; ++k)
        copy.append(columns[k], values[k]);
    }
    return {copy.pattern.items.data(), copy.values.data()};
  }

  const Epetra_CrsMatrix &epetra;
  SparseMatrix copy;
};
} // namespace

std::unique_ptr<MatrixSource> view_epetra_matrix(const Epetra_CrsMatrix &matrix)
{
  return std::make_unique<EpetraSource>(matrix);
}
} // namespace dealdd::internal
