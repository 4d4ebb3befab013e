#pragma once

#include "lac/dense/dense_matrix.h"
#include "lac/lanes.h"

namespace dealdd::internal
{
/**
 * The change of basis u = T v on a class after which each constraint is an unknown: v equals u, but
 * that a pivot row for each constraint holds the value of that constraint.
 */
class PrimalBasis
{
public:
  /// Dependent constraints are dropped. Pivots go to rows with a small @p diagonal, so that no
  /// dual unknown moves a much stiffer one.
  PrimalBasis(DenseMatrix constraints, const std::vector<double> &diagonal);

  /// For a complex problem: the constraints on the real parts hold for the imaginary ones too.
  static PrimalBasis for_complex(const DenseMatrix &constraints);

  /// Each unknown is a constraint.
  static PrimalBasis whole(int size);

  int n_primal() const { return size_of(pivots); }

  /// x = T x and x = T^T x, for any number of interleaved vectors.
  void apply(Lanes x) const;
  void apply_transposed(Lanes x) const;

  /// A = T^T A T, where the class starts at the row @p first of A.
  void transform(DenseMatrix &matrix, int first) const;

  /// An orthonormal basis of the constraints.
  DenseMatrix span() const;

  double value(int constraint, const std::vector<double> &u) const;

  std::vector<int> pivots;

private:
  PrimalBasis() = default;

  /// The constraints, combined so that they are the identity on the pivots, without that identity.
  DenseMatrix tails;
};
} // namespace dealdd::internal
