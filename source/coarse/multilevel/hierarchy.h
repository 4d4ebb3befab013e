#pragma once

#include "coarse/coarse_solver.h"
#include "coarse/multilevel/finest_level.h"
#include "coarse/multilevel/transfer.h"
#include "lac/nodes/gauss_seidel.h"

#include <deque>

namespace dealdd::internal
{
/**
 * Ever coarser levels of smoothed aggregates under a positive definite matrix, and the cycle
 * through them: on each level a sweep, the correction from the next, and the sweep backwards. That
 * is Sala's hybrid2 (remark 3.2.3), applied to its own coarse problem. All functions are
 * collective.
 */
class Hierarchy
{
public:
  /// The levels hold @p unit times the matrix. The caller then gives the last level to the @p
  /// coarse_solver.
  Hierarchy(const FinestLevel &finest, double unit, int most_levels,
            const CoarseSolver &coarse_solver);

  /// For new values. It keeps the transfers from the top down, as far as they still suit.
  void update(const FinestLevel &finest, double new_unit);

  /// An approximation of A^-1 b that is linear and symmetric in b. It does not allocate.
  void apply(double *x, const double *b) const { cycle(0, x, unit, b); }

  const NodeMatrix &matrix(const int level) const { return levels[level].matrix; }
  int n_levels() const { return size_of(levels); }

  /// Whether the last level is large, because its nodes would not form aggregates.
  bool has_stalled() const { return is_stalled; }

  bool is_positive() const;

  /// How many transfers the last update() has kept.
  int n_kept() const { return n_kept_transfers; }

private:
  struct Level
  {
    explicit Level(NodeMatrix matrix);

    NodeMatrix matrix;

    /// The traces of the diagonal blocks when the transfer was made: here, and on the next level.
    std::vector<float> first_traces;
    std::vector<float> first_coarse_traces;

    /// On all levels but the last.
    std::optional<GaussSeidel> smoother;
    std::optional<Transfer> transfer;

    /// Whether the level above corrects twice from here, as in a W-cycle.
    bool is_visited_twice = false;

    mutable Vector solution;
    mutable Vector residual;
    mutable Vector rhs;
    mutable Vector first_correction;
  };

  /// Replaces the matrix below a level, and returns whether the transfer to it may stay.
  bool keep_transfer(int level);

  /// Below the last one, whose @p links and @p modes these are.
  void add_levels(Links links, Vector modes);
  bool is_deep_enough() const;
  void coarsen(Links links, Vector &modes);
  void plan_cycle();

  /// For the right-hand side @p factor times @p b.
  void cycle(int level, double *x, double factor, const double *b) const;

  /// From a coarse level's right-hand side to its solution.
  void solve(int level) const;

  std::deque<Level> levels;
  const CoarseSolver &coarse_solver;
  int most_levels;
  double unit;
  int n_kept_transfers = 0;
  bool is_stalled = false;
};
} // namespace dealdd::internal
