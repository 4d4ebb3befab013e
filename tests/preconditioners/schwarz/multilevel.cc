#include "lac/vector_operations.h"
#include "support/expectations.h"
#include "support/forest_problem.h"
#include "support/grid_problem.h"

#include <Epetra_CrsMatrix.h>

#include <random>

namespace dealdd::test
{
namespace
{
const Settings multilevel = {{"Method", "multilevel schwarz"}};

double multilevel_steps(const TestSystem &system, const Settings &settings = {})
{
  return solve_by_residual(system, multilevel + settings).iterations_to(1e-8);
}

GridProblem grid_of(const int dimension, const int n_cells)
{
  GridProblem problem;
  problem.dimension = dimension;
  problem.n_cells = n_cells;
  return problem;
}

ForestProblem clamped_solid(const int dimension)
{
  ForestProblem problem;
  problem.dimension = dimension;
  problem.n_global_refinements = dimension == 2 ? 5 : 3;
  problem.n_random_refinements = 1;
  problem.is_elastic = true;
  problem.tells_rigid_body_modes = false;
  problem.boundary = ForestProblem::Boundary::clamped;
  return problem;
}

/// The same system with row i of each rank at `places[i]`.
TestSystem with_rows_at(const TestSystem &system, const std::vector<int> &places)
{
  const Epetra_Map &old_rows = system.matrix->RowMap();
  const std::size_t dim = system.data.dimension;
  TestSystem moved = system;
  std::vector<int> names(places.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    names[places[i]] = old_rows.GID(static_cast<int>(i));
    moved.rhs[places[i]] = system.rhs[i];
    moved.data.components[places[i]] = system.data.components[i];
    std::copy_n(&system.data.coordinates[i * dim], dim, &moved.data.coordinates[places[i] * dim]);
  }
  const Epetra_Map rows(-1, internal::size_of(names), names.data(), 0, old_rows.Comm());
  moved.matrix = std::make_shared<Epetra_CrsMatrix>(Copy, rows, 0);
  std::vector<int> columns(system.matrix->MaxNumEntries());
  Vector values(columns.size());
  for (const int name : names) {
    int size = 0;
    system.matrix->ExtractGlobalRowCopy(name, internal::size_of(columns), size, values.data(),
                                        columns.data());
    moved.matrix->InsertGlobalValues(name, size, values.data(), columns.data());
  }
  moved.matrix->FillComplete();
  return moved;
}

/// With a Galerkin coarse problem and a sweep that lowers the energy, I - M A is a product of
/// contractions. An eigenvalue of M A above 1 would show a fault in any of them.
TEST(MultilevelSchwarz, IsSymmetricAndNeverOvershootsOnRandomProblems)
{
  std::mt19937 random(5);
  for (unsigned int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    ForestProblem problem;
    problem.seed = seed;
    problem.dimension = seed % 3 == 2 ? 3 : 2;
    problem.is_elastic = seed % 2 == 1;
    problem.degree = problem.dimension == 2 ? 1 + static_cast<int>(random() % 3) : 1;
    problem.n_global_refinements = 5 - problem.dimension;
    problem.boundary = static_cast<ForestProblem::Boundary>(random() % (5 - problem.dimension));
    problem.coefficient = random_blocks(3 + static_cast<int>(random() % 9), 3, seed);
    const TestSystem system = problem.assemble();
    EXPECT_TRUE(solves_like(direct_solution(system), system, multilevel));
    const Outcome two_levels = solve(system, multilevel + Settings{{"Schwarz/Levels", "2"}});
    EXPECT_NEAR(two_levels.report.largest_eigenvalue.value_or(0), 0.99, 0.0101);

    Precondition preconditioner;
    preconditioner.initialize(*system.matrix, {make_options(multilevel), system.data});
    const Vector u = random_vector(system, 1);
    const Vector v = random_vector(system, 2);
    const Vector image = vmult(preconditioner, u);
    EXPECT_NEAR(internal::dot(v, image, MPI_COMM_WORLD),
                internal::dot(u, vmult(preconditioner, v), MPI_COMM_WORLD),
                1e-11 * internal::dot(u, image, MPI_COMM_WORLD));
  }
}

TEST(MultilevelSchwarz, TakesAsManyStepsOnAFinerMesh)
{
  for (const auto &[dimension, coarse, fine] : {std::array{2, 75, 301}, {3, 19, 41}}) {
    const double few = multilevel_steps(grid_of(dimension, coarse).assemble());
    const Outcome many = solve(grid_of(dimension, fine).assemble(), multilevel);
    EXPECT_LE(few, 13);
    EXPECT_LE(many.iterations_to(1e-8), few + 3);
    EXPECT_EQ(many.setup.description.find("on 2 levels"), std::string::npos);
  }
}

TEST(MultilevelSchwarz, FollowsJumpsStretchedCellsAndAnyNumbering)
{
  for (const int dimension : {2, 3}) {
    const GridProblem plain = grid_of(dimension, dimension == 2 ? 131 : 23);
    const double easy = multilevel_steps(plain.assemble());
    GridProblem problem = plain;
    problem.diffusion = random_blocks(7, 6, 4);
    EXPECT_LE(multilevel_steps(problem.assemble()), 2 * easy);
    problem.anisotropy = 1e3;
    EXPECT_LE(multilevel_steps(problem.assemble()), 3 * easy);
    problem = plain;
    problem.distribution = GridProblem::Distribution::scattered;
    EXPECT_LE(multilevel_steps(problem.assemble()), 2.5 * easy);
  }
}

/// Rounding each entry by itself would give a stiff island a false reaction of 1e-7 of its
/// stiffness, which is far more than what holds it.
TEST(MultilevelSchwarz, LosesNothingToSinglePrecision)
{
  const auto steps_at = [](const double contrast, const double unit) {
    GridProblem problem = grid_of(2, 120);
    problem.diffusion = [=](const Position &x) {
      const bool is_inside = int(15 * x[0]) % 3 == 1 && int(15 * x[1]) % 3 == 1;
      return unit * (is_inside ? contrast * (1.1 + x[0]) : 1);
    };
    return multilevel_steps(problem.assemble());
  };
  const double moderate = steps_at(1e4, 1);
  EXPECT_LE(steps_at(1e10, 1), 2 * moderate);
  EXPECT_NEAR(steps_at(1e4, 1e-60), moderate, 1);
  EXPECT_NEAR(steps_at(1e4, 1e60), moderate, 1);
}

TEST(MultilevelSchwarz, FindsRigidBodyModesInAnyNumbering)
{
  for (const int dimension : {2, 3}) {
    TestSystem system = clamped_solid(dimension).assemble();
    const Outcome found = solve(system, multilevel);
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "rigid-body modes", found.setup.description);
    EXPECT_LE(found.iterations_to(1e-8), 25);

    const int n = internal::size_of(system.rhs);
    std::vector<int> places(n);
    for (int i = 0; i < n; ++i)
      places[i] = i % dimension * (n / dimension) + i / dimension;
    TestSystem by_component = with_rows_at(system, places);
    EXPECT_NEAR(multilevel_steps(by_component), found.iterations_to(1e-8), 1);
    std::shuffle(places.begin(), places.end(), std::mt19937(1));
    EXPECT_LE(multilevel_steps(with_rows_at(system, places)), 1.4 * found.iterations_to(1e-8));

    set_rigid_body_modes(system.data);
    EXPECT_NEAR(multilevel_steps(system), found.iterations_to(1e-8), 1);

    // The bare matrix still shows the translations.
    for (TestSystem *bare : {&system, &by_component}) {
      bare->data = {};
      const Outcome outcome = solve(*bare, multilevel);
      EXPECT_PRED_FORMAT2(testing::IsSubstring, std::to_string(dimension) + " near-null vectors",
                          outcome.setup.description);
      EXPECT_LE(outcome.iterations_to(1e-8), 2 * found.iterations_to(1e-8));
    }
  }
}

TEST(MultilevelSchwarz, FindsTheRotationsOfAPeriodicSolid)
{
  ForestProblem problem = clamped_solid(2);
  problem.boundary = ForestProblem::Boundary::periodic;
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "rigid-body modes",
                      solve(problem.assemble(), multilevel).setup.description);
}

TEST(MultilevelSchwarz, TakesAnyNumberOfComponentsAndARankWithoutRows)
{
  GridProblem problem = grid_of(2, 41);
  problem.distribution = GridProblem::Distribution::without_first_rank;
  problem.elimination = GridProblem::Elimination::columns_kept;
  const double scalar = multilevel_steps(problem.assemble());
  problem.n_components = 5;
  EXPECT_NEAR(multilevel_steps(problem.assemble()), scalar, 2);
  problem.n_cells = 2;
  problem.n_components = 17;
  EXPECT_TRUE(is_refused([&] { solve(problem.assemble(), multilevel); }, "at most 16"));
}

TEST(MultilevelSchwarz, NeedsNoCoarseLevelWhereTheReactionRules)
{
  GridProblem problem = grid_of(2, 50);
  problem.reaction = 1e7;
  const Outcome outcome = solve(problem.assemble(), multilevel);
  EXPECT_EQ(outcome.setup.n_coarse_dofs, 0);
  EXPECT_LE(outcome.iterations_to(1e-8), 12);
}

TEST(MultilevelSchwarz, KeepsItsAggregatesOnlyWhileTheySuit)
{
  for (const int dimension : {2, 3}) {
    GridProblem problem = grid_of(dimension, dimension == 2 ? 90 : 21);
    const TestSystem system = problem.assemble();
    Precondition preconditioner;
    preconditioner.initialize(*system.matrix, {make_options(multilevel), {}});
    const auto is_kept_for = [&](const Coefficient &diffusion) {
      problem.diffusion = diffusion;
      const TestSystem changed = problem.assemble();
      for (int i = 0; i < system.matrix->NumMyRows(); ++i)
        std::copy_n((*changed.matrix)[i], changed.matrix->NumMyEntries(i), (*system.matrix)[i]);
      preconditioner.reinit();
      const Outcome outcome = solve(changed, preconditioner);
      EXPECT_LE(relative_residual(changed, outcome.solution), 1.1e-8);
      EXPECT_LE(outcome.report.iterations, multilevel_steps(changed) + 1);
      return outcome.setup.description.find("kept") != std::string::npos;
    };
    EXPECT_TRUE(is_kept_for([](const Position &x) { return 1e3 * (1 + 0.7 * x[0]); }));
    // Each step is mild, but they add up.
    EXPECT_FALSE(is_kept_for([](const Position &x) { return 1 + 2 * x[0]; }));
    EXPECT_FALSE(is_kept_for(random_blocks(7, 3, 1)));
    EXPECT_TRUE(is_kept_for(random_blocks(7, 3, 1)));
  }
}

TEST(MultilevelSchwarz, RefusesWhatItCannotSolve)
{
  const TestSystem negative = system_of(2, {{0, 0, -1}, {0, 1, 2}, {1, 0, 2}, {1, 1, -1}});
  EXPECT_TRUE(is_refused([&] { solve(negative, multilevel); }, "a diagonal entry of -1"));
  EXPECT_TRUE(is_refused(
      [&] {
        solve(GridProblem().assemble(), multilevel + Settings{{"Schwarz/Levels", "1"}});
      },
      "two levels at least"));
}

TEST(SchwarzLevels, KeepMostOfWhatAnExactCoarseSolveGains)
{
  for (const int dimension : {2, 3}) {
    const TestSystem system = grid_of(dimension, dimension == 2 ? 96 : 18).assemble();
    const Settings boxes = square_boxes(dimension == 2 ? 24 : 6, dimension);
    const Outcome one = solve(system, boxes + Settings{{"Schwarz/Levels", "1"}});
    EXPECT_EQ(one.setup.n_coarse_dofs, 0);
    for (const std::string space : {"gdsw", "aggregation"}) {
      const Settings schwarz =
          boxes + Settings{{"Method", "schwarz"}, {"Schwarz/Coarse space", space}};
      const auto with = [&](const int n_levels) {
        return solve(system, schwarz + Settings{{"Schwarz/Levels", std::to_string(n_levels)}});
      };
      const Outcome two = with(2);
      EXPECT_EQ(two.report.iterations, solve(system, schwarz).report.iterations);
      for (const int n_levels : {3, 4}) {
        const Outcome more = with(n_levels);
        EXPECT_EQ(more.report.krylov_method, "cg");
        EXPECT_TRUE(more.report.converged);
        EXPECT_GE(more.report.iterations, two.report.iterations);
        EXPECT_LT(more.report.iterations, 2 * two.report.iterations);
        if (dimension == 2) {
          EXPECT_LT(more.report.condition_estimate,
                    0.2 * one.report.condition_estimate.value_or(0));
        }
        const std::string &text = more.setup.description;
        EXPECT_EQ(std::count(text.begin(), text.end(), '('), n_levels - 2) << text;
      }
      EXPECT_TRUE(is_refused([&] { with(1); }, "does not go with the coarse space"));
    }
  }
  EXPECT_TRUE(is_refused([] { Options().set("Schwarz/Levels", "many"); }, "auto, or an integer"));
}
} // namespace
} // namespace dealdd::test
