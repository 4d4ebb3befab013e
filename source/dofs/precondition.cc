#include <dealdd/dofs/precondition.h>

#include "dofs/bindings/binding.h"

namespace dealdd
{
namespace
{
/// For the real form of a complex matrix. Cell matrices have come in that form.
ProblemData with_both_parts(ProblemData data)
{
  const auto repeat = [](auto &values, const std::size_t width) {
    const auto single = std::exchange(values, {});
    for (std::size_t first = 0; first + width <= single.size(); first += width)
      for (int part = 0; part < 2; ++part)
        values.insert(values.end(), single.begin() + first, single.begin() + first + width);
  };
  repeat(data.coordinates, std::max(1U, data.dimension));
  repeat(data.subdomains, 1);
  repeat(data.components, 1);
  for (std::size_t i = 0; i < data.components.size(); ++i)
    data.components[i] = 2 * data.components[i] + i % 2;
  repeat(data.coarse_functions, 1);
  for (std::size_t i = 0; i < data.coarse_functions.size(); ++i)
    for (auto &[number, value] : data.coarse_functions[i])
      number = 2 * number + static_cast<int>(i % 2);
  for (const std::vector<double> &vector : std::exchange(data.near_null_space, {}))
    for (std::size_t part = 0; part < 2; ++part) {
      std::vector<double> &doubled = data.near_null_space.emplace_back(2 * vector.size(), 0.);
      for (std::size_t i = 0; i < vector.size(); ++i)
        doubled[2 * i + part] = vector[i];
    }
  return data;
}
} // namespace

Precondition::Precondition() = default;
Precondition::~Precondition() = default;

void Precondition::bind(const std::function<void(internal::Binding &)> &describe_matrix,
                        const AdditionalData &data)
{
  const internal::Stopwatch stopwatch;
  binding = std::make_unique<internal::Binding>();
  describe_matrix(*binding);
  Assert(binding->source != nullptr, dealii::ExcInternalError());
  Options options = data.options;
  if (binding->is_complex)
    if (const int size = internal::read_settings<internal::SolverSettings>(options).block_size;
        size > 1)
      options.set("Block size", 2 * size);
  binding->solver = std::make_unique<internal::Solver>(
      std::move(binding->source), std::move(options),
      binding->is_complex ? with_both_parts(data.problem) : data.problem);
  binding->solver->compute(stopwatch);
  binding->solver->test_unless_solve_is_expected();
}

void Precondition::reinit()
{
  internal::Solver &solver = initialized_solver();
  check(solver.n_rows(), solver.n_rows());
  solver.compute();
  solver.test_unless_solve_is_expected();
}

const SetupReport &Precondition::setup_report() const
{
  return initialized_solver().report();
}

std::vector<int> Precondition::subdomain_of_rows() const
{
  const auto labels = initialized_solver().method().subdomain_of_rows();
  std::vector<int> by_row;
  for (std::size_t i = 0; i < labels.size(); i += binding->is_complex ? 2 : 1)
    by_row.push_back(static_cast<int>(labels[i]));
  return by_row;
}

Precondition::operator const dealii::PETScWrappers::PreconditionBase &() const
{
  initialized_solver();
  if (!binding->for_petsc)
    throw InputError(
        "A solver of PETSc needs a preconditioner made from a PETSc matrix without blocks.");
  return *binding->for_petsc;
}

void Precondition::apply(const Entries &dst, const Entries &src, const bool transpose) const
{
  check(dst.size, src.size);
  binding->solver->apply(dst.data, src.data, transpose);
}

SolverReport Precondition::solve_column(const Entries &solution, const Entries &rhs,
                                        const Monitor &monitor) const
{
  check(solution.size, rhs.size);
  binding->refresh();
  if (solution.data != rhs.data)
    return binding->solver->solve(solution.data, rhs.data, monitor);
  const internal::Vector copy(rhs.data, rhs.data + rhs.size);
  return binding->solver->solve(solution.data, copy.data(), monitor);
}

std::vector<SolverReport>
Precondition::solve_columns(const std::vector<Entries> &solutions,
                            const std::vector<Entries> &right_hand_sides) const
{
  if (internal::on_any_rank(solutions.size() != right_hand_sides.size(),
                            initialized_solver().comm()))
    throw InputError("solve_all() needs as many solutions as right-hand sides.");
  std::vector<double *> x;
  std::vector<const double *> b;
  std::vector<internal::Vector> copies;
  for (std::size_t j = 0; j < solutions.size(); ++j) {
    const Entries &rhs = right_hand_sides[j];
    check(solutions[j].size, rhs.size);
    x.push_back(solutions[j].data);
    b.push_back(rhs.data == x.back() ? copies.emplace_back(rhs.data, rhs.data + rhs.size).data()
                                     : rhs.data);
  }
  if (!x.empty())
    binding->refresh();
  return binding->solver->solve_all(x, b);
}

void Precondition::fill_coarse_function(const Entries &dst, const long long index) const
{
  check(dst.size, dst.size);
  binding->solver->method().get_coarse_function(dst.data, index);
}

void Precondition::check(const std::ptrdiff_t first_size, const std::ptrdiff_t second_size) const
{
  const int n_rows = initialized_solver().n_rows();
  const int fault = internal::global_max(binding->is_replaced()                          ? 2
                                         : first_size != n_rows || second_size != n_rows ? 1
                                                                                         : 0,
                                         binding->solver->comm());
  if (fault == 2)
    throw InputError("The matrix has been through reinit(): call initialize() again.");
  if (fault == 1)
    throw InputError("The vectors have to be distributed like the rows of the matrix, and be "
                     "without ghost entries. They are complex if the matrix is.");
}

internal::Solver &Precondition::initialized_solver() const
{
  if (!binding || !binding->solver)
    throw Error("The preconditioner is not set up: call initialize() first.");
  return *binding->solver;
}
} // namespace dealdd
