#pragma once

#include "lac/dense/symmetric_matrix.h"
#include "lac/lanes.h"
#include "lac/sparse/matrix_form.h"

namespace dealdd::internal
{
/// A dense square matrix in as little memory as its form allows.
class StoredComplement
{
public:
  StoredComplement() = default;
  StoredComplement(DenseMatrix matrix, MatrixForm form, Lifetime lifetime);

  /// y = A x. Only the symmetric form takes a width above 1.
  void vmult(Lanes y, ConstLanes x) const;

  DenseMatrix diagonal_block(int first, int block_size) const;

private:
  MatrixForm form = MatrixForm::symmetric;
  int size = 0;
  DenseMatrix general;
  SymmetricMatrix real_part;

  bool has_imaginary_part = false;
  SymmetricMatrix imaginary_part;
};
} // namespace dealdd::internal
