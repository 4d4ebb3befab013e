#include "base/lists.h"
#include "support/expectations.h"
#include "support/forest_problem.h"
#include "support/grid_problem.h"

#include <Epetra_CrsMatrix.h>

// How `auto` chooses between multilevel Schwarz and the methods with exact local solves.
namespace dealdd::test
{
namespace
{
TestSystem large_grid(const int dimension, const double reaction = 0)
{
  GridProblem problem;
  problem.dimension = dimension;
  problem.n_cells = dimension == 2 ? 163 : 23;
  problem.reaction = reaction;
  TestSystem system = problem.assemble();
  if (dimension == 2)
    system.data.cells.reset();
  return system;
}

TestSystem large_solid(const double lambda_over_mu)
{
  ForestProblem problem;
  problem.is_elastic = true;
  problem.lambda_over_mu = lambda_over_mu;
  problem.tells_rigid_body_modes = false;
  problem.boundary = ForestProblem::Boundary::clamped;
  problem.dimension = 3;
  problem.degree = 2;
  problem.n_global_refinements = 2;
  problem.n_random_refinements = 1;
  return problem.assemble();
}

TEST(LightOrExact, LargeEasyProblemsStayLightUnlessSubdomainsAreAskedFor)
{
  for (const int dimension : {2, 3}) {
    TestSystem system = large_grid(dimension);
    for (const Settings &keys : {metis_parts(9), Settings{{"Coarse solver/Group size", "9"}},
                                 Settings{{"Maximum iterations", "50"}}})
      EXPECT_EQ(solve(system, keys).setup.method, dimension == 2 ? "interface schwarz" : "bddc");
    for (const ProblemData &data : {ProblemData(system.data), ProblemData()}) {
      system.data = data;
      const Outcome outcome = solve(system, {{"Tolerance", "1e-9"}});
      EXPECT_EQ(outcome.setup.method, "multilevel schwarz");
      EXPECT_TRUE(outcome.setup.warnings.empty());
      EXPECT_LT(relative_residual(system, outcome.solution), 1.1e-9);
    }
  }
}

TEST(LightOrExact, AHighDegreeInThePlaneIsCheaperToEliminate)
{
  ForestProblem problem;
  problem.degree = 4;
  problem.n_global_refinements = 5;
  problem.n_random_refinements = 0;
  TestSystem system = problem.assemble();
  system.data = {};
  EXPECT_EQ(solve(system, Settings()).setup.method, "interface schwarz");
}

TEST(LightOrExact, RubberMovesUpAndSteelDoesNot)
{
  for (const double lambda_over_mu : {1.5, 5e4}) {
    const TestSystem system = large_solid(lambda_over_mu);
    const std::string expected = lambda_over_mu < 2 ? "multilevel schwarz" : "bddc";
    const Outcome outcome = solve(system, {{"Tolerance", "1e-7"}});
    EXPECT_EQ(outcome.setup.method, expected) << outcome.setup.description;
    EXPECT_LT(relative_residual(system, outcome.solution), 1.1e-7);
    EXPECT_LE(outcome.report.iterations, 80U);

    // Another Krylov method gets the same choice, and from its first step on.
    Precondition preconditioner;
    preconditioner.initialize(*system.matrix, {{}, system.data});
    const Vector first = vmult(preconditioner, system.rhs);
    EXPECT_EQ(preconditioner.setup_report().method, expected);
    EXPECT_LT(relative_difference(vmult(preconditioner, system.rhs), first), 1e-12);
  }
}

TEST(LightOrExact, TheNextMethodGetsEnoughOfTheIterations)
{
  const TestSystem system = large_solid(150);
  const Outcome unlimited = solve(system, Settings());
  ASSERT_EQ(unlimited.setup.method, "multilevel schwarz");
  ASSERT_GT(unlimited.report.iterations, 70U);
  const Outcome limited = solve(system, {{"Maximum iterations", "70"}});
  EXPECT_EQ(limited.setup.method, "bddc");
  EXPECT_LT(relative_residual(system, limited.solution), 1.1e-8);
}

TEST(LightOrExact, WrongCellMatricesGetAWarningOnceTheyAreNeeded)
{
  const TestSystem rubber = large_solid(5e4);
  rubber.matrix->Scale(2);
  EXPECT_TRUE(is_refused([&] { solve(rubber, Settings()); }, "do not sum"));

  const TestSystem system = large_solid(150);
  system.matrix->Scale(2);
  const Outcome outcome = solve(system, {{"Tolerance", "1e-7"}, {"Maximum iterations", "60"}});
  EXPECT_LT(relative_residual(system, outcome.solution), 1.1e-7);
  ASSERT_EQ(outcome.setup.warnings.size(), 1U);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "do not sum", outcome.setup.warnings[0]);
}

/// The square of the five-point stencil has rows like those of diffusion, but far more slow modes.
TEST(LightOrExact, AnotherKrylovMethodIsNotLeftWithAFourthOrderProblem)
{
  const int n = 140;
  std::vector<Entry> entries;
  for (int i = 0; i < n * n; ++i)
    for (int dx = -2; dx <= 2; ++dx)
      for (int dy = std::abs(dx) - 2; dy <= 2 - std::abs(dx); ++dy) {
        const int distance = std::abs(dx) + std::abs(dy);
        if (const int x = i % n + dx, y = i / n + dy; std::min(x, y) >= 0 && std::max(x, y) < n)
          entries.push_back({i, y * n + x,
                             distance == 0   ? 20.
                             : distance == 1 ? -8.
                             : dx * dy != 0  ? 2.
                                             : 1.});
      }
  const TestSystem system = system_of(n * n, entries);
  Precondition preconditioner;
  preconditioner.initialize(*system.matrix);
  EXPECT_EQ(preconditioner.setup_report().method, "multilevel schwarz");
  vmult(preconditioner, system.rhs);
  EXPECT_NE(preconditioner.setup_report().method, "multilevel schwarz");
}

TEST(LightOrExact, AnIndefiniteMatrixIsLeftBeforeTheFirstStep)
{
  const TestSystem system = large_grid(2, -35);
  const Outcome outcome = solve(system, Settings());
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "indefinite", outcome.setup.description);
  EXPECT_LT(relative_residual(system, outcome.solution), 1.1e-8);
}

TEST(LightOrExact, ManyRightHandSidesPayForExactSolvesInThePlane)
{
  for (const auto &[dimension, n_columns] : {std::pair{2, 2}, {2, 12}, {3, 5}}) {
    TestSystem system = large_grid(dimension);
    Precondition preconditioner;
    preconditioner.initialize(*system.matrix, {{}, system.data});
    std::vector<Vector> loads;
    std::vector<Vector> solutions(n_columns, Vector(system.rhs.size(), 0.));
    std::vector<internal::Span<double>> x;
    std::vector<internal::Span<double>> b;
    for (Vector &solution : solutions) {
      Vector &load = loads.emplace_back(random_vector(system, loads.size()));
      x.emplace_back(solution.data(), internal::size_of(solution));
      b.emplace_back(load.data(), internal::size_of(load));
    }
    ASSERT_EQ(preconditioner.solve_all(x, b).size(), solutions.size());
    EXPECT_EQ(preconditioner.setup_report().method,
              dimension == 2 && n_columns > 2 ? "interface schwarz" : "multilevel schwarz");
    for (int c = 0; c < n_columns; ++c) {
      system.rhs = loads[c];
      EXPECT_LT(relative_residual(system, solutions[c]), 1.1e-8);
    }
  }
}

TEST(LightOrExact, RightHandSidesAreCountedUnlessTheMatrixChangesOrVmultIsInUse)
{
  const TestSystem system = large_grid(2);
  for (const std::string between : {"nothing", "reinit", "vmult"}) {
    Precondition preconditioner;
    preconditioner.initialize(*system.matrix,
                              {make_options({{"Tolerance", "1e-11"}}), system.data});
    for (int step = 0; step < 14; ++step) {
      if (between == "reinit" && step % 2 == 1)
        preconditioner.reinit();
      if (between == "vmult")
        vmult(preconditioner, system.rhs);
      EXPECT_TRUE(solve(system, preconditioner).report.converged);
    }
    EXPECT_EQ(preconditioner.setup_report().method,
              between == "nothing" ? "interface schwarz" : "multilevel schwarz");
  }
}
} // namespace
} // namespace dealdd::test
