#include "support/expectations.h"
#include "support/mixed_problem.h"

#include <Epetra_CrsMatrix.h>

// The block form of multilevel Schwarz, for saddle points without cell matrices.
namespace dealdd::test
{
namespace
{
using Mixed = MixedProblem::Equation;

const Settings by_blocks = {{"Method", "multilevel schwarz"}};

MixedProblem large_flow(const Mixed equation, const int dimension)
{
  MixedProblem problem;
  problem.equation = equation;
  problem.dimension = dimension;
  problem.degree = equation == Mixed::darcy ? 1 : 2;
  problem.n_global_refinements =
      equation == Mixed::darcy ? (dimension == 2 ? 7 : 4) : (dimension == 2 ? 5 : 2);
  return problem;
}

double steps_by_blocks(const Outcome &outcome)
{
  EXPECT_EQ(outcome.setup.method, "multilevel schwarz") << outcome.setup.description;
  return outcome.iterations_to(1e-8);
}

/// (reaction - Laplacian) u + grad p = f and div u + compressibility p = g, on a staggered grid of
/// n by n cells. The velocity is zero on the boundary, but for the outflow on the right.
TestSystem staggered_flow(const int n, const double reaction, const double compressibility,
                          const bool fixes_mean_pressure = false)
{
  const auto index = [n](const int field, const int i, const int j) {
    return 3 * (j * n + i) + field;
  };
  // The velocities of a cell are those of its right and upper sides.
  const auto is_free = [n](const int field, const int i, const int j) {
    return std::min(i, j) >= 0 && i < n && j < (field == 1 ? n - 1 : n);
  };
  std::vector<Entry> entries;
  const auto couple = [&](const int row, const int column, const double value) {
    entries.insert(entries.end(), {{row, column, value}, {column, row, value}});
  };
  for (int j = 0; j < n; ++j)
    for (int i = 0; i < n; ++i) {
      entries.push_back({index(2, i, j), index(2, i, j), -compressibility});
      if (fixes_mean_pressure)
        couple(3 * n * n, index(2, i, j), 1. / n);
      for (const int field : {0, 1}) {
        const int row = index(field, i, j);
        entries.push_back({row, row, 4. * n * n + reaction});
        if (!is_free(field, i, j))
          continue;
        for (const auto &[k, l] : {std::pair{i + 1, j}, {i, j + 1}})
          if (is_free(field, k, l))
            couple(row, index(field, k, l), -n * n);
        couple(row, index(2, i, j), -n);
        if (const int k = i + 1 - field; k < n)
          couple(row, index(2, k, j + field), n);
      }
    }
  TestSystem system = system_of(3 * n * n + (fixes_mean_pressure ? 1 : 0), entries);
  system.rhs = random_vector(system, 3);
  return system;
}

TEST(SaddlePointBlocks, GiveTheExactFlowByDefault)
{
  for (const int dimension : {2, 3})
    for (const Mixed equation : {Mixed::stokes, Mixed::modal_stokes, Mixed::darcy}) {
      MixedProblem problem = large_flow(equation, dimension);
      problem.is_enclosed = equation == Mixed::stokes && dimension == 2;
      problem.sign_of_constraint = equation == Mixed::darcy && dimension == 2 ? -1 : 1;
      auto system = problem.assemble();
      if (equation == Mixed::darcy && dimension == 3) {
        EXPECT_LE(steps_by_blocks(solve(system, Settings())), 40);
      }
      system.data.cells.reset();
      for (const bool is_bare : {false, true}) {
        if (is_bare)
          system.data = {};
        const Outcome outcome = solve(system, Settings());
        EXPECT_LE(steps_by_blocks(outcome), equation == Mixed::darcy ? 40 : 100)
            << dimension << "D, " << outcome.setup.description;
        // The rows of Darcy's law are of the size h^2, so the error far exceeds the residual.
        EXPECT_LT(system.velocity_error(solve(system, {{"Tolerance", "1e-10"}}).solution), 1e-6);
      }
    }
}

TEST(SaddlePointBlocks, MatchTheDirectSolverOnRandomProblems)
{
  for (unsigned int seed = 0; seed < 6; ++seed) {
    MixedProblem problem = large_flow(static_cast<Mixed>(seed % 3), seed == 5 ? 3 : 2);
    problem.seed = seed;
    problem.degree += seed == 2 || seed == 3 ? 1 : 0;
    problem.n_global_refinements = 5 - problem.dimension;
    problem.coefficient = random_blocks(5, problem.equation == Mixed::darcy ? 4 : 1, seed);
    const auto system = problem.assemble();
    const Outcome outcome = solve(system, by_blocks + Settings{{"Tolerance", "1e-11"}});
    EXPECT_TRUE(outcome.report.converged) << seed << ": " << outcome.report.failure;
    EXPECT_LT(relative_difference(outcome.solution, direct_solution(system)), 1e-6) << seed;
  }
}

TEST(SaddlePointBlocks, TakeAsManyStepsForAnyMeshTimeStepAndCompressibility)
{
  const double steady = steps_by_blocks(solve_by_residual(staggered_flow(21, 0, 0), by_blocks));
  EXPECT_LE(steady, 60);
  for (const double reaction : {0., 1e2, 1e3, 1e4, 1e7})
    for (const double compressibility : {0., 0.1})
      EXPECT_LE(steps_by_blocks(
                    solve_by_residual(staggered_flow(83, reaction, compressibility), by_blocks)),
                1.5 * steady)
          << reaction << ", " << compressibility;
}

TEST(SaddlePointBlocks, TakeAMultiplierForTheMeanPressure)
{
  for (const double reaction : {0., 1e5}) {
    const double plain = steps_by_blocks(solve(staggered_flow(23, reaction, 0), by_blocks));
    const TestSystem system = staggered_flow(23, reaction, 0, true);
    EXPECT_LE(steps_by_blocks(solve(system, by_blocks)), 1.5 * plain) << reaction;
    EXPECT_TRUE(solves_like(direct_solution(system), system, by_blocks));
  }
}

TEST(SaddlePointBlocks, FollowNewValues)
{
  const TestSystem system = staggered_flow(31, 0, 0);
  Precondition preconditioner;
  preconditioner.initialize(*system.matrix, {make_options(by_blocks), {}});
  const TestSystem changed = staggered_flow(31, 1e6, 0);
  for (int i = 0; i < system.matrix->NumMyRows(); ++i)
    std::copy_n((*changed.matrix)[i], changed.matrix->NumMyEntries(i), (*system.matrix)[i]);
  preconditioner.reinit();
  EXPECT_EQ(solve(changed, preconditioner).report.iterations,
            solve(changed, by_blocks).report.iterations);
}

TEST(SaddlePointBlocks, LeaveJumpsInTheViscosityToACheapDirectSolve)
{
  MixedProblem problem = large_flow(Mixed::stokes, 2);
  problem.coefficient = random_blocks(7, 4, 1);
  auto system = problem.assemble();
  system.data = {};
  const Outcome outcome = solve(system, Settings());
  EXPECT_EQ(outcome.setup.method, "direct");
  EXPECT_LE(outcome.iterations_to(1e-8), 3);
}
} // namespace
} // namespace dealdd::test
