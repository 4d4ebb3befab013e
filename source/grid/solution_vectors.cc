#include "grid/solution_vectors.h"

#include "base/collective.h"
#include "grid/forest/adapt.h"
#include "grid/member_errors.h"

#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/dofs/owned_entries.h>

#include <deal.II/fe/fe.h>

namespace dealdd::internal
{
using namespace dealii;
using DistributedVector = TrilinosWrappers::MPI::Vector;

std::vector<double> owned_values(const DistributedVector &solution, const IndexSet &owned,
                                 MPI_Comm comm)
{
  std::vector<double> values;
  raise_on_all_ranks(comm, [&] {
    if (solution.size() != owned.size())
      throw member_error("solution", "It has " + std::to_string(solution.size()) +
                                         " entries, and there are " + std::to_string(owned.size()) +
                                         " unknowns.");
    const OwnedEntries stored = stored_entries(solution);
    values.reserve(owned.n_elements());
    for (const types::global_dof_index dof : owned) {
      const int place = local_index(solution, dof);
      if (place < 0)
        throw member_error("solution", "It is not divided among the ranks as the unknowns are.");
      values.push_back(stored.data[place]);
    }
  });
  return values;
}

template <int dim>
DistributedVector ghosted_copy(const DoFHandler<dim> &dof_handler,
                               const DistributedVector &solution)
{
  require_distributed_dofs(dof_handler);
  const IndexSet &owned = dof_handler.locally_owned_dofs();
  const std::vector<double> values = owned_values(solution, owned, communicator_of(dof_handler));
  DistributedVector copy(owned, communicator_of(dof_handler));
  std::copy(values.begin(), values.end(), owned_entries(copy).data);
  return with_ghosts(dof_handler, copy);
}

template <int dim>
void require_distributed_dofs(const DoFHandler<dim> &dof_handler)
{
  if (dof_handler.get_fe_collection().size() > 1)
    throw member_error("dof_handler", "It has to have one element for all cells.");
  if (dof_handler.get_fe_collection().size() == 0 || !dof_handler.has_active_dofs())
    throw member_error("dof_handler", "It has no unknowns. Call distribute_dofs() first.");
}

template DistributedVector ghosted_copy(const DoFHandler<2> &, const DistributedVector &);
template DistributedVector ghosted_copy(const DoFHandler<3> &, const DistributedVector &);
template void require_distributed_dofs(const DoFHandler<2> &);
template void require_distributed_dofs(const DoFHandler<3> &);
} // namespace dealdd::internal
