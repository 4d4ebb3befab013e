#include "lac/sources/epetra_source.h"

#include "base/libraries.h"

#if DEALDD_HAS_EPETRA

#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>

namespace dealdd::internal
{
namespace
{
MPI_Comm epetra_communicator(const Epetra_CrsMatrix &matrix)
{
  const auto *comm = dynamic_cast<const Epetra_MpiComm *>(&matrix.Comm());
  return comm != nullptr ? comm->Comm() : MPI_COMM_SELF;
}

class EpetraSource : public MatrixSource
{
public:
  explicit EpetraSource(const Epetra_CrsMatrix &matrix)
    : MatrixSource(epetra_communicator(matrix)), epetra(matrix)
  {
    if (on_any_rank(!matrix.Filled(), comm()))
      throw InputError("The matrix is still open: call compress() or FillComplete() first.");
    if (!matrix.RowMap().SameAs(matrix.DomainMap()) || !matrix.RowMap().SameAs(matrix.RangeMap()))
      throw InputError("The matrix has to be square, with rows and columns distributed alike.");

    std::vector<int> row_start = {0};
    for (int i = 0; i < matrix.NumMyRows(); ++i)
      row_start.push_back(row_start.back() + matrix.NumMyEntries(i));
    std::vector<GlobalIndex> column_names(matrix.NumMyCols());
    for (int j = 0; j < size_of(column_names); ++j)
      column_names[j] = matrix.ColMap().GID64(j);
    set_graph(std::move(row_start), arrays().first, column_names);
  }

  GlobalIndex row_name(const int row) const override { return epetra.RowMap().GID64(row); }

  void read_values() override
  {
    const auto [columns, values] = arrays();
    set_values(columns, values, epetra.NumMyNonzeros());
  }

private:
  int owned_row(const GlobalIndex name) const override
  {
    const Epetra_Map &map = epetra.RowMap();
    if (name < map.MinAllGID64() || name > map.MaxAllGID64())
      return -1;
    return map.GlobalIndicesInt() ? map.LID(static_cast<int>(name)) : map.LID(name);
  }

  std::vector<Home> find_homes(const std::vector<GlobalIndex> &names) const override
  {
    const Epetra_Map &map = epetra.RowMap();
    // Never empty: a null pointer on one rank would change the size of that rank's replies.
    std::vector<int> ranks(names.size() + 1, -1);
    std::vector<int> rows(names.size() + 1, -1);
    // Epetra throws on an index outside the range of the map.
    std::vector<GlobalIndex> valid(names.size());
    for (std::size_t k = 0; k < names.size(); ++k)
      valid[k] = std::clamp(names[k], map.MinAllGID64(), map.MaxAllGID64());
    if (map.GlobalIndicesInt())
      map.RemoteIDList(size_of(names), std::vector<int>(valid.begin(), valid.end()).data(),
                       ranks.data(), rows.data());
    else
      map.RemoteIDList(size_of(names), valid.data(), ranks.data(), rows.data());
    std::vector<Home> homes(names.size());
    for (std::size_t k = 0; k < names.size(); ++k)
      homes[k] = {valid[k] == names[k] ? ranks[k] : -1, rows[k]};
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

#endif
