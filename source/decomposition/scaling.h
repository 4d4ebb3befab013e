#pragma once

#include "decomposition/cell_substructures.h"
#include "decomposition/schur_complement.h"

namespace dealdd::internal
{
/**
 * The weights D_i with sum R_i^T D_i R_i = I, by which torn values are averaged. They are diagonal,
 * but for the deluxe ones, which are (sum_j S_j,EE)^-1 S_i,EE on each class E.
 */
class Scaling
{
public:
  /// @p type is a value of `Solver/Substructuring/Scaling` other than `auto`.
  Scaling(const CellSubstructures &structures, std::string type);

  /// @p blocks are the S_i,EE on the leaders, if they are at hand already. Collective.
  void compute(const SchurComplement &schur,
               const std::vector<std::vector<DenseMatrix>> *blocks = nullptr);

  /// u = R^T D torn, which overwrites @p torn. Collective, and does not allocate.
  void average(double *u, double *torn) const;

  /// torn = D^T R r, likewise.
  void distribute(double *torn, const double *r) const;

  /// D_i x_i for one subdomain.
  void weigh(int s, double *x, bool transposed = false) const;

  /// The D_i,EE as dense matrices, on the leaders. Collective.
  std::vector<std::vector<DenseMatrix>> gather_blocks() const;

  const std::string type;

private:
  void compute_deluxe(const SchurComplement &schur,
                      const std::vector<std::vector<DenseMatrix>> &blocks);

  const CellSubstructures &structures;

  /// A torn vector, or a matrix for each member.
  Vector weights;
  std::vector<DenseMatrix> deluxe;
  mutable Vector work;
};

/// The diagonal blocks S_i,EE, on the leaders. Collective.
std::vector<std::vector<DenseMatrix>> gather_schur_blocks(const CellSubstructures &structures,
                                                          const SchurComplement &schur);

/// The entries of an interface vector with ghosts at the rows of a class.
Vector on_class(const Vector &values, const InterfaceClasses &classes, int c);
} // namespace dealdd::internal
