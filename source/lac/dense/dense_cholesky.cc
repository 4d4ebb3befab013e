#include "lac/dense/dense_cholesky.h"

#include "base/large_memory.h"
#include "lac/dense/dense_algebra.h"
#include "lac/dense/lapack.h"
#include "lac/frontal/front_kernels.h"
#include "lac/frontal/front_workspace.h"
#include "lac/frontal/lane_kernels.h"
#include "lac/local_solvers/local_solver.h"

#include <cmath>

namespace dealdd::internal
{
namespace
{
/// Returns the number of pivots that were dropped.
int eliminate(const DenseMatrix &matrix, const int n_pivots, double *panel, DenseMatrix *rest)
{
  DEALDD_ASSERT_SIZE(matrix.n(), matrix.m());
  DEALDD_ASSERT_RELATION(n_pivots, <=, matrix.m());
  const int size = matrix.m();
  const std::size_t stride = front_stride(size);
  const FrontWorkspace workspace(stride * padded(size));
  double *front = workspace.data;
  clear_front(front, size);
  std::vector<double> least_pivots(size);
  for (int j = 0; j < size; ++j) {
    std::copy_n(matrix.column(j) + j, size - j, front + j * stride + j);
    least_pivots[j] = round_off_pivot * std::abs(front[j * stride + j]);
  }
  const int n_dropped =
      front_kernels().eliminate(front, size, n_pivots, least_pivots.data(), panel);
  if (rest != nullptr)
    read_trailing_block(front, size, n_pivots, *rest);
  return n_dropped;
}
} // namespace

DenseMatrix schur_complement(const DenseMatrix &matrix, const int n_pivots)
{
  std::vector<double> panel(panel_size(matrix.m(), n_pivots));
  DenseMatrix rest;
  eliminate(matrix, n_pivots, panel.data(), &rest);
  return rest;
}

DenseCholesky::DenseCholesky(const DenseMatrix &matrix)
  : size(matrix.m()), panel(allocate_factor(panel_size(size, size)))
{
  n_dropped = eliminate(matrix, size, panel.get(), nullptr);
}

DenseCholesky DenseCholesky::shifted(DenseMatrix matrix, double shift, const double *scale)
{
  constexpr double greatest_shift = 1e-2;
  while (shift <= greatest_shift) {
    for (int i = 0; i < matrix.m(); ++i)
      matrix(i, i) += shift * scale[i];
    DenseCholesky cholesky(matrix);
    if (cholesky.n_dropped == 0)
      return cholesky;
    shift = std::max(100 * shift, 10 * round_off_pivot);
  }
  throw NotPositiveDefinite();
}

void DenseCholesky::solve(double *x) const
{
  solve_forward(panel.get(), size, size, x);
  solve_backward(panel.get(), size, size, x);
}

DenseMatrix DenseCholesky::solve(const DenseMatrix &b) const
{
  DEALDD_ASSERT_SIZE(b.m(), size);
  DenseMatrix lanes(padded(b.n()), padded(size));
  for (int j = 0; j < b.n(); ++j)
    for (int i = 0; i < size; ++i)
      lanes(j, i) = b(i, j);
  solve_forward(panel.get(), size, size, {lanes.column(0), lanes.m()});
  solve_backward(panel.get(), size, size, {lanes.column(0), lanes.m()});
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

std::vector<DenseMatrix>
DenseCholesky::inverse_blocks(const std::vector<std::pair<int, int>> &ranges) const
{
  int n_wanted = 0;
  for (const auto &[first, block_size] : ranges)
    n_wanted += block_size;
  std::vector<DenseMatrix> blocks;
  blocks.reserve(ranges.size());
  // LAPACK inverts all of L, and is the faster only once L has outgrown the cache.
  if (size < 300 || 2 * n_wanted < size) {
    for (const auto &[first, block_size] : ranges)
      blocks.push_back(inverse_block(first, block_size));
    return blocks;
  }
  DenseMatrix inverse = factor();
  int info = 0;
  dtrtri_("L", "N", &size, inverse.column(0), &size, &info, 1, 1);
  DEALDD_ASSERT(info == 0, "The matrix has to be regular.");
  for (const auto &[first, block_size] : ranges) {
    DenseMatrix &block = blocks.emplace_back(block_size, block_size);
    const int depth = size - first;
    const double one = 1;
    dsyrk_("L", "T", &block_size, &depth, &one, &inverse(first, first), &size, &one,
           block.column(0), &block_size, 1, 1);
    block.mirror_lower_triangle();
  }
  return blocks;
}

DenseMatrix DenseCholesky::inverse_block(const int first, const int block_size) const
{
  DEALDD_ASSERT_RELATION(first + block_size, <=, size);
  // It is the Gram matrix of some columns of L^-1, which are zero above the block.
  const int skipped = first - first % 4;
  DenseMatrix lanes(padded(block_size), padded(size) - skipped);
  for (int j = 0; j < block_size; ++j)
    lanes(j, first - skipped + j) = 1;
  solve_forward(panel.get() + panel_size(size, skipped), size - skipped, size - skipped,
                {lanes.column(0), lanes.m()});
  return product_with_transpose(lanes, lanes).block(0, 0, block_size, block_size);
}
} // namespace dealdd::internal
