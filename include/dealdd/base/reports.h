#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace dealdd
{
/// What was built. All but the time is the same on every rank.
struct SetupReport
{
  /// A value of `Solver/Method`, never `auto`.
  std::string method;

  /// The parts of the method in words, with the reason for what `auto` chose.
  std::string description;

  long long n_subdomains = 0;
  long long n_coarse_dofs = 0;

  /// That of the kernel that was found. Solutions are orthogonal to it.
  unsigned int kernel_dimension = 0;

  /// Whether the preconditioner is symmetric on the unconstrained rows, as CG requires.
  bool is_symmetric = false;

  /// Whether it holds an inner iteration, and so needs a flexible Krylov method around it.
  bool is_variable = false;

  /// The wall time of the last set-up, partitioning and SubassembledMatrix::add() included.
  double seconds = 0;

  /// What deserves a look though the set-up succeeded, such as a key that had no effect.
  std::vector<std::string> warnings = {};
};

/// How a solve went. All but the time is the same on every rank.
struct SolverReport
{
  /// Whether the solution can be used: it meets the tolerance, or `warnings` says why it need not.
  bool converged = false;

  /// Why it cannot be used, and what to try; empty after convergence.
  std::string failure;

  /// A value of `Solver/Krylov method`, never `auto`.
  std::string krylov_method;

  unsigned int iterations = 0;

  /// |b - A x| / |b| of the system as it was given, recomputed after the last step.
  double relative_residual = 0;

  /// The relative residual as the iteration saw it, before the first step and after each one.
  std::vector<double> history;

  /// Lanczos estimates for the preconditioned operator, where CG took a step.
  std::optional<double> condition_estimate;
  std::optional<double> largest_eigenvalue;

  double seconds = 0;

  /// Whether the solution is as good as double precision allows, but short of the tolerance.
  bool is_limited_by_round_off = false;

  /// What deserves a look though the solve converged.
  std::vector<std::string> warnings = {};
};

/// Called on every rank with each entry of SolverReport::history as it becomes known.
using Monitor = std::function<void(unsigned int iteration, double relative_residual)>;
} // namespace dealdd
