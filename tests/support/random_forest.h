#pragma once

#include "base/hash.h"
#include "support/coefficients.h"

#include <deal.II/grid/tria.h>

namespace dealdd::test
{
template <int dim>
Position position_of(const dealii::Point<dim> &point)
{
  Position x = {0, 0, 0};
  for (int d = 0; d < dim; ++d)
    x[d] = point[d];
  return x;
}

/// Each round refines a fifth of the cells, the same ones on any number of ranks.
template <int dim>
void refine_at_random(dealii::Triangulation<dim> &mesh, const int n_rounds, const unsigned int seed)
{
  for (int round = 0; round < n_rounds; ++round) {
    for (const auto &cell : mesh.active_cell_iterators()) {
      std::uint64_t state = seed * 100 + round;
      for (const double coordinate : position_of(cell->center()))
        state = internal::scramble(state) + static_cast<std::uint64_t>(coordinate * 4096);
      if (cell->is_locally_owned() && internal::scramble(state) % 5 == 0)
        cell->set_refine_flag();
    }
    mesh.execute_coarsening_and_refinement();
  }
}
} // namespace dealdd::test
