#pragma once

#include "support/refusals.h"
#include "support/test_system.h"

#include <gtest/gtest.h>

namespace dealdd::test
{
/// That the solve converges to 1e-10 by Epetra's own product, and agrees with @p direct.
inline testing::AssertionResult solves_like(const Vector &direct, const TestSystem &system,
                                            const Settings &settings)
{
  Outcome outcome;
  try {
    outcome = solve(system, Settings{{"Tolerance", "1e-10"}} + settings);
  } catch (const Error &error) {
    return testing::AssertionFailure() << to_string(settings) << error.what();
  }
  const double residual = relative_residual(system, outcome.solution);
  const double difference = relative_difference(outcome.solution, direct);
  if (outcome.report.converged && residual <= 1.1e-10 && difference <= 1e-7)
    return testing::AssertionSuccess();
  return testing::AssertionFailure()
         << to_string(settings) << "residual " << residual << ", difference " << difference << ". "
         << outcome.report.failure;
}

inline Vector direct_solution(const TestSystem &system)
{
  return solve(system, {{"Method", "direct"}, {"Tolerance", "1e-13"}}).solution;
}
} // namespace dealdd::test
