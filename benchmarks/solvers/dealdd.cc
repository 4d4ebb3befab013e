#include "discretization.h"
#include "solver.h"

#include <dealdd/dofs/describe_dofs.h>
#include <dealdd/dofs/precondition.h>

namespace benchmark
{
namespace
{
/// What the preconditioner is told.
enum class Input
{
  matrix_alone,
  discretization
};

template <int dim>
class Dealdd : public Solver
{
public:
  Dealdd(const System &system, const Overrides &overrides, const Input input)
    : problem(dynamic_cast<const Discretization<dim> &>(system)), input(input)
  {
    options.set("Tolerance", tolerance).set("Maximum iterations", max_iterations);
    for (const auto &[key, value] : overrides)
      options.set(key, value);
  }

  /// All that the method needs beyond plain assembly belongs here, where it is timed.
  void set_up() override
  {
    dealdd::Precondition::AdditionalData data;
    data.options = options;
    if (input == Input::discretization)
      data.problem = dealdd::describe_dofs(problem.dof_handler);
    preconditioner.initialize(problem.system_matrix, data);
  }

  int solve(Epetra_MultiVector &solution) override
  {
    dealii::TrilinosWrappers::MPI::Vector x;
    x.reinit(problem.system_rhs);
    const dealdd::SolverReport report = preconditioner.solve(x, problem.system_rhs);
    std::copy(x.begin(), x.end(), solution[0]);
    return report.iterations;
  }

  std::string description() const override { return preconditioner.setup_report().description; }

private:
  const Discretization<dim> &problem;
  const Input input;
  dealdd::Options options;
  dealdd::Precondition preconditioner;
};

bool register_dealdd(const std::string &name, const Input input)
{
  solvers()[name] = [input](const System &system,
                            const Overrides &overrides) -> std::unique_ptr<Solver> {
    if (system.workload.dimension == 2)
      return std::make_unique<Dealdd<2>>(system, overrides, input);
    return std::make_unique<Dealdd<3>>(system, overrides, input);
  };
  return true;
}

const bool registered = register_dealdd("dealdd", Input::discretization) &&
                        register_dealdd("dealdd-algebraic", Input::matrix_alone);
} // namespace
} // namespace benchmark
