#pragma once

#include "driver/equation.h"

#include <dealdd/dofs/describe_dofs.h>
#include <dealdd/dofs/precondition.h>

namespace dealdd::internal
{
/// The solver that the parameter file asks for, as the equations use it.
template <int dim>
class LinearSolver
{
public:
  LinearSolver(Options options, Monitor monitor)
    : options(std::move(options)), monitor(std::move(monitor))
  {}

  /// A failure goes into @p record, unless the input is at fault.
  void solve(const dealii::DoFHandler<dim> &dof_handler,
             const dealii::TrilinosWrappers::SparseMatrix &matrix, DistributedVector &solution,
             const DistributedVector &rhs, CycleRecord &record)
  {
    subdomains.assign(dof_handler.n_locally_owned_dofs(), -1);
    try {
      Precondition preconditioner;
      preconditioner.initialize(matrix, {options, describe_dofs(dof_handler)});
      record.solver = preconditioner.solve(solution, rhs, monitor);
      record.setup = preconditioner.setup_report();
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
  Monitor monitor;
  std::vector<int> subdomains;
};
} // namespace dealdd::internal
