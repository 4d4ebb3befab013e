#include <dealdd/dofs/describe_dofs.h>

#include "dofs/support_points.h"

#include <dealdd/base/error.h>
#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/fe/fe_dgq.h>

#include <memory>

namespace dealdd
{
namespace
{
/// Whether the first function of a cell is the constant, as in `FE_DGP`. In the other bases without
/// support points, a constant has the same value for all unknowns.
template <int dim>
bool is_modal(const dealii::FiniteElement<dim> &fe, const unsigned int component)
{
  const auto &base = fe.base_element(fe.component_to_base_index(component).first);
  return fe.n_components() > 1 && base.n_components() == 1 && base.n_dofs_per_face() == 0 &&
         base.n_dofs_per_cell() > 1 && !base.has_support_points() &&
         dynamic_cast<const dealii::FE_DGQHermite<dim> *>(&base) == nullptr;
}

/// Each gets its constant as a near-null vector.
template <int dim>
std::vector<unsigned int> modal_components(const dealii::DoFHandler<dim> &dof_handler)
{
  const auto &elements = dof_handler.get_fe_collection();
  std::vector<unsigned int> components;
  for (unsigned int c = 0; c < elements.n_components(); ++c) {
    bool is_found = false;
    for (const auto &fe : elements)
      is_found = is_found || is_modal(fe, c);
    if (is_found)
      components.push_back(c);
  }
  return components;
}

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

  const std::vector<unsigned int> modal = modal_components(dof_handler);
  problem.near_null_space.assign(modal.size(),
                                 std::vector<double>(modal.empty() ? 0 : owned.n_elements(), 0.));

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
      for (std::size_t k = 0; k < modal.size(); ++k)
        if (problem.components[row] == modal[k] &&
            (!is_modal(fe, modal[k]) || fe.system_to_component_index(i).second == 0))
          problem.near_null_space[k][row] = 1;
    }
  }
  return problem;
}

template <int dim>
ProblemData select(ProblemData problem, const dealii::ComponentMask &mask,
                   const dealii::DoFHandler<dim> &dof_handler)
{
  const unsigned int n_components = dof_handler.get_fe_collection().n_components();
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
  const std::vector<unsigned int> modal = modal_components(dof_handler);
  for (std::size_t k = 0; k < modal.size(); ++k)
    if (mask[modal[k]]) {
      std::vector<double> &constant = block.near_null_space.emplace_back();
      for (std::size_t row = 0; row < problem.components.size(); ++row)
        if (mask[problem.components[row]])
          constant.push_back(problem.near_null_space[k][row]);
    }
  return block;
}
} // namespace

template <int dim>
ProblemData describe_dofs(const dealii::DoFHandler<dim> &dof_handler,
                          const dealii::ComponentMask &components)
{
  return select(describe<dim>(nullptr, dof_handler), components, dof_handler);
}

template <int dim>
ProblemData describe_dofs(const dealii::Mapping<dim> &mapping,
                          const dealii::DoFHandler<dim> &dof_handler,
                          const dealii::ComponentMask &components)
{
  return select(describe(&mapping, dof_handler), components, dof_handler);
}

template ProblemData describe_dofs(const dealii::Mapping<2> &, const dealii::DoFHandler<2> &,
                                   const dealii::ComponentMask &);
template ProblemData describe_dofs(const dealii::Mapping<3> &, const dealii::DoFHandler<3> &,
                                   const dealii::ComponentMask &);
template ProblemData describe_dofs(const dealii::DoFHandler<2> &, const dealii::ComponentMask &);
template ProblemData describe_dofs(const dealii::DoFHandler<3> &, const dealii::ComponentMask &);
} // namespace dealdd
