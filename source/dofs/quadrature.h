#pragma once

#include <deal.II/base/quadrature_lib.h>

namespace dealdd::internal
{
/// A rule with positive weights on the unit simplex or hypercube, exact to degree 2 n - 1.
template <int dim>
dealii::Quadrature<dim> gauss_rule(const bool on_simplex, const unsigned int n)
{
  if constexpr (dim > 1) {
    if (on_simplex && n <= 5)
      return dealii::QWitherdenVincentSimplex<dim>(n);
    if (on_simplex) {
      // The cube, collapsed: x_d = t_d (1 - x_0 - ... - x_{d-1}). The Jacobian costs a point.
      const dealii::QGauss<dim> cube(n + 1);
      std::vector<dealii::Point<dim>> points = cube.get_points();
      std::vector<double> weights = cube.get_weights();
      for (unsigned int q = 0; q < cube.size(); ++q) {
        double rest = 1;
        for (unsigned int d = 0; d < dim; ++d) {
          weights[q] *= rest;
          points[q][d] *= rest;
          rest -= points[q][d];
        }
      }
      return {points, weights};
    }
  }
  return dealii::QGauss<dim>(n);
}
} // namespace dealdd::internal
