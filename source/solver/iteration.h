#pragma once

#include "solver/convergence_test.h"
#include "solver/ladder.h"

namespace dealdd::internal
{
/**
 * Solves A x = b from the guess in x. The verdict rests on the residual recomputed from the matrix.
 * Where the recurrences have drifted from it, the Krylov method starts again; where that no longer
 * helps, the ladder moves up. The functions that do work are collective.
 */
class Iteration
{
public:
  /// @p residual has room for one. If it is null, the iteration has a vector of its own, which
  /// it lends to the Krylov method in place of a copy.
  Iteration(const LinearSystem &system, Ladder &ladder, const KrylovSettings &settings, double *x,
            const double *b, double *residual, Monitor monitor);

  /// Does all that is left to do.
  void finish();

  /// The rest is for a caller who runs CG for several iterations at once: as long as this holds, it
  /// may solve for `r` as control() says, add the correction, recompute `r`, and call judge().
  bool awaits_cg() const;
  KrylovControl control();
  void add_correction(const KrylovResult &result, const double *correction);
  void judge(const KrylovResult &result);

  double *x;
  const double *b;
  double *r;
  SolverReport report;

private:
  bool goes_on() const { return !report.converged && report.failure.empty(); }
  void choose_krylov_method();
  void use(const KrylovKind &kind);
  void take(const Verdict &new_verdict);
  void record(double relative_residual);

  void judge_at_round_off(const KrylovResult &result, bool was_at_round_off);
  void judge_unfinished(const KrylovResult &result, const Verdict &before);
  void accept();
  void give_up(const std::string &reason, const std::string &advice);
  void change_method();
  void return_to_best_iterate();
  std::string state() const;
  Vector lend_residual();
  void make_residual();

  const LinearSystem &system;
  Ladder &ladder;
  const KrylovSettings &settings;
  Monitor monitor;
  std::optional<ConvergenceTest> test;
  Verdict verdict;
  Vector own_residual;

  /// Of the present method.
  int ladder_moves = 0;
  const KrylovKind *krylov = nullptr;
  unsigned int first_iteration = 0;

  int n_runs = 0;

  /// Whether it serves as a preconditioner alone, and not with its own system.
  bool iterates_on_matrix = false;

  /// The goal of the last run, and the greatest entry of its correction over that of x.
  double run_tolerance = 0;
  double relative_correction = 0;

  /// Why the method has to go; empty while it may stay.
  std::string complaint;

  /// Kept while `auto` can change the method. A start from zero leaves it empty.
  bool is_at_start_without_guess = false;
  Vector best_iterate;
  double best_shortfall = HUGE_VAL;
};
} // namespace dealdd::internal
