#include "lac/frontal/front_kernels.h"

#include "lac/simd.h"

#include <cmath>

namespace dealdd::internal
{
namespace
{
/// Pivots whose columns are applied in one sweep: few enough to stay in the cache.
constexpr int sweep_width = 64;

/// C -= A B^T for a tile of 4 * height rows and 4 columns.
template <int height>
DEALDD_INLINE void update_tile(double *c, const double *a, const double *b, const int depth,
                               const std::size_t stride, const std::size_t stride_of_b)
{
  Pack sums[4][height];
  for (std::size_t j = 0; j < 4; ++j)
    for (std::size_t i = 0; i < height; ++i)
      sums[j][i] = pack_at(c + j * stride + 4 * i);
  for (int k = 0; k < depth; ++k, a += stride, b += stride_of_b)
    for (std::size_t j = 0; j < 4; ++j)
      for (std::size_t i = 0; i < height; ++i)
        sums[j][i] -= pack_at(a + 4 * i) * b[j];
  for (std::size_t j = 0; j < 4; ++j)
    for (std::size_t i = 0; i < height; ++i)
      store_pack(c + j * stride + 4 * i, sums[j][i]);
}

/// Applies the columns [first, last) of L to the group of columns at @p column, from the row @p top
/// or from its diagonal down to @p rows.
template <bool is_signed>
DEALDD_INLINE void update_group(double *front, const int top, const int rows,
                                const std::size_t stride, const int column, const int first,
                                const int last, const double *signs)
{
  const double *l = front + first * stride;
  double signed_rows[is_signed ? 4 * sweep_width : 1];
  if constexpr (is_signed)
    for (std::ptrdiff_t k = 0; k < last - first; ++k)
      store_pack(signed_rows + 4 * k, pack_at(l + k * stride + column) * signs[first + k]);
  const double *b = is_signed ? signed_rows : l + column;
  const std::size_t stride_of_b = is_signed ? 4 : stride;
  double *c = front + column * stride;
  int i = top > column ? top : column;
  for (; rows - i >= 12 && rows - i != 16; i += 12)
    update_tile<3>(c + i, l + i, b, last - first, stride, stride_of_b);
  for (; rows - i >= 8; i += 8)
    update_tile<2>(c + i, l + i, b, last - first, stride, stride_of_b);
  if (i < rows)
    update_tile<1>(c + i, l + i, b, last - first, stride, stride_of_b);
}

/// Eliminates the first @p width unknowns of the group whose diagonal block is at @p block.
template <int width, bool is_signed>
DEALDD_INLINE int eliminate_group(double *block, const int rows, const std::size_t stride,
                                  const double *least_pivots, double *panel, double *signs)
{
  int n_dropped = 0;
  double sign[4] = {1, 1, 1, 1};
  double l[4][4];
  for (int j = 0; j < 4; ++j)
    for (int i = 0; i < 4; ++i)
      l[j][i] = i >= j ? block[j * stride + i] : 0.;
  for (int j = 0; j < width; ++j) {
    if constexpr (is_signed) {
      signs[j] = sign[j] = l[j][j] < 0 ? -1 : 1;
      l[j][j] *= sign[j];
    }
    const bool is_regular = l[j][j] > least_pivots[j];
    n_dropped += is_regular ? 0 : 1;
    l[j][j] = is_regular ? 1 / std::sqrt(l[j][j]) : 0.;
    for (int i = j + 1; i < 4; ++i)
      l[j][i] *= sign[j] * l[j][j];
    for (int k = j + 1; k < 4; ++k)
      for (int i = k; i < 4; ++i)
        l[k][i] -= l[j][i] * (sign[j] * l[j][k]);
  }
  for (int j = 0; j < 4; ++j)
    for (int i = 0; i < 4; ++i)
      (j < width ? panel[4 * j + i] : block[j * stride + i]) = l[j][i];

  for (int i = 4; i < rows; i += 4) {
    Pack columns[4];
    for (int j = 0; j < 4; ++j) {
      columns[j] = pack_at(block + j * stride + i);
      for (int k = 0; k < j && k < width; ++k)
        columns[j] -= columns[k] * (sign[k] * l[k][j]);
      if (j < width) {
        columns[j] *= sign[j] * l[j][j];
        store_pack(panel + (i * width + 4 * j), columns[j]);
      }
      store_pack(block + j * stride + i, columns[j]);
    }
  }
  return n_dropped;
}

template <bool is_signed>
DEALDD_INLINE int factorize_front(double *front, const int size, const int n_pivots,
                                  const double *least_pivots, double *panel, double *signs)
{
  const int rows = padded(size);
  const std::size_t stride = front_stride(size);
  int n_dropped = 0;
  for (int first = 0; first < n_pivots; first += sweep_width) {
    const int last = first + sweep_width < n_pivots ? first + sweep_width : n_pivots;
    for (int j = first; j < last; j += 4) {
      if (j > first)
        update_group<is_signed>(front, 0, rows, stride, j, first, j, signs);
      double *block = front + j * stride + j;
      const int width = last - j < 4 ? last - j : 4;
      const double *least = least_pivots + j;
      double *own_signs = is_signed ? signs + j : nullptr;
      n_dropped +=
          width == 4
              ? eliminate_group<4, is_signed>(block, rows - j, stride, least, panel, own_signs)
          : width == 3
              ? eliminate_group<3, is_signed>(block, rows - j, stride, least, panel, own_signs)
          : width == 2
              ? eliminate_group<2, is_signed>(block, rows - j, stride, least, panel, own_signs)
              : eliminate_group<1, is_signed>(block, rows - j, stride, least, panel, own_signs);
      panel += static_cast<std::size_t>(width) * (rows - j);
    }
    for (int top = padded(last); top < rows; top += band_height) {
      const int bottom = top + band_height < rows ? top + band_height : rows;
      for (int j = padded(last); j < bottom; j += 4)
        update_group<is_signed>(front, top, bottom, stride, j, first, last, signs);
    }
  }
  return n_dropped;
}

DEALDD_INLINE int eliminate(double *front, const int size, const int n_pivots,
                            const double *least_pivots, double *panel)
{
  return factorize_front<false>(front, size, n_pivots, least_pivots, panel, nullptr);
}

template <int width, typename Stored>
DEALDD_INLINE void forward_group(const Stored *panel, const int rows, double *x)
{
  double y[4] = {x[0], x[1], x[2], x[3]};
  for (int j = 0; j < width; ++j) {
    y[j] *= panel[4 * j + j];
    for (int i = j + 1; i < 4; ++i)
      y[i] -= panel[4 * j + i] * y[j];
  }
  for (int i = 0; i < 4; ++i)
    x[i] = y[i];
  for (int i = 4; i < rows; i += 4) {
    Pack rest = pack_at(x + i);
    for (int j = 0; j < width; ++j)
      rest -= pack_at(panel + (i * width + 4 * j)) * y[j];
    store_pack(x + i, rest);
  }
}

template <int width, typename Stored>
DEALDD_INLINE void backward_group(const Stored *panel, const int rows, double *x)
{
  Pack sums[width] = {};
  for (int i = rows - 4; i >= 4; i -= 4)
    for (int j = 0; j < width; ++j)
      sums[j] += pack_at(panel + (i * width + 4 * j)) * pack_at(x + i);
  double y[4] = {x[0], x[1], x[2], x[3]};
  for (int j = width - 1; j >= 0; --j) {
    y[j] -= sum_of(sums[j]);
    for (int i = 3; i > j; --i)
      y[j] -= panel[4 * j + i] * y[i];
    y[j] *= panel[4 * j + j];
  }
  store_pack(x, pack_at(y));
}

template <typename Stored>
DEALDD_INLINE void forward(const Stored *panel, const int size, const int n_pivots, double *x)
{
  int rows = padded(size);
  for (int j = 0; j + 4 <= n_pivots; j += 4, x += 4, rows -= 4) {
    forward_group<4>(panel, rows, x);
    panel += std::size_t(4) * rows;
  }
  if (n_pivots % 4 == 3)
    forward_group<3>(panel, rows, x);
  else if (n_pivots % 4 == 2)
    forward_group<2>(panel, rows, x);
  else if (n_pivots % 4 == 1)
    forward_group<1>(panel, rows, x);
}

template <typename Stored>
DEALDD_INLINE void backward(const Stored *panel, const int size, const int n_pivots, double *x)
{
  int j = n_pivots / 4 * 4;
  int rows = padded(size) - j;
  panel += panel_size(size, j);
  if (n_pivots % 4 == 3)
    backward_group<3>(panel, rows, x + j);
  else if (n_pivots % 4 == 2)
    backward_group<2>(panel, rows, x + j);
  else if (n_pivots % 4 == 1)
    backward_group<1>(panel, rows, x + j);
  for (j -= 4; j >= 0; j -= 4) {
    rows += 4;
    panel -= std::size_t(4) * rows;
    backward_group<4>(panel, rows, x + j);
  }
}

DEALDD_INLINE void multiply(const double *panel, const int size, const double *x, double *y)
{
  const int rows = padded(size);
  for (int i = 0; i < rows; i += 4)
    store_pack(y + i, Pack{});
  for (int first = 0; first < rows; first += 4) {
    const double factors[4] = {x[first], x[first + 1], x[first + 2], x[first + 3]};
    Pack sums[4];
    for (int j = 0; j < 4; ++j, panel += 4)
      sums[j] = pack_at(panel) * pack_at(x + first);
    for (int i = first + 4; i < rows; i += 4) {
      Pack below = pack_at(y + i);
      for (int j = 0; j < 4; ++j, panel += 4) {
        below += pack_at(panel) * factors[j];
        sums[j] += pack_at(panel) * pack_at(x + i);
      }
      store_pack(y + i, below);
    }
    for (int j = 0; j < 4; ++j)
      y[first + j] += sum_of(sums[j]);
  }
}

} // namespace

const FrontKernels &portable_front_kernels()
{
  static const FrontKernels kernels = {portable<eliminate>,       portable<factorize_front<true>>,
                                       portable<forward<double>>, portable<backward<double>>,
                                       portable<forward<float>>,  portable<backward<float>>,
                                       portable<multiply>};
  return kernels;
}

const FrontKernels &front_kernels()
{
  static const FrontKernels kernels =
      has_avx2()
          ? FrontKernels{avx2<eliminate>,        avx2<factorize_front<true>>, avx2<forward<double>>,
                         avx2<backward<double>>, avx2<forward<float>>,        avx2<backward<float>>,
                         avx2<multiply>}
          : portable_front_kernels();
  return kernels;
}
} // namespace dealdd::internal
