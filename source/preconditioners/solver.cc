#include "preconditioners/solver.h"

#include "lac/blas_threads.h"
#include "preconditioners/iteration.h"

namespace dealdd::internal
{
Solver::Solver(std::unique_ptr<MatrixSource> source_, Options options_, ProblemData data_)
  : source(std::move(source_)), options(std::move(options_)),
    data(checked_problem_data(std::move(data_), source->matrix().rows(), options)), input(n_rows())
{
  if (source->matrix().rows().global_size() == 0)
    throw InputError("The matrix has no rows.");
}

void Solver::compute(const Stopwatch &stopwatch)
{
  const SingleThreadedBlas single_thread;

  // After an error there is no method, rather than half of one.
  std::unique_ptr<Method> method = std::move(current_method);
  source->read_values();
  MatrixTraits found =
      find_traits(source->matrix(), [this](const int row) { return source->row_name(row); });
  if (on_any_rank(found.is_constrained != traits.is_constrained, comm()) ||
      found.is_symmetric != traits.is_symmetric)
    method.reset();
  traits = std::move(found);
  constrained_rows.clear();
  for (int i = 0; i < n_rows(); ++i)
    if (traits.is_constrained[i] != 0)
      constrained_rows.push_back(i);

  const std::string name = options.get("Method") == "direct" ? "direct" : "schwarz";
  if (!method)
    method = name == "direct" ? make_direct(problem()) : make_schwarz(problem());
  method->compute();
  method->report.method = name;
  method->report.seconds = stopwatch.seconds();
  current_method = std::move(method);
}

const Method &Solver::method() const
{
  if (!current_method)
    throw Error("The preconditioner has not been computed, or computing it failed.");
  return *current_method;
}

void Solver::apply(double *z, const double *r, const bool transpose) const
{
  if (transpose && !has_transpose())
    throw Error("The transpose is available only where the preconditioner is symmetric.");
  const SingleThreadedBlas single_thread;
  const Method &free_part = method();
  if (traits.couples_to_constrained || z == r) {
    std::copy_n(r, n_rows(), input.data());
    r = input.data();
  }
  if (traits.couples_to_constrained) {
    // The values at the constrained rows are known, and go to the right-hand side.
    std::fill_n(z, n_rows(), 0.);
    for (const int i : constrained_rows)
      z[i] = input[i] / traits.diagonal[i];
    const double *known = source->matrix().with_ghosts(z);
    for (int i = 0; i < n_rows(); ++i)
      if (traits.is_constrained[i] == 0)
        input[i] -= dot(source->matrix().row(i), known);
  }
  free_part.apply(z, r);
  for (const int i : constrained_rows)
    z[i] = r[i] / traits.diagonal[i];
}

SolverReport Solver::solve(double *x, const double *b, const Monitor &monitor) const
{
  const SingleThreadedBlas single_thread;
  return iterate(problem(), method(), x, b, monitor);
}
} // namespace dealdd::internal
