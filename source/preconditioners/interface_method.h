#pragma once

#include "coarse/coarse_level.h"
#include "decomposition/interface/schur_complement.h"
#include "decomposition/transmission/interface_faces.h"
#include "preconditioners/method.h"

namespace dealdd::internal
{
/**
 * A method that eliminates the interiors and preconditions the Schur complement by some M_B. On
 * the whole matrix it is the block factorization of A with M_B in place of S^-1; a solve iterates
 * on the interface alone.
 */
class InterfaceMethod : public Method
{
public:
  void apply(double *z, const double *r) const override;
  KrylovResult correct(const KrylovKind &krylov_method, const KrylovControl &control,
                       Vector &correction, Vector &&r) const override;

  std::vector<GlobalIndex> subdomain_of_rows() const override { return structures().label_of_rows; }
  void get_coarse_function(double *values, GlobalIndex index) const override;
  int n_analyses() const override { return schur.n_analyses(); }

protected:
  InterfaceMethod(const AlgebraicProblem &problem, std::unique_ptr<Substructures> substructures,
                  SchurForm form, std::unique_ptr<LocalSolverFactory> interior_solvers = nullptr);

  /// z = M_B r on interface vectors.
  virtual void precondition(double *z, const double *r) const = 0;

  virtual const CoarseLevel *coarse_level() const { return nullptr; }

  /// Solves S u = g from zero, as far as @p control asks.
  virtual KrylovResult solve_on_interface(const KrylovKind &krylov_method,
                                          const KrylovControl &control, Vector &u,
                                          const Vector &g) const;

  /// Fills the report, once the Schur complement is computed.
  void describe(const std::string &name, const std::string &parts, GlobalIndex n_coarse_dofs);

  const Substructures &structures() const { return *owned_structures; }

  LinearMap schur_map() const;

private:
  std::unique_ptr<Substructures> owned_structures;
  mutable Vector interface_residual;
  mutable Vector interface_correction;

protected:
  SchurComplement schur;
};

/// An InterfaceMethod on subdomain matrices. Symmetric ones have to be positive semidefinite,
/// unless it says otherwise.
class CellMethod : public InterfaceMethod
{
protected:
  /// Without a @p partition, the cells are cut as the options say.
  CellMethod(const AlgebraicProblem &problem, SchurForm automatic_form,
             const Partition *partition = nullptr);

  const CellSubstructures &structures() const
  {
    return static_cast<const CellSubstructures &>(InterfaceMethod::structures());
  }

  /// Computes the Schur complement. Returns the kernel of each S_i, if they are wanted.
  std::vector<DenseMatrix> eliminate_interiors(bool wants_kernels, bool may_be_indefinite = false);

  /// Gives the computed S_i Robin conditions in place of natural ones. Returns their kernels.
  std::vector<DenseMatrix> shift_by_flux(const InterfaceFaces &faces);

private:
  std::vector<DenseMatrix> near_null_kernels() const;
};
} // namespace dealdd::internal
