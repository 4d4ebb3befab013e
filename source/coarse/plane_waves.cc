#include "coarse/plane_waves.h"

namespace dealdd::internal
{
std::vector<LocalWave> local_waves(const AlgebraicProblem &problem, const Span<const int> rows)
{
  const DistributedMatrix &matrix = problem.matrix;
  const RowData data(problem.data, matrix.columns(), matrix.exchange());
  const Points points = data.points();
  std::vector<LocalWave> waves;
  for (const int i : rows) {
    const RowView row = matrix.row(i);
    std::array<double, 2> sums = {0, 0};
    std::array<std::array<double, 2>, 3> moments = {};
    std::array<double, 3> scales = {};
    for (int k = 0; k < row.size; ++k) {
      const int j = row.columns[k];
      const auto part = (matrix.columns().to_global(i) + matrix.columns().to_global(j)) % 2;
      sums[part] += row.values[k];
      for (int d = 0; d < points.dimension; ++d) {
        const double term =
            row.values[k] * (points(i, d) - points(j, d)) * (points(i, d) - points(j, d));
        moments[d][part] += term;
        scales[d] += std::abs(term);
      }
    }
    // The vertex functions of quadratic simplices have no integral, and tell nothing.
    LocalWave &wave = waves.emplace_back();
    for (int d = 0; d < points.dimension; ++d)
      if (const double moment = std::hypot(moments[d][0], moments[d][1]);
          moment > 1e-6 * scales[d]) {
        wave.wave_number =
            std::max(wave.wave_number, std::sqrt(2 * std::hypot(sums[0], sums[1]) / moment));
        wave.stretching =
            std::max(wave.stretching, moment / (std::abs(moments[d][0]) + 1e-3 * moment));
      }
    wave.wave_number /= wave.stretching;
  }
  return waves;
}

double typical_wave_number(const std::vector<LocalWave> &waves, const Span<const int> rows,
                           const int dimension, const double quantile)
{
  Vector known;
  double stretching = 1;
  for (const int row : rows)
    if (waves[row].wave_number >= 0) {
      known.push_back(waves[row].wave_number);
      stretching = std::max(stretching, waves[row].stretching);
    }
  std::sort(known.begin(), known.end());
  // The waves on a face grow in number with the square.
  return known.empty() ? 0.
                       : known[static_cast<int>(quantile * (size_of(known) - 1))] *
                             std::min(stretching, dimension == 3 ? 2. : 10.);
}

DenseMatrix plane_wave_basis(const Points &points, const Span<const int> rows,
                             const double wave_number, const double error)
{
  const int n = rows.size();
  DenseMatrix basis(n, 0);
  Vector missed(n, 1.);
  // Starting in the middle keeps the basis small and symmetric.
  Box box;
  for (const int row : rows)
    box.include(points, row);
  const auto eccentricity = [&](const int row) {
    double square = 0;
    for (int d = 0; d < points.dimension; ++d)
      square += std::pow(2 * points(row, d) - box.lower[d] - box.upper[d], 2);
    return square;
  };
  int pivot = std::min_element(
                  rows.begin(), rows.end(),
                  [&](const int a, const int b) { return eccentricity(a) < eccentricity(b); }) -
              rows.begin();

  while (n > 0 && missed[pivot] > error) {
    const int j = basis.n();
    basis.resize_columns(j + 1);
    for (int i = 0; i < n; ++i) {
      const double phase = wave_number * points.distance(rows[i], rows[pivot]);
      basis(i, j) = phase > 0 ? std::sin(phase) / phase : 1.;
    }
    for (int k = 0; k < j; ++k)
      add(basis.column(j), -basis(pivot, k), basis.column(k), n);
    const double factor = 1 / std::sqrt(missed[pivot]);
    for (int i = 0; i < n; ++i) {
      basis(i, j) *= factor;
      missed[i] -= basis(i, j) * basis(i, j);
    }
    pivot = std::max_element(missed.begin(), missed.end()) - missed.begin();
  }
  return basis;
}
} // namespace dealdd::internal
