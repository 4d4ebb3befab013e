#include "coarse/multilevel/thinning.h"

#include "base/disjoint_sets.h"
#include "base/large_memory.h"

namespace dealdd::internal
{
namespace
{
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
  if (global_sum(matrix.n_entries() - long_row * n, matrix.comm()) <= 0)
    return {};

  // As shares of the most negative entry of the row.
  constexpr double tiny = 0.04;
  constexpr double strong_share = 0.35;
  std::vector<float> bounds(matrix.columns().size(), 0.F);
  Graph strong;
  for (int i = 0; i < n; ++i) {
    const RowView row = traits.is_constrained[i] == 0 ? matrix.streamed_row(i) : RowView{};
    double least = 0;
    for (int k = 0; k < row.size; ++k)
      least = std::min(least, row.values[k]);
    int *links = room_after(strong.items, strong.start.back(), row.size + 1);
    int n_links = 0;
    double sum_of_tiny = 0;
    for (int k = 0; k < row.size; ++k) {
      links[n_links] = row.columns[k];
      n_links += row.values[k] < strong_share * least ? 1 : 0;
      sum_of_tiny += row.values[k] * static_cast<int>(std::abs(row.values[k]) < -tiny * least);
    }
    strong.start.push_back(strong.start.back() + n_links);
    // The long tail of a nonlocal operator is no detail.
    if (std::abs(sum_of_tiny) < 0.15 * traits.diagonal[i])
      bounds[i] = static_cast<float>(-tiny * least * unit);
  }

  // One test speaks for all rows that it has covered.
  std::vector<char> is_covered(bounds.size(), 0);
  std::vector<int> places(bounds.size(), -1);
  for (int i = 0; i < n; ++i)
    if (is_covered[i] == 0 && bounds[i] > 0) {
      const RowView row = matrix.row(i);
      const bool may_thin = is_tied_together(row, strong, places);
      for (const int j : Span<const int>(row.columns, row.size)) {
        is_covered[j] = 1;
        bounds[j] = may_thin ? bounds[j] : 0.F;
      }
    }
  matrix.exchange().copy_to_ghosts(bounds);
  return bounds;
}
} // namespace dealdd::internal
