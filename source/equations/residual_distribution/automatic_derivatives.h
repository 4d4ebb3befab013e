#pragma once

#include "equations/residual_distribution/assembly.h"

#include <Sacado_No_Kokkos.hpp>

#include <Sacado_Fad_SFad.hpp>

namespace dealdd::internal
{
/// Runs the kernel on Sacado's forward-mode numbers, with a derivative for each corner value.
template <std::size_t m, std::size_t n, typename Kernel>
void add_exact_derivatives(BlockMatrix &matrix, const Vector &state,
                           const std::array<int, n> &vertices, const Kernel &kernel)
{
  using Number = Sacado::Fad::SFad<double, n * m>;
  CornerValues<Number, n, m> values;
  for (std::size_t j = 0; j < n; ++j)
    for (std::size_t c = 0; c < m; ++c)
      values[j][c] = Number(n * m, j * m + c, state[vertices[j] * m + c]);
  const CornerValues<Number, n, m> shares = kernel(values);
  add_derivatives<m>(matrix, vertices, [&](const auto i, const auto r, const auto k) {
    return shares[i][r].fastAccessDx(k);
  });
}
} // namespace dealdd::internal
