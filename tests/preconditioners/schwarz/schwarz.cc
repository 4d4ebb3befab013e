#include "support/expectations.h"
#include "support/grid_problem.h"
#include "support/optional_libraries.h"

#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>

#include <random>

namespace dealdd::test
{
namespace
{
const Settings schwarz = {{"Method", "schwarz"}};

double condition_number(const GridProblem &problem, const Settings &settings)
{
  TestSystem system = problem.assemble();
  system.rhs = random_vector(system, 1);
  return solve(system, schwarz + settings).report.condition_estimate.value_or(NAN);
}

TEST(Schwarz, EveryCombinationOfPartsSolves)
{
  GridProblem problem;
  problem.diffusion = random_blocks(5, 2, 1);
  const TestSystem system = problem.assemble();
  const Vector direct = direct_solution(system);
  for (const std::string space : {"none", "aggregation", "geometric", "gdsw"})
    for (const std::string combination : {"additive", "hybrid", "multigrid"})
      for (const std::string restricted : {"false", "true"})
        for (const std::string overlap : {"0", "2"})
          EXPECT_TRUE(solves_like(direct, system,
                                  schwarz + Settings{{"Decomposition/Subdomains", "6"},
                                                     {"Schwarz/Coarse space", space},
                                                     {"Schwarz/Combination", combination},
                                                     {"Schwarz/Restricted", restricted},
                                                     {"Schwarz/Overlap", overlap}}));
}

TEST(Schwarz, SolvesRandomProblemsWithRandomParts)
{
  std::mt19937 random(2);
  const auto one_of = [&](const std::vector<std::string> &choices) {
    return choices[random() % choices.size()];
  };
  for (unsigned int trial = 0; trial < 60; ++trial) {
    GridProblem problem;
    problem.dimension = 2 + static_cast<int>(random() % 2);
    problem.n_cells = problem.dimension == 2 ? 8 + static_cast<int>(random() % 12) : 6;
    problem.triangles = problem.dimension == 2 && random() % 2 == 0;
    problem.diffusion = random_blocks(4, 2, trial);
    problem.velocity[0] = random() % 3 == 0 ? 3 : 0;
    problem.n_components = 1 + static_cast<int>(random() % 2);
    problem.distribution = static_cast<GridProblem::Distribution>(random() % 3);
    problem.elimination = static_cast<GridProblem::Elimination>(random() % 3);
    const TestSystem system = problem.assemble();
    const Settings settings = {
        {"Decomposition/Partitioner", one_of({"auto", "metis", "boxes", "space-filling curve"})},
        {"Decomposition/Subdomains", one_of({"0", "1", "2", "7", "16", "5000"})},
        {"Block size", std::to_string(problem.n_components)},
        {"Local solver/Type",
         one_of({"auto", if_built("umfpack"), if_built("klu"), "ilu", "block ilu"})},
        {"Coarse solver/Type", one_of({"redundant", if_built("mumps")})},
        {"Schwarz/Overlap", one_of({"0", "1", "2"})},
        {"Schwarz/Coarse space", one_of({"auto", "none", "aggregation", "gdsw"})},
        {"Schwarz/Aggregates per subdomain", one_of({"1", "3"})}};
    EXPECT_TRUE(solves_like(direct_solution(system), system, schwarz + settings))
        << "trial " << trial;
  }
}

TEST(Schwarz, BoxesMakeThePreconditionerIndependentOfWhereRowsLive)
{
  for (const std::string space : {"aggregation", "geometric", "gdsw"}) {
    std::vector<SolverReport> reports;
    for (int distribution = 0; distribution < 3; ++distribution) {
      GridProblem problem;
      problem.n_cells = 24;
      problem.diffusion = random_blocks(5, 1, 3);
      problem.distribution = static_cast<GridProblem::Distribution>(distribution);
      reports.push_back(
          solve(problem.assemble(), schwarz + square_boxes(4) +
                                        Settings{{"Schwarz/Coarse space", space},
                                                 {"Schwarz/Aggregates per subdomain", "4"},
                                                 {"Schwarz/Smoothing steps", "1"}})
              .report);
      EXPECT_EQ(reports.back().iterations, reports[0].iterations) << space;
      EXPECT_NEAR(reports.back().history.at(5), reports[0].history.at(5),
                  1e-8 * reports[0].history[5])
          << space;
    }
  }
}

TEST(Schwarz, ACoarseLevelKeepsTheConditionNumberFlat)
{
  const auto growth = [](const std::string &space) {
    std::vector<double> numbers;
    for (const int n_boxes : {6, 18}) {
      GridProblem problem;
      problem.n_cells = 6 * n_boxes;
      numbers.push_back(condition_number(problem, square_boxes(n_boxes) +
                                                      Settings{{"Schwarz/Coarse space", space}}));
    }
    return numbers[1] / numbers[0];
  };
  EXPECT_GT(growth("none"), 7); // 1 / H^2
  for (const std::string space : {"aggregation", "geometric", "gdsw"})
    EXPECT_LT(growth(space), 1.3) << space;
}

TEST(Schwarz, OverlapAggregatesAndSmoothingEachHelp)
{
  GridProblem problem;
  problem.n_cells = 32;
  const Settings base = square_boxes(4) + Settings{{"Schwarz/Coarse space", "aggregation"},
                                                   {"Schwarz/Combination", "additive"},
                                                   {"Schwarz/Overlap", "0"}};
  const double plain = condition_number(problem, base);
  for (const std::string key : {"Overlap", "Aggregates per subdomain", "Smoothing steps"})
    EXPECT_LT(condition_number(problem, base + Settings{{"Schwarz/" + key, "4"}}), 0.9 * plain)
        << key;
}

TEST(Schwarz, GdswIsUnaffectedByJumpsThatFollowTheSubdomains)
{
  GridProblem problem;
  problem.n_cells = 48;
  const double constant = condition_number(problem, square_boxes(6));
  problem.diffusion = random_blocks(6, 6, 4);
  EXPECT_LT(condition_number(problem, square_boxes(6)), 1.5 * constant);
}

TEST(Schwarz, HasTheCoarseFunctionsOfItsDefinition)
{
  GridProblem problem;
  problem.n_components = 2;
  TestSystem system = problem.assemble();
  const auto n_coarse = [&](const std::string &space) {
    return solve(system, schwarz + square_boxes(4) + Settings{{"Schwarz/Coarse space", space}})
        .setup.n_coarse_dofs;
  };
  EXPECT_EQ(n_coarse("aggregation"), 2 * 16);
  EXPECT_EQ(n_coarse("geometric"), 2 * 25);
  EXPECT_EQ(n_coarse("gdsw"), 2 * (9 + 24));

  // A vector that repeats another adds nothing.
  system.data.near_null_space = {Vector(system.rhs.size(), 1.), random_vector(system, 1),
                                 random_vector(system, 2), Vector(system.rhs.size(), 2.)};
  EXPECT_EQ(n_coarse("aggregation"), 3 * 16);

  // A component that the vectors leave out gets a constant.
  system.data.near_null_space = {
      Vector(system.data.components.begin(), system.data.components.end())};
  EXPECT_EQ(n_coarse("aggregation"), 2 * 16);
}

TEST(Schwarz, TakesAGivenPartitionAndSplitsItsAggregates)
{
  TestSystem system = GridProblem().assemble();
  for (std::size_t i = 0; i < system.rhs.size(); ++i) {
    const double x = system.data.coordinates[2 * i];
    system.data.subdomains.push_back(x < 0.3 || x > 0.7 ? 40 : 7);
  }
  const Outcome outcome =
      solve(system, schwarz + Settings{{"Schwarz/Coarse space", "aggregation"}});
  EXPECT_TRUE(outcome.report.converged);
  EXPECT_EQ(outcome.setup.n_subdomains, 2);
  EXPECT_EQ(outcome.setup.n_coarse_dofs, 3);
  for (std::size_t i = 0; i < system.rhs.size(); ++i)
    EXPECT_EQ(outcome.subdomain_of_rows[i],
              system.rhs[i] == 0 ? -1 : static_cast<int>(system.data.subdomains[i]));
}

TEST(Schwarz, IsExactWhenTheOverlapCoversEverything)
{
  GridProblem problem;
  problem.n_cells = 8;
  problem.distribution = GridProblem::Distribution::scattered;
  const Outcome outcome = solve(problem.assemble(), schwarz + square_boxes(3) +
                                                        Settings{{"Schwarz/Overlap", "6"},
                                                                 {"Schwarz/Restricted", "true"},
                                                                 {"Schwarz/Coarse space", "none"},
                                                                 {"Krylov method", "fixed point"},
                                                                 {"Tolerance", "1e-12"}});
  EXPECT_TRUE(outcome.report.converged);
  EXPECT_EQ(outcome.report.iterations, 1);
}

TEST(Schwarz, TakesAnyIfpack2PreconditionerByName)
{
  const TestSystem system = GridProblem().assemble();
  const auto ifpack2 = [](const std::string &name, const std::string &parameters) {
    return schwarz + square_boxes(2) +
           Settings{{"Local solver/Type", "ifpack2"},
                    {"Local solver/Ifpack2 name", name},
                    {"Local solver/Ifpack2 parameters", parameters}};
  };
  const Vector direct = direct_solution(system);
  EXPECT_TRUE(solves_like(direct, system, ifpack2("ILUT", "fact: ilut level-of-fill = 2.0")));
  EXPECT_TRUE(
      solves_like(direct, system, ifpack2("RELAXATION", "relaxation: type = Gauss-Seidel")));
  EXPECT_TRUE(is_refused([&] { solve(system, ifpack2("NONESUCH", "")); }, "NONESUCH"));
  EXPECT_TRUE(is_refused([&] { solve(system, ifpack2("RILUK", "fill")); }, "name = value"));
}

TEST(Schwarz, NamesASingularSubdomainOnAllRanks)
{
  TestSystem system = GridProblem().assemble();
  // Two equal rows in the last box, which the last rank holds.
  const std::array<int, 2> twins = {14 * 17 + 13, 14 * 17 + 14};
  for (const int row : twins)
    if (const int i = system.matrix->LRID(row); i >= 0) {
      std::fill_n((*system.matrix)[i], system.matrix->NumMyEntries(i), 0.);
      system.matrix->ReplaceGlobalValues(row, 2, std::array{1., 1.}.data(), twins.data());
    }
  EXPECT_TRUE(is_refused<Error>(
      [&] {
        solve(system, schwarz + square_boxes(2) + Settings{{"Schwarz/Coarse space", "none"}});
      },
      "In subdomain 3: its matrix is singular"));
}
} // namespace
} // namespace dealdd::test
