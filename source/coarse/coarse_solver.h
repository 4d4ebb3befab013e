#pragma once

#include "base/options/key_binder.h"
#include "lac/direct/distributed_solver.h"

namespace dealdd::internal
{
enum class CoarseSolverType
{
  redundant,
  mumps,
  further_level
};

struct CoarseSolverSettings
{
  void bind(KeyBinder &keys);

  std::optional<CoarseSolverType> type;
  std::optional<int> group_size;
  int redundant_limit;
};

/// Solves with a coarse matrix as `Solver/Coarse solver` says. It may have no rows. All functions
/// are collective.
class CoarseSolver
{
public:
  CoarseSolver(const OptionReader &options, const MatrixKind kind)
    : settings(read_settings<CoarseSolverSettings>(options)), kind(kind)
  {}

  /// A large one that @p has_small_pivots, as Maxwell's equations give, is better left to MUMPS.
  void factorize(const DistributedMatrix &matrix, bool has_small_pivots = false);

  /// In place.
  void solve(double *x) const
  {
    if (n_rows > 0)
      solver->solve(x);
  }

  GlobalIndex size() const { return n_rows; }
  bool is_positive() const { return n_rows == 0 || solver->is_positive(); }

  /// A value of `Solver/Coarse solver/Type`, never `auto`.
  std::string type() const;

  const CoarseSolverSettings settings;

private:
  MatrixKind kind;
  GlobalIndex n_rows = 0;
  CoarseSolverType chosen_type = CoarseSolverType::redundant;
  std::unique_ptr<DistributedSolver> solver;
};
} // namespace dealdd::internal
