#include "papers/figures.h"

#include "support/grid_problem.h"
#include "support/test_system.h"

namespace dealdd::test
{
namespace
{
struct Entry
{
  int n_cells;
  int n_boxes;
  double condition_number;
};

struct Table
{
  std::string name;
  Settings settings;
  Figure::Check check;
  std::vector<Entry> entries;
};

Settings two_levels(const std::string &space, const std::string &combination)
{
  return {{"Schwarz/Coarse space", space}, {"Schwarz/Combination", combination}};
}

Settings smoothed(const std::string &combination, const std::string &steps)
{
  return two_levels("aggregation", combination) + Settings{{"Schwarz/Smoothing steps", steps}};
}

/// Sala, "Domain Decomposition Preconditioners: Theoretical Properties, Application to the
/// Compressible Euler Equations, Parallel Aspects".
std::vector<Table> tables()
{
  using Check = Figure::Check;
  return {
      {"3.1, one level",
       two_levels("none", "additive"),
       Check::near,
       {{16, 4, 27.09}, {32, 4, 54.52}, {32, 8, 104.85}, {64, 8, 210.07}, {128, 16, 832.57}}},
      {"3.4, additive aggregation",
       two_levels("aggregation", "additive"),
       Check::near,
       {{16, 4, 13.37}, {32, 4, 26.93}, {32, 8, 17.71}, {64, 8, 35.21}, {128, 16, 39.07}}},
      {"3.5, hybrid aggregation",
       two_levels("aggregation", "hybrid"),
       Check::near,
       {{16, 4, 5.24}, {32, 4, 10.64}, {32, 8, 5.66}, {64, 8, 11.34}, {128, 16, 11.55}}},
      {"3.2, additive coarse mesh",
       two_levels("geometric", "additive"),
       Check::none,
       {{32, 4, 7.03}, {64, 4, 12.73}, {64, 8, 7.59}, {128, 16, 7.66}}},
      {"3.3, hybrid coarse mesh",
       two_levels("geometric", "hybrid"),
       Check::none,
       {{32, 4, 6.11}, {64, 4, 11.47}, {64, 8, 6.24}, {128, 16, 6.27}}},
      {"3.4, additive, 4 aggregates",
       two_levels("aggregation", "additive") + Settings{{"Schwarz/Aggregates per subdomain", "4"}},
       Check::none,
       {{32, 4, 13.13}, {64, 8, 15.28}}},
      {"3.6, additive, 1 smoothing step",
       smoothed("additive", "1"),
       Check::none,
       {{32, 4, 25.59}, {64, 8, 32.64}}},
      {"3.7, hybrid, 1 smoothing step",
       smoothed("hybrid", "1"),
       Check::none,
       {{32, 4, 10.49}, {64, 8, 11.31}}},
      {"3.8, additive, 2 smoothing steps",
       smoothed("additive", "2"),
       Check::none,
       {{32, 4, 24.28}, {64, 8, 30.35}}},
      {"3.9, hybrid, 2 smoothing steps",
       smoothed("hybrid", "2"),
       Check::none,
       {{32, 4, 10.39}, {64, 8, 11.29}}},
      {"3.10, additive, 3 smoothing steps",
       smoothed("additive", "3"),
       Check::none,
       {{32, 4, 23.12}, {64, 8, 28.31}}}};
}
} // namespace

std::vector<Figure> schwarz_figures(const Sizes sizes)
{
  std::vector<Figure> figures;
  for (const Table &table : tables())
    for (const auto &[n_cells, n_boxes, reference] : table.entries) {
      if (sizes == Sizes::small && table.check == Figure::Check::none)
        continue;
      GridProblem problem;
      problem.n_cells = n_cells;
      problem.triangles = true;
      const Outcome outcome = solve_by_residual(
          problem.assemble(),
          table.settings + square_boxes(n_boxes) +
              Settings{{"Method", "schwarz"}, {"Schwarz/Overlap", "0"}, {"Tolerance", "1e-10"}});
      figures.push_back({"Sala " + table.name + ": condition number",
                         "1/h = " + std::to_string(n_cells) + ", 1/H = " + std::to_string(n_boxes),
                         outcome.report.condition_estimate.value_or(NAN), reference, table.check,
                         0.02});
    }
  return figures;
}
} // namespace dealdd::test
