#pragma once

#include "workload.h"

#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/vector.h>

#include <cmath>

namespace benchmark
{
/// The matrix of a cell where the random coefficient is 1, and its load for the source 1.
template <int dim>
class CellTerms
{
public:
  CellTerms(const Workload &workload, const unsigned int n_dofs)
    : matrix(n_dofs, n_dofs), load(n_dofs), is_solid(workload.equation == Workload::elasticity),
      is_mixed(workload.medium == Workload::mixed_rubber)
  {
    for (int d = 0; d < dim; ++d)
      diffusion[d][d] = d == 2 && workload.medium == Workload::reservoir ? 100 : 1;
    if (workload.medium == Workload::fibres) {
      dealii::Tensor<1, dim> direction;
      direction[0] = std::cos(0.5);
      direction[1] = std::sin(0.5);
      diffusion = 1e-4 * diffusion + dealii::outer_product(direction, direction);
    }
    // Young's modulus is 1.
    const double nu = workload.medium == Workload::rubber || is_mixed ? 0.4999 : 0.3;
    mu = 0.5 / (1 + nu);
    lambda = 2 * mu * nu / (1 - 2 * nu);
  }

  void integrate(const dealii::FEValues<dim> &values)
  {
    matrix = 0;
    load = 0;
    for (const unsigned int q : values.quadrature_point_indices())
      for (const unsigned int i : values.dof_indices()) {
        load[i] += values.shape_value(i, q) * values.JxW(q);
        for (unsigned int j = 0; j <= i; ++j)
          matrix(i, j) += integrand(values, i, j, q) * values.JxW(q);
      }
    for (const unsigned int i : values.dof_indices())
      for (unsigned int j = 0; j < i; ++j)
        matrix(j, i) = matrix(i, j);
    if (is_mixed)
      add_condensed_pressure(values);
  }

  dealii::FullMatrix<double> matrix;
  dealii::Vector<double> load;

private:
  /// lambda (P div u) (P div v), where P projects on 1, x, y and z. On a box those are orthogonal.
  void add_condensed_pressure(const dealii::FEValues<dim> &values)
  {
    for (int k = 0; k <= dim; ++k) {
      dealii::Vector<double> moments(matrix.m());
      double square = 0;
      for (const unsigned int q : values.quadrature_point_indices()) {
        const double p = k == dim ? 1 : values.get_quadrature().point(q)[k] - 0.5;
        square += p * p * values.JxW(q);
        for (const unsigned int i : values.dof_indices())
          moments[i] += p * values.JxW(q) *
                        values.shape_grad(i, q)[values.get_fe().system_to_component_index(i).first];
      }
      for (const unsigned int i : values.dof_indices())
        for (const unsigned int j : values.dof_indices())
          matrix(i, j) += lambda / square * (moments[i] * moments[j]);
    }
  }

  double integrand(const dealii::FEValues<dim> &values, const unsigned int i, const unsigned int j,
                   const unsigned int q) const
  {
    const dealii::Tensor<1, dim> &u = values.shape_grad(i, q), &v = values.shape_grad(j, q);
    if (!is_solid)
      return u * (diffusion * v);
    // lambda div u div v + 2 mu eps(u) : eps(v)
    const unsigned int a = values.get_fe().system_to_component_index(i).first;
    const unsigned int b = values.get_fe().system_to_component_index(j).first;
    return (is_mixed ? 0 : lambda) * u[a] * v[b] + mu * u[b] * v[a] + (a == b ? mu * (u * v) : 0);
  }

  bool is_solid, is_mixed;
  dealii::Tensor<2, dim> diffusion;
  double lambda = 0, mu = 0;
};
} // namespace benchmark
