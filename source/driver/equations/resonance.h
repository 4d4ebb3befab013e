#pragma once

#include "dofs/quadrature.h"
#include "driver/equations/assembled_system.h"
#include "equations/scalar/complex_field.h"
#include "grid/forest/adapt.h"

#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/fe/fe_values.h>

namespace dealdd::internal
{
/// The integrals of w^2 u v for a real w, on the free unknowns. Collective.
template <int dim>
DistributedVector inertia_of(const DistributedVector &u, const AdaptiveMesh<dim> &mesh,
                             const dealii::DoFHandler<dim> &dof_handler,
                             const dealii::AffineConstraints<double> &constraints,
                             const Field<dim> &wave_number, const double factor)
{
  const dealii::FiniteElement<dim> &fe = dof_handler.get_fe();
  const DistributedVector ghosted = with_ghosts(dof_handler, u);
  dealii::FEValues<dim> values(
      mesh.mapping(), fe, gauss_rule<dim>(fe.reference_cell().is_simplex(), fe.degree + 1),
      dealii::update_values | dealii::update_quadrature_points | dealii::update_JxW_values);
  std::vector<dealii::Vector<double>> parts(values.n_quadrature_points, dealii::Vector<double>(2));
  dealii::Vector<double> term(fe.n_dofs_per_cell());
  std::vector<dealii::types::global_dof_index> indices(fe.n_dofs_per_cell());
  DistributedVector result(dof_handler.locally_owned_dofs(), communicator_of(dof_handler));
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    values.reinit(cell);
    values.get_function_values(ghosted, parts);
    term = 0;
    for (const unsigned int q : values.quadrature_point_indices()) {
      const double weight =
          std::pow(factor * wave_number.function().value(values.quadrature_point(q)), 2) *
          values.JxW(q);
      for (const unsigned int i : values.dof_indices())
        term[i] +=
            weight * parts[q][fe.system_to_component_index(i).first] * values.shape_value(i, q);
    }
    cell->get_dof_indices(indices);
    constraints.distribute_local_to_global(term, indices, result);
  }
  result.compress(dealii::VectorOperation::add);
  return result;
}

/**
 * The relative distance of w^2 from an eigenvalue whose mode dominates @p u, the solution for
 * @p load in a cavity without losses; nothing if that is above @p threshold. Rayleigh's quotient
 * raises the suspicion, and a step of inverse iteration settles it. Collective.
 */
template <int dim>
std::optional<double>
distance_to_resonance(const AssembledSystem<dim> &system, const DistributedVector &u,
                      const DistributedVector &load, const DistributedVector &inertia,
                      const double threshold)
{
  if (!(std::abs(u * load) < threshold * (u * inertia)))
    return std::nullopt;
  DistributedVector response(u);
  response = 0;
  const SolverReport report = system.preconditioner.solve(response, inertia);
  const double distance = std::abs((u * inertia) / (response * inertia));
  return report.relative_residual < 0.1 && distance < threshold ? std::optional(distance)
                                                                : std::nullopt;
}

/// The relative error in w^2 of a wave with this resolution, to leading order (Ainsworth, "Discrete
/// dispersion relation for hp-version finite element approximation at high wave number").
inline double dispersion_error(const unsigned int degree, const double points_per_wavelength)
{
  const double phase = 2 * dealii::numbers::PI * degree / points_per_wavelength;
  double root = 1;
  for (unsigned int k = degree + 1; k <= 2 * degree; ++k)
    root *= phase / k;
  return root * root / (2 * degree + 1);
}
} // namespace dealdd::internal
