#include "lac/local_solvers/stored_complement.h"

#include "lac/dense/dense_algebra.h"
#include "lac/frontal/front_kernels.h"
#include "lac/frontal/front_workspace.h"

namespace dealdd::internal
{
StoredComplement::StoredComplement(DenseMatrix matrix, const MatrixForm form,
                                   const Lifetime lifetime)
  : form(form), size(matrix.n() / n_parts(form))
{
  if (is_real_symmetric(form))
    real_part = SymmetricMatrix(matrix, lifetime);
  else if (form == MatrixForm::general)
    general = std::move(matrix);
  else {
    DenseMatrix real(size, size);
    DenseMatrix imaginary(size, size);
    for (int j = 0; j < size; ++j)
      for (int i = 0; i < size; ++i) {
        real(i, j) = matrix(2 * i, 2 * j);
        imaginary(i, j) = matrix(2 * i + 1, 2 * j);
        has_imaginary_part = has_imaginary_part || imaginary(i, j) != 0;
      }
    real_part = SymmetricMatrix(real, lifetime);
    if (has_imaginary_part)
      imaginary_part = SymmetricMatrix(imaginary, lifetime);
  }
}

void StoredComplement::vmult(const Lanes y, const ConstLanes x) const
{
  DEALDD_ASSERT(x.width == 1 || is_real_symmetric(form), "This form takes one vector.");
  if (form == MatrixForm::general)
    return general.vmult(y.data, x.data);
  const std::size_t length = padded(size);
  const FrontWorkspace work(2 * length * x.width * n_parts(form));
  if (is_real_symmetric(form))
    return real_part.vmult(y, x, work.data);

  double *input = work.data + 2 * length;
  double *image = input + length;
  std::fill_n(y.data, 2 * size, 0.);
  for (int part = 0; part < 2; ++part) {
    for (int k = 0; k < size; ++k)
      input[k] = x.data[2 * k + part];
    real_part.vmult(image, input, work.data);
    for (int k = 0; k < size; ++k)
      y.data[2 * k + part] += image[k];
    if (!has_imaginary_part)
      continue;
    imaginary_part.vmult(image, input, work.data);
    for (int k = 0; k < size; ++k)
      y.data[2 * k + 1 - part] += part == 0 ? image[k] : -image[k];
  }
}

DenseMatrix StoredComplement::diagonal_block(const int first, const int block_size) const
{
  if (form == MatrixForm::general)
    return general.block(first, first, block_size, block_size);
  if (is_real_symmetric(form))
    return real_part.diagonal_block(first, block_size);
  return real_form(real_part.diagonal_block(first / 2, block_size / 2),
                   has_imaginary_part ? imaginary_part.diagonal_block(first / 2, block_size / 2)
                                      : DenseMatrix());
}
} // namespace dealdd::internal
