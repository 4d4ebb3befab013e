#pragma once

#include "lac/distributed_solver.h"

#include <dealdd/base/options.h>

namespace dealdd::internal
{
/// Solves with a coarse matrix as `Solver/Coarse solver` says. The coarse functions need not be
/// independent, and there may be none. All functions are collective.
class CoarseSolver
{
public:
  CoarseSolver(const Options &options, const bool is_symmetric)
    : options(options), is_symmetric(is_symmetric)
  {}

  void factorize(const DistributedMatrix &matrix);

  /// In place.
  void solve(double *x) const
  {
    if (n_rows > 0)
      solver->solve(x);
  }

  GlobalIndex size() const { return n_rows; }
  bool is_positive() const { return n_rows == 0 || solver->is_positive(); }

  /// A value of `Solver/Coarse solver/Type`, never `auto`.
  const std::string &type() const { return chosen_type; }

private:
  const Options &options;
  bool is_symmetric;
  GlobalIndex n_rows = 0;
  std::string chosen_type;
  std::unique_ptr<DistributedSolver> solver;
};
} // namespace dealdd::internal
