#include "base/hash.h"
#include "support/expectations.h"
#include "support/grid_problem.h"
#include "support/methods.h"

#include <Epetra_Comm.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_Vector.h>

#include <numeric>
#include <random>

// Matrices that every method has to solve, or to refuse with the cause on all ranks.
namespace dealdd::test
{
namespace
{
GridProblem small_problem()
{
  GridProblem problem;
  problem.n_cells = 12;
  return problem;
}

void for_all_methods(const std::function<void(const Settings &)> &check)
{
  for (const MethodVariant &variant : method_variants()) {
    SCOPED_TRACE(variant.name);
    check(variant.settings + square_boxes(3));
  }
}

/// Where the row is owned, sets the diagonal entry of @p row.
void set_diagonal(TestSystem &system, const int row, const double value)
{
  if (system.matrix->MyGRID(row))
    system.matrix->ReplaceGlobalValues(row, 1, &value, &row);
}

TEST(AwkwardMatrices, AZeroRightHandSideTakesNoStep)
{
  TestSystem system = small_problem().assemble();
  std::fill(system.rhs.begin(), system.rhs.end(), 0.);
  for_all_methods([&](const Settings &settings) {
    Precondition preconditioner;
    preconditioner.initialize(*system.matrix, {make_options(settings), system.data});
    const Outcome outcome = solve(system, preconditioner);
    EXPECT_TRUE(outcome.report.converged);
    EXPECT_EQ(outcome.report.iterations, 0U);
    EXPECT_EQ(outcome.solution, system.rhs);
    EXPECT_EQ(vmult(preconditioner, system.rhs), system.rhs);
  });
}

TEST(AwkwardMatrices, ScalesChangeNeitherSolutionNorIterations)
{
  const TestSystem plain = small_problem().assemble();
  std::vector<std::pair<double, TestSystem>> scaled;
  for (const double factor : {1e-15, 1e15}) {
    GridProblem problem = small_problem();
    problem.dirichlet_diagonal = factor;
    scaled.emplace_back(1, problem.assemble());
    problem.diffusion = [factor](const Position &) { return factor; };
    scaled.emplace_back(factor, problem.assemble());
    problem.dirichlet_diagonal = 1;
    scaled.emplace_back(factor, problem.assemble());
  }
  for_all_methods([&](const Settings &settings) {
    const Outcome expected = solve(plain, settings);
    for (const auto &[factor, system] : scaled) {
      Outcome outcome = solve(system, settings);
      for (double &value : outcome.solution)
        value *= factor;
      EXPECT_TRUE(outcome.report.converged) << factor << outcome.report.failure;
      EXPECT_NEAR(outcome.report.iterations, expected.report.iterations, 1) << factor;
      EXPECT_LT(relative_difference(outcome.solution, expected.solution), 1e-6) << factor;
    }
  });
}

TEST(AwkwardMatrices, AColumnMapMayBeShuffledAndHoldUnusedColumnsAndStoredZeros)
{
  TestSystem system = small_problem().assemble();
  const Vector direct = direct_solution(system);
  const Epetra_CrsMatrix &original = *system.matrix;
  const Epetra_Map &rows = original.RowMap();
  std::vector<int> columns(rows.NumGlobalElements());
  std::iota(columns.begin(), columns.end(), 0);
  std::shuffle(columns.begin(), columns.end(), std::mt19937(rows.Comm().MyPID()));

  const auto matrix = std::make_shared<Epetra_CrsMatrix>(
      Copy, rows, Epetra_Map(-1, rows.NumGlobalElements(), columns.data(), 0, rows.Comm()), 0);
  for (int i = 0; i < rows.NumMyElements(); ++i) {
    std::array<double, 16> values = {};
    std::array<int, 16> indices = {};
    int size = 0;
    original.ExtractGlobalRowCopy(rows.GID(i), 15, size, values.data(), indices.data());
    // A zero far away, whose mirror image is not stored.
    if (i % 7 == 0)
      indices.at(size++) = (rows.GID(i) + 60) % rows.NumGlobalElements();
    matrix->InsertGlobalValues(rows.GID(i), size, values.data(), indices.data());
  }
  matrix->FillComplete();
  system.matrix = matrix;
  for_all_methods(
      [&](const Settings &settings) { EXPECT_TRUE(solves_like(direct, system, settings)); });
}

TEST(AwkwardMatrices, NaNAndInfinityAreRefusedWithTheirRow)
{
  for (const double value : {std::nan(""), HUGE_VAL}) {
    TestSystem system = small_problem().assemble();
    set_diagonal(system, 150, value);
    for_all_methods([&](const Settings &settings) {
      EXPECT_TRUE(
          is_refused([&] { solve(system, settings); }, "Row 150 of the matrix holds a NaN"));
    });
  }
}

TEST(AwkwardMatrices, ASingularSystemMayLeaveARankWithoutRows)
{
  GridProblem problem = small_problem();
  problem.is_dirichlet = [](const Position &) { return false; };
  problem.distribution = GridProblem::Distribution::without_first_rank;
  TestSystem system = problem.assemble();
  Vector x = random_vector(system, 1);
  const Epetra_Vector exact(View, system.matrix->DomainMap(), x.data());
  Epetra_Vector rhs(system.matrix->RangeMap());
  system.matrix->Multiply(false, exact, rhs);
  system.rhs.assign(rhs.Values(), rhs.Values() + rhs.MyLength());
  const Outcome outcome = solve(system, square_boxes(3));
  EXPECT_TRUE(outcome.report.converged) << outcome.report.failure;
  EXPECT_LE(relative_residual(system, outcome.solution), 1e-8);
}

/// The coefficient vanishes on a ring, which cuts an island off inside the last subdomain.
TEST(AwkwardMatrices, ASingularPieceOnOneRankNeverPassesForSolved)
{
  GridProblem problem;
  problem.n_cells = 18;
  problem.diffusion = [](const Position &x) {
    const double distance = 18 * std::max(std::abs(x[0] - 15 / 18.), std::abs(x[1] - 15 / 18.));
    return distance > 1 && distance < 2 ? 0. : 1.;
  };
  const TestSystem system = problem.assemble();
  for_all_methods([&](const Settings &settings) {
    std::string cause;
    try {
      const Outcome outcome = solve(system, settings + Settings{{"Maximum iterations", "100"}});
      cause = outcome.report.failure;
      EXPECT_FALSE(outcome.report.converged)
          << outcome.setup.description << ": " << testing::PrintToString(outcome.report.history)
          << testing::PrintToString(outcome.report.warnings);
    } catch (const Error &error) {
      cause = error.what();
    }
    EXPECT_TRUE(cause.find("singular") != std::string::npos ||
                cause.find("not positive definite") != std::string::npos)
        << cause;
  });
}

/// Round-off gives the island a tiny pivot, and GMRES now and then a huge solution that looks
/// settled.
TEST(AwkwardMatrices, NoRoundingMakesASingularPiecePass)
{
  GridProblem problem;
  problem.n_cells = 18;
  for (int seed = 0; seed < 200; ++seed) {
    const double island = 1 + seed % 8 * 0.125 + (seed % 3 == 0 ? 0 : 0.5 * internal::noise(seed));
    problem.diffusion = [island](const Position &x) {
      const double distance = 18 * std::max(std::abs(x[0] - 15 / 18.), std::abs(x[1] - 15 / 18.));
      return distance < 1 ? island : distance < 2 ? 0. : 1.;
    };
    const SolverReport report = solve(problem.assemble(), square_boxes(3)).report;
    EXPECT_FALSE(report.converged) << seed << testing::PrintToString(report.warnings);
  }
}

TEST(AwkwardMatrices, CgIsKeptFromUnsymmetricAndIndefiniteMatrices)
{
  GridProblem flow = small_problem();
  flow.velocity = {5, 0, 0};
  const TestSystem unsymmetric = flow.assemble();
  GridProblem wave = small_problem();
  wave.reaction = -70;
  const TestSystem indefinite = wave.assemble();
  const Vector direct = direct_solution(indefinite);

  for_all_methods([&](const Settings &method) {
    const Settings settings = method + Settings{{"Krylov method", "cg"}, {"Tolerance", "1e-10"}};
    const bool has_inner_iteration = make_options(method).get("Method") == "approximate schur";
    EXPECT_TRUE(is_refused([&] { solve(unsymmetric, settings); },
                           has_inner_iteration ? "fgmres" : "needs a symmetric matrix"));
    std::string cause;
    try {
      const Outcome outcome = solve(indefinite, settings);
      if (outcome.report.converged) {
        EXPECT_LT(relative_difference(outcome.solution, direct), 1e-7);
        return;
      }
      cause = outcome.report.failure;
    } catch (const Error &error) {
      cause = error.what();
    }
    EXPECT_TRUE(cause.find("definite") != std::string::npos ||
                cause.find("Krylov method") != std::string::npos)
        << cause;
  });
}

TEST(AwkwardMatrices, AMatrixThatHasChangedSinceTheSetUpIsStillSolved)
{
  for_all_methods([&](const Settings &settings) {
    TestSystem system = small_problem().assemble();
    std::fill(system.rhs.begin(), system.rhs.end(), 1.); // At the constrained rows too.
    Precondition preconditioner;
    preconditioner.initialize(*system.matrix, {make_options(settings), system.data});
    system.matrix->Scale(3);
    const Outcome outcome = solve(system, preconditioner);
    EXPECT_TRUE(outcome.report.converged) << outcome.report.failure;
    EXPECT_LT(relative_residual(system, outcome.solution), 1.1e-8);
  });
}

TEST(AwkwardMatrices, TwoPreconditionersLiveSideBySide)
{
  const TestSystem first = small_problem().assemble();
  GridProblem other;
  other.diffusion = random_blocks(4, 1, 1);
  const TestSystem second = other.assemble();
  for_all_methods([&](const Settings &settings) {
    const Vector alone = solve(first, settings).solution;
    auto early = std::make_unique<Precondition>();
    early->initialize(*second.matrix, {make_options(settings), second.data});
    Precondition late;
    late.initialize(*first.matrix, {make_options(settings), first.data});
    early->reinit();
    EXPECT_LT(relative_residual(second, solve(second, *early).solution), 1.1e-8);
    EXPECT_LT(relative_difference(solve(first, late).solution, alone), 1e-7);
    early.reset();
    EXPECT_LT(relative_difference(solve(first, late).solution, alone), 1e-7);
  });
}
} // namespace
} // namespace dealdd::test
