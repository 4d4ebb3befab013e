#include "lac/dense_cholesky.h"

#include "base/large_memory.h"
#include "lac/dense_algebra.h"
#include "lac/front_kernels.h"
#include "lac/front_workspace.h"
#include "lac/lane_kernels.h"
#include "lac/local_solver.h"

#include <cmath>

namespace dealdd::internal
{
DenseCholesky::DenseCholesky(const DenseMatrix &matrix, const int n_pivots,
                             const std::vector<int> &order, DenseMatrix *schur_complement)
  : size(matrix.m()), n_pivots(n_pivots), panel(allocate_factor(panel_size(size, n_pivots)))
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

DenseCholesky DenseCholesky::shifted(DenseMatrix matrix, double shift, const double *scale)
{
  constexpr double greatest_shift = 1e-2;
  while (shift <= greatest_shift) {
    for (int i = 0; i < matrix.m(); ++i)
      matrix(i, i) += shift * scale[i];
    DenseCholesky cholesky(matrix, matrix.m());
    if (cholesky.n_dropped() == 0)
      return cholesky;
    shift = std::max(100 * shift, 10 * round_off_pivot);
  }
  throw NotPositiveDefinite();
}

void DenseCholesky::forward(double *x, const int width) const
{
  solve_forward(panel.get(), size, n_pivots, x, width);
}

void DenseCholesky::backward(double *x, const int width) const
{
  solve_backward(panel.get(), size, n_pivots, x, width);
}

DenseMatrix DenseCholesky::solve(const DenseMatrix &b) const
{
  DenseMatrix lanes(padded(b.n()), padded(size));
  for (int j = 0; j < b.n(); ++j)
    for (int i = 0; i < size; ++i)
      lanes(j, i) = b(i, j);
  forward(lanes.column(0), lanes.m());
  backward(lanes.column(0), lanes.m());
  return transpose(lanes.block(0, 0, b.n(), size));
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

DenseMatrix DenseCholesky::inverse_block(const int first, const int block_size) const
{
  // It is the Gram matrix of some columns of L^-1, which are zero above the block.
  const int skipped = first - first % 4;
  DenseMatrix lanes(padded(block_size), padded(size) - skipped);
  for (int j = 0; j < block_size; ++j)
    lanes(j, first - skipped + j) = 1;
  solve_forward(panel.get() + panel_size(size, skipped), size - skipped, size - skipped,
                lanes.column(0), lanes.m());
  return product_with_transpose(lanes, lanes).block(0, 0, block_size, block_size);
}
} // namespace dealdd::internal
