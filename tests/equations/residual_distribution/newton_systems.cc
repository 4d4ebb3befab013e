#include "support/flow_meshes.h"

#include <dealdd/dofs/precondition.h>
#include <dealdd/equations/euler_flow.h>
#include <dealdd/equations/scalar_flow.h>
#include <dealdd/equations/tpetra_flow.h>
#include <dealdd/preconditioners/factory.h>

#include <deal.II/lac/trilinos_sparse_matrix.h>

#include <BelosPseudoBlockGmresSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>
#include <Tpetra_CrsMatrix.hpp>

#include <gtest/gtest.h>

namespace dealdd::test
{
namespace
{
using Teuchos::RCP;
using CrsMatrix = Tpetra::CrsMatrix<double>;
using TpetraVector = Tpetra::Vector<double>;
using MultiVector = Tpetra::MultiVector<double>;
using Operator = Tpetra::Operator<double>;

DistributedVector to_epetra(const TpetraVector &vector, DistributedVector like)
{
  const auto values = vector.getData();
  std::copy(values.begin(), values.end(), like.begin());
  return like;
}

RCP<TpetraVector> solve_with_belos(const RCP<CrsMatrix> &matrix, const RCP<TpetraVector> &rhs,
                                   const RCP<const Operator> &preconditioner)
{
  auto solution = Teuchos::rcp(new TpetraVector(matrix->getDomainMap()));
  const auto problem =
      Teuchos::rcp(new Belos::LinearProblem<double, MultiVector, Operator>(matrix, solution, rhs));
  problem->setRightPrec(preconditioner);
  problem->setProblem();
  const auto parameters = Teuchos::parameterList();
  parameters->set("Convergence Tolerance", 1e-10);
  Belos::PseudoBlockGmresSolMgr<double, MultiVector, Operator> gmres(problem, parameters);
  EXPECT_EQ(gmres.solve(), Belos::Converged);
  return solution;
}

/// The derivative of the residual along @p direction, by central differences.
template <int dim>
DistributedVector difference_quotient(const SteadyFlow<dim> &flow, const DistributedVector &u,
                                      const DistributedVector &direction)
{
  // Short, since the limiter of the default scheme bends sharply where the flow is nearly uniform.
  const double step = 1e-8 / direction.linfty_norm();
  DistributedVector moved = u;
  DistributedVector ahead;
  DistributedVector behind;
  moved.add(step, direction);
  flow.assemble_residual(moved, ahead);
  moved.add(-2 * step, direction);
  flow.assemble_residual(moved, behind);
  ahead -= behind;
  ahead /= 2 * step;
  return ahead;
}

/// Newton's method by Tpetra and by Epetra, from near the steady state and back to it.
template <int dim>
void check_newton_steps(const UnitCube<dim> &cube, const SteadyFlow<dim> &flow)
{
  DistributedVector steady;
  flow.initialize(steady);
  PseudoTimeSettings settings;
  settings.tolerance = 1e-12;
  ASSERT_TRUE(flow.solve(steady, settings).solver.converged);
  const DistributedVector ripple = cube.interpolant([](const dealii::Point<dim> &x, const int c) {
    return std::sin(1 + c + 7 * x[0] + 11 * x[1] * x[dim - 1]);
  });
  DistributedVector u = steady;
  u.add(1e-5, ripple);
  const double first_distance = distance(u, steady);

  RCP<CrsMatrix> tpetra;
  RCP<Preconditioner> for_tpetra;
  dealii::TrilinosWrappers::SparseMatrix epetra;
  Precondition for_epetra;
  for (int step = 0; step < 2; ++step) {
    RCP<TpetraVector> tpetra_residual;
    DistributedVector residual;
    const CrsMatrix *before = tpetra.get();
    const Epetra_CrsMatrix *epetra_before = &epetra.trilinos_matrix();
    assemble_newton_system(flow, u, tpetra, tpetra_residual);
    flow.assemble_jacobian(u, epetra);
    flow.assemble_residual(u, residual);
    EXPECT_EQ(distance(to_epetra(*tpetra_residual, u), residual), 0);
    EXPECT_EQ(tpetra->getGlobalNumEntries(), epetra.n_nonzero_elements());

    DistributedVector product = u;
    epetra.vmult(product, ripple);
    EXPECT_LT(distance(difference_quotient(flow, u, ripple), product), 1e-6 * product.l2_norm());

    // The second step has new values in the same matrices.
    if (step == 0) {
      Teuchos::ParameterList parameters;
      parameters.set("Block size", static_cast<int>(cube.fe.n_components()));
      parameters.set("Decomposition/Subdomains", 3);
      for_tpetra = Factory::create("schwarz", tpetra);
      for_tpetra->setParameters(parameters);
      for_tpetra->initialize();
      for_epetra.initialize(epetra, {Options().set("Method", "direct"), {}});
    } else {
      ASSERT_EQ(tpetra.get(), before);
      ASSERT_EQ(&epetra.trilinos_matrix(), epetra_before);
      for_epetra.reinit();
    }
    for_tpetra->compute();
    const DistributedVector update =
        to_epetra(*solve_with_belos(tpetra, tpetra_residual, for_tpetra), u);
    DistributedVector direct_update(cube.dof_handler.locally_owned_dofs(), MPI_COMM_WORLD);
    EXPECT_TRUE(for_epetra.solve(direct_update, residual).converged);
    EXPECT_LT(distance(update, direct_update), 1e-7 * update.l2_norm());
    EXPECT_LT(distance(difference_quotient(flow, u, update), residual), 1e-6 * residual.l2_norm());
    u -= update;
  }
  // Only the exact Jacobian gains so much in two steps.
  EXPECT_LT(distance(u, steady), 1e-5 * first_distance);
}

template <int dim>
void check_scalar(const bool simplices, const int n_divisions = 3)
{
  UnitCube<dim> cube(simplices, 1, n_divisions);
  if (n_divisions > 1)
    cube.refine_a_corner();
  typename ScalarFlow<dim>::AdditionalData data;
  data.scheme = ScalarScheme::low_diffusion;
  data.velocity = dim == 2 ? "0.3; 1" : "0.3; 1; 0.2";
  data.burgers_direction[0] = 1;
  data.diffusion = 0.05;
  data.source = 1.0;
  data.dirichlet = {{0, "1 + y"}, {2, "1 - x / 2"}};
  check_newton_steps(cube, ScalarFlow<dim>(cube.dof_handler, data));
}

template <int dim>
void check_euler(const bool simplices)
{
  UnitCube<dim> cube(simplices, dim + 2, dim == 2 ? 4 : 2);
  cube.refine_a_corner();
  typename EulerFlow<dim>::AdditionalData data;
  data.angle_of_attack = -3;
  data.lift_axis = 1;
  for (unsigned int id = 0; id < 2 * dim; ++id)
    data.boundaries[id] = id == 2 ? EulerBoundary::slip_wall : EulerBoundary::far_field;
  // A density away from 1 tells its powers apart in the chain rule.
  data.boundary_states[0] = dim == 2 ? "1.5; 0.5; 0; 1.05" : "1.5; 0.5; 0; 0.02; 1.05";
  check_newton_steps(cube, EulerFlow<dim>(cube.dof_handler, data));
}

TEST(NewtonSystems, OfAScalarFlow)
{
  for (const bool simplices : {false, true}) {
    check_scalar<2>(simplices);
    check_scalar<3>(simplices);
  }
}

TEST(NewtonSystems, OfTheEulerEquations)
{
  for (const bool simplices : {false, true}) {
    check_euler<2>(simplices);
    check_euler<3>(simplices);
  }
}

TEST(NewtonSystems, WhereRanksHaveNoCells)
{
  check_scalar<3>(false, 1);
}

TEST(NewtonSystems, AMatrixOfAnotherPatternIsMadeAnew)
{
  RCP<CrsMatrix> tpetra;
  RCP<TpetraVector> residual;
  dealii::TrilinosWrappers::SparseMatrix epetra;
  UnitCube<2> cube(false, 1);
  ScalarFlow<2>::AdditionalData data;
  data.diffusion = 1.0;
  for (int cycle = 0; cycle < 2; ++cycle, cube.refine_a_corner()) {
    const ScalarFlow<2> flow(cube.dof_handler, data);
    flow.initialize(cube.solution, "x");
    assemble_newton_system(flow, cube.solution, tpetra, residual);
    flow.assemble_jacobian(cube.solution, epetra);
    // The integral of |grad x|^2.
    EXPECT_NEAR(epetra.matrix_norm_square(cube.solution), 1, 1e-12);
    EXPECT_NEAR(tpetra->getFrobeniusNorm(), epetra.frobenius_norm(), 1e-10);
  }
}
} // namespace
} // namespace dealdd::test
