#include "support/equation_problem.h"
#include "support/expectations.h"
#include "support/forest_problem.h"
#include "support/grid_problem.h"

#include "base/large_memory.h"
#include "base/lists.h"

namespace dealdd::test
{
namespace
{
Settings bddc_in(const std::string &precision)
{
  return {{"Method", "bddc"}, {"BDDC/Precision", precision}};
}

ForestProblem random_forest(const unsigned int seed)
{
  ForestProblem problem;
  problem.seed = seed;
  problem.dimension = 2 + static_cast<int>(seed % 2);
  problem.n_global_refinements = 6 - problem.dimension - static_cast<int>(seed % 2);
  problem.n_random_refinements = 1;
  problem.is_elastic = seed % 3 == 0;
  problem.degree = problem.is_elastic ? 1 : 2;
  problem.boundary = ForestProblem::Boundary::clamped;
  return problem;
}

TEST(LeanBddc, TakesTheStepsOfDoublePrecisionAndIsAsAccurate)
{
  for (unsigned int seed = 0; seed < 6; ++seed) {
    ForestProblem problem = random_forest(seed);
    if (seed >= 2)
      problem.coefficient = random_blocks(5, 2, seed);
    const TestSystem system = problem.assemble();
    const Settings parts = metis_parts(5 + static_cast<int>(seed));
    const Outcome lean = solve(system, parts + bddc_in("single"));
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "single precision", lean.setup.description);
    EXPECT_EQ(lean.report.krylov_method, "cg");
    EXPECT_LE(lean.iterations_to(1e-8),
              solve(system, parts + bddc_in("double")).iterations_to(1e-8) + 2)
        << seed;
    const Outcome tight =
        solve(system, parts + bddc_in("single") + Settings{{"Tolerance", "1e-10"}});
    EXPECT_LE(relative_difference(tight.solution, direct_solution(system)), 1e-7) << seed;
  }
}

TEST(LeanBddc, IsNotHurtByFloatingInclusionsOrByUnits)
{
  for (const double unit : {1e-30, 1., 1e30}) {
    GridProblem problem;
    problem.n_cells = 45;
    problem.diffusion = [=](const Position &x) {
      return unit * (int(15 * x[0]) % 3 == 1 && int(15 * x[1]) % 3 == 1 ? 1e8 : 1);
    };
    const TestSystem system = problem.assemble();
    EXPECT_LE(solve(system, metis_parts(11) + bddc_in("single")).iterations_to(1e-6),
              2 * solve(system, metis_parts(11) + bddc_in("double")).iterations_to(1e-6));
  }
}

TEST(LeanBddc, KeepsLessThanTwoFifthsOfTheFactorsAndIsChosenForLargeProblems)
{
  GridProblem problem;
  problem.dimension = 3;
  problem.n_cells = 35;
  const TestSystem system = problem.assemble();
  const auto bytes_in = [&](const std::string &precision) {
    const std::size_t before = internal::factor_bytes_in_use();
    Precondition preconditioner;
    preconditioner.initialize(*system.matrix, {make_options(bddc_in(precision)), system.data});
    return static_cast<double>(internal::factor_bytes_in_use() - before);
  };
  EXPECT_LT(bytes_in("auto"), 0.4 * bytes_in("double"));
}

TEST(LeanBddc, SolvesSeveralRightHandSidesTogetherAndFollowsNewValues)
{
  const TestSystem system = random_forest(3).assemble();
  Precondition preconditioner;
  preconditioner.initialize(*system.matrix,
                            {make_options(metis_parts(7) + bddc_in("single")), system.data});
  preconditioner.reinit();
  std::vector<TestSystem> loads(5, system);
  std::vector<Vector> solutions(loads.size(), Vector(system.rhs.size(), 0.));
  std::vector<internal::Span<double>> x;
  std::vector<internal::Span<double>> b;
  for (unsigned int k = 0; k < loads.size(); ++k) {
    loads[k].rhs = random_vector(system, k);
    x.emplace_back(solutions[k].data(), internal::size_of(system.rhs));
    b.emplace_back(loads[k].rhs.data(), internal::size_of(system.rhs));
  }
  const std::vector<SolverReport> reports = preconditioner.solve_all(x, b);
  for (unsigned int k = 0; k < loads.size(); ++k) {
    EXPECT_LE(relative_residual(loads[k], solutions[k]), 1.1e-8);
    EXPECT_NEAR(reports[k].iterations, solve(loads[k], preconditioner).report.iterations, 1);
  }
}

TEST(LeanBddc, RefusesSinglePrecisionWithoutAnEnergy)
{
  EquationProblem problem;
  problem.velocity = "1; 2";
  problem.dirichlet = problem.everywhere("x");
  EXPECT_TRUE(is_refused([&] { solve(problem.assemble(), bddc_in("single")); },
                         "needs a symmetric matrix"));
}

ForestProblem rubber_block(const int dimension, const double lambda_over_mu)
{
  ForestProblem problem;
  problem.dimension = dimension;
  problem.degree = 2;
  problem.n_global_refinements = dimension == 2 ? 4 : 2;
  problem.n_random_refinements = 1;
  problem.is_elastic = true;
  problem.tells_rigid_body_modes = false;
  problem.lambda_over_mu = lambda_over_mu;
  problem.boundary = ForestProblem::Boundary::clamped;
  return problem;
}

TEST(NetFluxes, MakeBddcIndependentOfPoissonsRatio)
{
  for (const int dimension : {2, 3}) {
    const auto outcome_at = [&](const double lambda_over_mu) {
      ForestProblem problem = rubber_block(dimension, lambda_over_mu);
      problem.has_constant_pressure = true;
      return solve_by_residual(
          problem.assemble(),
          metis_parts(9) + bddc_in("double") +
              Settings{{"Dual-primal/Constraints", "averages"}, {"Tolerance", "1e-6"}});
    };
    const Outcome moderate = outcome_at(50);
    const Outcome extreme = outcome_at(5e5);
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "net fluxes", extreme.setup.description);
    EXPECT_TRUE(extreme.report.converged);
    EXPECT_LE(extreme.report.condition_estimate.value_or(NAN),
              1.5 * moderate.report.condition_estimate.value_or(NAN));
  }
}

TEST(NetFluxes, GiveWayToAdaptiveConstraintsWhereTheElementLocks)
{
  for (const int dimension : {2, 3}) {
    ForestProblem problem = rubber_block(dimension, 5000);
    problem.n_random_refinements = dimension == 2 ? 1 : 0;
    const Outcome locking = solve(problem.assemble(), metis_parts(6) + bddc_in("auto"));
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "adaptive", locking.setup.description);
    EXPECT_LE(locking.iterations_to(1e-8), 60);

    problem.has_constant_pressure = true;
    problem.n_random_refinements = 0;
    const Outcome stable = solve(problem.assemble(), metis_parts(6) + bddc_in("auto"));
    EXPECT_PRED_FORMAT2(testing::IsNotSubstring, "adaptive", stable.setup.description);
    EXPECT_LE(stable.iterations_to(1e-8), 40);
  }
}

TEST(NetFluxes, MakeAutoSkipTheLightMethod)
{
  ForestProblem problem = rubber_block(3, 5000);
  problem.has_constant_pressure = true;
  const Outcome outcome = solve(problem.assemble(), Settings{});
  EXPECT_TRUE(outcome.report.converged);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "(auto: the matrix is that of a nearly incompressible",
                      outcome.setup.description);
}

TEST(FurtherLevels, CostWavesAndFlowsNoIterations)
{
  for (const int dimension : {2, 3})
    for (const bool is_wave : {false, true}) {
      EquationProblem problem;
      problem.dimension = dimension;
      problem.n_cells.assign(3, dimension == 2 ? 37 : 9);
      problem.n_random_refinements = 1;
      problem.source = is_wave ? "1 + x; y" : "1 + x";
      if (is_wave) {
        problem.wave_number = dimension == 2 ? "20" : "6";
        problem.impedance = problem.everywhere("1");
      } else {
        problem.diffusion = "1e-3";
        problem.velocity = dimension == 2 ? "0.5 - y; x - 0.5" : "0.5 - y; x - 0.5; 0.1";
        problem.dirichlet = problem.everywhere("0");
      }
      const auto system = problem.assemble();
      const Vector direct = direct_solution(system);
      const Settings two_levels = metis_parts(30) + Settings{{"Method", "bddc"}};
      const Settings more =
          two_levels + Settings{{"Coarse solver/Type", "bddc"}, {"Coarse solver/Group size", "4"}};
      const Outcome outcome = solve(system, more);
      EXPECT_PRED_FORMAT2(testing::IsSubstring, "coarse solve by BDDC", outcome.setup.description);
      EXPECT_NEAR(outcome.report.iterations, solve(system, two_levels).report.iterations, 1);
      EXPECT_TRUE(solves_like(direct, system, more));
      EXPECT_TRUE(
          solves_like(direct, system,
                      metis_parts(30) + Settings{{"Method", "schwarz"}, {"Schwarz/Levels", "3"}}));
      EXPECT_LE(solve(system, two_levels + Settings{{"Dual-primal/Constraints", "all"}})
                    .iterations_to(1e-8),
                1);
    }
}
} // namespace
} // namespace dealdd::test
