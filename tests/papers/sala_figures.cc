#include "papers/figures.h"

#include "support/grid_problem.h"
#include "support/test_system.h"

// Section 3.3.6 of Sala's thesis.
namespace dealdd::test
{
namespace
{
Outcome solve_poisson(const int n_cells, const Settings &settings)
{
  GridProblem problem;
  problem.n_cells = n_cells;
  problem.triangles = true;
  return solve_by_residual(problem.assemble(), settings + Settings{{"Tolerance", "1e-10"}});
}

std::string case_name(const int n_cells, const int n_subdomains)
{
  return "1/h = " + std::to_string(n_cells) + ", " + std::to_string(n_subdomains) + " subdomains";
}
} // namespace

std::vector<Figure> swiss_carpet_figures(const Sizes sizes)
{
  const Settings carpet = {{"Method", "swiss carpet"}};
  std::vector<Figure> figures;

  // The thesis has no table on boxes, so these references come from a separate program.
  using BoxCase = std::tuple<int, int, double, double>;
  for (const auto &[n_cells, n_boxes, condition, iterations] : {BoxCase{20, 2, 8.91, 19},
                                                                {40, 2, 17.14, 25},
                                                                {60, 2, 25.71, 28},
                                                                {60, 4, 18.53, 37},
                                                                {60, 8, 10.46, 34}}) {
    const Outcome outcome = solve_poisson(n_cells, carpet + square_boxes(n_boxes));
    const std::string name = case_name(n_cells, n_boxes * n_boxes);
    figures.push_back({"Swiss carpet on boxes", name + ", condition",
                       outcome.report.condition_estimate.value_or(NAN), condition,
                       Figure::Check::near, 0.02});
    figures.push_back({"Swiss carpet on boxes", name + ", iterations", outcome.iterations_to(1e-10),
                       iterations, Figure::Check::near, 0.15});
  }

  using MetisCase = std::tuple<int, int, std::array<double, 3>>;
  if (sizes == Sizes::all)
    for (const auto &[n_cells, n_parts, iterations] : {MetisCase{20, 4, {30, 20, 17}},
                                                       {30, 8, {40, 26, 23}},
                                                       {60, 8, {59, 35, 31}},
                                                       {60, 16, {57, 39, 33}}})
      for (int width = 1; width <= 3; ++width)
        figures.push_back(
            {"Sala 3.13, Swiss carpet on METIS parts: iterations",
             case_name(n_cells, n_parts) + ", width " + std::to_string(width),
             solve_poisson(n_cells, carpet + metis_parts(n_parts) +
                                        Settings{{"Swiss carpet/Width", std::to_string(width)}})
                 .iterations_to(1e-10),
             iterations[width - 1]});
  return figures;
}

std::vector<Figure> balancing_figures(Sizes /*sizes*/)
{
  std::vector<Figure> figures;
  for (const auto &[n_cells, most_parts] :
       {std::pair(10, 16), {20, 32}, {30, 32}, {40, 128}, {60, 64}})
    for (int n_parts = 4; n_parts <= most_parts; n_parts *= 2)
      figures.push_back(
          {"Sala 3.12, balancing on METIS parts: iterations (published: 9 to 22)",
           case_name(n_cells, n_parts),
           solve_poisson(n_cells, metis_parts(n_parts) + Settings{{"Method", "balancing"}})
               .iterations_to(1e-10),
           25, Figure::Check::at_most});
  return figures;
}
} // namespace dealdd::test
