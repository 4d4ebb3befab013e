#include "lac/symmetric_matrix.h"

#include "lac/front_kernels.h"

namespace dealdd::internal
{
namespace
{
/// Calls `visit(i, j, count, place)` for the runs of up to 4 entries of a column that are stored.
template <typename Visit>
void for_each_run(const int size, const Visit &visit)
{
  std::size_t place = 0;
  for (int first = 0; first < size; first += 4)
    for (int i = first; i < size; i += 4)
      for (int j = first; j < first + 4; ++j, place += 4)
        visit(i, j, j < size ? std::min(4, size - i) : 0, place);
}
} // namespace

SymmetricMatrix::SymmetricMatrix(const DenseMatrix &matrix)
  : size(matrix.m()), panel(new double[panel_size(size, padded(size))]),
    work(std::size_t(2) * padded(size), 0.)
{
  for_each_run(size, [&](const int i, const int j, const int count, const std::size_t place) {
    for (int k = 0; k < 4; ++k)
      panel[place + k] = k < count ? matrix(i + k, j) : 0.;
  });
}

void SymmetricMatrix::vmult(double *y, const double *x) const
{
  double *result = work.data() + padded(size);
  std::copy_n(x, size, work.data());
  front_kernels().multiply(panel.get(), size, work.data(), result);
  std::copy_n(result, size, y);
}

DenseMatrix SymmetricMatrix::unpacked() const
{
  DenseMatrix matrix(size, size);
  for_each_run(size, [&](const int i, const int j, const int count, const std::size_t place) {
    for (int k = 0; k < count; ++k)
      matrix(j, i + k) = matrix(i + k, j) = panel[place + k];
  });
  return matrix;
}
} // namespace dealdd::internal
