#include "support/expectations.h"
#include "support/forest_problem.h"
#include "support/grid_problem.h"
#include "support/internal_problem.h"

#include "base/hash.h"
#include "decomposition/interface/assembled_complements.h"
#include "decomposition/interface/separator_substructures.h"

// Schwarz on the interface, and what `auto` does without subdomain matrices.
namespace dealdd::test
{
namespace
{
using namespace internal;

const Settings without_direct = {{"Direct solver/Memory limit", "1e-9"}};

TestSystem without_data(TestSystem system)
{
  system.data = {};
  return system;
}

/// Each entry of @p upper stands on both sides of the diagonal. The right-hand side is all ones.
TestSystem symmetric_system(const int size, const std::vector<MatrixEntry> &upper)
{
  std::vector<Entry> entries;
  for (const auto &[i, j, value] : upper) {
    entries.push_back({i, j, value});
    if (i != j)
      entries.push_back({j, i, value});
  }
  return system_of(size, entries);
}

/// For a vector on the interface of one subdomain, its block has to give the product with S.
TEST(InterfaceSchwarz, AssemblesTheBlocksOfTheSchurComplement)
{
  GridProblem grid;
  grid.diffusion = random_blocks(5, 2, 1);
  grid.distribution = GridProblem::Distribution::scattered;
  const TestSystem system = grid.assemble();
  const InternalProblem parts(system, square_boxes(3));
  SeparatorSubstructures structures(parts.problem);
  SchurComplement schur(parts.problem, structures, SchurForm::dense);
  schur.compute();
  std::vector<DenseMatrix> blocks;
  for_each_assembled_complement(schur, [&](int, DenseMatrix &block) { blocks.push_back(block); });

  for (GlobalIndex label = 0; label < 9; ++label) {
    const int s = position_in(structures.labels, label);
    const bool is_mine = s < structures.n_local() && structures.labels[s] == label;
    const int first = structures.interfaces.start[s];
    const int size = is_mine ? blocks[s].m() : 0;
    Vector torn(structures.n_torn(), 0.);
    for (int k = 0; k < size; ++k)
      torn[first + k] = std::sin(1 + k);
    Vector expected(size);
    if (is_mine)
      blocks[s].vmult(expected.data(), &torn[first]);

    Vector u(structures.n_interface());
    Vector image(u.size());
    structures.assemble(u.data(), torn.data());
    schur.apply(image.data(), u.data());
    structures.tear(torn.data(), image.data());
    EXPECT_LT(relative_difference({torn.begin() + first, torn.begin() + first + size}, expected),
              1e-12);
  }
}

TEST(InterfaceSchwarz, TakesNoMoreIterationsForMoreSubdomains)
{
  std::vector<unsigned int> counts;
  for (const int n_boxes : {8, 24}) {
    GridProblem problem;
    problem.n_cells = 6 * n_boxes;
    counts.push_back(
        solve(problem.assemble(), square_boxes(n_boxes) + Settings{{"Method", "interface schwarz"}})
            .report.iterations);
  }
  EXPECT_LE(counts[1], counts[0] + 2);
}

TEST(InterfaceSchwarz, HardlyFeelsAContrastThatCutsThroughSubdomains)
{
  for (const int dimension : {2, 3})
    for (const Settings &partition :
         {square_boxes(dimension == 2 ? 6 : 3, dimension), metis_parts(dimension == 2 ? 36 : 27)}) {
      GridProblem problem;
      problem.dimension = dimension;
      problem.n_cells = dimension == 2 ? 96 : 18;
      const auto iterations = [&] {
        return solve(problem.assemble(),
                     partition + Settings{{"Method", "interface schwarz"}, {"Tolerance", "1e-6"}})
            .iterations_to(1e-6);
      };
      const double for_constant = iterations();
      for (const Coefficient &coefficient :
           {random_blocks(problem.n_cells / 3, 6, 1),
            random_channels(dimension, 30, 1.5 / problem.n_cells, 1e6, 2)}) {
        problem.diffusion = coefficient;
        EXPECT_LE(iterations(), for_constant + 10) << to_string(partition);
      }
    }
}

TEST(InterfaceSchwarz, KeepsItsCoarseProblemSmallUnderAnisotropy)
{
  GridProblem problem;
  problem.n_cells = 128;
  problem.anisotropy = 1e6;
  const Outcome outcome =
      solve(problem.assemble(), square_boxes(2) + Settings{{"Method", "interface schwarz"}});
  EXPECT_TRUE(outcome.report.converged);
  EXPECT_LT(outcome.setup.n_coarse_dofs, 64U) << "the interface has 253 rows";
}

TEST(MatrixAlone, AForestIsCutInTheOrderOfItsRowsAndAGridByMetis)
{
  ForestProblem forest;
  forest.n_global_refinements = 7;
  forest.n_random_refinements = 0;
  GridProblem grid;
  grid.n_cells = 160;
  for (const auto &[system, partitioner] :
       {std::pair(without_data(forest.assemble()), "by the order of the rows"),
        std::pair(without_data(grid.assemble()), "by metis")}) {
    const Outcome outcome = solve(system, {{"Method", "interface schwarz"}});
    EXPECT_PRED_FORMAT2(testing::IsSubstring, partitioner, outcome.setup.description);
    EXPECT_LT(relative_residual(system, outcome.solution), 1.1e-8);
  }
}

TEST(MatrixAlone, AnIndefiniteMatrixGoesToOverlappingSchwarzWhereMemoryIsShort)
{
  GridProblem problem;
  problem.reaction = -500;
  const TestSystem system = without_data(problem.assemble());
  Precondition preconditioner;
  preconditioner.initialize(*system.matrix, {make_options(metis_parts(4) + without_direct), {}});
  for (int round = 0; round < 2; ++round) {
    const Outcome outcome = solve(system, preconditioner);
    EXPECT_EQ(outcome.setup.method, "schwarz");
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "not positive definite", outcome.setup.description);
    EXPECT_LT(relative_residual(system, outcome.solution), 1.1e-8);
    preconditioner.reinit();
  }
}

TEST(MatrixAlone, SoDoesAGraphWithoutSmallCuts)
{
  constexpr int size = 5000;
  std::vector<MatrixEntry> entries;
  for (int i = 0; i < size; ++i) {
    entries.push_back({i, i, 50});
    for (int k = 0; k < 5; ++k)
      entries.push_back({i, static_cast<int>(scramble(5 * i + k) % size), -1});
  }
  const TestSystem system = symmetric_system(size, entries);
  const Outcome outcome = solve(system, metis_parts(50) + without_direct);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "no small cuts", outcome.setup.description);
  EXPECT_LE(outcome.setup.n_coarse_dofs, size / 10U);
  EXPECT_LT(relative_residual(system, outcome.solution), 1.1e-8);
}

/// A chain whose last row is coupled to all, as for a mean value.
TEST(MatrixAlone, AFullRowDoesNotPutAllOthersOnTheInterface)
{
  constexpr int size = 2000;
  std::vector<MatrixEntry> entries = {{size - 1, size - 1, size}};
  for (int i = 0; i + 1 < size; ++i)
    entries.insert(entries.end(), {{i, i, 4}, {i, i + 1, -1}, {i, size - 1, -0.5}});
  const TestSystem system = symmetric_system(size, entries);
  for (const std::string method : {"auto", "schwarz"}) {
    const Outcome outcome = solve(system, {{"Method", method},
                                           {"Decomposition/Partitioner", "space-filling curve"},
                                           {"Decomposition/Subdomains", "100"}});
    EXPECT_EQ(outcome.setup.n_coarse_dofs, 100U) << "one for each cut, and the full row";
    EXPECT_LT(relative_residual(system, outcome.solution), 1.1e-8);
  }
}

/// A chain of springs, and multipliers that tie every fourth node to a distant one.
TEST(MatrixAlone, ASaddlePointMatrixIsSolvedThoughItsSubdomainsAreSingular)
{
  constexpr int n_nodes = 400;
  std::vector<MatrixEntry> entries;
  for (int i = 0; i < n_nodes; ++i) {
    entries.push_back({i, i, 2.1});
    if (i > 0)
      entries.push_back({i - 1, i, -1});
    if (i % 4 == 0)
      entries.insert(entries.end(),
                     {{i, n_nodes + i / 4, 1}, {(i + 201) % n_nodes, n_nodes + i / 4, -1}});
  }
  const TestSystem system = symmetric_system(n_nodes + n_nodes / 4, entries);
  const Settings partition = {{"Decomposition/Partitioner", "space-filling curve"},
                              {"Decomposition/Subdomains", "10"}};
  EXPECT_TRUE(is_refused<Error>(
      [&] {
        solve(system, partition + Settings{{"Method", "schwarz"}});
      },
      "singular"));
  const Outcome outcome = solve(system, partition);
  EXPECT_EQ(outcome.setup.method, "direct");
  EXPECT_LT(relative_residual(system, outcome.solution), 1.1e-8);
}
} // namespace
} // namespace dealdd::test
