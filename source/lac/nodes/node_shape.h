#pragma once

#include "lac/simd.h"

#include <array>
#include <type_traits>

namespace dealdd::internal
{
/**
 * The unknowns at one node of a level. A node of the finest level has a value for each component.
 * A coarser one also has the amplitudes of further modes of low energy, such as rotations.
 */
struct NodeShape
{
  static constexpr int greatest_size = 16;

  int n_components = 1;
  int n_modes = 0;
  bool is_coarse = false;

  int size() const { return is_coarse ? coarse_size() : n_components; }
  int coarse_size() const { return n_components + n_modes; }
  NodeShape coarser() const { return {n_components, n_modes, true}; }

  /// Whether all levels have one unknown at a node.
  bool is_scalar() const { return coarse_size() == 1; }
};

/// A NodeShape that the compiler knows, unless @p components is 0.
template <int components, int modes, bool is_coarse>
struct CompiledShape
{
  static constexpr bool is_fixed = components > 0;
  static constexpr bool is_scalar = components == 1;
  static constexpr int capacity = is_fixed ? components + modes : NodeShape::greatest_size;

  /// That of the entries off the diagonal: see NodeMatrix.
  using Number = std::conditional_t<is_scalar, float, double>;

  /// Room for the unknowns of a node, and for a block.
  using Values = std::array<double, capacity>;
  using Block = std::array<double, std::size_t{capacity} * capacity>;

  std::ptrdiff_t n_components() const { return is_fixed ? components : shape.n_components; }
  std::ptrdiff_t n_modes() const { return is_fixed ? modes : shape.n_modes; }
  std::ptrdiff_t coarse_size() const { return n_components() + n_modes(); }
  std::ptrdiff_t size() const
  {
    return !is_fixed ? shape.size() : is_coarse ? coarse_size() : n_components();
  }

  NodeShape shape;
};

template <typename Shape, typename Kernel>
DEALDD_AVX2 __attribute__((flatten)) void run_compiled(const NodeShape &shape, const Kernel &kernel)
{
  kernel(Shape{shape});
}

/// Calls `kernel(CompiledShape)`. Scalar problems and elasticity have code of their own.
template <typename Kernel>
void with_shape(const NodeShape &shape, const Kernel &kernel)
{
  const bool can_run = has_avx2() || !has_wide_registers;
  const auto is = [&](const int components, const int modes) {
    return can_run && shape.n_components == components && shape.n_modes == modes;
  };
  if (is(1, 0))
    run_compiled<CompiledShape<1, 0, false>>(shape, kernel);
  else if (is(2, 0))
    run_compiled<CompiledShape<2, 0, false>>(shape, kernel);
  else if (is(3, 0))
    run_compiled<CompiledShape<3, 0, false>>(shape, kernel);
  else if (is(2, 1) && !shape.is_coarse)
    run_compiled<CompiledShape<2, 1, false>>(shape, kernel);
  else if (is(2, 1))
    run_compiled<CompiledShape<2, 1, true>>(shape, kernel);
  else if (is(3, 3) && !shape.is_coarse)
    run_compiled<CompiledShape<3, 3, false>>(shape, kernel);
  else if (is(3, 3))
    run_compiled<CompiledShape<3, 3, true>>(shape, kernel);
  else if (shape.is_scalar())
    kernel(CompiledShape<1, 0, false>{shape});
  else
    kernel(CompiledShape<0, 0, false>{shape});
}
} // namespace dealdd::internal
