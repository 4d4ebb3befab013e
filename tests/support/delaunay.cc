#include "support/delaunay.h"

#include "base/hash.h"

#include <boost/polygon/point_data.hpp>
#include <boost/polygon/voronoi.hpp>

namespace dealdd::test
{
DelaunayMesh::DelaunayMesh(const int n)
{
  // Boost wants integers.
  constexpr int steps_per_cell = 1 << 12;
  std::vector<boost::polygon::point_data<int>> sites;
  const auto coordinate = [&](const int index, const std::uint64_t seed) {
    const double shift = index == 0 || index == n ? 0. : 0.42 * internal::noise(seed);
    return static_cast<int>((index + shift) * steps_per_cell);
  };
  for (int j = 0; j <= n; ++j)
    for (int i = 0; i <= n; ++i) {
      const std::uint64_t seed = 2 * sites.size();
      const auto site = sites.emplace_back(coordinate(i, seed), coordinate(j, seed + 1));
      points.push_back(
          {site.x() / (1. * n * steps_per_cell), site.y() / (1. * n * steps_per_cell)});
    }

  // Each Voronoi vertex is a Delaunay polygon, which is cut as a fan if it is no triangle.
  boost::polygon::voronoi_diagram<double> diagram;
  boost::polygon::construct_voronoi(sites.begin(), sites.end(), &diagram);
  const auto site_of = [](const auto *edge) {
    return static_cast<int>(edge->cell()->source_index());
  };
  for (const auto &vertex : diagram.vertices()) {
    const auto *first = vertex.incident_edge();
    for (const auto *edge = first->rot_next(); edge->rot_next() != first; edge = edge->rot_next())
      triangles.push_back({site_of(first), site_of(edge), site_of(edge->rot_next())});
  }
}
} // namespace dealdd::test
