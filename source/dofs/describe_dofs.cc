#include <dealdd/dofs/describe_dofs.h>

#include "dofs/support_points.h"

#include <memory>

namespace dealdd
{
namespace
{
/// Without a mapping, cells have straight sides.
template <int dim>
ProblemData describe(const dealii::Mapping<dim> *mapping,
                     const dealii::DoFHandler<dim> &dof_handler)
{
  const dealii::IndexSet &owned = dof_handler.locally_owned_dofs();
  ProblemData problem;
  problem.dimension = dim;
  problem.coordinates.resize(std::size_t{dim} * owned.n_elements());
  problem.components.resize(owned.n_elements());

  std::vector<std::unique_ptr<internal::SupportPoints<dim>>> support_points;
  for (const auto &fe : dof_handler.get_fe_collection())
    support_points.push_back(
        fe.n_dofs_per_cell() > 0 && fe.has_support_points()
            ? std::make_unique<internal::SupportPoints<dim>>(
                  mapping != nullptr
                      ? *mapping
                      : fe.reference_cell().template get_default_linear_mapping<dim, dim>(),
                  fe)
            : nullptr);

  std::vector<dealii::types::global_dof_index> indices;
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    const dealii::FiniteElement<dim> &fe = cell->get_fe();
    indices.resize(fe.n_dofs_per_cell());
    cell->get_dof_indices(indices);
    const auto &points = support_points[cell->active_fe_index()];
    if (points)
      points->reinit(cell);

    for (unsigned int i = 0; i < indices.size(); ++i) {
      if (!owned.is_element(indices[i]))
        continue;
      const std::size_t row = owned.index_within_set(indices[i]);
      const dealii::Point<dim> point = points ? (*points)[i] : cell->center();
      for (unsigned int d = 0; d < dim; ++d)
        problem.coordinates[row * dim + d] = point[d];
      problem.components[row] = fe.is_primitive(i)
                                    ? fe.system_to_component_index(i).first
                                    : fe.get_nonzero_components(i).first_selected_component();
    }
  }
  return problem;
}
} // namespace

template <int dim>
ProblemData describe_dofs(const dealii::DoFHandler<dim> &dof_handler)
{
  return describe<dim>(nullptr, dof_handler);
}

template <int dim>
ProblemData describe_dofs(const dealii::Mapping<dim> &mapping,
                          const dealii::DoFHandler<dim> &dof_handler)
{
  return describe(&mapping, dof_handler);
}

template ProblemData describe_dofs(const dealii::Mapping<2> &, const dealii::DoFHandler<2> &);
template ProblemData describe_dofs(const dealii::Mapping<3> &, const dealii::DoFHandler<3> &);
template ProblemData describe_dofs(const dealii::DoFHandler<2> &);
template ProblemData describe_dofs(const dealii::DoFHandler<3> &);
} // namespace dealdd
