#pragma once

#include "coarse/coarse_solver.h"
#include "coarse/primal/primal_space.h"
#include "lac/dense/dense_elimination.h"
#include "lac/lanes.h"

namespace dealdd::internal
{
/**
 * The local Schur complements, assembled at the primal unknowns alone: the operator that BDDC and
 * FETI-DP share. Its inverse is one factorization a subdomain, with the primal unknowns
 * last, around a coarse solve with what that leaves of them.
 */
class PartiallyAssembled
{
public:
  /// FETI-DP @p needs_exact_inverse, so that a further level has to iterate.
  PartiallyAssembled(const AlgebraicProblem &problem, const CellSubstructures &structures,
                     SchurComplement &schur, bool needs_exact_inverse);

  /// Frees the factors, so that those for new values can take their place.
  void clear();

  /// Once `space` is chosen. Any @p terms are added to the S_i. Those that are there for the set-up
  /// alone give way to their factors in single precision. Collective.
  void compute(const MemberBlocks &terms = {});

  /// In place on a torn vector. Collective, and does not allocate.
  void solve(Lanes torn) const;

  /// The same for one subdomain, where there are no primal unknowns.
  void solve_locally(int s, double *x) const;

  GlobalIndex n_coarse_dofs() const { return primal_numbering.layout().global_size(); }
  const Scaling &scaling() const { return space.scaling(); }

  /// The parts in words.
  std::string description() const;

  PrimalSpace space;

private:
  struct Local
  {
    /// The primal unknowns: their places on the subdomain's interface, and their local coarse
    /// numbers.
    std::vector<int> pivots;
    std::vector<int> primal;
    DenseElimination factors;
  };

  std::vector<GlobalIndex> number_primal_unknowns();
  DenseMatrix factorize(int s, const std::vector<GlobalIndex> &first_primal,
                        const MemberBlocks &terms);
  void factorize_coarse_problem(std::vector<DenseMatrix> terms);
  void solve_coarse_problem(Lanes x) const;
  CellMatrices::Cell as_cell(int s) const;

  /// The owned primal unknowns of an interface vector with ghosts.
  Vector primal_values(const Vector &u) const;

  /// Springs on as many primal unknowns as the whole problem has motions without energy. They make
  /// the coarse matrix regular, and change no solution but by such a motion.
  std::vector<std::pair<GlobalIndex, double>> pins() const;

  AlgebraicProblem problem;
  const CellSubstructures &structures;
  SchurComplement &schur;
  bool needs_exact_inverse;
  const std::vector<PrimalBasis> &bases = space.bases;
  std::vector<Local> locals;
  LocalNumbering primal_numbering;
  GhostExchange primal_exchange;
  CoarseSolver coarse_solver;
  std::unique_ptr<InnerSolver> further_level;
  mutable Vector coarse_vector;
  mutable Vector coarse_column;
};
} // namespace dealdd::internal
