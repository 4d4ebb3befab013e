#include "solver/exact_solve_costs.h"

#include "base/cell_store.h"
#include "base/hash.h"
#include "base/memory.h"
#include "decomposition/algebraic_problem.h"
#include "decomposition/cells/cell_modes.h"

#include <cmath>

namespace dealdd::internal
{
namespace
{
/// Free rows at fixed pseudo-random places.
std::vector<int> sample_rows(const DistributedMatrix &matrix, const MatrixTraits &traits,
                             const int count)
{
  std::vector<int> rows;
  for (int k = 0; k < 4 * count && size_of(rows) < std::min(count, matrix.n_rows()); ++k)
    if (const auto i = static_cast<int>(scramble(k) % matrix.n_rows());
        traits.is_constrained[i] == 0)
      rows.push_back(i);
  return rows;
}

/// The d for which the rows within r steps of @p start grow like r^d. Boundaries lower it.
double growth_exponent(const DistributedMatrix &matrix, const int start)
{
  constexpr int most_entries = 100000;
  std::vector<char> is_reached(matrix.columns().size(), 0);
  std::vector<int> ball = {start};
  is_reached[start] = 1;
  std::vector<int> sizes = {0, 1};
  for (int n_read = 0; (n_read < most_entries || sizes.size() < 4) && sizes.size() < 100;) {
    for (int k = sizes.end()[-2]; k < sizes.back(); ++k) {
      const RowView row = ball[k] < matrix.n_rows() ? matrix.row(ball[k]) : RowView{};
      n_read += row.size;
      for (int e = 0; e < row.size; ++e)
        if (std::exchange(is_reached[row.columns[e]], 1) == 0)
          ball.push_back(row.columns[e]);
    }
    sizes.push_back(size_of(ball));
  }
  const int radius = size_of(sizes) - 2;
  const int half = radius / 2;
  return std::log(static_cast<double>(sizes[radius + 1]) / sizes[half + 1]) /
         std::log((radius + 0.25) / (half + 0.25));
}

/// Whether all neighbours of a row are neighbours of each other, as inside a cell of high degree.
/// Eliminating it then fills nothing.
bool is_inside_a_cell(const DistributedMatrix &matrix, const int i)
{
  const RowView row = matrix.row(i);
  std::vector<int> own(row.columns, row.columns + row.size);
  std::sort(own.begin(), own.end());
  return std::all_of(own.begin(), own.end(), [&](const int j) {
    if (j >= matrix.n_rows())
      return true;
    const RowView other = matrix.row(j);
    return std::count_if(other.columns, other.columns + other.size, [&](const int column) {
             return std::binary_search(own.begin(), own.end(), column);
           }) == row.size;
  });
}

/// Whether most of some cells have a mode with very little energy, as strong anisotropy gives.
bool has_soft_cells(const CellStore &cells, MPI_Comm comm)
{
  int majority = 0;
  for (int k = 0; k < std::min(16, cells.rows.size()); ++k) {
    constexpr double soft = 1e-4;
    const auto cell = static_cast<int>(scramble(k) % cells.rows.size());
    const Vector pivots = leading_pivots(cells.values.matrix(cell), cells.rows[cell].size(), soft);
    majority += !pivots.empty() && pivots.back() <= soft && pivots.back() > 1e-13 ? 1 : -1;
  }
  return global_sum(majority, comm) > 0;
}
} // namespace

ExactSolveCosts estimate_exact_solve_costs(const DistributedMatrix &matrix,
                                           const MatrixTraits &traits, const ProblemData &data)
{
  MPI_Comm comm = matrix.comm();
  const auto n_entries = global_sum<double>(matrix.n_entries(), comm);
  const double bytes_per_entry = unused_memory_of_rank(comm) * n_ranks(comm) / n_entries;
  const int dimension = global_max(
      std::max(static_cast<int>(data.dimension), data.cells ? data.cells->store().dimension : 0),
      comm);
  double exponent = dimension;
  for (const int i : sample_rows(matrix, traits, dimension == 0 ? 5 : 0))
    exponent = std::max(exponent, growth_exponent(matrix, i));
  if (global_max(exponent, comm) > 2.4)
    return {250, 30, 10, bytes_per_entry > 400, false};

  const std::vector<int> rows = sample_rows(matrix, traits, 200);
  const auto n_inside = static_cast<int>(std::count_if(
      rows.begin(), rows.end(), [&](const int i) { return is_inside_a_cell(matrix, i); }));
  const bool has_high_degree = global_sum(3 * n_inside - size_of(rows), comm) > 0;
  // In the plane, BDDC takes under a second for so few entries, and is less sensitive to
  // anisotropy.
  const bool suits_bddc =
      data.cells && (n_entries < 3e6 || has_soft_cells(data.cells->store(), comm));
  // One field with several near-null vectors, as a plate has, is of higher order than aggregates.
  const bool has_high_order = data.near_null_space.size() > 1 && count_components(data, comm) == 1;
  return {40, 10, 3, bytes_per_entry > 120, has_high_degree || has_high_order || suits_bddc};
}
} // namespace dealdd::internal
