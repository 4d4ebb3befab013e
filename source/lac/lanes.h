#pragma once

#include "base/lists.h"
#include "lac/simd.h"

/**
 * Several vectors are worked on together by interleaving them: entry i of all stands at
 * x[i * width]. The width is 1 or a multiple of 4.
 */
namespace dealdd::internal
{
/// Grows @p buffer if it has to, so that a width that was used before allocates nothing.
inline double *with_room(std::vector<double> &buffer, const std::size_t size,
                         const std::size_t width)
{
  buffer.resize(std::max(buffer.size(), size * width));
  return buffer.data();
}

/// to[k] = from[indices[k]].
inline void gather(double *to, const double *from, const Span<const int> indices,
                   const std::size_t width)
{
  if (width == 1)
    for (int k = 0; k < indices.size(); ++k)
      to[k] = from[indices[k]];
  else
    for (int k = 0; k < indices.size(); ++k)
      for (std::size_t lane = 0; lane < width; lane += 4)
        pack_at(to + k * width + lane) = pack_at(from + indices[k] * width + lane);
}

/// The same, with zeros up to a multiple of 4 entries.
inline void gather_padded(double *to, const double *from, const Span<const int> indices,
                          const std::size_t width)
{
  if (indices.size() % 4 != 0)
    for (std::size_t k = 0; k < width; ++k)
      pack_at(to + (indices.size() - indices.size() % 4) * width + 4 * k) = Pack{};
  gather(to, from, indices, width);
}

/// to[indices[k]] = from[k].
inline void scatter(double *to, const double *from, const Span<const int> indices,
                    const std::size_t width)
{
  if (width == 1)
    for (int k = 0; k < indices.size(); ++k)
      to[indices[k]] = from[k];
  else
    for (int k = 0; k < indices.size(); ++k)
      for (std::size_t lane = 0; lane < width; lane += 4)
        pack_at(to + indices[k] * width + lane) = pack_at(from + k * width + lane);
}

/// to[indices[k]] += from[k].
inline void scatter_add(double *to, const double *from, const Span<const int> indices,
                        const std::size_t width)
{
  if (width == 1)
    for (int k = 0; k < indices.size(); ++k)
      to[indices[k]] += from[k];
  else
    for (int k = 0; k < indices.size(); ++k)
      for (std::size_t lane = 0; lane < width; lane += 4)
        pack_at(to + indices[k] * width + lane) += pack_at(from + k * width + lane);
}

/// The entries @p indices of separate columns, with zeros in the spare lanes. Returns the end.
inline double *interleave(double *to, const Span<double *const> columns,
                          const Span<const int> indices, const std::size_t width)
{
  for (int c = 0; c < static_cast<int>(width); ++c)
    for (int k = 0; k < indices.size(); ++k)
      to[k * width + c] = c < columns.size() ? columns[c][indices[k]] : 0.;
  return to + indices.size() * width;
}

inline void deinterleave(const Span<double *const> columns, const double *from,
                         const Span<const int> indices, const std::size_t width)
{
  for (int c = 0; c < columns.size(); ++c)
    for (int k = 0; k < indices.size(); ++k)
      columns[c][indices[k]] = from[k * width + c];
}
} // namespace dealdd::internal
