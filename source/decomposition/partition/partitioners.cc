#include "decomposition/partition/partitioners.h"

#include "base/random_state.h"

#include <metis.h>

#include <cmath>
#include <numeric>

namespace dealdd::internal
{
namespace
{
using Iterator = std::vector<int>::iterator;

std::vector<int> identity(const int size)
{
  std::vector<int> items(size);
  std::iota(items.begin(), items.end(), 0);
  return items;
}

/// Skilling, "Programming the Hilbert curve".
std::uint64_t hilbert_index(std::array<std::uint32_t, 3> x, const int dimension, const int n_bits)
{
  const std::uint32_t top = 1U << (n_bits - 1U);
  for (std::uint32_t bit = top; bit > 1; bit >>= 1U)
    for (int axis = 0; axis < dimension; ++axis)
      if ((x[axis] & bit) != 0)
        x[0] ^= bit - 1;
      else {
        const std::uint32_t differing = (x[0] ^ x[axis]) & (bit - 1);
        x[0] ^= differing;
        x[axis] ^= differing;
      }

  // The interleaved bits are the Gray code of the index.
  std::uint64_t index = 0;
  for (std::uint32_t bit = top; bit > 0; bit >>= 1U)
    for (int axis = 0; axis < dimension; ++axis)
      index = 2 * index + ((index & 1U) ^ ((x[axis] & bit) != 0 ? 1U : 0U));
  return index;
}

class BlockCutter
{
public:
  BlockCutter(const Points &points, const int n_items)
    : items(identity(n_items)), parts(n_items), points(points)
  {}

  void cut_equally(const Iterator first, const Iterator last, const int n_parts)
  {
    if (n_parts == 1 || last - first <= 1)
      return make_part(first, last);
    // An odd factor is cut off at once, so that 9 becomes 3 x 3.
    const int n_slabs = n_parts % 2 == 0 ? 2 : n_parts % 3 == 0 ? 3 : n_parts % 5 == 0 ? 5 : 2;
    const int axis = box_around(first, last).longest_axis();
    auto begin = first;
    for (int slab = 1; slab <= n_slabs; ++slab) {
      const int parts_so_far = static_cast<int>(1LL * n_parts * slab / n_slabs);
      const auto end = first + (last - first) * parts_so_far / n_parts;
      select(begin, end, last, axis);
      cut_equally(begin, end,
                  parts_so_far - static_cast<int>(1LL * n_parts * (slab - 1) / n_slabs));
      begin = end;
    }
  }

  /// Patches that differ by a layer of cells are cut alike, since cuts that end on a neighbour's
  /// face would multiply the edges and vertices. So it goes by the @p expected size, and by rough
  /// extents.
  void cut_patches(const Iterator first, const Iterator last, const Box &domain,
                   const int largest_size, double expected)
  {
    constexpr double leeway = 1.33;
    const auto size = static_cast<double>(last - first);
    expected = std::clamp(expected, size / leeway, size * leeway);
    if (expected <= largest_size || size < 2)
      return make_part(first, last);
    const Box box = box_around(first, last);
    int axis = 0;
    while (box.extent(axis) < 0.63 * box.extent(box.longest_axis()))
      ++axis;
    const double cut = simplest_cut(box, domain, axis) + 1e-9 * box.extent(axis);
    auto middle = std::partition(first, last, [&](const int i) { return points(i, axis) <= cut; });
    if (middle == first || middle == last) {
      middle = first + (last - first) / 2;
      select(first, middle, last, axis);
    }
    cut_patches(first, middle, domain, largest_size, expected / 2);
    cut_patches(middle, last, domain, largest_size, expected / 2);
  }

  std::vector<int> items;
  std::vector<int> parts;

private:
  /// The fraction k / 2^l of the domain with the least l that lies well inside the box.
  static double simplest_cut(const Box &box, const Box &domain, const int axis)
  {
    const double center = box.lower[axis] + box.extent(axis) / 2;
    double step = domain.extent(axis);
    for (int level = 0; level < 50 && step > 0; ++level, step /= 2) {
      const double cut =
          domain.lower[axis] + step * std::round((center - domain.lower[axis]) / step);
      if (std::abs(cut - center) <= 0.2 * box.extent(axis))
        return cut;
    }
    return center;
  }

  Box box_around(const Iterator first, const Iterator last) const
  {
    Box box;
    std::for_each(first, last, [&](const int i) { box.include(points, i); });
    return box;
  }

  /// Moves the items that are lowest along the axis to [first, middle).
  void select(const Iterator first, const Iterator middle, const Iterator last, const int axis)
  {
    const double resolution = 1e-9 * box_around(first, last).extent(axis);
    const auto key = [&](const int i) {
      const int d = points.dimension;
      return std::array<double, 3>{resolution > 0 ? std::round(points(i, axis) / resolution) : 0.,
                                   points(i, (axis + 1) % d), points(i, (axis + 2) % d)};
    };
    std::nth_element(first, middle, last,
                     [&](const int i, const int j) { return key(i) < key(j); });
  }

  void make_part(const Iterator first, const Iterator last)
  {
    std::for_each(first, last, [&](const int i) { parts[i] = n_parts_made; });
    n_parts_made += first != last ? 1 : 0;
  }

  Points points;
  int n_parts_made = 0;
};
} // namespace

std::vector<int> partition_by_metis(const Graph &graph, const int n_parts)
{
  if (n_parts <= 1 || n_parts >= graph.size() || graph.items.empty())
    return partition_along_curve({}, graph.size(), {}, n_parts);

  std::vector<idx_t> start(graph.start.begin(), graph.start.end());
  std::vector<idx_t> neighbors(graph.items.begin(), graph.items.end());
  std::vector<idx_t> parts(graph.size());
  idx_t n_vertices = graph.size();
  idx_t n_constraints = 1;
  idx_t wanted = n_parts;
  idx_t cut = 0;
  // K-way partitioning leaves parts empty when they are tiny.
  const bool is_kway = n_parts > 8 && graph.size() / n_parts >= 50;
  const auto partition = is_kway ? METIS_PartGraphKway : METIS_PartGraphRecursive;
  const PrivateRandomState random_state;
  if (partition(&n_vertices, &n_constraints, start.data(), neighbors.data(), nullptr, nullptr,
                nullptr, &wanted, nullptr, nullptr, nullptr, &cut, parts.data()) != METIS_OK)
    throw Error("METIS could not cut " + std::to_string(n_parts) + " parts.");
  return {parts.begin(), parts.end()};
}

std::vector<int> partition_along_curve(const Points &points, const int n_items, const Box &domain,
                                       const int n_parts)
{
  constexpr int n_bits = 20;
  constexpr double n_steps = 1U << n_bits;
  std::vector<std::pair<std::uint64_t, int>> order;
  const double width = domain.extent(domain.longest_axis());
  for (int i = 0; i < n_items; ++i) {
    std::array<std::uint32_t, 3> position = {0, 0, 0};
    for (int axis = 0; axis < points.dimension && width > 0; ++axis)
      position[axis] = static_cast<std::uint32_t>(std::clamp(
          (points(i, axis) - domain.lower[axis]) / width * n_steps - 0.5, 0., n_steps - 1));
    order.emplace_back(hilbert_index(position, points.dimension, n_bits), i);
  }
  std::sort(order.begin(), order.end());

  std::vector<int> parts(n_items);
  for (int k = 0; k < n_items; ++k)
    parts[order[k].second] = static_cast<int>(1LL * k * std::min(n_parts, n_items) / n_items);
  return parts;
}

std::vector<int> partition_into_equal_blocks(const Points &points, const int n_items,
                                             const int n_parts)
{
  BlockCutter cutter(points, n_items);
  cutter.cut_equally(cutter.items.begin(), cutter.items.end(), std::min(n_parts, n_items));
  return std::move(cutter.parts);
}

std::vector<int> partition_into_patches(const Points &points, const int n_items, const Box &domain,
                                        const int largest_size)
{
  BlockCutter cutter(points, n_items);
  cutter.cut_patches(cutter.items.begin(), cutter.items.end(), domain, largest_size, n_items);
  return std::move(cutter.parts);
}
} // namespace dealdd::internal
