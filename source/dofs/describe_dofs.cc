#include <dealdd/dofs/describe_dofs.h>

#include "dofs/support_points.h"

#include <dealdd/base/error.h>
#include <dealdd/dofs/deal_ii_versions.h>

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
  Assert(dof_handler.get_fe_collection().size() > 0,
         dealii::ExcMessage("Call distribute_dofs() first."));
  const dealii::IndexSet &owned = dof_handler.locally_owned_dofs();
  ProblemData problem;
  problem.dimension = dim;
  problem.coordinates.resize(std::size_t{dim} * owned.n_elements());
  problem.components.resize(owned.n_elements());

  std::vector<std::unique_ptr<internal::SupportPoints<dim>>> support_points;
  for (const auto &fe : dof_handler.get_fe_collection())
    support_points.push_back(fe.n_dofs_per_cell() > 0 && fe.has_support_points()
                                 ? std::make_unique<internal::SupportPoints<dim>>(
                                       mapping != nullptr
                                           ? *mapping
                                           : internal::linear_mapping<dim>(fe.reference_cell()),
                                       fe)
                                 : nullptr);

  // In other bases, a constant has the same value for all unknowns.
  std::vector<std::vector<bool>> is_modal;
  bool has_modal_part = false;
  for (const auto &fe : dof_handler.get_fe_collection())
    for (unsigned int c = 0; c < fe.n_components(); ++c) {
      const auto &base = fe.base_element(fe.component_to_base_index(c).first);
      (c == 0 ? is_modal.emplace_back() : is_modal.back())
          .push_back(fe.n_components() > 1 && base.n_components() == 1 &&
                     base.n_dofs_per_face() == 0 && base.n_dofs_per_cell() > 1 &&
                     !base.has_support_points());
      has_modal_part = has_modal_part || is_modal.back().back();
    }
  if (has_modal_part)
    problem.near_null_space.emplace_back(owned.n_elements(), 0.);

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
      problem.components[row] = internal::component_of(fe, i);
      if (is_modal[cell->active_fe_index()][problem.components[row]] &&
          fe.system_to_component_index(i).second == 0)
        problem.near_null_space[0][row] = 1;
    }
  }
  return problem;
}

ProblemData select(ProblemData problem, const dealii::ComponentMask &mask,
                   const unsigned int n_components)
{
  if (mask.size() == 0)
    return problem;
  if (mask.size() != n_components)
    throw InputError("The component mask has " + std::to_string(mask.size()) +
                     " entries, and the element " + std::to_string(n_components) + " components.");
  std::vector<unsigned int> n_before = {0};
  for (unsigned int c = 0; c < n_components; ++c)
    n_before.push_back(n_before.back() + (mask[c] ? 1 : 0));

  AssertDimension(problem.coordinates.size(), problem.dimension * problem.components.size());
  ProblemData block;
  block.dimension = problem.dimension;
  for (std::size_t row = 0; row < problem.components.size(); ++row)
    if (mask[problem.components[row]]) {
      block.components.push_back(n_before[problem.components[row]]);
      const double *point = &problem.coordinates[row * problem.dimension];
      block.coordinates.insert(block.coordinates.end(), point, point + problem.dimension);
    }
  return block;
}
} // namespace

template <int dim>
ProblemData describe_dofs(const dealii::DoFHandler<dim> &dof_handler,
                          const dealii::ComponentMask &components)
{
  return select(describe<dim>(nullptr, dof_handler), components,
                dof_handler.get_fe_collection().n_components());
}

template <int dim>
ProblemData describe_dofs(const dealii::Mapping<dim> &mapping,
                          const dealii::DoFHandler<dim> &dof_handler,
                          const dealii::ComponentMask &components)
{
  return select(describe(&mapping, dof_handler), components,
                dof_handler.get_fe_collection().n_components());
}

template ProblemData describe_dofs(const dealii::Mapping<2> &, const dealii::DoFHandler<2> &,
                                   const dealii::ComponentMask &);
template ProblemData describe_dofs(const dealii::Mapping<3> &, const dealii::DoFHandler<3> &,
                                   const dealii::ComponentMask &);
template ProblemData describe_dofs(const dealii::DoFHandler<2> &, const dealii::ComponentMask &);
template ProblemData describe_dofs(const dealii::DoFHandler<3> &, const dealii::ComponentMask &);
} // namespace dealdd
