#pragma once

#include "lac/sparse/matrix_traits.h"

#include <dealdd/base/problem_data.h>

namespace dealdd::internal
{
/**
 * What a method with exact local solves, such as BDDC, would cost on a matrix. The unit of time is
 * one step of CG with multilevel Schwarz. The figures are typical of the benchmark's workloads.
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

/// The steps that multilevel Schwarz has taken since its set-up.
class LightSteps
{
public:
  void add_solve(const double n_steps, const ExactSolveCosts &costs)
  {
    last = n_steps;
    could_have_saved += std::max(0., n_steps - costs.solve);
  }

  /// Changing pays once the steps that it would have saved, and will save for the right-hand sides
  /// at hand, are worth a set-up. That costs at most twice what knowing their number would.
  bool are_worth_a_change(const ExactSolveCosts &costs, const int n_waiting) const
  {
    const double saving = last - (n_waiting >= 4 ? costs.solve_together : costs.solve);
    return costs.fit_into_memory && could_have_saved + n_waiting * saving > costs.set_up;
  }

private:
  /// Before the first solve, those of an easy problem.
  double last = 12;
  double could_have_saved = 0;
};

/// From the graph around a few rows. Collective.
ExactSolveCosts estimate_exact_solve_costs(const DistributedMatrix &matrix,
                                           const MatrixTraits &traits, const ProblemData &data);
} // namespace dealdd::internal
