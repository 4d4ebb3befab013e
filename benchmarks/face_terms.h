#pragma once

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/full_matrix.h>

namespace benchmark
{
/**
 * sigma [u] [v] - {du/dn} [v] - [u] {dv/dn} on a face, in the rows of one of its cells. sigma is
 * p (p + 1) / h, and twice that on the boundary. All cells are equal cubes, so the neighbor's
 * functions are those of the opposite face.
 */
template <int dim>
struct FaceTerms
{
  FaceTerms(const typename dealii::DoFHandler<dim>::active_cell_iterator &cell,
            const unsigned int face)
    : own(cell->get_fe().n_dofs_per_cell()), neighbor(own)
  {
    using namespace dealii;
    const FiniteElement<dim> &fe = cell->get_fe();
    const QGauss<dim - 1> rule(fe.degree + 1);
    const UpdateFlags flags =
        update_values | update_gradients | update_normal_vectors | update_JxW_values;
    FEFaceValues<dim> here(fe, rule, flags), there(fe, rule, flags);
    here.reinit(cell, face);
    there.reinit(cell, GeometryInfo<dim>::opposite_face[face]);

    const double sigma = fe.degree * (fe.degree + 1) / cell->extent_in_direction(0);
    for (const unsigned int q : here.quadrature_point_indices())
      for (const unsigned int i : here.dof_indices())
        for (const unsigned int j : here.dof_indices()) {
          const Tensor<1, dim> &n = here.normal_vector(q);
          const double v = here.shape_value(i, q), dv = here.shape_grad(i, q) * n;
          const double u = here.shape_value(j, q), du = here.shape_grad(j, q) * n;
          const double w = there.shape_value(j, q), dw = there.shape_grad(j, q) * n;
          own(i, j) += (sigma * u * v - 0.5 * (du * v + u * dv)) * here.JxW(q);
          neighbor(i, j) -= (sigma * w * v + 0.5 * (dw * v - w * dv)) * here.JxW(q);
        }
  }

  /// By whose columns they are. On the boundary, `own` counts twice.
  dealii::FullMatrix<double> own, neighbor;
};
} // namespace benchmark
