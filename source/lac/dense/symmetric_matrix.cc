#include "lac/dense/symmetric_matrix.h"

#include "lac/frontal/front_kernels.h"
#include "lac/frontal/lane_kernels.h"
#include "lac/simd.h"

namespace dealdd::internal
{
SymmetricMatrix::SymmetricMatrix(const DenseMatrix &matrix, const Lifetime lifetime)
  : size(matrix.m()), panel(allocate_factor(panel_size(size, padded(size)), lifetime))
{
  double *entry = panel.get();
  for (int first = 0; first < size; first += 4)
    for (int i = first; i < size; i += 4)
      for (int j = first; j < first + 4; ++j, entry += 4)
        if (i + 4 <= size)
          store_pack(entry, pack_at(matrix.column(j) + i));
        else
          for (int k = 0; k < 4; ++k)
            entry[k] = i + k < size && j < size ? matrix(i + k, j) : 0.;
}

void SymmetricMatrix::vmult(const Lanes y, const ConstLanes x, double *work) const
{
  assert_alike(y, x);
  const int width = x.width;
  const auto multiply = [&](double *result, const double *input) {
    width == 1 ? front_kernels().multiply(panel.get(), size, input, result)
               : lane_kernels().multiply(panel.get(), size, input, result, width);
  };
  if (size == padded(size))
    return multiply(y.data, x.data);
  double *result = work + static_cast<std::size_t>(padded(size)) * width;
  std::fill(std::copy_n(x.data, size * width, work), result, 0.);
  multiply(result, work);
  std::copy_n(result, size * width, y.data);
}

DenseMatrix SymmetricMatrix::diagonal_block(const int first, const int block_size) const
{
  DenseMatrix block(block_size, block_size);
  const int last = first + block_size;
  for (int j = first; j < last; ++j) {
    // Row i of this column is at i / 4 * 16 + i % 4, counted from its diagonal block.
    const int top = j - j % 4;
    const double *column = panel.get() + panel_size(size, top) + std::size_t(4) * (j % 4);
    double *target = block.column(j - first);
    for (int i = j; i < last;)
      if (i % 4 == 0 && i + 4 <= last) {
        store_pack(target + (i - first), pack_at(column + std::size_t(4) * (i - top)));
        i += 4;
      } else {
        target[i - first] = column[4 * (i - top) - 3 * (i % 4)];
        ++i;
      }
  }
  block.mirror_lower_triangle();
  return block;
}
} // namespace dealdd::internal
