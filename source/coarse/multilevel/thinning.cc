#include "coarse/multilevel/thinning.h"

#include "base/disjoint_sets.h"
#include "base/large_memory.h"

#include <array>

namespace dealdd::internal
{
namespace
{
double least_entry(const RowView &row)
{
  // Several minima, since one would wait for itself.
  std::array<double, 4> least = {};
  for (int k = 0; k < row.size; k += 4)
    for (int lane = 0; lane < 4; ++lane)
      least[lane] = std::min(least[lane], row.values[std::min(k + lane, row.size - 1)]);
  return *std::min_element(least.begin(), least.end());
}

/// A jump inside a cell leaves functions of low energy that rest on the cancellation of all its
/// entries. The diagonal cannot show where, but without jumps it varies little.
bool may_have_jumps(const DistributedMatrix &matrix, const MatrixTraits &traits)
{
  double least = HUGE_VAL;
  double greatest = 0;
  for (int i = 0; i < matrix.n_rows(); ++i)
    if (traits.is_constrained[i] == 0) {
      least = std::min(least, traits.diagonal[i]);
      greatest = std::max(greatest, traits.diagonal[i]);
    }
  constexpr double spread_of_an_element = 50;
  return global_max(greatest, matrix.comm()) >
         spread_of_an_element * global_min(least, matrix.comm());
}

double sum_below(const RowView &row, const double bound)
{
  double sum = 0;
  for (int k = 0; k < row.size; ++k)
    sum += std::abs(row.values[k]) < bound ? row.values[k] : 0.;
  return sum;
}

/// Whether the strong links among the owned neighbours of a row tie nearly all of them together.
/// @p places is -1 throughout, before and after.
bool is_tied_together(const RowView &row, const Graph &strong, std::vector<int> &places)
{
  const auto has_links = [&](const int j) { return j < strong.size() && !strong[j].empty(); };
  int size = 0;
  for (int k = 0; k < row.size; ++k)
    if (has_links(row.columns[k]))
      places[row.columns[k]] = size++;
  DisjointSets pieces(size);
  for (int k = 0; k < row.size; ++k)
    if (const int i = row.columns[k]; has_links(i))
      for (const int j : strong[i])
        if (places[j] >= 0)
          pieces.join(places[i], places[j]);
  std::vector<int> counts(size + 1, 0);
  for (int k = 0; k < row.size; ++k)
    if (const int place = std::exchange(places[row.columns[k]], -1); place >= 0)
      ++counts[pieces.find(place)];
  return 10 * *std::max_element(counts.begin(), counts.end()) >= 9 * size;
}
} // namespace

std::vector<float> bounds_for_thinning(const DistributedMatrix &matrix, const MatrixTraits &traits,
                                       const double unit)
{
  const int n = matrix.n_rows();
  constexpr double long_row = 80;
  if (global_sum(matrix.n_entries() - long_row * n, matrix.comm()) <= 0 ||
      may_have_jumps(matrix, traits))
    return {};

  // As shares of the most negative entry of the row.
  constexpr double tiny = 0.04;
  constexpr double strong_share = 0.35;
  std::vector<float> bounds(matrix.columns().size(), 0.F);
  Graph strong;
  for (int i = 0; i < n; ++i) {
    const RowView row = traits.is_constrained[i] == 0 ? matrix.streamed_row(i) : RowView{};
    const double least = least_entry(row);
    int *links = room_after(strong.items, strong.start.back(), row.size + 1);
    int n_links = 0;
    for (int k = 0; k < row.size; ++k) {
      links[n_links] = row.columns[k];
      n_links += row.values[k] < strong_share * least ? 1 : 0;
    }
    strong.start.push_back(strong.start.back() + n_links);
    bounds[i] = static_cast<float>(-tiny * least * unit);
  }

  // One test speaks for all rows that it has covered.
  std::vector<char> is_covered(bounds.size(), 0);
  std::vector<int> places(bounds.size(), -1);
  for (int i = 0; i < n; ++i)
    if (is_covered[i] == 0 && bounds[i] > 0) {
      const RowView row = matrix.row(i);
      // The long tail of a nonlocal operator is no detail.
      const bool may_thin =
          std::abs(sum_below(row, bounds[i] / unit)) < 0.15 * traits.diagonal[i] &&
          is_tied_together(row, strong, places);
      for (const int j : Span<const int>(row.columns, row.size)) {
        is_covered[j] = 1;
        bounds[j] = may_thin ? bounds[j] : 0.F;
      }
    }
  matrix.exchange().copy_to_ghosts(bounds);
  return bounds;
}
} // namespace dealdd::internal
