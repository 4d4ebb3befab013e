#pragma once

#include "lac/dense/dense_matrix.h"
#include "lac/frontal/paired_kernels.h"
#include "lac/lanes.h"
#include "lac/sparse/matrix_form.h"

/// One step of an elimination, with the kernels that the form of the matrix calls for. Sizes count
/// complex unknowns once.
namespace dealdd::internal
{
constexpr int n_planes(const MatrixForm form)
{
  return is_real_symmetric(form) ? 1 : 2;
}

/// A lossless front is eliminated as L U with U = D^-1 L^T, of which L is enough.
constexpr int n_panel_planes(const MatrixForm form)
{
  return form == MatrixForm::lossless ? 1 : n_planes(form);
}

/// A dense matrix as the kernels want it, in memory that belongs to someone else.
struct Front
{
  void clear() const;

  /// @p tolerance times the size of the first diagonal entries.
  void find_least_pivots(double *least_pivots, int n_pivots, double tolerance) const;

  /// Returns the number of pivots that were dropped, or else 1 if pivoting is needed. The
  /// indefinite form gives the @p signs of its pivots.
  int eliminate(int n_pivots, const double *least_pivots, Planes<double> panel,
                double *signs = nullptr) const;

  /// What is left after @p n_pivots are eliminated; a complex matrix in its real form.
  void read_trailing_block(int n_pivots, DenseMatrix &block) const;

  MatrixForm form;
  Planes<double> entries;
  int size;
  double greatest_multiplier = safe_multiplier;
};

/// The factors of a front. Only real ones take a width above 1.
struct Panel
{
  /// On the entries `rows` of x. @p work has room for their padded number, in each part and lane.
  void forward(Lanes x, double *work) const;
  void backward(Lanes x, double *work) const;

  MatrixForm form;

  /// One of the two is null.
  Planes<const double> entries;
  const float *rounded;

  Span<const int> rows;
  int n_pivots;
};
} // namespace dealdd::internal
