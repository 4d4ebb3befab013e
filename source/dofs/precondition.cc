#include <dealdd/dofs/precondition.h>

#include "base/stopwatch.h"
#include "lac/epetra_source.h"
#include "preconditioners/solver.h"

#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace dealdd
{
Precondition::Precondition() = default;
Precondition::~Precondition() = default;

void Precondition::initialize(const dealii::TrilinosWrappers::SparseMatrix &matrix,
                              const AdditionalData &data)
{
  initialize(matrix.trilinos_matrix(), data);
  wrapper = &matrix;
}

void Precondition::initialize(const Epetra_CrsMatrix &matrix, const AdditionalData &data)
{
  const internal::Stopwatch stopwatch;
  solver.reset();
  wrapper = nullptr;
  viewed = &matrix;
  solver = std::make_unique<internal::Solver>(internal::view_epetra_matrix(matrix), data.options,
                                              data.problem);
  solver->compute(stopwatch);
}

void Precondition::reinit()
{
  check(initialized_solver().n_rows(), initialized_solver().n_rows());
  solver->compute();
}

const SetupReport &Precondition::setup_report() const
{
  return initialized_solver().method().report;
}

std::vector<int> Precondition::subdomain_of_rows() const
{
  const auto labels = initialized_solver().method().subdomain_of_rows();
  return {labels.begin(), labels.end()};
}

void Precondition::apply(double *dst, const std::ptrdiff_t dst_size, const double *src,
                         const std::ptrdiff_t src_size, const bool transpose) const
{
  check(dst_size, src_size);
  solver->apply(dst, src, transpose);
}

SolverReport Precondition::solve(double *solution, const std::ptrdiff_t solution_size,
                                 const double *rhs, const std::ptrdiff_t rhs_size,
                                 const Monitor &monitor) const
{
  check(solution_size, rhs_size);
  if (solution != rhs)
    return solver->solve(solution, rhs, monitor);
  const internal::Vector copy(rhs, rhs + rhs_size);
  return solver->solve(solution, copy.data(), monitor);
}

std::vector<SolverReport> Precondition::solve_columns(
    const std::vector<std::pair<double *, std::ptrdiff_t>> &solutions,
    const std::vector<std::pair<const double *, std::ptrdiff_t>> &right_hand_sides) const
{
  if (internal::on_any_rank(solutions.size() != right_hand_sides.size(),
                            initialized_solver().comm()))
    throw InputError("solve_all() needs as many solutions as right-hand sides.");
  std::vector<double *> x;
  std::vector<const double *> b;
  std::vector<internal::Vector> copies;
  for (std::size_t j = 0; j < solutions.size(); ++j) {
    const auto [rhs, size] = right_hand_sides[j];
    check(solutions[j].second, size);
    x.push_back(solutions[j].first);
    b.push_back(rhs == x.back() ? copies.emplace_back(rhs, rhs + size).data() : rhs);
  }
  return solver->solve_all(x, b);
}

void Precondition::get_coarse_function(double *dst, const std::ptrdiff_t size,
                                       const long long index) const
{
  check(size, size);
  solver->method().get_coarse_function(dst, index);
}

void Precondition::check(const std::ptrdiff_t first_size, const std::ptrdiff_t second_size) const
{
  const int n_rows = initialized_solver().n_rows();
  const bool is_replaced = wrapper != nullptr && &wrapper->trilinos_matrix() != viewed;
  const int fault = internal::global_max(is_replaced                                     ? 2
                                         : first_size != n_rows || second_size != n_rows ? 1
                                                                                         : 0,
                                         solver->comm());
  if (fault == 2)
    throw InputError("The matrix has been through reinit(): call initialize() again.");
  if (fault == 1)
    throw InputError("The vectors have to be distributed like the rows of the matrix, and be "
                     "without ghost entries.");
}

internal::Solver &Precondition::initialized_solver() const
{
  if (!solver)
    throw Error("The preconditioner is not set up: call initialize() first.");
  return *solver;
}
} // namespace dealdd
