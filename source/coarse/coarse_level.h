#pragma once

#include "coarse/coarse_solver.h"
#include "decomposition/algebraic_problem.h"

namespace dealdd::internal
{
enum class Combination
{
  additive,
  hybrid,
  multigrid
};

/**
 * Joins the coarse correction Q = P (P^T A P)^-1 P^T with a one-level preconditioner M, by their
 * error propagators (Sala, remark 3.2.3):
 *   additive   I - (Q + M) A
 *   hybrid     (I - Q A) (I - M A) (I - Q A)
 *   multigrid  (I - M A) (I - Q A) (I - M A)
 */
class CoarseLevel
{
public:
  CoarseLevel(const AlgebraicProblem &problem, Combination combination, LinearMap apply_operator,
              LinearMap one_level);

  /// Takes P, whose columns may be dependent, and P^T A P or what stands for it. Collective.
  /// @p diagonal is that of the matrix on the rows of P.
  void compute(DistributedMatrix functions, const DistributedMatrix &coarse_matrix,
               const Vector &diagonal);

  /// From then on, one application of what @p make sets up stands for the inverse of P^T A P. It
  /// gets that matrix and P.
  using FurtherLevel =
      std::function<std::unique_ptr<InnerSolver>(DistributedMatrix, const DistributedMatrix &)>;
  void set_further_level(FurtherLevel make) { make_further_level = std::move(make); }

  /// Collective, and does not allocate.
  void apply(double *z, const double *r) const;

  const CoarseSolver &solver() const { return coarse_solver; }

  GlobalIndex size() const { return prolongation.columns().layout().global_size(); }

  /// How the coarse problem is solved, in words.
  std::string description() const
  {
    return further_level ? "solved by (" + further_level->description() + ")"
                         : coarse_solver.type();
  }

  /// A column of P. Collective.
  Vector function(GlobalIndex index) const;

private:
  enum class Level
  {
    coarse,
    local
  };

  void factorize(const DistributedMatrix &coarse_matrix, const Vector &diagonal);
  void add_correction(Level level, double *z, const double *r) const;

  std::vector<Level> sequence;
  bool is_additive;
  bool is_singular;
  bool is_symmetric;
  LinearMap apply_operator;
  LinearMap one_level;
  DistributedMatrix prolongation;
  CoarseSolver coarse_solver;
  FurtherLevel make_further_level;
  std::unique_ptr<InnerSolver> further_level;
  mutable Vector coarse_vector;
  mutable Vector residual;
  mutable Vector correction;
};
} // namespace dealdd::internal
