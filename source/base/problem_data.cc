#include <dealdd/base/problem_data.h>

#include <dealdd/base/error.h>

namespace dealdd
{
void set_rigid_body_modes(ProblemData &problem)
{
  const std::size_t dim = problem.dimension;
  const std::size_t n_rows = problem.components.size();
  if ((dim < 2 && n_rows > 0) || problem.coordinates.size() != dim * n_rows)
    throw InputError("Rigid-body modes need the coordinates and components of the unknowns: see "
                     "describe_dofs().");

  std::vector<std::vector<double>> earlier = std::exchange(problem.near_null_space, {});
  for (std::size_t a = 0; a < dim; ++a)
    for (std::size_t b = a; b < dim; ++b) {
      // A translation along a, or a rotation in the plane of a and b.
      std::vector<double> &mode = problem.near_null_space.emplace_back(n_rows, 0.);
      for (std::size_t i = 0; i < n_rows; ++i)
        if (problem.components[i] == a)
          mode[i] = a == b ? 1. : -problem.coordinates[i * dim + b];
        else if (problem.components[i] == b)
          mode[i] = problem.coordinates[i * dim + a];
    }

  // A pressure keeps its constant, which need not be all ones.
  for (std::vector<double> &vector : earlier)
    if (vector.size() == n_rows) {
      for (std::size_t i = 0; i < n_rows; ++i)
        vector[i] = problem.components[i] < dim ? 0. : vector[i];
      problem.near_null_space.push_back(std::move(vector));
    }
}
} // namespace dealdd
