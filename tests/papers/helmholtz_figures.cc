#include "papers/figures.h"
#include "papers/sweep_counts.h"
#include "support/equation_problem.h"

#include "decomposition/transmission/robin_parameters.h"

#include <array>

namespace dealdd::test
{
namespace
{
using Check = Figure::Check;
using Counts = std::array<double, 4>;

const std::array<std::string, 4> conditions = {"taylor 0", "optimized 0", "taylor 2",
                                               "optimized 2"};

/// Nataf's (3.50).
TestSystem cavity(const unsigned int n, const std::string &wave_number)
{
  EquationProblem problem;
  problem.n_cells = {n, n};
  problem.wave_number = wave_number;
  problem.dirichlet = {{2, "0"}, {3, "0"}};
  problem.impedance = {{0, "1"}, {1, "1"}};
  return problem.assemble();
}

double wave_iterations(const TestSystem &system, const std::string &condition,
                       const std::string &sweeps, const std::string &krylov_method = "gmres")
{
  return count_sweeps(
      system, {{"Optimized Schwarz/Condition", condition}, {"Optimized Schwarz/Sweeps", sweeps}},
      krylov_method, 1e-6);
}
} // namespace

std::vector<Figure> helmholtz_figures(const Sizes sizes)
{
  struct Row
  {
    unsigned int n;
    /// Recomputed by a separate program.
    Counts in_turn;
    Counts parallel;

    /// As published. The recomputed counts are never above the published ones.
    Counts on_a_mode;
    std::array<double, 2> fixed_point;
  };
  const std::array<Row, 4> rows = {
      {{50, {25, 14, 26, 8}, {49, 28, 51, 15}, {24, 15, 27, 9}, {457, 22}},
       {100, {33, 19, 31, 10}, {62, 36, 60, 18}, {35, 21, 35, 11}, {126, 26}},
       {200, {41, 24, 39, 11}, {76, 44, 74, 21}, {44, 26, 41, 13}, {153, 36}},
       {400, {52, 30, 45, 14}, {94, 54, 84, 25}, {56, 33, 52, 16}, {215, 50}}}};
  std::vector<Figure> figures;
  for (const Row &row : rows) {
    if (sizes == Sizes::small && row.n > 50)
      break;
    const TestSystem between = cavity(row.n, "9.5 * pi");
    const TestSystem on_a_mode = cavity(row.n, "10 * pi");
    const std::string table = "Nataf, tables 3 and 4: cavity, 1/h = " + std::to_string(row.n);
    for (std::size_t k = 0; k < conditions.size(); ++k) {
      const std::string &name = conditions[k];
      figures.push_back({table, name + ", in turn", wave_iterations(between, name, "in turn"),
                         row.in_turn[k], Check::near, 0.2});
      figures.push_back({table, name + ", parallel", wave_iterations(between, name, "parallel"),
                         row.parallel[k], Check::near, 0.2});
      figures.push_back({table, name + ", in turn, w = 10 pi",
                         wave_iterations(on_a_mode, name, "in turn"), row.on_a_mode[k],
                         Check::at_most});
      if (k % 2 == 1)
        figures.push_back({table, name + ", fixed point",
                           wave_iterations(between, name, "in turn", "fixed point"),
                           row.fixed_point[k / 2], Check::at_most});
    }
  }

  const auto modes = internal::WaveModes::of_interface(10 * M_PI, 1, false, 50 * M_PI);
  figures.push_back(
      {"Nataf, theorem 3.7", "alpha* / i", modes.propagating_root(), 20.741, Check::near, 1e-4});
  figures.push_back(
      {"Nataf, theorem 3.7", "beta*", modes.evanescent_root(), 47.071, Check::near, 1e-4});
  return figures;
}
} // namespace dealdd::test
