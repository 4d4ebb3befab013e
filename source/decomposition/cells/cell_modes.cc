#include "decomposition/cells/cell_modes.h"

#include "decomposition/cells/cells.h"

namespace dealdd::internal
{
namespace
{
/// Those before the widest gap among the pivots that are not zero.
int count_stiff_modes(const double *matrix, const int size)
{
  const Vector pivots = leading_pivots(matrix, size, 1e-11);
  int count = 1;
  for (int k = 2; k + 1 < size_of(pivots); ++k)
    if (pivots[k - 1] / pivots[k] > pivots[count - 1] / pivots[count])
      count = k;
  return count;
}
} // namespace

Vector leading_pivots(const double *matrix, const int size, const double least)
{
  DenseMatrix rest(size, size);
  std::copy_n(matrix, size * size, rest.column(0));
  const double scale = mean_diagonal(matrix, size);
  Vector pivots;
  while (size_of(pivots) < size) {
    int p = 0;
    for (int i = 1; i < size; ++i)
      p = rest(i, i) > rest(p, p) ? i : p;
    pivots.push_back(scale > 0 ? rest(p, p) / scale : 0.);
    if (!(pivots.back() > least))
      break;
    const Vector pivot_column(rest.column(p), rest.column(p) + size);
    for (int j = 0; j < size; ++j)
      add(rest.column(j), -pivot_column[j] / pivot_column[p], pivot_column.data(), size);
  }
  return pivots;
}

double bulk_over_shear(const RowData &data, const Span<const int> rows, const double *matrix)
{
  if (!data.is_solid())
    return 0;
  const Points points = data.points();
  const int n = rows.size();
  // Of the displacement whose component c is the coordinate `axis_of(c)`, or zero.
  const auto energy = [&](const auto axis_of) {
    Vector u(n, 0.);
    for (int i = 0; i < n; ++i)
      if (const int axis = axis_of(data.component(rows[i])); axis >= 0)
        u[i] = points(rows[i], axis) - points(rows[0], axis);
    double sum = 0;
    for (std::ptrdiff_t i = 0; i < n; ++i)
      sum += u[i] * dot(matrix + i * n, u.data(), n);
    return sum;
  };
  // They are d^2 K and mu, times the volume.
  const double dilation = energy([](const int c) { return c; });
  const double shear = energy([](const int c) { return c == 0 ? 1 : -1; });
  return shear > 0 ? dilation / (points.dimension * points.dimension * shear) : 0.;
}

Compressibility find_compressibility(const Cells &cells, const ProblemData &described)
{
  if (described.near_null_space.empty())
    return Compressibility::ordinary;
  const Layout &rows = cells.numbering.layout();
  const auto n_cells = global_sum<double>(cells.size(), rows.comm());
  const RowData data(described, cells.numbering, cells.exchange);
  const double rows_per_cell = static_cast<double>(rows.global_size()) / std::max(1., n_cells);
  const int n_samples = std::min(16, cells.size());
  double n_low = 0;
  double n_locking = 0;
  for (int k = 0; k < n_samples; ++k) {
    const auto cell = static_cast<int>(scramble(k) % cells.size());
    const double *matrix = cells.store.values.matrix(cell);
    const double ratio = bulk_over_shear(data, cells.rows[cell], matrix);
    if (ratio < 10 * incompressible_ratio)
      continue;
    const int n_conditions = count_stiff_modes(matrix, cells.rows[cell].size());
    const double weight = 1. * cells.size() / n_samples;
    n_low += weight;
    n_locking += n_conditions > 0.55 * rows_per_cell ? weight : 0.;
  }
  const auto is_common = [&](const double count) {
    return global_sum(count, rows.comm()) > n_cells / 4;
  };
  return is_common(n_locking) ? Compressibility::locking
         : is_common(n_low)   ? Compressibility::low
                              : Compressibility::ordinary;
}
} // namespace dealdd::internal
