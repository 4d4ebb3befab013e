#include "support/belos.h"

#include <BelosLinearProblem.hpp>
#include <BelosPseudoBlockGmresSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>

namespace dealdd::test
{
int solve_with_belos(const Teuchos::RCP<const TpetraOperator> &matrix,
                     const Teuchos::RCP<const TpetraOperator> &preconditioner,
                     TpetraColumns &solution, const TpetraColumns &rhs)
{
  solution.putScalar(0);
  const auto problem = Teuchos::rcp(new Belos::LinearProblem<double, TpetraColumns, TpetraOperator>(
      matrix, Teuchos::rcpFromRef(solution), Teuchos::rcpFromRef(rhs)));
  problem->setRightPrec(preconditioner);
  problem->setProblem();

  const auto parameters = Teuchos::parameterList();
  parameters->set("Convergence Tolerance", 1e-11).set("Maximum Iterations", 400);
  // Not from Belos' factory: Clang does not find the solvers that a Trilinos from GCC put there.
  Belos::PseudoBlockGmresSolMgr<double, TpetraColumns, TpetraOperator> gmres(problem, parameters);
  if (gmres.solve() != Belos::Converged)
    throw std::runtime_error("Belos' GMRES did not converge.");
  return gmres.getNumIters();
}
} // namespace dealdd::test
