#include "grid/adapt.h"

#include <deal.II/distributed/grid_refinement.h>
#include <deal.II/distributed/solution_transfer.h>
#include <deal.II/dofs/dof_tools.h>

namespace dealdd::internal
{
using namespace dealii;
using DistributedVector = TrilinosWrappers::MPI::Vector;

template <int dim>
DistributedVector adapt(parallel::TriangulationBase<dim> &mesh, DoFHandler<dim> &dof_handler,
                        const Vector<float> &indicators, const AdaptationFractions &fractions,
                        const DistributedVector &ghosted_solution)
{
  auto &forest = dynamic_cast<parallel::distributed::Triangulation<dim> &>(mesh);
  parallel::distributed::GridRefinement::refine_and_coarsen_fixed_number(
      forest, indicators, fractions.refine, fractions.coarsen);

  parallel::distributed::SolutionTransfer<dim, DistributedVector> transfer(dof_handler);
  forest.prepare_coarsening_and_refinement();
  transfer.prepare_for_coarsening_and_refinement(ghosted_solution);
  forest.execute_coarsening_and_refinement();

  dof_handler.distribute_dofs(dof_handler.get_fe_collection());
  DistributedVector solution(dof_handler.locally_owned_dofs(), mesh.get_communicator());
  transfer.interpolate(solution);
  return solution;
}

template <int dim>
DistributedVector with_ghosts(const DoFHandler<dim> &dof_handler, const DistributedVector &owned)
{
  DistributedVector ghosted(dof_handler.locally_owned_dofs(),
                            DoFTools::extract_locally_relevant_dofs(dof_handler),
                            dof_handler.get_communicator());
  ghosted = owned;
  return ghosted;
}

template DistributedVector adapt(parallel::TriangulationBase<2> &, DoFHandler<2> &,
                                 const Vector<float> &, const AdaptationFractions &,
                                 const DistributedVector &);
template DistributedVector adapt(parallel::TriangulationBase<3> &, DoFHandler<3> &,
                                 const Vector<float> &, const AdaptationFractions &,
                                 const DistributedVector &);
template DistributedVector with_ghosts(const DoFHandler<2> &, const DistributedVector &);
template DistributedVector with_ghosts(const DoFHandler<3> &, const DistributedVector &);
} // namespace dealdd::internal
