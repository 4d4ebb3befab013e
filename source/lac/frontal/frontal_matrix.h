#pragma once

#include "lac/sparse/matrix_form.h"
#include "lac/sparse/sparse_matrix.h"

namespace dealdd::internal
{
/// A matrix on one rank as Multifrontal reads it: a complex one has a row for each unknown.
class FrontalMatrix
{
public:
  /// A matrix that is said to be complex symmetric is checked, and else counts as general.
  FrontalMatrix(const SparseMatrix &matrix, int n_eliminated, MatrixForm form);

  const SparseMatrix &real_part() const { return n_parts(form) == 2 ? compact : original; }

  MatrixForm form;
  int n_eliminated;

  /// Parallel to the values of the real part.
  std::vector<double> imaginary_values;

  /// The pivot_scales() of a matrix with multipliers, and else none.
  std::vector<double> scales;

private:
  void compress();
  bool is_faithful() const;

  const SparseMatrix &original;
  SparseMatrix compact;
};
} // namespace dealdd::internal
