#include "discretization.h"
#include "solver.h"

#include <dealdd/dofs/describe_dofs.h>
#include <dealdd/dofs/precondition.h>
#include <dealdd/dofs/subassembled_matrix.h>

#include <deal.II/base/array_view.h>

namespace benchmark
{
namespace
{
/// What the preconditioner is told.
enum class Input
{
  matrix_alone,
  /// The matrix, with the coordinates and components of its rows.
  description,
  discretization
};

template <int dim>
class Dealdd : public Solver
{
public:
  Dealdd(const System &system, const Overrides &overrides, const Input input)
    : problem(dynamic_cast<const Discretization<dim> &>(system)), input(input),
      local(problem.dof_handler, problem.constraints)
  {
    if (input == Input::discretization)
      require_cell_matrices(system.workload);
    options.set("Tolerance", system.workload.tolerance()).set("Maximum iterations", max_iterations);
    for (const auto &[key, value] : overrides)
      options.set(key, value);
  }

  /// All that the method needs beyond plain assembly belongs here, where it is timed.
  void set_up() override
  {
    if (input == Input::matrix_alone)
      return preconditioner.initialize(problem.system_matrix, {options, {}});
    if (input == Input::description)
      return preconditioner.initialize(problem.system_matrix,
                                       {options, dealdd::describe_dofs(problem.dof_handler)});
    add_cells();
    preconditioner.initialize(problem.system_matrix, local, {options, {}});
  }

  bool set_up_again() override
  {
    local.clear();
    if (input == Input::discretization)
      add_cells();
    preconditioner.reinit();
    return true;
  }

  int solve(Epetra_MultiVector &solution) override
  {
    std::vector<dealii::ArrayView<double>> x, b;
    for (int j = 0; j < solution.NumVectors(); ++j) {
      x.emplace_back(solution[j], solution.MyLength());
      b.emplace_back(problem.rhs().Pointers()[j], solution.MyLength());
    }
    unsigned int most_iterations = 0;
    for (const dealdd::SolverReport &report : preconditioner.solve_all(x, b))
      most_iterations = std::max(most_iterations, report.iterations);
    return static_cast<int>(most_iterations);
  }

  std::string description() const override
  {
    const dealdd::SetupReport &report = preconditioner.setup_report();
    return report.description + "; " + std::to_string(report.n_coarse_dofs) + " coarse unknowns";
  }

private:
  /// In a program, the loop over the cells is that of the assembly. Here it is charged too.
  void add_cells()
  {
    const unsigned int n = problem.dof_handler.get_fe().n_dofs_per_cell();
    dealii::FullMatrix<double> cell_matrix(n, n);
    const double *values = problem.cell_matrices.data();
    for (const auto &cell : problem.dof_handler.active_cell_iterators())
      if (cell->is_locally_owned()) {
        std::copy_n(values, cell_matrix.n_elements(), &cell_matrix(0, 0));
        values += cell_matrix.n_elements();
        local.add(cell, cell_matrix);
      }
  }

  const Discretization<dim> &problem;
  const Input input;
  dealdd::SubassembledMatrix<dim> local;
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
                        register_dealdd("dealdd-described", Input::description) &&
                        register_dealdd("dealdd-algebraic", Input::matrix_alone);
} // namespace
} // namespace benchmark
