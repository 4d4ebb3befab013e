#pragma once

#include "lac/dense/dense_matrix.h"

#include <memory>

namespace dealdd::internal
{
/// The Cholesky factorization of a dense symmetric matrix, as one front.
class DenseCholesky
{
public:
  /// Unknowns without a positive pivot are fixed at zero.
  explicit DenseCholesky(const DenseMatrix &matrix);

  /// Of matrix + shift * diag(scale), with the shift raised until that is positive.
  /// Throws NotPositiveDefinite if the shift leaves the range of round-off.
  static DenseCholesky shifted(DenseMatrix matrix, double shift, const double *scale);

  bool is_regular() const { return n_dropped == 0; }

  /// In place on a vector of the padded size whose padding is zero.
  void solve(double *x) const;

  /// matrix^-1 B.
  DenseMatrix solve(const DenseMatrix &b) const;

  /// L.
  DenseMatrix factor() const;

  /// Diagonal blocks of matrix^-1, each given by its first row and its size.
  std::vector<DenseMatrix> inverse_blocks(const std::vector<std::pair<int, int>> &ranges) const;

private:
  DenseMatrix inverse_block(int first, int block_size) const;

  int size = 0;
  int n_dropped = 0;
  std::shared_ptr<double[]> panel;
};

/// What is left of a semidefinite matrix once its first @p n_pivots unknowns are eliminated.
DenseMatrix schur_complement(const DenseMatrix &matrix, int n_pivots);
} // namespace dealdd::internal
