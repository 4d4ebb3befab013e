#pragma once

#include "base/large_memory.h"
#include "lac/dense/dense_matrix.h"
#include "lac/lanes.h"

#include <memory>

namespace dealdd::internal
{
/// A dense symmetric matrix in half the memory, stored like a panel of the front kernels.
class SymmetricMatrix
{
public:
  SymmetricMatrix() = default;
  explicit SymmetricMatrix(const DenseMatrix &matrix, Lifetime lifetime = Lifetime::method);

  /// y = A x. @p work has room for twice the padded size, times the width.
  void vmult(Lanes y, ConstLanes x, double *work) const;

  DenseMatrix diagonal_block(int first, int block_size) const;

private:
  int size = 0;
  std::shared_ptr<double[]> panel;
};
} // namespace dealdd::internal
