#include "papers/figures.h"

#include "support/forest_problem.h"
#include "support/grid_problem.h"

#include "base/collective.h"
#include "support/test_system.h"

namespace dealdd::test
{
namespace
{
/// The worst over the contrasts of one method on one kind of problem.
struct Worst
{
  std::string name;
  Settings settings;
  double most_allowed;
  double iterations = 0;
  double coarse_share = 0;
  double n_barred = 0;
};

void add_contrast_figures(const int dimension, const bool has_channels, const bool by_metis,
                          const Sizes sizes, std::vector<Figure> &figures)
{
  const bool is_small = sizes == Sizes::small;
  const int n_boxes = dimension == 2 ? (is_small ? 3 : 8) : (is_small ? 2 : 4);
  GridProblem problem;
  problem.dimension = dimension;
  problem.n_cells = n_boxes * (dimension == 2 ? 32 : 10);
  const Settings partition = by_metis ? metis_parts(static_cast<int>(std::pow(n_boxes, dimension)))
                                      : square_boxes(n_boxes, dimension);
  const Settings adaptive = {{"Dual-primal/Constraints", "adaptive"}};
  std::vector<Worst> methods = {
      {"bddc", adaptive + Settings{{"Method", "bddc"}}, 25},
      {"feti-dp", adaptive + Settings{{"Method", "feti-dp"}}, 25},
      {"geneo", {{"Method", "schwarz"}, {"Schwarz/Coarse space", "geneo"}}, 40}};

  for (int decades = is_small ? 8 : 0; decades <= 8; decades += 2) {
    // Blocks are some 3 to 5 cells wide and channels 1.5, and neither follow the subdomains.
    const int n_channels = (dimension == 2 ? 8 : 5 * n_boxes) * n_boxes;
    problem.diffusion = has_channels
                            ? random_channels(dimension, n_channels, 1.5 / problem.n_cells,
                                              std::pow(10., decades), 1)
                            : random_blocks((dimension == 2 ? 6 : 3) * n_boxes + 1, decades, 1);
    const TestSystem system = problem.assemble();
    const double n_dofs =
        internal::global_sum(static_cast<double>(system.rhs.size()), MPI_COMM_WORLD);
    for (Worst &worst : methods) {
      const Outcome outcome = solve_by_residual(system, partition + worst.settings);
      worst.iterations = std::max(worst.iterations, outcome.iterations_to(1e-8));
      worst.coarse_share = std::max(
          worst.coarse_share, 100 * static_cast<double>(outcome.setup.n_coarse_dofs) / n_dofs);
      worst.n_barred += outcome.report.is_limited_by_round_off ? 1 : 0;
    }
  }

  const std::string table =
      std::to_string(dimension) + "D " + (has_channels ? "channels" : "blocks") + " on " +
      (by_metis ? "METIS parts" : "boxes") + ", worst over contrasts from 1 to 1e8";
  for (const Worst &worst : methods) {
    figures.push_back({table, worst.name + ", iterations", worst.iterations, worst.most_allowed,
                       Figure::Check::at_most});
    figures.push_back({table, worst.name + ", coarse unknowns in %", worst.coarse_share,
                       dimension == 2 ? 3. : 6., Figure::Check::at_most});
    figures.push_back({table, worst.name + ", solves limited by round-off", worst.n_barred, NAN});
  }
}

void add_degree_figures(const Sizes sizes, std::vector<Figure> &figures)
{
  for (int degree = 1; degree <= 6; ++degree) {
    ForestProblem problem;
    problem.degree = degree;
    problem.n_global_refinements = (sizes == Sizes::small ? 6 : 9) - (degree + 1) / 3;
    problem.n_random_refinements = 0;
    problem.coefficient = random_blocks(100, 6, 1);
    TestSystem system = problem.assemble();
    system.rhs = random_vector(system, 1);
    figures.push_back(
        {"auto, 100 x 100 blocks of contrast 1e6: iterations", "degree " + std::to_string(degree),
         solve_by_residual(system, Settings()).iterations_to(1e-8), 30, Figure::Check::at_most});
  }
}
} // namespace

std::vector<Figure> robustness_figures(const Sizes sizes)
{
  std::vector<Figure> figures;
  for (const int dimension : {2, 3})
    for (const bool has_channels : {false, true})
      for (const bool by_metis : {false, true})
        add_contrast_figures(dimension, has_channels, by_metis, sizes, figures);
  add_degree_figures(sizes, figures);
  return figures;
}
} // namespace dealdd::test
