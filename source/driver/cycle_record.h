#pragma once

#include <dealdd/base/reports.h>

#include <map>

namespace dealdd::internal
{
/// What one cycle leaves for the table, the summary and the plot.
struct CycleRecord
{
  long long n_cells = 0;
  long long n_dofs = 0;
  double assembly_seconds = 0;

  /// Empty where the set-up failed; `solver.failure` then says why.
  std::optional<SetupReport> setup;
  SolverReport solver;

  std::optional<double> l2_error;
  double peak_megabytes = 0;

  /// Named values at each probe point.
  std::vector<std::map<std::string, double>> probes;
};
} // namespace dealdd::internal
