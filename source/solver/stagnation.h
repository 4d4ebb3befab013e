#pragma once

#include "lac/krylov/krylov.h"
#include "solver/exact_solve_costs.h"

namespace dealdd::internal
{
/// Tells from the residuals of one run of a Krylov method that it should be given up. It is a
/// KrylovControl::is_hopeless.
class StagnationWatch
{
public:
  /// Where a better method waits: whether this one will take longer than changing would.
  static StagnationWatch impatient(const KrylovControl &control, const bool expects_plateau)
  {
    constexpr int worth_a_set_up = 250;
    const int factor = expects_plateau ? 3 : 1;
    return {control.tolerance, 40 * factor, 25 * factor,
            std::min(worth_a_set_up, control.max_iterations)};
  }

  /// For multilevel Schwarz: whether exact local solves would finish sooner. It also leaves enough
  /// of the iterations for them.
  static StagnationWatch against(const KrylovControl &control, const ExactSolveCosts &costs)
  {
    // Where the factors might not fit, they are tried only if the solve would fail otherwise.
    const double worth = costs.fit_into_memory ? costs.set_up + costs.solve : HUGE_VAL;
    const int last_step = control.max_iterations - std::min(50, control.max_iterations / 2);
    const int n_free_steps =
        std::clamp(static_cast<int>(std::min(worth / 5, last_step / 2.)), 10, 40);
    StagnationWatch watch(control.tolerance, n_free_steps, 3 * n_free_steps / 5,
                          static_cast<int>(std::min<double>(worth, last_step)));
    watch.last_step = last_step;
    return watch;
  }

  /// A factorization of the whole matrix needs a step or two.
  static StagnationWatch for_exact_method(const KrylovControl &control)
  {
    return {control.tolerance, 10, 5, 20};
  }

  /// Where nothing waits: only if the iterations would have to be several times their limit. A
  /// method whose residual goes up and down is watched for longer, as CG leaves long plateaus.
  static StagnationWatch patient(const KrylovControl &control, const KrylovKind &method)
  {
    const int window =
        std::max(100, method.minimizes_residual ? control.restart : control.max_iterations / 4);
    return {control.tolerance, 2 * window, window, std::min(control.max_iterations, 1 << 27) * 10};
  }

  bool operator()(const double residual)
  {
    best.push_back(best.empty() ? residual : std::min(best.back(), residual));
    if (static_cast<int>(best.size()) < n_free_steps)
      return false;
    const double rate = std::log(best.end()[-1 - window] / best.back()) / window;
    const int steps_left = std::min(most_steps_left, last_step - static_cast<int>(best.size()));
    return rate * steps_left < std::log(best.back() / goal);
  }

private:
  StagnationWatch(const double goal, const int n_free_steps, const int window,
                  const int most_steps_left)
    : goal(goal), n_free_steps(n_free_steps), window(window), most_steps_left(most_steps_left)
  {}

  double goal;
  int n_free_steps;
  int window;
  int most_steps_left;
  int last_step = std::numeric_limits<int>::max();
  Vector best;
};
} // namespace dealdd::internal
