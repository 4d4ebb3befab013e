#include "lac/frontal/lane_kernels.h"

#include "lac/frontal/front_kernels.h"
#include "lac/simd.h"

namespace dealdd::internal
{
namespace
{
/// One group of @p n_columns columns of a panel, on 4 * @p n_packs lanes. The vectors start at the
/// row of its diagonal block.
template <int n_columns, std::size_t n_packs, typename Stored = double>
struct Group
{
  using Rows = Pack[4][n_packs];

  /// x_i += sign * sum_j L_ij y_j for the rows below the diagonal block.
  template <int sign>
  static DEALDD_INLINE void scatter(const Stored *panel, const int rows, const Rows &y, double *x,
                                    const std::size_t width)
  {
    for (int i = 4; i < rows; i += 4)
      for (int r = 0; r < 4; ++r)
        for (std::size_t p = 0; p < n_packs; ++p) {
          Pack sum = pack_at(x + (i + r) * width + 4 * p);
          for (int j = 0; j < n_columns; ++j)
            sum += sign * (y[j][p] * panel[i * n_columns + 4 * j + r]);
          store_pack(x + (i + r) * width + 4 * p, sum);
        }
  }

  /// y_j += sign * sum_i L_ij x_i for the rows from @p first on.
  template <int sign>
  static DEALDD_INLINE void gather(const Stored *panel, const int first, const int rows, Rows &y,
                                   const double *x, const std::size_t width)
  {
    for (int i = first; i < rows; i += 4)
      for (int r = 0; r < 4; ++r)
        for (int j = 0; j < n_columns; ++j)
          for (std::size_t p = 0; p < n_packs; ++p)
            y[j][p] +=
                sign * (pack_at(x + (i + r) * width + 4 * p) * panel[i * n_columns + 4 * j + r]);
  }

  static DEALDD_INLINE void load(Rows &y, const double *x, const std::size_t width)
  {
    for (int j = 0; j < 4; ++j)
      for (std::size_t p = 0; p < n_packs; ++p)
        y[j][p] = pack_at(x + j * width + 4 * p);
  }

  static DEALDD_INLINE void store(const Rows &y, double *x, const std::size_t width)
  {
    for (int j = 0; j < 4; ++j)
      for (std::size_t p = 0; p < n_packs; ++p)
        store_pack(x + j * width + 4 * p, y[j][p]);
  }

  static DEALDD_INLINE void forward(const Stored *panel, const int rows, double *x,
                                    const std::size_t width)
  {
    Rows y;
    load(y, x, width);
    for (int j = 0; j < n_columns; ++j)
      for (std::size_t p = 0; p < n_packs; ++p) {
        y[j][p] *= panel[4 * j + j];
        for (int i = j + 1; i < 4; ++i)
          y[i][p] -= y[j][p] * panel[4 * j + i];
      }
    store(y, x, width);
    scatter<-1>(panel, rows, y, x, width);
  }

  static DEALDD_INLINE void backward(const Stored *panel, const int rows, double *x,
                                     const std::size_t width)
  {
    Rows y;
    load(y, x, width);
    gather<-1>(panel, 4, rows, y, x, width);
    for (int j = n_columns - 1; j >= 0; --j)
      for (std::size_t p = 0; p < n_packs; ++p) {
        for (int i = 3; i > j; --i)
          y[j][p] -= y[i][p] * panel[4 * j + i];
        y[j][p] *= panel[4 * j + j];
      }
    store(y, x, width);
  }

  static DEALDD_INLINE void multiply(const double *panel, const int rows, const double *x,
                                     double *y, const std::size_t width)
  {
    Rows block;
    load(block, x, width);
    scatter<1>(panel, rows, block, y, width);
    load(block, y, width);
    gather<1>(panel, 0, rows, block, x, width);
    store(block, y, width);
  }
};

template <bool is_forward, int n_columns, typename Stored>
DEALDD_INLINE void solve_group(const Stored *panel, const int rows, double *x, const int width)
{
  int lane = 0;
  for (; lane + 8 <= width; lane += 8)
    is_forward ? Group<n_columns, 2, Stored>::forward(panel, rows, x + lane, width)
               : Group<n_columns, 2, Stored>::backward(panel, rows, x + lane, width);
  if (lane < width)
    is_forward ? Group<n_columns, 1, Stored>::forward(panel, rows, x + lane, width)
               : Group<n_columns, 1, Stored>::backward(panel, rows, x + lane, width);
}

template <bool is_forward, typename Stored>
DEALDD_INLINE void solve(const Stored *panel, const int size, const int n_pivots, double *x,
                         const int width)
{
  const int n_groups = padded(n_pivots) / 4;
  for (int g = 0; g < n_groups; ++g) {
    const int j = 4 * (is_forward ? g : n_groups - 1 - g);
    const Stored *group = panel + panel_size(size, j);
    double *part = x + static_cast<std::size_t>(j) * width;
    const int rows = padded(size) - j;
    if (n_pivots - j >= 4)
      solve_group<is_forward, 4>(group, rows, part, width);
    else if (n_pivots - j == 3)
      solve_group<is_forward, 3>(group, rows, part, width);
    else if (n_pivots - j == 2)
      solve_group<is_forward, 2>(group, rows, part, width);
    else
      solve_group<is_forward, 1>(group, rows, part, width);
  }
}

DEALDD_INLINE void multiply(const double *panel, const int size, const double *x, double *y,
                            const int width)
{
  for (int k = 0; k < padded(size) * width; k += 4)
    store_pack(y + k, Pack{});
  for (int j = 0; j < size; j += 4) {
    const double *group = panel + panel_size(size, j);
    int at = j * width;
    for (; at + 8 <= (j + 1) * width; at += 8)
      Group<4, 2>::multiply(group, padded(size) - j, x + at, y + at, width);
    if (at < (j + 1) * width)
      Group<4, 1>::multiply(group, padded(size) - j, x + at, y + at, width);
  }
}

template <int n_rows, std::size_t n_packs>
DEALDD_INLINE void multiply_tile(const double *a, const int size, const std::size_t row_step,
                                 const int column_step, const double *x, double *y,
                                 const std::size_t width)
{
  Pack sums[n_rows][n_packs] = {};
  for (int j = 0; j < size; ++j, a += column_step, x += width)
    for (int i = 0; i < n_rows; ++i)
      for (std::size_t p = 0; p < n_packs; ++p)
        sums[i][p] += pack_at(x + 4 * p) * a[i * row_step];
  for (int i = 0; i < n_rows; ++i)
    for (std::size_t p = 0; p < n_packs; ++p)
      store_pack(y + i * width + 4 * p, sums[i][p]);
}

template <int n_rows>
DEALDD_INLINE void multiply_rows(const double *a, const int size, const int row_step,
                                 const int column_step, const double *x, double *y, const int width)
{
  int lane = 0;
  for (; width - lane >= 12 && width - lane != 16; lane += 12)
    multiply_tile<n_rows, 3>(a, size, row_step, column_step, x + lane, y + lane, width);
  for (; width - lane >= 8; lane += 8)
    multiply_tile<n_rows, 2>(a, size, row_step, column_step, x + lane, y + lane, width);
  if (lane < width)
    multiply_tile<n_rows, 1>(a, size, row_step, column_step, x + lane, y + lane, width);
}

DEALDD_INLINE void multiply_square(const double *a, const int size, const int row_step,
                                   const int column_step, const double *x, double *y,
                                   const int width)
{
  // The last rows are done together with some that are done already.
  for (int next = 0; next < size; next += size < 4 ? 1 : 4) {
    const std::size_t i = size < 4 || next + 4 <= size ? next : size - 4;
    if (size < 4)
      multiply_rows<1>(a + i * row_step, size, row_step, column_step, x, y + i * width, width);
    else
      multiply_rows<4>(a + i * row_step, size, row_step, column_step, x, y + i * width, width);
  }
}
} // namespace

const LaneKernels &portable_lane_kernels()
{
  static const LaneKernels kernels = {portable<solve<true, double>>,
                                      portable<solve<false, double>>,
                                      portable<solve<true, float>>,
                                      portable<solve<false, float>>,
                                      portable<multiply>,
                                      portable<multiply_square>};
  return kernels;
}

const LaneKernels &lane_kernels()
{
  static const LaneKernels kernels = has_avx2() ? LaneKernels{avx2<solve<true, double>>,
                                                              avx2<solve<false, double>>,
                                                              avx2<solve<true, float>>,
                                                              avx2<solve<false, float>>,
                                                              avx2<multiply>,
                                                              avx2<multiply_square>}
                                                : portable_lane_kernels();
  return kernels;
}

void solve_forward(const double *panel, const int size, const int n_pivots, const Lanes x)
{
  if (x.width == 1)
    front_kernels().forward(panel, size, n_pivots, x.data);
  else
    lane_kernels().forward(panel, size, n_pivots, x.data, x.width);
}

void solve_backward(const double *panel, const int size, const int n_pivots, const Lanes x)
{
  if (x.width == 1)
    front_kernels().backward(panel, size, n_pivots, x.data);
  else
    lane_kernels().backward(panel, size, n_pivots, x.data, x.width);
}

void solve_forward(const float *panel, const int size, const int n_pivots, const Lanes x)
{
  if (x.width == 1)
    front_kernels().forward_rounded(panel, size, n_pivots, x.data);
  else
    lane_kernels().forward_rounded(panel, size, n_pivots, x.data, x.width);
}

void solve_backward(const float *panel, const int size, const int n_pivots, const Lanes x)
{
  if (x.width == 1)
    front_kernels().backward_rounded(panel, size, n_pivots, x.data);
  else
    lane_kernels().backward_rounded(panel, size, n_pivots, x.data, x.width);
}
} // namespace dealdd::internal
