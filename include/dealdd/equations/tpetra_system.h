#pragma once

#include <Teuchos_RCP.hpp>
#include <Tpetra_CrsMatrix_fwd.hpp>
#include <Tpetra_Vector_fwd.hpp>

namespace dealii
{
template <typename Number>
class AffineConstraints;
}

namespace dealdd
{
/**
 * A linear system as the assemblers give it to Tpetra, ready for Factory::create() and Belos. All
 * three parts have one map: the locally owned degrees of freedom, in ascending order.
 *
 * @code
 * dealdd::TpetraSystem system;
 * assembler.assemble(mapping, dof_handler, constraints, system, &local);
 * const auto preconditioner = dealdd::Factory::create("bddc", system.matrix);
 * preconditioner->set_problem_data(local.complete({}));
 * preconditioner->compute();
 * // solve with Belos, then
 * dealdd::distribute_constraints(constraints, *system.solution);
 * @endcode
 */
struct TpetraSystem
{
  using Matrix = Tpetra::CrsMatrix<double>;
  using Vector = Tpetra::Vector<double>;

  Teuchos::RCP<Matrix> matrix;   ///< fill-complete
  Teuchos::RCP<Vector> solution; ///< zero at first
  Teuchos::RCP<Vector> rhs;
};

/// As `AffineConstraints::distribute()`: gives the hanging and Dirichlet nodes their values. The
/// vector has the locally owned degrees of freedom alone. Collective.
void distribute_constraints(const dealii::AffineConstraints<double> &constraints,
                            TpetraSystem::Vector &solution);
} // namespace dealdd
