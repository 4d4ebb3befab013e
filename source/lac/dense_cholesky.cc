#include "lac/dense_cholesky.h"

#include "lac/dense_algebra.h"
#include "lac/front_kernels.h"
#include "lac/front_workspace.h"
#include "lac/lapack.h"
#include "lac/local_solver.h"

#include <cmath>

namespace dealdd::internal
{
DenseCholesky::DenseCholesky(const DenseMatrix &matrix, const int n_pivots,
                             const std::vector<int> &order, DenseMatrix *schur_complement)
  : size(matrix.m()), n_pivots(n_pivots), panel(new double[panel_size(size, n_pivots)])
{
  const std::size_t stride = front_stride(size);
  const FrontWorkspace workspace(stride * padded(size));
  double *front = workspace.data;
  clear_front(front, size);
  std::vector<double> least_pivots(size);
  for (int j = 0; j < size; ++j) {
    if (order.empty())
      std::copy_n(matrix.column(j) + j, size - j, front + j * stride + j);
    else
      for (int i = j; i < size; ++i)
        front[j * stride + i] = matrix(order[i], order[j]);
    least_pivots[j] = round_off_pivot * std::abs(front[j * stride + j]);
  }
  dropped = front_kernels().eliminate(front, size, n_pivots, least_pivots.data(), panel.get());
  if (schur_complement != nullptr)
    read_trailing_block(front, size, n_pivots, *schur_complement);
}

DenseCholesky DenseCholesky::shifted(const DenseMatrix &matrix, double shift, const double *scale)
{
  constexpr double greatest_shift = 1e-2;
  DenseMatrix copy = matrix;
  while (shift <= greatest_shift) {
    for (int i = 0; i < matrix.m(); ++i)
      copy(i, i) = matrix(i, i) + shift * scale[i];
    DenseCholesky cholesky(copy, copy.m());
    if (cholesky.n_dropped() == 0)
      return cholesky;
    shift = std::max(100 * shift, 10 * round_off_pivot);
  }
  throw NotPositiveDefinite();
}

void DenseCholesky::forward(double *x) const
{
  front_kernels().forward(panel.get(), size, n_pivots, x);
}

void DenseCholesky::backward(double *x) const
{
  front_kernels().backward(panel.get(), size, n_pivots, x);
}

DenseMatrix DenseCholesky::solve(const DenseMatrix &b) const
{
  DenseMatrix x(size, b.n());
  std::vector<double> work(padded(size), 0.);
  for (int j = 0; j < b.n(); ++j) {
    std::copy_n(b.column(j), size, work.data());
    forward(work.data());
    backward(work.data());
    std::copy_n(work.data(), size, x.column(j));
  }
  return x;
}

DenseMatrix DenseCholesky::factor() const
{
  DenseMatrix l(size, size);
  const double *group = panel.get();
  for (int first = 0; first < size; first += 4) {
    const int width = std::min(4, size - first);
    for (int j = 0; j < width; ++j) {
      for (int i = j; i < size - first; ++i)
        l(first + i, first + j) = group[i / 4 * 4 * width + 4 * j + i % 4];
      l(first + j, first + j) = 1 / l(first + j, first + j);
    }
    group += static_cast<std::size_t>(width) * (padded(size) - first);
  }
  return l;
}

DenseMatrix DenseCholesky::inverse_transposed_factor() const
{
  DenseMatrix inverse = factor();
  int info = 0;
  if (size > 0)
    dtrtri_("L", "N", &size, inverse.column(0), &size, &info, 1, 1);
  return transpose(inverse);
}
} // namespace dealdd::internal
