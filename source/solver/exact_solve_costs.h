#pragma once

#include "lac/sparse/matrix_traits.h"

#include <dealdd/base/problem_data.h>

namespace dealdd::internal
{
/**
 * What a method with exact local solves, such as BDDC, would cost on a matrix. The unit of time is
 * one step of CG with multilevel Schwarz. The figures are typical of the benchmark's workloads, and
 * good to a factor of two.
 */
struct ExactSolveCosts
{
  double set_up;

  /// For one right-hand side alone, and for each of many that are solved together.
  double solve;
  double solve_together;

  /// By the most memory that they have been seen to take.
  bool fit_into_memory;

  /// Whether multilevel Schwarz would gain little or nothing, even where it works well.
  bool are_low_anyway;
};

/// From the graph around a few rows. Collective.
ExactSolveCosts estimate_exact_solve_costs(const DistributedMatrix &matrix,
                                           const MatrixTraits &traits, const ProblemData &data);
} // namespace dealdd::internal
