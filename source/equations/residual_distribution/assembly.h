#pragma once

#include "equations/residual_distribution/block_matrix.h"

#include <cmath>

// A kernel maps the states at the corners of an element or face to their shares of its residual.
namespace dealdd::internal
{
template <typename T, std::size_t n_corners, std::size_t n_components>
using CornerValues = std::array<std::array<T, n_components>, n_corners>;

template <std::size_t m, std::size_t n>
CornerValues<double, n, m> gather_corners(const Vector &state, const std::array<int, n> &vertices)
{
  CornerValues<double, n, m> values;
  for (std::size_t j = 0; j < n; ++j)
    std::copy_n(&state[vertices[j] * m], m, values[j].begin());
  return values;
}

template <std::size_t m, std::size_t n>
void add_shares(Vector &residual, const std::array<int, n> &vertices,
                const CornerValues<double, n, m> &shares)
{
  for (std::size_t i = 0; i < n; ++i)
    if (vertices[i] * m < residual.size())
      for (std::size_t c = 0; c < m; ++c)
        residual[vertices[i] * m + c] += shares[i][c];
}

/// `derivative(i, r, k)` is that of component r at corner i by the k-th of all corner values.
template <std::size_t m, std::size_t n, typename Derivative>
void add_derivatives(BlockMatrix &matrix, const std::array<int, n> &vertices,
                     const Derivative &derivative)
{
  for (std::size_t i = 0; i < n; ++i)
    if (vertices[i] < matrix.vertices.n_owned())
      for (std::size_t j = 0; j < n; ++j) {
        double *block = matrix.block(vertices[i], vertices[j]);
        for (std::size_t c = 0; c < m; ++c)
          for (std::size_t r = 0; r < m; ++r)
            block[c * m + r] += derivative(i, r, j * m + c);
      }
}

/// Forward differences, with a step relative to the largest value.
template <std::size_t m, std::size_t n, typename Kernel>
void add_difference_quotients(BlockMatrix &matrix, const Vector &state,
                              const std::array<int, n> &vertices, const Kernel &kernel)
{
  const CornerValues<double, n, m> values = gather_corners<m>(state, vertices);
  double largest = 0;
  for (const auto &corner : values)
    for (const double value : corner)
      largest = std::max(largest, std::abs(value));
  const double step = 1e-9 * (largest > 1e-100 ? largest : 1.);

  const CornerValues<double, n, m> shares = kernel(values);
  std::array<CornerValues<double, n, m>, n * m> moved_shares;
  for (std::size_t k = 0; k < n * m; ++k) {
    CornerValues<double, n, m> moved = values;
    moved[k / m][k % m] += step;
    moved_shares[k] = kernel(moved);
  }
  add_derivatives<m>(matrix, vertices, [&](const auto i, const auto r, const auto k) {
    return (moved_shares[k][i][r] - shares[i][r]) / step;
  });
}
} // namespace dealdd::internal
