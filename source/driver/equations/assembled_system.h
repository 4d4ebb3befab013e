#pragma once

#include "base/memory.h"
#include "driver/equations/linear_solver.h"
#include "equations/fields/evaluate.h"

#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/lac/trilinos_sparse_matrix.h>

/// What the linear equations of the program share.
namespace dealdd::internal
{
template <int dim>
struct AssembledSystem
{
  AssembledSystem(const dealii::DoFHandler<dim> &dof_handler, const LinearSolver<dim> &solver)
    : cell_matrices(dof_handler, constraints),
      local(solver.wants_cell_matrices() ? &cell_matrices : nullptr)
  {
    // An unknown couples at least to those of one cell.
    require_memory_for_matrix(1. * dof_handler.n_locally_owned_dofs() *
                                  dof_handler.get_fe().n_dofs_per_cell(),
                              communicator_of(dof_handler));
  }

  /// Adds the time that @p work takes to that of the assembly, less what counts as set-up.
  void timed(CycleRecord &record, const std::function<void()> &work) const
  {
    const Stopwatch stopwatch;
    work();
    record.assembly_seconds += std::max(0., stopwatch.seconds() - cell_matrices.seconds());
  }

  /// From the guess in @p solution, whose constrained entries are set afterwards.
  bool solve(const LinearSolver<dim> &solver, DistributedVector &solution,
             const DistributedVector &load, CycleRecord &record) const
  {
    const bool has_converged = solver.solve(preconditioner, solution, load, record);
    constraints.distribute(solution);
    return has_converged;
  }

  dealii::AffineConstraints<double> constraints;
  dealii::TrilinosWrappers::SparseMatrix matrix;
  DistributedVector rhs;
  SubassembledMatrix<dim> cell_matrices;
  SubassembledMatrix<dim> *local;
  Precondition preconditioner;
};

/// At the center of each cell: the mean of the components from 0 in steps of @p stride.
template <int dim>
dealii::Vector<float> cell_values(const AdaptiveMesh<dim> &mesh, const Field<dim> &field,
                                  const unsigned int stride)
{
  const dealii::Function<dim> &function = field.function();
  const unsigned int n_terms = (function.n_components + stride - 1) / stride;
  dealii::Vector<float> values(mesh.triangulation().n_active_cells());
  for (const auto &cell : mesh.triangulation().active_cell_iterators())
    for (unsigned int c = 0; c < function.n_components && cell->is_locally_owned(); c += stride)
      values[cell->active_cell_index()] +=
          static_cast<float>(function.value(cell->center(), c) / n_terms);
  return values;
}

/// Of a tensor, the mean of the diagonal.
template <int dim>
dealii::Vector<float> diffusion_of_cells(const AdaptiveMesh<dim> &mesh, const Field<dim> &diffusion)
{
  return cell_values(mesh, diffusion, diffusion.function().n_components > dim ? dim + 1 : 1);
}
} // namespace dealdd::internal
