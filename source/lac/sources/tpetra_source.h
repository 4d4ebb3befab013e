#pragma once

#include "lac/sources/matrix_source.h"
#include "lac/sources/trilinos_versions.h"

#include <Tpetra_CrsMatrix.hpp>

#include <limits>

namespace dealdd::internal
{
/// A `Tpetra::CrsMatrix` is viewed; any other row matrix is copied. The constructor is collective.
template <typename Node>
class TpetraSource : public MatrixSource
{
public:
  using RowMatrix = Tpetra::RowMatrix<double, int, TpetraIndex, Node>;

  explicit TpetraSource(const Teuchos::RCP<const RowMatrix> &matrix)
    : MatrixSource(tpetra_communicator(*matrix)), tpetra(matrix)
  {
    check_fill_complete();
    if (!matrix->getRowMap()->isOneToOne())
      throw InputError("The row map of the matrix has to give each row to one rank.");
    const auto n_rows = matrix->getRowMap()->getGlobalNumElements();
    if (matrix->getDomainMap()->getGlobalNumElements() != n_rows ||
        matrix->getRangeMap()->getGlobalNumElements() != n_rows)
      throw InputError("The matrix has to be square.");
    if (on_any_rank(n_local_entries(*matrix) > std::size_t(std::numeric_limits<int>::max()),
                    comm()))
      throw InputError("A rank holds more than 2^31 entries of the matrix. Use more ranks.");

    std::vector<int> row_start = {0};
    for (int i = 0; i < n_local_elements(*matrix->getRowMap()); ++i)
      row_start.push_back(row_start.back() + static_cast<int>(matrix->getNumEntriesInLocalRow(i)));
    const auto columns = matrix->getColMap();
    std::vector<GlobalIndex> column_names(n_local_elements(*columns));
    for (int j = 0; j < size_of(column_names); ++j)
      column_names[j] = columns->getGlobalElement(j);
    set_graph(std::move(row_start), arrays().first, column_names);
  }

  GlobalIndex row_name(const int row) const override
  {
    return tpetra->getRowMap()->getGlobalElement(row);
  }

  void read_values() override
  {
    check_fill_complete();
    const auto [columns, values] = arrays();
    set_values(columns, values, n_local_entries(*tpetra));
  }

private:
  /// A number that is too large for Tpetra is no row's.
  static TpetraIndex narrowed(const GlobalIndex name)
  {
    const auto index = static_cast<TpetraIndex>(name);
    return static_cast<GlobalIndex>(index) == name ? index
                                                   : Teuchos::OrdinalTraits<TpetraIndex>::invalid();
  }

  void check_fill_complete() const
  {
    if (on_any_rank(!tpetra->isFillComplete(), comm()))
      throw InputError(
          "The matrix is still open: call fillComplete() first, or compress() on that of deal.II.");
  }

  int owned_row(const GlobalIndex name) const override
  {
    return tpetra->getRowMap()->getLocalElement(narrowed(name));
  }

  std::vector<Home> find_homes(const std::vector<GlobalIndex> &names) const override
  {
    Teuchos::Array<int> ranks(size_of(names), -1);
    Teuchos::Array<int> rows(size_of(names), -1);
    Teuchos::Array<TpetraIndex> indices(size_of(names));
    std::transform(names.begin(), names.end(), indices.begin(), narrowed);
    tpetra->getRowMap()->getRemoteIndexList(indices(), ranks(), rows());
    std::vector<Home> homes(names.size());
    for (int k = 0; k < size_of(names); ++k)
      homes[k] = {ranks[k], rows[k]};
    return homes;
  }

  std::pair<const int *, const double *> arrays()
  {
    const auto *crs =
        dynamic_cast<const Tpetra::CrsMatrix<double, int, TpetraIndex, Node> *>(tpetra.get());
    if (crs != nullptr && crs->isStorageOptimized()) {
      const auto local = crs->getLocalMatrixHost();
      return {local.graph.entries.data(), local.values.data()};
    }

    const std::size_t longest = tpetra->getGlobalMaxNumRowEntries();
    typename RowMatrix::nonconst_local_inds_host_view_type columns("columns", longest);
    typename RowMatrix::nonconst_values_host_view_type values("values", longest);
    copy.clear();
    for (int i = 0; i < n_local_elements(*tpetra->getRowMap()); ++i) {
      std::size_t size = 0;
      tpetra->getLocalRowCopy(i, columns, values, size);
      for (std::size_t k = 0; k < size; ++k)
        copy.append(columns[k], values[k]);
    }
    return {copy.pattern.items.data(), copy.values.data()};
  }

  Teuchos::RCP<const RowMatrix> tpetra;
  SparseMatrix copy;
};

template <typename Matrix>
std::unique_ptr<MatrixSource> view_tpetra_matrix(const Teuchos::RCP<Matrix> &matrix)
{
  return std::make_unique<TpetraSource<typename Matrix::node_type>>(matrix);
}
} // namespace dealdd::internal
