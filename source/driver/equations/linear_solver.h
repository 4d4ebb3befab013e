#pragma once

#include "base/stopwatch.h"
#include "driver/equations/equation.h"
#include "driver/output/system_export.h"
#include "driver/settings/subdomain_expression.h"
#include "solver/solver_options.h"

#include <dealdd/dofs/describe_dofs.h>
#include <dealdd/dofs/precondition.h>
#include <dealdd/dofs/subassembled_matrix.h>

#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace dealdd::internal
{
/// The solver that the parameter file asks for, as the equations use it.
template <int dim>
class LinearSolver
{
public:
  LinearSolver(const Settings &settings, SystemExport exported, MPI_Comm comm, Monitor monitor)
    : options(settings.solver_options()), partition(settings, comm), monitor(std::move(monitor)),
      exported(std::move(exported))
  {}

  bool wants_cell_matrices() const { return may_use_cells(options); }

  /// Returns whether it succeeded. A failure goes into @p record, unless the input is at fault.
  bool set_up(Precondition &preconditioner, const dealii::DoFHandler<dim> &dof_handler,
              const dealii::TrilinosWrappers::SparseMatrix &matrix,
              const SubassembledMatrix<dim> *local, CycleRecord &record)
  {
    AssertDimension(matrix.m(), dof_handler.n_dofs());
    exported.write_matrix(matrix);
    subdomains.assign(dof_handler.n_locally_owned_dofs(), -1);
    return attempt(record, [&] {
      const Stopwatch stopwatch;
      ProblemData problem;
      if (local == nullptr || partition.is_given())
        problem = describe_dofs(dof_handler);
      partition.label(problem);
      const double describing_seconds = stopwatch.seconds();
      if (local != nullptr)
        problem = local->complete(std::move(problem), options);
      preconditioner.initialize(matrix, {options, problem});
      record.setup = preconditioner.setup_report();
      record.setup->seconds += describing_seconds;
      subdomains = preconditioner.subdomain_of_rows();
    });
  }

  /// For new values. The record sums the times.
  bool set_up_again(Precondition &preconditioner, CycleRecord &record) const
  {
    return attempt(record, [&] {
      const double before = record.setup ? record.setup->seconds : 0.;
      preconditioner.reinit();
      subdomains = preconditioner.subdomain_of_rows();
      record.setup = preconditioner.setup_report();
      record.setup->seconds += before;
    });
  }

  /// The record keeps the last report, with the time of all. Returns whether the solve converged.
  bool solve(const Precondition &preconditioner, DistributedVector &solution,
             const DistributedVector &rhs, CycleRecord &record) const
  {
    Assert(record.setup.has_value(), dealii::ExcMessage("Call set_up() first."));
    AssertDimension(solution.size(), rhs.size());
    exported.write_rhs(owned_entries(rhs).data, rhs.locally_owned_size());
    return attempt(record,
                   [&] {
                     const SolverReport report = preconditioner.solve(solution, rhs, monitor);
                     if (preconditioner.setup_report().description != record.setup->description)
                       subdomains = preconditioner.subdomain_of_rows();
                     record.add_solve(report, preconditioner.setup_report());
                   }) &&
           record.solver.converged;
  }

  /// Of the last solve.
  const std::vector<int> &subdomain_of_rows() const { return subdomains; }

private:
  static bool attempt(CycleRecord &record, const std::function<void()> &work)
  {
    try {
      work();
      return true;
    } catch (const InputError &) {
      throw;
    } catch (const Error &error) {
      record.solver.converged = false;
      record.solver.failure = error.what();
      return false;
    }
  }

  Options options;
  SubdomainExpression<dim> partition;
  Monitor monitor;
  mutable SystemExport exported;
  mutable std::vector<int> subdomains;
};
} // namespace dealdd::internal
