#include "papers/figures.h"

#include "support/grid_problem.h"
#include "support/test_system.h"

namespace dealdd::test
{
namespace
{
/// The references come from a separate program. A symmetric right-hand side would miss modes.
void add_eigenvalue_figures(std::vector<Figure> &figures)
{
  using Case = std::tuple<int, int, double, double>;
  for (const std::string method : {"bddc", "feti-dp"})
    for (const auto &[n_boxes, size, corners, averages] : {Case{4, 4, 2.079, 1.118},
                                                           {4, 8, 2.794, 1.278},
                                                           {4, 16, 3.647, 1.484},
                                                           {4, 32, 4.641, 1.733},
                                                           {8, 8, 3.095, 1.316}}) {
      GridProblem problem;
      problem.n_cells = n_boxes * size;
      TestSystem system = problem.assemble();
      system.rhs = random_vector(system, 1);
      for (const std::string constraints : {"corners", "averages"})
        figures.push_back(
            {method + ", Q1 Poisson: largest eigenvalue",
             "1/H = " + std::to_string(n_boxes) + ", H/h = " + std::to_string(size) + ", " +
                 constraints,
             solve_by_residual(system, square_boxes(n_boxes) +
                                           Settings{{"Method", method},
                                                    {"Dual-primal/Constraints", constraints},
                                                    {"Substructuring/Scaling", "multiplicity"},
                                                    {"Tolerance", "1e-12"}})
                 .report.largest_eigenvalue.value_or(NAN),
             constraints == "corners" ? corners : averages, Figure::Check::near, 0.02});
    }
}

/// Flat means that the condition number for 1,024 subdomains is that for 64, the first size at
/// which most of them float, and not far above that for 16.
void add_scalability_figures(std::vector<Figure> &figures)
{
  for (const std::string method : {"balancing", "feti"}) {
    const std::string table = method + ", Q1 Poisson, H/h = 8";
    std::vector<double> conditions;
    for (const int n_boxes : {4, 8, 32}) {
      GridProblem problem;
      problem.n_cells = 8 * n_boxes;
      TestSystem system = problem.assemble();
      system.rhs = random_vector(system, 1);
      const Outcome outcome =
          solve_by_residual(system, square_boxes(n_boxes) + Settings{{"Method", method}});
      conditions.push_back(outcome.report.condition_estimate.value_or(NAN));
      const std::string name = std::to_string(n_boxes * n_boxes) + " subdomains, ";
      figures.push_back({table, name + "iterations", outcome.iterations_to(1e-8), NAN});
      figures.push_back({table, name + "condition", conditions.back(), NAN});
    }
    figures.push_back({table, "condition for 1024 over 64", conditions[2] / conditions[1], 1.1,
                       Figure::Check::at_most});
    figures.push_back({table, "condition for 1024 over 16", conditions[2] / conditions[0], 1.5,
                       Figure::Check::at_most});
  }
}
} // namespace

std::vector<Figure> dual_primal_figures(Sizes /*sizes*/)
{
  std::vector<Figure> figures;
  add_eigenvalue_figures(figures);
  add_scalability_figures(figures);
  return figures;
}
} // namespace dealdd::test
