#include "lac/nodes/gauss_seidel.h"

#include "base/large_memory.h"

namespace dealdd::internal
{
namespace
{
/// In place, by Gauss-Jordan. An unknown that is missing, or depends on the others, gets zeros.
/// Returns whether no pivot was negative.
template <typename Shape>
bool invert_semidefinite(const Shape shape, double *block)
{
  const std::ptrdiff_t b = shape.size();
  typename Shape::Values original = {};
  for (int k = 0; k < b; ++k)
    original[k] = std::abs(block[k * b + k]);
  bool is_positive = true;
  for (int k = 0; k < b; ++k) {
    const double pivot = block[k * b + k];
    is_positive = is_positive && pivot >= -1e-4 * original[k];
    const double reciprocal = pivot > 1e-10 * original[k] ? 1 / pivot : 0.;
    block[k * b + k] = 1;
    for (int c = 0; c < b; ++c)
      block[k * b + c] *= reciprocal;
    for (int r = 0; r < b; ++r)
      if (r != k) {
        const double factor = std::exchange(block[r * b + k], 0.);
        for (int c = 0; c < b; ++c)
          block[r * b + c] -= factor * block[k * b + c];
      }
  }
  return is_positive;
}

/// The Frobenius norm of L^1/2 G R^1/2, which is the root of the trace of (L G) (G R)^T.
template <typename Shape>
double scaled_norm(const Shape shape, const double *left, const typename Shape::Number *block,
                   const double *right)
{
  const std::ptrdiff_t b = shape.size();
  double square = 0;
  for (int r = 0; r < b; ++r)
    for (int c = 0; c < b; ++c) {
      double from_left = 0;
      double from_right = 0;
      for (int k = 0; k < b; ++k) {
        from_left += left[r * b + k] * block[k * b + c];
        from_right += block[r * b + k] * right[k * b + c];
      }
      square += from_left * from_right;
    }
  return std::sqrt(std::max(square, 0.));
}
} // namespace

GaussSeidel::GaussSeidel(const NodeMatrix &matrix)
  : matrix(matrix), inverses(large_vector<double>(std::size_t{1} * matrix.nodes.size() *
                                                  matrix.shape.size() * matrix.shape.size()))
{
  std::copy(matrix.diagonal.begin(), matrix.diagonal.end(), inverses.begin());
  with_shape(matrix.shape, [&](const auto shape) {
    for (int i = 0; i < matrix.n_nodes(); ++i)
      if (!invert_semidefinite(shape, &inverses[i * shape.size() * shape.size()]))
        is_positive = false;
  });
  damp_border();
}

/// With f D in place of D, a sweep converges if (2 f - 1) D exceeds the couplings to other ranks
/// (Baker, Falgout, Kolev and Yang, "Multigrid smoothers for ultraparallel computing").
void GaussSeidel::damp_border()
{
  const int area = matrix.shape.size() * matrix.shape.size();
  const Lanes inverse = {inverses.data(), area};
  matrix.exchange.update_ghosts(inverse);
  const Graph &pattern = matrix.remote.pattern;
  with_shape(matrix.shape, [&](const auto shape) {
    for (const int i : matrix.border) {
      double bound = 1;
      for (std::ptrdiff_t e = pattern.start[i]; e < pattern.start[i + 1]; ++e)
        bound += scaled_norm(shape, inverse[i], matrix.remote.values(shape) + e * area,
                             inverse[matrix.n_nodes() + pattern.items[e]]);
      for (int k = 0; k < area; ++k)
        inverse[i][k] *= std::min(1., 1.8 / bound);
    }
  });
}

void GaussSeidel::forward(double *x, double *r, const double factor, const double *b) const
{
  with_shape(matrix.shape, [&](const auto shape) {
    const std::ptrdiff_t size = shape.size();
    const int n_nodes = matrix.n_nodes();
    for (int i = 0; i < n_nodes; ++i) {
      typename decltype(shape)::Values rest = {};
      typename decltype(shape)::Values own = {};
      matrix.lower.prefetch_beyond(shape, i, 1);
      for (int c = 0; c < size; ++c)
        rest[c] = factor * b[i * size + c];
      subtract_row_product(shape, rest.data(), matrix.lower, i, x);
      add_block_times(shape, own.data(), 1, &inverses[i * size * size], rest.data());
      add_block_times(shape, rest.data(), -1, &matrix.diagonal[i * size * size], own.data());
      for (int c = 0; c < size; ++c) {
        x[i * size + c] = own[c];
        r[i * size + c] = rest[c];
      }
      subtract_column(shape, r, matrix.lower, i, own);
    }
  });
  matrix.subtract_ghost_product(r, x);
}

void GaussSeidel::backward(double *x, double *scratch, const double factor, const double *b) const
{
  std::transform(b, b + matrix.n_unknowns(), scratch,
                 [factor](const double value) { return factor * value; });
  matrix.subtract_ghost_product(scratch, x);
  with_shape(matrix.shape, [&](const auto shape) {
    const std::ptrdiff_t size = shape.size();
    for (int i = matrix.n_nodes() - 1; i >= 0; --i) {
      typename decltype(shape)::Values rest = {};
      typename decltype(shape)::Values own = {};
      matrix.lower.prefetch_beyond(shape, i, -1);
      std::copy_n(x + i * size, size, own.data());
      add_block_times(shape, rest.data(), -1, &matrix.diagonal[i * size * size], own.data());
      subtract_row_product(shape, rest.data(), matrix.lower, i, x);
      for (int c = 0; c < size; ++c)
        rest[c] += scratch[i * size + c];
      add_block_times(shape, own.data(), 1, &inverses[i * size * size], rest.data());
      for (int c = 0; c < size; ++c)
        x[i * size + c] = own[c];
      subtract_column(shape, scratch, matrix.lower, i, own);
    }
  });
}
} // namespace dealdd::internal
