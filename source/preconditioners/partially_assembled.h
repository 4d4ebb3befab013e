#pragma once

#include "coarse/coarse_solver.h"
#include "coarse/primal_basis.h"
#include "coarse/primal_constraints.h"
#include "lac/dense_cholesky.h"
#include "preconditioners/further_level.h"

namespace dealdd::internal
{
/**
 * The local Schur complements, assembled at the primal unknowns alone: the operator that BDDC and
 * FETI-DP share. Its inverse is one Cholesky factorization a subdomain, with the primal unknowns
 * last, around a coarse solve with what that leaves of them.
 */
class PartiallyAssembled
{
public:
  /// FETI-DP @p needs_exact_inverse, so that a further level has to iterate.
  PartiallyAssembled(const AlgebraicProblem &problem, const CellSubstructures &structures,
                     const SchurComplement &schur, bool needs_exact_inverse);

  /// Takes the kernels of the S_i. Collective.
  void compute(const std::vector<DenseMatrix> &kernels);

  /// In place on a torn vector. Collective, and does not allocate.
  void solve(double *torn, int width = 1) const;

  GlobalIndex n_coarse_dofs() const { return primal_numbering.layout().global_size(); }
  const Scaling &scaling() const { return *weights; }

  /// The parts in words.
  std::string description;

private:
  struct Local
  {
    /// The dual unknowns, then the primal ones, whose local coarse numbers follow.
    std::vector<int> order;
    std::vector<int> primal;
    DenseCholesky factors;
  };

  Constraints choose_constraints(const std::vector<DenseMatrix> &kernels);
  std::vector<GlobalIndex> number_primal_unknowns();
  DenseMatrix factorize(int s, const std::vector<GlobalIndex> &first_primal);
  void factorize_coarse_problem(std::vector<DenseMatrix> terms);
  void solve_coarse_problem(int width) const;
  CellMatrices::Cell as_cell(int s) const;

  /// The owned primal unknowns of an interface vector with ghosts.
  Vector primal_values(const Vector &u) const;

  /// Springs on as many primal unknowns as the whole problem has motions without energy. They make
  /// the coarse matrix regular, and change no solution but by such a motion.
  std::vector<std::pair<GlobalIndex, double>> pins() const;

  AlgebraicProblem problem;
  const CellSubstructures &structures;
  const SchurComplement &schur;
  bool needs_exact_inverse;
  std::optional<Scaling> weights;
  std::vector<PrimalBasis> bases;
  std::vector<Local> locals;
  LocalNumbering primal_numbering;
  GhostExchange primal_exchange;
  CoarseSolver coarse_solver;
  std::unique_ptr<FurtherLevel> further_level;
  mutable Vector coarse_vector;
  mutable Vector coarse_column;
  mutable Vector work;
};
} // namespace dealdd::internal
