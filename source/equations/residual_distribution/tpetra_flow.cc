#include <dealdd/equations/tpetra_flow.h>

#include "equations/residual_distribution/discrete_flow.h"
#include "equations/residual_distribution/jacobian_rows.h"
#include "lac/sources/tpetra_source.h"

#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_Vector.hpp>

namespace dealdd
{
using namespace internal;

namespace
{
using Map = Tpetra::Map<>;
using CrsGraph = Tpetra::CrsGraph<>;
using CrsMatrix = Tpetra::CrsMatrix<double>;
using TpetraVector = Tpetra::Vector<double>;

Teuchos::RCP<CrsMatrix> allocate(const JacobianRows &rows, const std::size_t n_unknowns,
                                 MPI_Comm comm)
{
  const auto map = Teuchos::rcp(
      new Map(n_unknowns, rows.n_rows(), 0, Teuchos::rcp(new Teuchos::MpiComm<int>(comm))));
  Teuchos::Array<std::size_t> lengths(rows.n_rows());
  for (int row = 0; row < rows.n_rows(); ++row)
    lengths[row] = rows.row_length(row);
  const auto graph = Teuchos::rcp(new CrsGraph(map, lengths().getConst()));
  std::vector<TpetraIndex> columns;
  for (int row = 0; row < rows.n_rows(); ++row) {
    rows.get_columns(row, columns);
    graph->insertGlobalIndices(rows.first_row() + row, size_of(columns), columns.data());
  }
  graph->fillComplete();
  return Teuchos::rcp(new CrsMatrix(graph));
}

void fill(CrsMatrix &matrix, const JacobianRows &rows)
{
  std::vector<TpetraIndex> columns;
  Vector values;
  if (matrix.isFillComplete())
    matrix.resumeFill();
  for (int row = 0; row < rows.n_rows(); ++row) {
    rows.get_columns(row, columns);
    rows.get_values(row, values);
    [[maybe_unused]] const int n_replaced = matrix.replaceGlobalValues(
        rows.first_row() + row, size_of(columns), values.data(), columns.data());
    AssertDimension(n_replaced, columns.size());
  }
  matrix.fillComplete();
}
} // namespace

template <int dim>
void assemble_newton_system(const SteadyFlow<dim> &flow,
                            const dealii::TrilinosWrappers::MPI::Vector &solution,
                            Teuchos::RCP<CrsMatrix> &jacobian, Teuchos::RCP<TpetraVector> &residual)
{
  const DiscreteFlow<dim> &discrete = DiscreteFlow<dim>::of(flow);
  const Vector state = discrete.state_of(solution);
  const JacobianRows rows(*discrete.problem, state);
  const std::size_t size = discrete.owned.size();
  if (on_any_rank(jacobian.is_null() || !jacobian->isFillComplete() ||
                      jacobian->getGlobalNumRows() != size || jacobian->getGlobalNumCols() != size,
                  discrete.mesh.comm()) ||
      !rows.fit(*view_tpetra_matrix(jacobian)))
    jacobian = allocate(rows, size, discrete.comm);
  fill(*jacobian, rows);

  Vector r;
  discrete.problem->residual(r, state, Stage::final);
  residual = Teuchos::rcp(new TpetraVector(jacobian->getRangeMap()));
  discrete.mesh.to_patch_order(residual->getDataNonConst().getRawPtr(), r, discrete.n_components);
}

template void assemble_newton_system(const SteadyFlow<2> &,
                                     const dealii::TrilinosWrappers::MPI::Vector &,
                                     Teuchos::RCP<CrsMatrix> &, Teuchos::RCP<TpetraVector> &);
template void assemble_newton_system(const SteadyFlow<3> &,
                                     const dealii::TrilinosWrappers::MPI::Vector &,
                                     Teuchos::RCP<CrsMatrix> &, Teuchos::RCP<TpetraVector> &);
} // namespace dealdd
