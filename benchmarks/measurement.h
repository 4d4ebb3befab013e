#pragma once

#include "solver.h"

namespace benchmark
{
/// The figures of one run, the same on all ranks.
struct Measurement
{
  /// Between barriers, so of the slowest rank.
  double setup_seconds = 0;
  double second_setup_seconds = 0;
  double solve_seconds = 0;

  int iterations = 0;

  /// Recomputed from the matrix, whatever the solver believes.
  double relative_residual = 0;

  /// b . x, which tells whether two runs solved the same problem.
  double energy = 0;

  /// How far resident memory rose above its level before the set-up, summed over the ranks. NaN
  /// where the operating system does not tell.
  double peak_megabytes = 0;

  /// That level: mesh, matrix, the peer's copy of it, and libraries.
  double base_megabytes = 0;
};

Measurement measure(Solver &solver, const System &system);

/// The seconds of one product of the matrix with a vector, the best of a few.
double time_product(const System &system);
} // namespace benchmark
