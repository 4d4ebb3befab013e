#pragma once

#include "lac/dense_matrix.h"

#include <memory>

namespace dealdd::internal
{
/// A dense symmetric matrix in half the memory, stored like a panel of the front kernels.
class SymmetricMatrix
{
public:
  SymmetricMatrix() = default;
  explicit SymmetricMatrix(const DenseMatrix &matrix);

  /// y = A x, without allocating.
  void vmult(double *y, const double *x) const;

  DenseMatrix unpacked() const;

private:
  int size = 0;
  std::unique_ptr<double[]> panel;
  mutable std::vector<double> work;
};
} // namespace dealdd::internal
