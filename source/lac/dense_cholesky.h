#pragma once

#include "lac/dense_matrix.h"

#include <memory>

namespace dealdd::internal
{
/// The Cholesky factorization of the leading block of a dense symmetric matrix, as one front.
class DenseCholesky
{
public:
  DenseCholesky() = default;

  /**
   * Eliminates the first @p n_pivots unknowns of @p matrix, taken in the given @p order if there is
   * one. Those without a positive pivot are fixed at zero, and counted by n_dropped().
   */
  DenseCholesky(const DenseMatrix &matrix, int n_pivots, const std::vector<int> &order = {},
                DenseMatrix *schur_complement = nullptr);

  /// Of the whole of matrix + shift * diag(scale), with the shift raised until that is positive.
  /// Throws NotPositiveDefinite if the shift leaves the range of round-off.
  static DenseCholesky shifted(DenseMatrix matrix, double shift, const double *scale);

  int n_eliminated() const { return n_pivots; }
  int n_dropped() const { return dropped; }

  /// As those of Multifrontal, on vectors of the padded size whose padding is zero.
  void forward(double *x, int width = 1) const;
  void backward(double *x, int width = 1) const;

  /// matrix^-1 B, if all unknowns are eliminated in their own order.
  DenseMatrix solve(const DenseMatrix &b) const;

  /// L, likewise.
  DenseMatrix factor() const;

  /// A diagonal block of matrix^-1, likewise.
  DenseMatrix inverse_block(int first, int block_size) const;

private:
  int size = 0;
  int n_pivots = 0;
  int dropped = 0;
  std::shared_ptr<double[]> panel;
};
} // namespace dealdd::internal
