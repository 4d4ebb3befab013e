#pragma once

#include <dealdd/equations/steady_flow.h>

#include <Teuchos_RCP.hpp>
#include <Tpetra_CrsMatrix_fwd.hpp>
#include <Tpetra_Vector_fwd.hpp>

namespace dealdd
{
/**
 * SteadyFlow::assemble_jacobian() and SteadyFlow::assemble_residual() for Tpetra, so that a Newton
 * step can go through Factory::create() and Belos. A rank's rows are its owned unknowns, in order.
 *
 * @p jacobian ends fill-complete. It gets new values in place if it has the right pattern, so that
 * a preconditioner can go on with `compute()`; otherwise, as when it is null, it is made anew.
 * @p residual is always a new vector. Collective.
 */
template <int dim>
void assemble_newton_system(const SteadyFlow<dim> &flow,
                            const dealii::TrilinosWrappers::MPI::Vector &solution,
                            Teuchos::RCP<Tpetra::CrsMatrix<double>> &jacobian,
                            Teuchos::RCP<Tpetra::Vector<double>> &residual);
} // namespace dealdd
