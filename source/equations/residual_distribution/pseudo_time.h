#pragma once

#include "equations/residual_distribution/newton_system.h"
#include "equations/residual_distribution/steady_problem.h"

namespace dealdd::internal
{
struct PseudoTimeSettings
{
  enum class Rule
  {
    /// The CFL number grows by `growth` with each full step.
    exponential,

    /// Switched evolution relaxation: it grows as the residual falls.
    ser
  };

  double tolerance = 1e-8;
  int max_steps = 300;

  Rule rule = Rule::exponential;
  double initial_cfl = 10;
  double growth = 2;
  double max_cfl = 1e8;

  /// The relative residual at which the first-order stage ends.
  double first_order_tolerance = 1e-3;

  Differentiation differentiation = Differentiation::automatic;

  /// Takes the Jacobian of the N scheme throughout.
  bool defect_correction = false;

  double linear_tolerance = 1e-2;
  int max_linear_iterations = 100;

  /// How many further steps a preconditioner may serve.
  int preconditioner_lag = 2;
};

/// With the state, all that is needed to carry on.
struct PseudoTimePosition
{
  int step = 0;
  Stage stage = Stage::first_order;

  /// 0 takes the initial one.
  double cfl = 0;
};

struct PseudoTimeStep
{
  int step;
  Stage stage;
  double cfl;
  int linear_iterations;

  /// The share of the update that was taken; 0 if it was rejected.
  double damping;

  /// After the step.
  double relative_residual;
};

struct PseudoTimeReport
{
  /// Its iterations are the linear ones of all steps; residuals are the nonlinear ones.
  SolverReport solver;

  /// Its time is that of all set-ups.
  std::optional<SetupReport> setup;
  double assembly_seconds = 0;

  /// The steps whose linear solve did not meet its tolerance.
  int n_missed_linear_solves = 0;

  /// Those of this run; `end` counts earlier ones too.
  std::vector<PseudoTimeStep> steps;
  PseudoTimePosition end;
};

using PseudoTimeMonitor = std::function<void(const PseudoTimeStep &, const PseudoTimePosition &)>;

/**
 * Pseudo-transient continuation (Sala 4.4): an inexact Newton step for each implicit Euler step.
 * Whatever happens, @p state is the last that was accepted. Collective; throws for bad input only.
 */
PseudoTimeReport solve_in_pseudo_time(const SteadyProblem &problem, NewtonSystem &system,
                                      Vector &state, const PseudoTimeSettings &settings,
                                      const PseudoTimePosition &start = {},
                                      const PseudoTimeMonitor &monitor = {});
} // namespace dealdd::internal
