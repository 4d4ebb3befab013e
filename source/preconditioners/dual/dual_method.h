#pragma once

#include "decomposition/interface/scaling.h"
#include "preconditioners/interface_method.h"

namespace dealdd::internal
{
struct DualSettings
{
  void bind(KeyBinder &keys)
  {
    keys.selection(is_lumped, "Solver/FETI/Preconditioner",
                   {{"dirichlet", false}, {"lumped", true}},
                   "For FETI and FETI-DP: the local Schur complements, or the interface blocks of "
                   "the subdomain matrices.");
  }

  bool is_lumped;
};

/**
 * What FETI and FETI-DP share: an iteration on the fluxes between subdomains, until the torn
 * solution has no jump.
 *
 * There is a multiplier for each pair of sharers of a row. They are kept as the torn vector
 * B^T lambda of their sums, and a jump B w as P w with P = B_D^T B = I - R R^T D. That gives the
 * same iterates as B F B^T with the preconditioner B_D S B_D^T, and needs no B.
 *
 * As a preconditioner for the whole matrix, it runs that iteration to `Solver/Tolerance`.
 */
class DualMethod : public CellMethod
{
protected:
  explicit DualMethod(const AlgebraicProblem &problem);

  virtual const Scaling &scaling() const = 0;

  /// The solves on the subdomains, in place on a torn vector.
  virtual void solve_torn(Vector &torn) const = 0;

  /// Changes a load by fluxes so that solve_torn() can take it.
  virtual void balance(Vector & /*load*/) const {}

  /// Adds the motions without energy that make the jump of @p w least.
  virtual void align(Vector & /*w*/) const {}

  /// To be called by compute() once the Schur complement is there.
  void finish(const std::string &name, const std::string &parts, GlobalIndex n_coarse_dofs);

  /// P w and P^T y, in place.
  void take_jump(Vector &w) const;
  void take_fluxes(Vector &y) const;

  bool is_lumped;

private:
  KrylovResult solve_on_interface(const KrylovKind &krylov_method, const KrylovControl &control,
                                  Vector &u, const Vector &g) const override;
  void precondition(double *z, const double *r) const override;

  /// The jump that is left of @p w after align(), and the transpose of that map.
  Vector aligned_jump(Vector w) const;
  Vector balanced_fluxes(Vector y) const;

  /// |g - S u| for the average u of a torn solution with this jump.
  double primal_residual(const Vector &jump) const;

  KrylovSettings inner_iteration;
  const KrylovKind cg = krylov_kind("cg");

  /// The A_i,BB, for the lumped preconditioner.
  SparseMatrix interface_blocks;
};
} // namespace dealdd::internal
