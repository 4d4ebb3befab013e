#include "support/expectations.h"
#include "support/mixed_problem.h"

namespace dealdd::test
{
namespace
{
using Flow = MixedProblem::Equation;

MixedProblem flow_of(const Flow equation, const int dimension)
{
  MixedProblem problem;
  problem.equation = equation;
  problem.dimension = dimension;
  problem.degree = equation == Flow::darcy ? 1 : 2;
  problem.n_global_refinements = (dimension == 2 ? 4 : 2) + (equation == Flow::darcy ? 1 : 0);
  return problem;
}

/// The iterations of a solve that has to stay with BDDC.
double steps_of_bddc(const Outcome &outcome)
{
  EXPECT_EQ(outcome.setup.method, "bddc") << outcome.setup.description;
  EXPECT_TRUE(outcome.report.converged) << outcome.report.failure;
  return outcome.report.iterations;
}

TEST(SaddlePoints, GiveTheExactFlowByDefault)
{
  for (const int dimension : {2, 3})
    for (const Flow equation : {Flow::stokes, Flow::modal_stokes, Flow::darcy})
      for (const bool is_enclosed : {false, true}) {
        if (is_enclosed && equation == Flow::darcy)
          continue;
        MixedProblem problem = flow_of(equation, dimension);
        problem.is_enclosed = is_enclosed;
        const auto system = problem.assemble();
        for (const Settings &parts : {Settings{}, metis_parts(1), metis_parts(11)}) {
          const Outcome outcome = solve(system, parts);
          EXPECT_LE(steps_of_bddc(outcome), equation == Flow::darcy ? 40 : 60)
              << outcome.setup.description;
          EXPECT_EQ(outcome.setup.kernel_dimension, is_enclosed ? 1 : 0);
          EXPECT_LT(system.velocity_error(outcome.solution), 1e-6) << outcome.setup.description;
        }
      }
}

/// Its cells share one unknown a face. Without those links, the parts would fall into pieces.
TEST(SaddlePoints, GiveMetisTheGraphOfADarcyMesh)
{
  for (const int dimension : {2, 3}) {
    const Outcome outcome = solve(flow_of(Flow::darcy, dimension).assemble(), metis_parts(12));
    EXPECT_LE(outcome.setup.n_coarse_dofs, dimension == 2 ? 100 : 400);
  }
}

TEST(SaddlePoints, KeepTheConstantOfAModalPressureBesideRigidBodyModes)
{
  MixedProblem problem = flow_of(Flow::modal_stokes, 2);
  problem.is_enclosed = true;
  auto system = problem.assemble();
  set_rigid_body_modes(system.data);
  const Outcome outcome = solve(system, metis_parts(7));
  EXPECT_LE(steps_of_bddc(outcome), 60);
  EXPECT_EQ(outcome.setup.kernel_dimension, 1);
  EXPECT_LT(system.velocity_error(outcome.solution), 1e-6);
}

TEST(SaddlePoints, MatchTheDirectSolverOnRandomProblems)
{
  for (unsigned int seed = 0; seed < 12; ++seed) {
    MixedProblem problem = flow_of(static_cast<Flow>(seed % 3), seed % 4 == 3 ? 3 : 2);
    problem.seed = seed;
    problem.degree += problem.dimension == 2 && seed % 2 == 1 ? 1 : 0;
    problem.coefficient = random_blocks(5, 4, seed);
    problem.sign_of_constraint = seed < 8 ? 1 : -1;
    const auto system = problem.assemble();
    const Settings parts = metis_parts(5 + static_cast<int>(seed));
    EXPECT_LE(steps_of_bddc(solve(system, parts)), problem.equation == Flow::darcy ? 40 : 60)
        << seed;
    const Outcome tight = solve(system, parts + Settings{{"Tolerance", "1e-11"}});
    EXPECT_LT(relative_difference(tight.solution, direct_solution(system)), 1e-6) << seed;
  }
}

TEST(SaddlePoints, TakeNoMoreStepsOnMoreSubdomains)
{
  for (const Flow equation : {Flow::stokes, Flow::modal_stokes, Flow::darcy}) {
    const auto steps_on = [&](const int level) {
      MixedProblem problem = flow_of(equation, 2);
      problem.n_random_refinements = 0;
      problem.n_global_refinements = level + 2;
      TestSystem system = problem.assemble();
      system.rhs = random_vector(system, 1);
      return steps_of_bddc(solve_by_residual(system, square_boxes(1 << level)));
    };
    EXPECT_LE(steps_on(5), 1.5 * steps_on(2) + 2);
  }
}

TEST(SaddlePoints, DoNotDependOnTheUnitOfViscosity)
{
  for (const Flow equation : {Flow::stokes, Flow::modal_stokes}) {
    for (const double viscosity : {1e-5, 1e6}) {
      MixedProblem problem = flow_of(equation, 2);
      problem.coefficient = [=](const Position &) { return viscosity; };
      const auto system = problem.assemble();
      const Outcome outcome = solve(system, metis_parts(9) + Settings{{"Tolerance", "1e-9"}});
      EXPECT_LE(steps_of_bddc(outcome), 60);
      EXPECT_LT(system.velocity_error(outcome.solution), 1e-6) << viscosity;
    }
  }
}

TEST(SaddlePoints, TakeConvectionAndAFurtherLevel)
{
  for (const Flow equation : {Flow::stokes, Flow::modal_stokes}) {
    MixedProblem problem = flow_of(equation, 2);
    problem.n_global_refinements = 5;
    problem.convection = 400;
    const auto system = problem.assemble();
    const Outcome two = solve(system, metis_parts(24));
    EXPECT_LE(steps_of_bddc(two), 60) << two.setup.description;
    EXPECT_LT(relative_difference(two.solution, direct_solution(system)), 1e-5);
    const Outcome three =
        solve(system, metis_parts(24) + Settings{{"Coarse solver/Type", "bddc"},
                                                 {"Coarse solver/Group size", "5"}});
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "coarse solve by BDDC", three.setup.description);
    EXPECT_NEAR(steps_of_bddc(three), two.report.iterations, 1);
  }
}
} // namespace
} // namespace dealdd::test
