#pragma once

#include "base/stopwatch.h"
#include "driver/equation.h"
#include "driver/subdomain_expression.h"
#include "preconditioners/method_choice.h"

#include <dealdd/dofs/describe_dofs.h>
#include <dealdd/dofs/precondition.h>
#include <dealdd/dofs/subassembled_matrix.h>

namespace dealdd::internal
{
/// The solver that the parameter file asks for, as the equations use it.
template <int dim>
class LinearSolver
{
public:
  LinearSolver(const Settings &settings, MPI_Comm comm, Monitor monitor)
    : options(settings.solver_options()), partition(settings, comm), monitor(std::move(monitor))
  {}

  bool wants_cell_matrices() const { return may_use_cells(options); }

  /// A failure goes into @p record, unless the input is at fault.
  void solve(const dealii::DoFHandler<dim> &dof_handler,
             const dealii::TrilinosWrappers::SparseMatrix &matrix,
             const SubassembledMatrix<dim> *local, DistributedVector &solution,
             const DistributedVector &rhs, CycleRecord &record)
  {
    subdomains.assign(dof_handler.n_locally_owned_dofs(), -1);
    try {
      Precondition preconditioner;
      const Stopwatch stopwatch;
      ProblemData problem;
      if (local == nullptr || partition.is_given())
        problem = describe_dofs(dof_handler);
      partition.label(problem);
      const double describing_seconds = stopwatch.seconds();
      if (local != nullptr)
        problem = local->complete(std::move(problem), options);
      preconditioner.initialize(matrix, {options, problem});
      record.solver = preconditioner.solve(solution, rhs, monitor);
      record.setup = preconditioner.setup_report();
      record.setup->seconds += describing_seconds;
      subdomains = preconditioner.subdomain_of_rows();
    } catch (const InputError &) {
      throw;
    } catch (const Error &error) {
      record.solver.failure = error.what();
    }
  }

  /// Of the last solve.
  const std::vector<int> &subdomain_of_rows() const { return subdomains; }

private:
  Options options;
  SubdomainExpression<dim> partition;
  Monitor monitor;
  std::vector<int> subdomains;
};
} // namespace dealdd::internal
