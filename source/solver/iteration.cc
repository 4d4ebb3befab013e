#include "solver/iteration.h"

#include "base/large_memory.h"
#include "base/text/text.h"
#include "lac/lanes.h"
#include "solver/stagnation.h"

namespace dealdd::internal
{
namespace
{
using Status = KrylovResult::Status;

/// Beyond this relative error, a solution that round-off has spoilt is none.
constexpr double greatest_error = 1e-3;

/// Quadrature rules leave a balanced source unbalanced by less than this share.
constexpr double greatest_imbalance = 1e-4;

/// From the matrix as it is now, which may have been scaled since the set-up.
Vector constrained_values(const LinearSystem &system, const double *b)
{
  Vector values;
  bool is_freed = false;
  for (const int i : system.traits.constrained_rows) {
    const RowView row = system.given().row(i);
    double diagonal = 0;
    double rest = 0;
    for (int k = 0; k < row.size; ++k)
      if (row.columns[k] == i)
        diagonal += row.values[k];
      else
        rest += std::abs(row.values[k]);
    is_freed = is_freed || !is_constraint(2 * diagonal, rest); // With room for rounding.
    values.push_back(b[i] / diagonal);
  }
  if (on_any_rank(is_freed, system.comm()))
    throw InputError("A row that was constrained at the set-up no longer is. Call reinit().");
  return values;
}

StagnationWatch watch_for(const Ladder &ladder, const KrylovControl &control,
                          const KrylovKind &krylov)
{
  const Method &method = *ladder.method();
  if (method.is_exact && (ladder.has_way_up() || ladder.expects_kernel()))
    return StagnationWatch::for_exact_method(control);
  if (const auto costs = ladder.alternative())
    return StagnationWatch::against(control, *costs);
  return ladder.has_way_up() ? StagnationWatch::impatient(control, method.leaves_plateaus)
                             : StagnationWatch::patient(control, krylov);
}
} // namespace

Iteration::Iteration(const LinearSystem &system, Ladder &ladder, const KrylovSettings &settings,
                     double *x, const double *b, double *residual, Monitor monitor)
  : x(x), b(b), r(residual), system(system), ladder(ladder), settings(settings),
    monitor(std::move(monitor))
{
  make_residual();
  choose_krylov_method();
  if (!std::isfinite(maximum_norm(b, system.n_rows(), system.comm())))
    throw InputError("The right-hand side holds a NaN or an infinity.");

  const int n = system.n_rows();
  const std::vector<int> &constrained = system.traits.constrained_rows;
  const Vector known = constrained_values(system, b);
  std::copy_n(b, n, r);
  if (system.traits.couples_to_constrained) {
    Vector lifted(n, 0.);
    scatter(lifted.data(), known.data(), constrained);
    system.given().residual(r, lifted.data(), b);
  }
  test.emplace(system, settings.tolerance, b, r);
  if (test->is_unloaded())
    std::fill_n(x, n, 0.);
  is_at_start_without_guess = maximum_norm(x, n, system.comm()) == 0;
  scatter(x, known.data(), constrained);
  system.null_space.project_out(x);
  const double x_norm = maximum_norm(x, system.n_rows(), system.comm());
  if (!std::isfinite(x_norm))
    throw InputError("The initial guess holds a NaN or an infinity.");

  // Without a guess, r holds the residual already.
  if (x_norm > 0) {
    solve_penalty_rows(system.given(), system.traits, x, b);
    system.given().residual(r, x, b);
  }
  take(test->judge(r, nullptr));

  record(report.relative_residual);
  if (verdict.shortfall <= 1 || test->is_unloaded())
    accept();
}

void Iteration::choose_krylov_method()
{
  ladder_moves = ladder.n_moves();
  iterates_on_matrix = false;
  const Method &method = *ladder.method();
  const KrylovKind &wanted = *settings.kind;
  const bool is_variable = method.report.is_variable && !method.iterates_on_multipliers;
  const bool is_symmetric = method.report.is_symmetric || method.iterates_on_multipliers;
  if (wanted.is_automatic())
    return use(krylov_kind(is_variable                          ? "fgmres"
                           : is_symmetric && method.is_positive ? "cg"
                                                                : "gmres"));

  const std::string remedy = " Set \"" + wanted.key + "\" to auto.";
  if (is_variable && !wanted.is_flexible)
    throw InputError("The method \"" + method.report.method +
                     "\" holds an inner iteration, which only fgmres allows." + remedy);
  wanted.require({false, system.traits.is_symmetric, system.traits.is_complex});
  if (wanted.has(Need::symmetry) && !is_symmetric)
    throw InputError(wanted.subject() + " needs a symmetric preconditioner, and this one is not: " +
                     method.report.description + "." + remedy);
  use(wanted);
}

void Iteration::use(const KrylovKind &kind)
{
  krylov = &kind;
  report.krylov_method = kind.name;
  report.condition_estimate = report.largest_eigenvalue = std::nullopt;
}

void Iteration::take(const Verdict &new_verdict)
{
  verdict = new_verdict;
  report.relative_residual = verdict.relative_residual;
}

void Iteration::record(const double relative_residual)
{
  report.iterations = report.history.size();
  report.history.push_back(relative_residual);
  if (monitor)
    monitor(report.iterations, relative_residual);
}

bool Iteration::awaits_cg() const
{
  return goes_on() && complaint.empty() && report.krylov_method == "cg" && !iterates_on_matrix;
}

KrylovControl Iteration::control()
{
  // An iterate at round-off may have grown along a kernel, and is no place to return to.
  if (ladder.has_way_up() && verdict.shortfall < best_shortfall && !verdict.is_at_round_off) {
    best_iterate.assign(x, x + (is_at_start_without_guess ? 0 : system.n_rows()));
    best_shortfall = verdict.shortfall;
  }

  // A second run aims lower, to leave room for the drift that spoilt the first. A run on a residual
  // of round-off only has to show how large the error is.
  const double reduction =
      verdict.is_at_round_off ? 1e-3 : (n_runs == 0 ? 1. : 0.25) / verdict.shortfall;
  KrylovControl next;
  next.tolerance = run_tolerance =
      verdict.norm * std::max(reduction, std::numeric_limits<double>::epsilon());
  next.max_iterations = settings.max_iterations - static_cast<int>(report.iterations);
  next.restart = settings.restart;
  const double unit =
      system.scaling.is_active() ? verdict.norm / verdict.relative_residual : test->rhs_norm;
  next.on_step = [this, unit](const double residual) { record(residual / unit); };
  next.is_hopeless = watch_for(ladder, next, *krylov);
  return next;
}

void Iteration::add_correction(const KrylovResult &result, const double *correction)
{
  ++n_runs;
  is_at_start_without_guess = false;
  const double size = maximum_norm(correction, system.n_rows(), system.comm());
  if (std::isfinite(size))
    add(x, 1, correction, system.n_rows());
  system.null_space.project_out(x);
  solve_penalty_rows(system.given(), system.traits, x, b);
  relative_correction = n_runs > 1 ? size / maximum_norm(x, system.n_rows(), system.comm()) : 1.;
  if (result.largest_eigenvalue && result.smallest_eigenvalue && !report.largest_eigenvalue) {
    report.largest_eigenvalue = result.largest_eigenvalue;
    report.condition_estimate = *result.largest_eigenvalue / *result.smallest_eigenvalue;
  }
}

void Iteration::judge(const KrylovResult &result)
{
  const Verdict before = verdict;
  take(test->judge(r, x));
  if (result.status == Status::indefinite && settings.kind->is_automatic() && verdict.shortfall > 1)
    use(krylov_kind("gmres"));
  else if (verdict.shortfall <= 1)
    accept();
  else if (verdict.is_at_round_off && (n_runs > 1 || result.status != Status::out_of_iterations))
    judge_at_round_off(result, before.is_at_round_off);
  else
    judge_unfinished(result, before);
}

/// The correction that a residual of round-off calls for is about as large as the error.
void Iteration::judge_at_round_off(const KrylovResult &result, const bool was_at_round_off)
{
  const bool is_solved = result.status == Status::converged;
  const bool is_accurate = is_solved && relative_correction <= 100 * settings.tolerance;
  if (!is_accurate && !was_at_round_off &&
      static_cast<int>(report.iterations) < settings.max_iterations)
    return;
  const bool knows_error = is_accurate || (is_solved && was_at_round_off);
  const bool is_doubtful = !knows_error && (ladder.has_way_up() || verdict.share_of_load > 1e-2);
  // An x that has grown along a kernel dwarfs every correction, and its huge terms in A x cancel
  // exactly. They show in a level of round-off far above the residual, and above the load.
  const bool has_run_away = verdict.round_off_norm > 1e3 * verdict.norm &&
                            verdict.round_off_norm * verdict.share_of_load > verdict.norm;
  if (relative_correction > greatest_error || verdict.share_of_load > 0.5 || is_doubtful ||
      has_run_away)
    return give_up(
        "round-off swamped the solution",
        "The matrix is singular or nearly so. Is a boundary condition or a constraint missing?");
  accept();
  if (!report.converged ||
      (is_accurate && (report.relative_residual <= settings.tolerance || test->is_unbalanced)))
    return;
  report.is_limited_by_round_off = true;
  report.warnings.push_back(
      "The solution is as accurate as double precision allows, which is less than the tolerance "
      "of " +
      brief(settings.tolerance) + " asks for. The relative residual is " +
      brief(report.relative_residual) +
      (knows_error ? ", and the relative error at most about " + brief(relative_correction) : "") +
      ". Large jumps in the coefficients or in the sizes of cells cause this, and no solver can do "
      "better. If that accuracy is enough, nothing needs to change.");
}

void Iteration::judge_unfinished(const KrylovResult &result, const Verdict &before)
{
  const Method &method = *ladder.method();
  const std::string subject = "the iteration (" + report.krylov_method + ")";
  const std::string advice =
      method.has_met_kernel ? "The matrix is singular, and the right-hand side is inconsistent "
                              "with it. Is a boundary condition or a constraint missing?"
      : method.is_exact     ? "Is the matrix singular?"
      : ladder.has_way_up() ? "Else, is the matrix singular?"
      : ladder.n_moves() > 0
          ? "No other method is left: more ranks or memory would allow the direct solver. Is the "
            "matrix singular?"
          : "Unless the matrix is singular, try \"Solver/Method\" = auto with no keys of a method, "
            "since that moves on where one fails; or fewer subdomains.";
  if (result.status == Status::out_of_iterations) {
    if (ladder.n_moves() > 0)
      return_to_best_iterate();
    report.failure = "The iteration (" + report.krylov_method +
                     ") reached \"Solver/Maximum iterations\". " + state() +
                     " If the residual was still falling, raise that limit. " + advice;
    return;
  }
  if (result.status == Status::indefinite)
    return give_up("CG found that the matrix or the preconditioner is not positive definite",
                   "Set \"Solver/Krylov method\" to auto.");
  if (result.status == Status::diverged)
    return give_up(subject + " diverged", advice);
  if (result.status == Status::stalled)
    return give_up(subject + " stalled", advice);

  // A system on the interface stands for the matrix as it was at the set-up, and that may have
  // changed.
  if (result.status == Status::converged && !iterates_on_matrix &&
      verdict.norm > std::max({0.01 * before.norm, 2 * run_tolerance, verdict.round_off_norm})) {
    iterates_on_matrix = true;
    if (method.report.is_variable)
      use(krylov_kind("fgmres"));
    return;
  }
  // The first runs may mend other rows than those that the worst measure sees.
  const bool has_progressed =
      verdict.shortfall < 0.5 * before.shortfall || verdict.norm < 0.5 * before.norm;
  if (!has_progressed && (result.status != Status::converged || n_runs > 3))
    give_up(subject + (result.status == Status::breakdown ? " broke down" : " stalled"), advice);
}

void Iteration::accept()
{
  if (test->is_unbalanced &&
      std::max(report.relative_residual, test->share_in_kernel) > settings.tolerance) {
    const std::string share = brief(test->imbalance);
    if (test->imbalance > greatest_imbalance) {
      report.failure =
          "The right-hand side is inconsistent: the matrix is singular, so the sources and fluxes "
          "have to balance, and a share of " +
          share + " of them does not. The result solves for the rest. " + state() +
          (test->imbalance < 0.05 ? " If they do balance but for the errors of the mesh, set "
                                    "\"Solver/Tolerance\" above that residual."
                                  : "");
      return;
    }
    report.warnings.push_back(
        "The matrix is singular, so the sources and fluxes have to balance. A share of " + share +
        " of them does not, as the error of a quadrature can explain. That share was left out, and "
        "remains as a relative residual of " +
        brief(report.relative_residual) + ".");
  }
  report.converged = true;
}

void Iteration::give_up(const std::string &reason, const std::string &advice)
{
  if (ladder.has_way_up() && static_cast<int>(report.iterations) < settings.max_iterations) {
    complaint = reason + " after " + std::to_string(report.iterations - first_iteration) + " steps";
    return;
  }
  return_to_best_iterate();
  report.failure = reason + ". " + state() + " " + advice;
  report.failure[0] = static_cast<char>(std::toupper(report.failure[0]));
}

std::string Iteration::state() const
{
  return "The relative residual is " + brief(report.relative_residual) + " after " +
         std::to_string(report.iterations) + " iterations, and the tolerance is " +
         brief(settings.tolerance) + "." +
         (report.relative_residual > settings.tolerance || test->is_unbalanced
              ? ""
              : " That is met, but large rows dominate it, and the others are not solved yet.");
}

void Iteration::return_to_best_iterate()
{
  if (best_shortfall == HUGE_VAL ||
      (verdict.shortfall < best_shortfall && !verdict.is_at_round_off))
    return;
  for (int i = 0; i < system.n_rows(); ++i)
    if (system.traits.is_constrained[i] == 0)
      x[i] = best_iterate.empty() ? 0. : best_iterate[i];
  solve_penalty_rows(system.given(), system.traits, x, b);
  system.given().residual(r, x, b);
  take(test->judge(r, nullptr));
}

void Iteration::change_method()
{
  if (!complaint.empty() && ladder_moves == ladder.n_moves()) {
    // Not from the start, since the first method gets the easy part of the residual.
    const unsigned int n_steps = (report.iterations - first_iteration) / 2;
    const double fall = report.history[report.iterations - n_steps] / report.history.back();
    ladder.move_up(complaint, n_steps > 0 && fall > 0 ? std::log(fall) / n_steps : -HUGE_VAL);
  }
  complaint.clear();
  return_to_best_iterate();
  choose_krylov_method();
  first_iteration = report.iterations;

  verdict.is_at_round_off = false;
  n_runs = 0;
}

void Iteration::make_residual()
{
  if (r == nullptr) {
    own_residual = large_vector<double>(system.n_rows());
    r = own_residual.data();
  }
}

Vector Iteration::lend_residual()
{
  if (own_residual.empty())
    return {r, r + system.n_rows()};
  r = nullptr;
  return std::exchange(own_residual, {});
}

void Iteration::finish()
{
  while (goes_on()) {
    if (!complaint.empty() || ladder_moves != ladder.n_moves())
      change_method();
    const Method &method = *ladder.method();
    Vector correction;
    const KrylovResult result =
        iterates_on_matrix
            ? method.iterate_on_matrix(*krylov, control(), correction, lend_residual())
            : method.correct(*krylov, control(), correction, lend_residual());
    add_correction(result, correction.data());
    make_residual();
    system.given().residual(r, x, b);
    judge(result);
  }
}
} // namespace dealdd::internal
