#pragma once

#include "lac/krylov.h"

namespace dealdd::internal
{
/// Counts the steps and decides when to stop.
class Progress
{
public:
  Progress(const KrylovControl &control, const double initial_residual)
    : control(control), initial_residual(initial_residual)
  {
    judge(initial_residual);
  }

  bool goes_on() const { return !is_done; }

  void step(const double residual)
  {
    ++result.iterations;
    if (control.on_step)
      control.on_step(residual);
    judge(residual);
  }

  void stop(const KrylovResult::Status status)
  {
    result.status = status;
    is_done = true;
  }

  /// Stops unless @p divisor is one.
  bool can_divide_by(const double divisor)
  {
    if (!std::isnormal(divisor))
      stop(KrylovResult::Status::breakdown);
    return std::isnormal(divisor);
  }

  const KrylovControl &control;
  KrylovResult result;

private:
  void judge(const double residual)
  {
    constexpr double greatest_growth = 1e12;
    if (residual <= control.tolerance)
      stop(KrylovResult::Status::converged);
    else if (!(residual <= greatest_growth * initial_residual))
      stop(KrylovResult::Status::diverged);
    else if (result.iterations >= control.max_iterations)
      stop(KrylovResult::Status::out_of_iterations);
  }

  double initial_residual;
  bool is_done = false;
};

/// All start from x = 0 with the right-hand side in r, which they overwrite.
void conjugate_gradients(const KrylovSystem &system, Progress &progress, Vector &x, Vector &r);
void gmres(const KrylovSystem &system, Progress &progress, Vector &x, Vector &r, bool is_flexible);
void bicgstab(const KrylovSystem &system, Progress &progress, Vector &x, Vector &r);
void tfqmr(const KrylovSystem &system, Progress &progress, Vector &x, Vector &r);
} // namespace dealdd::internal
