#include "preconditioners/iteration.h"

#include "base/solver_options.h"
#include "base/stopwatch.h"
#include "base/text.h"
#include "lac/krylov.h"

namespace dealdd::internal
{
namespace
{
using Status = KrylovResult::Status;

std::string choose_krylov_method(const AlgebraicProblem &problem, const Method &method)
{
  const SetupReport &setup = method.report;
  const bool is_variable = setup.is_variable && !method.iterates_on_multipliers;
  const bool is_symmetric = setup.is_symmetric || method.iterates_on_multipliers;
  std::string name = get_choice(problem.options, "Krylov method",
                                is_variable                          ? "fgmres"
                                : is_symmetric && method.is_positive ? "cg"
                                                                     : "gmres");
  const std::string remedy = " Set \"Solver/Krylov method\" to auto.";
  if (is_variable && name != "fgmres" && name != "fixed point")
    throw InputError("The method \"" + setup.method +
                     "\" holds an inner iteration, which only fgmres allows." + remedy);
  if (name == "cg" && !problem.traits.is_symmetric)
    throw InputError("CG needs a symmetric matrix, and this one is not." + remedy);
  if (name == "cg" && !is_symmetric)
    throw InputError("CG needs a symmetric preconditioner, and this one is not: " +
                     setup.description + "." + remedy);
  return name;
}

/// The residual that rounding x and forming A x leave: eps | |A| |x| |.
double round_off_residual(const DistributedMatrix &matrix, const double *x)
{
  x = matrix.with_ghosts(x);
  double sum = 0;
  for (int i = 0; i < matrix.n_rows(); ++i) {
    const RowView row = matrix.row(i);
    double bound = 0;
    for (int k = 0; k < row.size; ++k)
      bound += std::abs(row.values[k] * x[row.columns[k]]);
    sum += bound * bound;
  }
  return std::numeric_limits<double>::epsilon() * std::sqrt(global_sum(sum, matrix.comm()));
}

class Iteration
{
public:
  Iteration(const AlgebraicProblem &problem, const Method &method, double *x, const double *b,
            const Monitor &monitor)
    : problem(problem), method(method), x(x), b(b), monitor(monitor), n(problem.matrix.n_rows()),
      b_norm(std::sqrt(global_sum(dot(b, b, n), problem.comm()))),
      tolerance(get_real(problem.options, "Tolerance")),
      max_iterations(get_integer(problem.options, "Maximum iterations")), r(n)
  {
    report.krylov_method = choose_krylov_method(problem, method);
    if (!std::isfinite(b_norm))
      throw InputError("The right-hand side holds a NaN or an infinity.");
    if (!std::isfinite(global_sum(dot(x, x, n), problem.comm())))
      throw InputError("The initial guess holds a NaN or an infinity.");
  }

  SolverReport run()
  {
    for (int i = 0; i < n; ++i)
      if (b_norm == 0 || !problem.is_free(i))
        x[i] = b_norm == 0 ? 0. : b[i] / problem.traits.diagonal[i];
    recompute_residual();
    record(report.relative_residual);

    while (!report.converged && report.failure.empty()) {
      const double before = report.relative_residual;
      const Status status = correct();
      recompute_residual();
      if (status == Status::indefinite && problem.options.get("Krylov method") == "auto") {
        report.krylov_method = "gmres";
        report.condition_estimate = report.largest_eigenvalue = std::nullopt;
      } else if (!report.converged)
        report.failure = reason_to_stop(status, before);
    }
    return report;
  }

private:
  void recompute_residual()
  {
    problem.matrix.residual(r.data(), x, b);
    report.relative_residual = b_norm > 0 ? norm(r, problem.comm()) / b_norm : 0.;
    report.converged = report.relative_residual <= tolerance;
    for (int i = 0; i < n; ++i)
      r[i] = problem.is_free(i) ? r[i] : 0.;
    if (problem.is_singular() && b_norm > 0)
      inconsistency = problem.null_space.project_out(r.data()) / b_norm;
  }

  void record(const double relative_residual)
  {
    report.iterations = report.history.size();
    report.history.push_back(relative_residual);
    if (monitor)
      monitor(report.iterations, relative_residual);
  }

  Status correct()
  {
    // A second run aims lower, to leave room for the drift that spoilt the first.
    KrylovControl control;
    control.tolerance = (report.iterations == 0 ? 1. : 0.25) * b_norm *
                        std::max(tolerance, std::numeric_limits<double>::epsilon());
    control.max_iterations = max_iterations - static_cast<int>(report.iterations);
    control.restart = get_integer(problem.options, "Restart");
    control.on_step = [this](const double residual) { record(residual / b_norm); };

    Vector correction;
    const KrylovResult result = method.correct(report.krylov_method, control, correction, r);
    if (std::isfinite(norm(correction, problem.comm())))
      add(x, 1, correction.data(), n);
    problem.null_space.project_out(x);

    if (result.largest_eigenvalue && !report.largest_eigenvalue) {
      report.largest_eigenvalue = result.largest_eigenvalue;
      report.condition_estimate = *result.largest_eigenvalue / *result.smallest_eigenvalue;
    }
    return result.status;
  }

  /// Empty if another run promises progress.
  std::string reason_to_stop(const Status status, const double residual_before) const
  {
    const std::string &name = report.krylov_method;
    const std::string state = " The relative residual is " + brief(report.relative_residual) +
                              " after " + std::to_string(report.iterations) +
                              " iterations, and the tolerance is " + brief(tolerance) + ".";
    if (status == Status::indefinite)
      return "CG needs a positive definite matrix and preconditioner, and one of them is not. Try "
             "gmres." +
             state;
    if (status == Status::diverged)
      return "The iteration (" + name + ") diverged." + state;

    if (inconsistency > tolerance && status == Status::converged)
      return "The right-hand side is inconsistent: the matrix is singular, and a share of " +
             brief(inconsistency) +
             " of the right-hand side lies in its kernel. The result solves for the rest." + state;

    // Rounding errors have random signs, so a residual well below this bound can be reached.
    const double bound = round_off_residual(problem.matrix, x) / b_norm;
    const bool has_stalled = !(report.relative_residual < 0.5 * residual_before);
    if (report.relative_residual <= bound && (has_stalled || tolerance < 0.05 * bound))
      return "Round-off bars the tolerance: rounding the exact solution to double precision can "
             "leave a relative residual of up to " +
             brief(bound) + "." + state;
    if (status == Status::out_of_iterations)
      return "The iteration (" + name + ") reached \"Solver/Maximum iterations\"." + state;
    if (has_stalled)
      return "The iteration (" + name + ") " +
             (status == Status::breakdown ? "broke down" : "stalled") +
             ". Is the matrix singular?" + state;
    return "";
  }

  const AlgebraicProblem &problem;
  const Method &method;
  double *x;
  const double *b;
  const Monitor &monitor;
  int n;
  double b_norm;
  double tolerance;
  int max_iterations;
  double inconsistency = 0;
  Vector r;
  SolverReport report;
};
} // namespace

SolverReport iterate(const AlgebraicProblem &problem, const Method &method, double *x,
                     const double *b, const Monitor &monitor)
{
  const Stopwatch stopwatch;
  SolverReport report = Iteration(problem, method, x, b, monitor).run();
  report.seconds = stopwatch.seconds();
  return report;
}
} // namespace dealdd::internal
