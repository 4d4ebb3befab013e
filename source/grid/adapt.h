#pragma once

#include <deal.II/distributed/tria_base.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/trilinos_vector.h>

namespace dealdd::internal
{
/// Shares of the number of cells.
struct AdaptationFractions
{
  double refine = 0;
  double coarsen = 0;
};

/**
 * Refines the cells of a forest with the largest indicators, coarsens those with the smallest,
 * rebalances, and numbers the unknowns anew. Returns @p ghosted_solution on the new mesh, without
 * ghost entries and before constraints are applied.
 */
template <int dim>
dealii::TrilinosWrappers::MPI::Vector
adapt(dealii::parallel::TriangulationBase<dim> &mesh, dealii::DoFHandler<dim> &dof_handler,
      const dealii::Vector<float> &indicators, const AdaptationFractions &fractions,
      const dealii::TrilinosWrappers::MPI::Vector &ghosted_solution);

/// A copy that can be read on all cells that are not artificial.
template <int dim>
dealii::TrilinosWrappers::MPI::Vector
with_ghosts(const dealii::DoFHandler<dim> &dof_handler,
            const dealii::TrilinosWrappers::MPI::Vector &owned);
} // namespace dealdd::internal
