#include "equations/residual_distribution/discrete_flow.h"

#include "equations/scalar/linear_system.h"
#include "grid/forest/simplex_view.h"
#include "grid/member_errors.h"
#include "grid/solution_vectors.h"

#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/dofs/owned_entries.h>

#include <deal.II/fe/fe.h>

namespace dealdd::internal
{
namespace
{
template <int dim>
SimplexPatch<dim> checked_view(const dealii::DoFHandler<dim> &dof_handler,
                               const unsigned int n_components)
{
  require_distributed_dofs(dof_handler);
  if (const unsigned int n = dof_handler.get_fe().n_components(); n != n_components)
    throw member_error("dof_handler", "Its element has " + std::to_string(n) +
                                          " components, and this flow has " +
                                          std::to_string(n_components) + ".");
  return simplex_view(dof_handler);
}
} // namespace

template <int dim>
DiscreteFlow<dim>::DiscreteFlow(const dealii::DoFHandler<dim> &dof_handler,
                                const unsigned int n_components)
  : mesh(checked_view(dof_handler, n_components)), n_components(static_cast<int>(n_components)),
    owned(dof_handler.locally_owned_dofs()), comm(communicator_of(dof_handler)),
    boundary_ids(internal::boundary_ids(dof_handler.get_triangulation()))
{}

template <int dim>
Vector DiscreteFlow<dim>::values_of(const VectorType &solution) const
{
  return mesh.from_patch_order(owned_values(solution, owned, mesh.comm()).data(), n_components);
}

template <int dim>
Vector DiscreteFlow<dim>::state_of(const VectorType &solution) const
{
  Vector values = values_of(solution);
  require_admissible("solution", values);
  return problem->from_stored(std::move(values));
}

template <int dim>
void DiscreteFlow<dim>::require_admissible(const std::string &member, const Vector &values) const
{
  AssertDimension(values.size(), mesh.numbering.size() * n_components);
  raise_on_all_ranks(mesh.comm(), [&] {
    for (int k = 0; k < mesh.n_owned() * n_components; ++k)
      if (!std::isfinite(values[k]))
        throw member_error(member, "It is not finite at " + mesh.place(k / n_components) + ".");
    for (int i = 0; i < mesh.n_owned(); ++i)
      if (const char *demand = problem->unmet_demand(&values[i * n_components]))
        throw member_error(member, demand + (", unlike those at " + mesh.place(i) + "."));
  });
}

template <int dim>
void DiscreteFlow<dim>::store(const Vector &values, VectorType &target) const
{
  target.reinit(owned, comm);
  mesh.to_patch_order(owned_entries(target).data, values, n_components);
}

template <int dim>
void DiscreteFlow<dim>::require_boundary(const std::string &member, const unsigned int id) const
{
  if (!std::binary_search(boundary_ids.begin(), boundary_ids.end(), id))
    throw member_error(member, "The mesh has no boundary " + std::to_string(id) + ".");
}

template struct DiscreteFlow<2>;
template struct DiscreteFlow<3>;
} // namespace dealdd::internal
