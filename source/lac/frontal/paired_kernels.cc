#include "lac/frontal/paired_kernels.h"

#include "lac/frontal/front_kernels.h"
#include "lac/simd.h"

#include <algorithm>
#include <cmath>

namespace dealdd::internal
{
namespace
{
/// An entry of both planes, or four of them.
template <typename T>
struct Two
{
  T first;
  T second;
};

DEALDD_INLINE void load(Two<Pack> &x, const double *from, const std::size_t distance)
{
  x.first = pack_at(from);
  x.second = pack_at(from + distance);
}

DEALDD_INLINE void store(double *to, const std::size_t distance, const Two<Pack> &x)
{
  store_pack(to + distance, x.second);
  store_pack(to, x.first);
}

/// L keeps the pivots, and U has a unit diagonal.
struct Lu
{
  template <typename T>
  static DEALDD_INLINE void subtract(Two<T> &x, const Two<T> &column, const Two<double> &row)
  {
    x.first -= column.first * row.second;
    x.second -= column.second * row.first;
  }

  static DEALDD_INLINE double modulus(const Two<double> &pivot) { return std::abs(pivot.first); }

  /// The inverse of what the pivot puts on the diagonal of the factors.
  static DEALDD_INLINE Two<double> inverse(const Two<double> &pivot)
  {
    return {1 / pivot.first, 1};
  }

  /// Makes @p x an entry of the factors, and adds the square of x / pivot to @p growth.
  template <typename T>
  static DEALDD_INLINE void scale(Two<T> &x, const Two<double> &inverse, T &growth)
  {
    x.second *= inverse.first;
    growth += x.second * x.second;
  }
};

struct Complex
{
  template <typename T>
  static DEALDD_INLINE void subtract(Two<T> &x, const Two<T> &column, const Two<double> &row)
  {
    x.first -= column.first * row.first;
    x.second -= column.first * row.second;
    x.first += column.second * row.second;
    x.second -= column.second * row.first;
  }

  template <typename T>
  static DEALDD_INLINE void multiply(Two<T> &x, const Two<double> &factor)
  {
    const T real = x.first * factor.first - x.second * factor.second;
    x.second = x.first * factor.second + x.second * factor.first;
    x.first = real;
  }

  static DEALDD_INLINE double modulus(const Two<double> &pivot)
  {
    return std::sqrt(pivot.first * pivot.first + pivot.second * pivot.second);
  }

  static DEALDD_INLINE Two<double> inverse(const Two<double> &pivot)
  {
    const double length = modulus(pivot);
    const double greater = std::sqrt((length + std::abs(pivot.first)) / 2);
    const double lesser = pivot.second / (2 * greater);
    return pivot.first >= 0 ? Two<double>{greater / length, -lesser / length}
                            : Two<double>{lesser / length, -greater / length};
  }

  template <typename T>
  static DEALDD_INLINE void scale(Two<T> &x, const Two<double> &inverse, T &growth)
  {
    multiply(x, inverse);
    growth += (x.first * x.first + x.second * x.second) *
              (inverse.first * inverse.first + inverse.second * inverse.second);
  }
};

/// Applies the columns [first, last) of the factors to the group of columns at @p column, from the
/// row @p top or from its diagonal down to @p rows.
template <typename Field>
DEALDD_INLINE void update_group(const Planes<double> front, const int top, const int rows,
                                const std::size_t stride, const int column, const int first,
                                const int last)
{
  for (int i = std::max(top, column); i < rows; i += 4) {
    double *tile = front.first + column * stride + i;
    Two<Pack> sums[4];
    for (std::size_t j = 0; j < 4; ++j)
      load(sums[j], tile + j * stride, front.distance);
    const double *l = front.first + first * stride;
    for (int k = first; k < last; ++k, l += stride) {
      Two<Pack> piece;
      load(piece, l + i, front.distance);
      for (int j = 0; j < 4; ++j)
        Field::subtract(sums[j], piece, {l[column + j], l[front.distance + column + j]});
    }
    for (std::size_t j = 0; j < 4; ++j)
      store(tile + j * stride, front.distance, sums[j]);
  }
}

/// Eliminates the first @p width unknowns of the group whose diagonal block is at @p block.
template <typename Field, int width>
DEALDD_INLINE bool eliminate_group(const Planes<double> block, const int rows,
                                   const std::size_t stride, const double *least_pivots,
                                   const double greatest_growth, const Planes<double> panel)
{
  double growth = 0;
  Two<double> l[4][4] = {};
  for (int j = 0; j < 4; ++j)
    for (int i = j; i < 4; ++i)
      l[j][i] = {block.first[j * stride + i], block.first[block.distance + j * stride + i]};
  for (int j = 0; j < width; ++j) {
    if (!(Field::modulus(l[j][j]) > least_pivots[j]))
      return false;
    l[j][j] = Field::inverse(l[j][j]);
    for (int i = j + 1; i < 4; ++i)
      Field::scale(l[j][i], l[j][j], growth);
    for (int k = j + 1; k < 4; ++k)
      for (int i = k; i < 4; ++i)
        Field::subtract(l[k][i], l[j][i], l[j][k]);
  }
  for (int j = 0; j < 4; ++j)
    for (int i = 0; i < 4; ++i) {
      double *entry = j < width ? panel.first + (4 * j + i) : block.first + (j * stride + i);
      entry[j < width ? panel.distance : block.distance] = l[j][i].second;
      entry[0] = l[j][i].first;
    }

  Pack growths = {};
  for (int i = 4; i < rows; i += 4) {
    Two<Pack> columns[4];
    for (int j = 0; j < 4; ++j) {
      load(columns[j], block.first + j * stride + i, block.distance);
      for (int k = 0; k < j && k < width; ++k)
        Field::subtract(columns[j], columns[k], l[k][j]);
      if (j < width) {
        Field::scale(columns[j], l[j][j], growths);
        store(panel.first + (i * width + 4 * j), panel.distance, columns[j]);
      }
      store(block.first + j * stride + i, block.distance, columns[j]);
    }
  }
  return growth + sum_of(growths) <= greatest_growth;
}

template <typename Field>
DEALDD_INLINE bool eliminate(const Planes<double> front, const int size, const int n_pivots,
                             const double *least_pivots, const double greatest_multiplier,
                             Planes<double> panel)
{
  const double limit = greatest_multiplier * greatest_multiplier;
  constexpr int sweep_width = 32;
  const int rows = padded(size);
  const std::size_t stride = front_stride(size);
  for (int first = 0; first < n_pivots; first += sweep_width) {
    const int last = std::min(first + sweep_width, n_pivots);
    for (int j = first; j < last; j += 4) {
      if (j > first)
        update_group<Field>(front, 0, rows, stride, j, first, j);
      const Planes<double> block = {front.first + j * stride + j, front.distance};
      const int width = std::min(last - j, 4);
      const double *least = least_pivots + j;
      if (!(width == 4   ? eliminate_group<Field, 4>(block, rows - j, stride, least, limit, panel)
            : width == 3 ? eliminate_group<Field, 3>(block, rows - j, stride, least, limit, panel)
            : width == 2 ? eliminate_group<Field, 2>(block, rows - j, stride, least, limit, panel)
                         : eliminate_group<Field, 1>(block, rows - j, stride, least, limit, panel)))
        return false;
      panel.first += static_cast<std::size_t>(width) * (rows - j);
    }
    for (int top = padded(last); top < rows; top += band_height) {
      const int bottom = std::min(top + band_height, rows);
      for (int j = padded(last); j < bottom; j += 4)
        update_group<Field>(front, top, bottom, stride, j, first, last);
    }
  }
  return true;
}

template <bool is_forward, int width>
DEALDD_INLINE void solve_group(const Planes<const double> panel, const int rows,
                               const Planes<double> x)
{
  const auto l = [&](const int i, const int j) {
    return Two<double>{panel.first[4 * j + i], panel.first[panel.distance + (4 * j + i)]};
  };
  Two<double> y[4];
  for (int i = 0; i < 4; ++i)
    y[i] = {x.first[i], x.first[x.distance + i]};
  Two<Pack> piece;
  Two<Pack> rest;

  if constexpr (is_forward) {
    for (int j = 0; j < width; ++j) {
      Complex::multiply(y[j], l(j, j));
      for (int i = j + 1; i < 4; ++i)
        Complex::subtract(y[i], l(i, j), y[j]);
    }
    for (int i = 4; i < rows; i += 4) {
      load(rest, x.first + i, x.distance);
      for (int j = 0; j < width; ++j) {
        load(piece, panel.first + (i * width + 4 * j), panel.distance);
        Complex::subtract(rest, piece, y[j]);
      }
      store(x.first + i, x.distance, rest);
    }
  } else {
    Two<Pack> sums[width] = {};
    for (int i = rows - 4; i >= 4; i -= 4) {
      load(rest, x.first + i, x.distance);
      for (int j = 0; j < width; ++j) {
        load(piece, panel.first + (i * width + 4 * j), panel.distance);
        sums[j].first += piece.first * rest.first - piece.second * rest.second;
        sums[j].second += piece.first * rest.second + piece.second * rest.first;
      }
    }
    for (int j = width - 1; j >= 0; --j) {
      y[j].first -= sum_of(sums[j].first);
      y[j].second -= sum_of(sums[j].second);
      for (int i = 3; i > j; --i)
        Complex::subtract(y[j], l(i, j), y[i]);
      Complex::multiply(y[j], l(j, j));
    }
  }

  for (int i = 0; i < 4; ++i) {
    x.first[i] = y[i].first;
    x.first[x.distance + i] = y[i].second;
  }
}

template <bool is_forward>
DEALDD_INLINE void solve(const Planes<const double> panel, const int size, const int n_pivots,
                         const Planes<double> x)
{
  const int n_groups = padded(n_pivots) / 4;
  for (int g = 0; g < n_groups; ++g) {
    const int j = 4 * (is_forward ? g : n_groups - 1 - g);
    const Planes<const double> group = {panel.first + panel_size(size, j), panel.distance};
    const Planes<double> part = {x.first + j, x.distance};
    const int rows = padded(size) - j;
    if (n_pivots - j >= 4)
      solve_group<is_forward, 4>(group, rows, part);
    else if (n_pivots - j == 3)
      solve_group<is_forward, 3>(group, rows, part);
    else if (n_pivots - j == 2)
      solve_group<is_forward, 2>(group, rows, part);
    else
      solve_group<is_forward, 1>(group, rows, part);
  }
}
} // namespace

const PairedKernels &portable_paired_kernels()
{
  static const PairedKernels kernels = {portable<eliminate<Lu>>, portable<eliminate<Complex>>,
                                        portable<solve<true>>, portable<solve<false>>};
  return kernels;
}

const PairedKernels &paired_kernels()
{
  static const PairedKernels kernels =
      has_avx2() ? PairedKernels{avx2<eliminate<Lu>>, avx2<eliminate<Complex>>, avx2<solve<true>>,
                                 avx2<solve<false>>}
                 : portable_paired_kernels();
  return kernels;
}
} // namespace dealdd::internal
