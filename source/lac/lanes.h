#pragma once

#include "base/lists.h"
#include "lac/simd.h"

namespace dealdd::internal
{
/**
 * Several vectors that are worked on together, interleaved in memory that belongs to someone else:
 * entry i of all stands at data[i * width]. A plain pointer is one vector.
 */
template <typename Number>
struct LanesOf
{
  LanesOf(Number *data, const int width = 1) : data(data), width(width) {}

  template <typename Other, typename = std::enable_if_t<std::is_same_v<const Other, Number>>>
  LanesOf(const LanesOf<Other> &other) : data(other.data), width(other.width)
  {}

  /// The lanes of one entry.
  Number *operator[](const std::size_t entry) const { return data + entry * width; }

  /// The vectors from that entry on.
  LanesOf from(const std::size_t entry) const { return {(*this)[entry], width}; }

  Number *data;
  int width;
};

using Lanes = LanesOf<double>;
using ConstLanes = LanesOf<const double>;

/// The kernels take one vector, or whole packs of them.
inline void assert_alike(const ConstLanes x, const ConstLanes y)
{
  DEALDD_ASSERT_SIZE(x.width, y.width);
  DEALDD_ASSERT(x.width == 1 || x.width % 4 == 0, "Pad the lanes.");
}

/// Grows @p buffer if it has to, so that a width that was used before allocates nothing.
inline Lanes with_room(std::vector<double> &buffer, const std::size_t size, const int width)
{
  buffer.resize(std::max(buffer.size(), size * width));
  return {buffer.data(), width};
}

/// The first @p size entries.
inline void copy(const Lanes to, const ConstLanes from, const int size)
{
  assert_alike(to, from);
  std::copy(from[0], from[size], to.data);
}

inline void set_zero(const Lanes x, const int size)
{
  std::fill(x[0], x[size], 0.);
}

/// to[k] = from[indices[k]]. This, scatter() and scatter_add() take any width.
inline void gather(const Lanes to, const ConstLanes from, const Span<const int> indices)
{
  DEALDD_ASSERT_SIZE(to.width, from.width);
  if (to.width % 4 != 0)
    for (int lane = 0; lane < to.width; ++lane)
      for (int k = 0; k < indices.size(); ++k)
        to[k][lane] = from[indices[k]][lane];
  else
    for (int k = 0; k < indices.size(); ++k)
      for (int lane = 0; lane < to.width; lane += 4)
        store_pack(to[k] + lane, pack_at(from[indices[k]] + lane));
}

/// The same, with zeros up to a multiple of 4 entries.
inline void gather_padded(const Lanes to, const ConstLanes from, const Span<const int> indices)
{
  if (indices.size() % 4 != 0)
    for (int k = 0; k < to.width; ++k)
      store_pack(to[indices.size() - indices.size() % 4] + 4 * k, Pack{});
  gather(to, from, indices);
}

/// to[indices[k]] = from[k].
inline void scatter(const Lanes to, const ConstLanes from, const Span<const int> indices)
{
  DEALDD_ASSERT_SIZE(to.width, from.width);
  if (to.width % 4 != 0)
    for (int lane = 0; lane < to.width; ++lane)
      for (int k = 0; k < indices.size(); ++k)
        to[indices[k]][lane] = from[k][lane];
  else
    for (int k = 0; k < indices.size(); ++k)
      for (int lane = 0; lane < to.width; lane += 4)
        store_pack(to[indices[k]] + lane, pack_at(from[k] + lane));
}

/// to[indices[k]] += from[k].
inline void scatter_add(const Lanes to, const ConstLanes from, const Span<const int> indices)
{
  DEALDD_ASSERT_SIZE(to.width, from.width);
  if (to.width % 4 != 0)
    for (int lane = 0; lane < to.width; ++lane)
      for (int k = 0; k < indices.size(); ++k)
        to[indices[k]][lane] += from[k][lane];
  else
    for (int k = 0; k < indices.size(); ++k)
      for (int lane = 0; lane < to.width; lane += 4)
        add_pack(to[indices[k]] + lane, pack_at(from[k] + lane));
}

/// The entries @p indices of separate columns, with zeros in the spare lanes.
inline void interleave(const Lanes to, const Span<double *const> columns,
                       const Span<const int> indices)
{
  DEALDD_ASSERT_RELATION(columns.size(), <=, to.width);
  for (int c = 0; c < to.width; ++c)
    for (int k = 0; k < indices.size(); ++k)
      to[k][c] = c < columns.size() ? columns[c][indices[k]] : 0.;
}

inline void deinterleave(const Span<double *const> columns, const ConstLanes from,
                         const Span<const int> indices)
{
  DEALDD_ASSERT_RELATION(columns.size(), <=, from.width);
  for (int c = 0; c < columns.size(); ++c)
    for (int k = 0; k < indices.size(); ++k)
      columns[c][indices[k]] = from[k][c];
}
} // namespace dealdd::internal
