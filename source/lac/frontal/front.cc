#include "lac/frontal/front.h"

#include "lac/frontal/front_kernels.h"
#include "lac/frontal/front_workspace.h"
#include "lac/frontal/lane_kernels.h"

#include <cmath>

namespace dealdd::internal
{
namespace
{
/// L^-1, and the pivots D that make the next one U^-1.
void forward_lossless(const Planes<const double> panel, const int size, const int n_pivots,
                      const Planes<double> x)
{
  front_kernels().forward(panel.first, size, n_pivots, x.first);
  front_kernels().forward(panel.first, size, n_pivots, x.first + x.distance);
  for (int j = 0; j < n_pivots; ++j) {
    const double pivot = 1 / panel.first[panel_size(size, j - j % 4) + 5 * (j % 4)];
    x.first[j] *= pivot;
    x.first[x.distance + j] *= pivot;
  }
}

void backward_lossless(const Planes<const double> panel, const int size, const int n_pivots,
                       const Planes<double> x)
{
  front_kernels().backward(panel.first, size, n_pivots, x.first);
  front_kernels().backward(panel.first, size, n_pivots, x.first + x.distance);
}

/// Splits the parts of x for @p solve, and writes the first @p n_changed rows back.
void solve_complex(const PairedKernels::Solve solve, const Panel &panel, const int n_changed,
                   double *x, double *work)
{
  const Span<const int> rows = panel.rows;
  const std::size_t distance = padded(rows.size());
  if (rows.empty())
    return;
  store_pack(work + distance - 4, Pack{});
  store_pack(work + 2 * distance - 4, Pack{});
  for (int k = 0; k < rows.size(); ++k) {
    work[k] = x[2 * rows[k]];
    work[distance + k] = x[2 * rows[k] + 1];
  }
  solve(panel.entries, rows.size(), panel.n_pivots, {work, distance});
  for (int k = 0; k < n_changed; ++k) {
    x[2 * rows[k]] = work[k];
    x[2 * rows[k] + 1] = work[distance + k];
  }
}
} // namespace

void Front::clear() const
{
  for (int plane = 0; plane < n_planes(form); ++plane)
    clear_front(entries.first + plane * entries.distance, size);
}

void Front::find_least_pivots(double *least_pivots, const int n_pivots,
                              const double tolerance) const
{
  const double *entry = entries.first;
  for (int j = 0; j < n_pivots; ++j, entry += front_stride(size) + 1)
    least_pivots[j] = tolerance * (std::abs(*entry) +
                                   (n_parts(form) == 2 ? std::abs(entry[entries.distance]) : 0.));
}

int Front::eliminate(const int n_pivots, const double *least_pivots, const Planes<double> panel,
                     double *signs) const
{
  if (form == MatrixForm::indefinite)
    return front_kernels().eliminate_signed(entries.first, size, n_pivots, least_pivots,
                                            panel.first, signs);
  if (form == MatrixForm::symmetric)
    return front_kernels().eliminate(entries.first, size, n_pivots, least_pivots, panel.first);
  const auto kernel = form == MatrixForm::complex_symmetric ? paired_kernels().eliminate_complex
                                                            : paired_kernels().eliminate_lu;
  const std::size_t distance = form == MatrixForm::lossless ? 0 : panel.distance;
  return kernel(entries, size, n_pivots, least_pivots, greatest_multiplier, {panel.first, distance})
             ? 0
             : 1;
}

void Front::read_trailing_block(const int n_pivots, DenseMatrix &block) const
{
  if (is_real_symmetric(form))
    return internal::read_trailing_block(entries.first, size, n_pivots, block);
  const int n = size - n_pivots;
  block.reinit(n_parts(form) * n, n_parts(form) * n);
  const auto set_complex = [&](const int i, const int j, const double a, const double b) {
    block(2 * i, 2 * j) = block(2 * i + 1, 2 * j + 1) = a;
    block(2 * i + 1, 2 * j) = b;
    block(2 * i, 2 * j + 1) = -b;
  };
  // In strips of columns, whose mirror images are whole cache lines.
  constexpr int strip = 8;
  for (int left = 0; left < n; left += strip)
    for (int i = left; i < n; ++i)
      for (int j = left; j < left + strip && j <= i; ++j) {
        const double *entry = entries.first + (n_pivots + j) * front_stride(size) + n_pivots + i;
        if (form == MatrixForm::general) {
          block(j, i) = entry[entries.distance];
          block(i, j) = *entry;
        } else {
          const double imaginary = form == MatrixForm::lossless ? 0. : entry[entries.distance];
          set_complex(i, j, *entry, imaginary);
          set_complex(j, i, *entry, imaginary);
        }
      }
}

void Panel::forward(const Lanes x, double *work) const
{
  DEALDD_ASSERT(x.width == 1 || n_parts(form) == 1, "Complex factors take one vector.");
  if (n_parts(form) == 2)
    return solve_complex(form == MatrixForm::lossless ? forward_lossless
                                                      : paired_kernels().forward_complex,
                         *this, rows.size(), x.data, work);
  const Lanes local = {work, x.width};
  gather_padded(local, x, rows);
  if (rounded != nullptr)
    solve_forward(rounded, rows.size(), n_pivots, local);
  else
    solve_forward(entries.first, rows.size(), n_pivots, local);
  scatter(x, local, rows);
}

void Panel::backward(const Lanes x, double *work) const
{
  DEALDD_ASSERT(x.width == 1 || n_parts(form) == 1, "Complex factors take one vector.");
  if (n_parts(form) == 2)
    return solve_complex(form == MatrixForm::lossless ? backward_lossless
                                                      : paired_kernels().backward_complex,
                         *this, n_pivots, x.data, work);
  const Lanes local = {work, x.width};
  gather_padded(local, x, rows);
  if (rounded != nullptr)
    solve_backward(rounded, rows.size(), n_pivots, local);
  else
    solve_backward(entries.first + (form == MatrixForm::general ? entries.distance : 0),
                   rows.size(), n_pivots, local);
  scatter(x, local, {rows.begin(), n_pivots});
}
} // namespace dealdd::internal
