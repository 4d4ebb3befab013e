#include "papers/figures.h"

#include "support/grid_problem.h"
#include "support/test_system.h"

#include <algorithm>

namespace dealdd::test
{
namespace
{
/// As the paper counts: until the recurrences have reduced the residual of the Schur system by
/// 1e-8.
double bps_iterations(const TestSystem &system, const Settings &partition,
                      const std::string &interpolation)
{
  const Settings bps =
      partition + Settings{{"Method", "bps"}, {"BPS/Interpolation", interpolation}};
  const double initial = solve_by_residual(system, bps + Settings{{"Maximum iterations", "0"}})
                             .report.relative_residual;
  const Vector history =
      solve_by_residual(system, bps + Settings{{"Maximum iterations", "3000"}}).report.history;
  const auto met = std::find_if(history.begin(), history.end(),
                                [&](const double r) { return r <= 1e-8 * std::max(initial, 1.); });
  return met != history.end() ? static_cast<double>(met - history.begin()) : HUGE_VAL;
}

/// Giraud, Guevara Vasquez and Tuminaro, "Grid transfer operators for highly variable coefficient
/// problems in two-level non-overlapping domain decomposition methods". The paper does not give the
/// shapes of its regions, so the references come from a separate program with these coefficients.
void add_box_figures(const Sizes sizes, std::vector<Figure> &figures)
{
  struct Row
  {
    std::string name;
    Coefficient coefficient;
    std::array<std::array<double, 2>, 3> references;
  };
  const std::vector<Row> rows = {
      {"constant", GridProblem().diffusion, {{{15, 15}, {25, 25}, {26, 26}}}},
      {"bands", bands(2), {{{48, 38}, {219, 47}, {550, 42}}}},
      {"rings", rings(2), {{{89, 42}, {246, 54}, {730, 51}}}}};
  for (const Row &row : rows)
    for (int size = 0; size < (sizes == Sizes::all ? 3 : 2); ++size) {
      const int n_boxes = 4 << size;
      GridProblem problem;
      problem.n_cells = 32 * n_boxes;
      problem.triangles = true;
      problem.diffusion = row.coefficient;
      const TestSystem system = problem.assemble();
      for (int k = 0; k < 2; ++k) {
        const std::string interpolation = k == 0 ? "linear" : "operator-dependent";
        const double reference = row.references[size][k];
        figures.push_back({"BPS, H/h = 32: iterations",
                           row.name + ", 1/H = " + std::to_string(n_boxes) + ", " + interpolation,
                           bps_iterations(system, square_boxes(n_boxes), interpolation), reference,
                           Figure::Check::near, reference > 100 ? 0.3 : 0.15});
      }
    }
}

void add_ratio_figures(const Sizes sizes, std::vector<Figure> &figures)
{
  for (const int dimension : {2, 3})
    for (const bool is_bands : {true, false}) {
      GridProblem problem;
      problem.dimension = dimension;
      problem.is_unstructured = dimension == 2;
      problem.n_cells = dimension == 2 ? (sizes == Sizes::all ? 240 : 120) : 32;
      problem.diffusion = is_bands ? bands(dimension) : rings(dimension);
      const TestSystem system = problem.assemble();
      const Settings partition = dimension == 2 ? metis_parts(64) : square_boxes(4, 3);
      const double linear = bps_iterations(system, partition, "linear");
      const double dependent = bps_iterations(system, partition, "operator-dependent");
      const std::string table = "BPS: iterations with operator-dependent over linear interpolation";
      const std::string name = std::string(is_bands ? "bands, " : "rings, ") +
                               (dimension == 2 ? "64 METIS parts" : "4 x 4 x 4");
      figures.push_back({table, name + ", linear", linear, NAN});
      figures.push_back({table, name + ", ratio", std::isfinite(linear) ? dependent / linear : NAN,
                         0.7, Figure::Check::at_most});
    }
}
} // namespace

std::vector<Figure> bps_figures(const Sizes sizes)
{
  std::vector<Figure> figures;
  add_box_figures(sizes, figures);
  add_ratio_figures(sizes, figures);
  return figures;
}
} // namespace dealdd::test
