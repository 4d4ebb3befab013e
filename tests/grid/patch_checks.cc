#include "grid/patch_checks.h"

#include "base/hash.h"
#include "base/messages.h"
#include "base/vertex_algebra.h"
#include "lac/sparse/layout.h"

#include <gtest/gtest.h>

using namespace dealdd::internal;

namespace
{
/// The items of all ranks.
template <typename T>
std::vector<T> gather(const std::vector<T> &items, MPI_Comm comm)
{
  Messages outgoing;
  for (int rank = 0; rank < n_ranks(comm); ++rank)
    outgoing[rank].write_array(items);
  std::vector<T> all;
  for (auto &[rank, message] : deliver(std::move(outgoing), comm))
    for (const T &item : message.template read_array<T>())
      all.push_back(item);
  return all;
}

template <int dim>
struct Side
{
  std::array<GlobalIndex, dim> face;

  /// 1 or -1 for a simplex by the side that it is on, 0 for a boundary face.
  int sign;
};

template <int dim>
double signed_volume(const std::array<Vertex, dim + 1> &x)
{
  if constexpr (dim == 2)
    return determinant(x[0], x[1], x[2]) / 2;
  else
    return determinant(x[0], x[1], x[2], x[3]) / 6;
}
} // namespace

template <int dim>
PatchSums expect_watertight(const SimplexPatch<dim> &patch)
{
  const Layout layout(patch.comm, patch.n_owned);
  const auto global = [&](const int v) {
    return v < patch.n_owned ? layout.first() + v : patch.ghosts[v - patch.n_owned];
  };
  const auto points =
      gather(decltype(patch.points)(patch.points.begin(), patch.points.begin() + patch.n_owned),
             patch.comm);
  for (int v = 0; v < size_of(patch.points); ++v)
    EXPECT_EQ(patch.points[v], points[global(v)]);
  const auto place = [&](const GlobalIndex v) { return to_vertex<dim>(points[v]); };

  PatchSums sums;
  sums.smallest_volume = std::numeric_limits<double>::infinity();
  std::vector<Side<dim>> sides;
  for (const auto &simplex : patch.simplices) {
    std::array<Vertex, dim + 1> x;
    std::uint64_t hash = 0;
    for (int i = 0; i <= dim; ++i) {
      Side<dim> &side = sides.emplace_back();
      for (int j = 0; j < dim; ++j)
        side.face[j] = global(simplex[(i + 1 + j) % (dim + 1)]);
      std::sort(side.face.begin(), side.face.end());
      std::transform(side.face.begin(), side.face.end(), x.begin(), place);
      x[dim] = place(global(simplex[i]));
      side.sign = signed_volume<dim>(x) > 0 ? 1 : -1;
      hash += scramble(std::llround(1e6 * std::sqrt(2) * height(x[dim])));
    }
    sums.fingerprint += scramble(hash);
    sums.volume += std::abs(signed_volume<dim>(x));
    sums.smallest_volume = std::min(sums.smallest_volume, std::abs(signed_volume<dim>(x)));
  }

  std::vector<std::array<double, 2>> areas;
  for (const auto &face : patch.boundary_faces) {
    Side<dim> &side = sides.emplace_back();
    const auto &simplex = patch.simplices[face.simplex];
    for (int j = 0; j < dim; ++j) {
      EXPECT_EQ(std::count(simplex.begin(), simplex.end(), face.vertices[j]), 1);
      side.face[j] = global(face.vertices[j]);
    }
    std::sort(side.face.begin(), side.face.end());
    const Vertex edge = place(side.face[1]) - place(side.face[0]);
    areas.push_back(
        {static_cast<double>(face.id),
         dim == 2 ? length(edge)
                  : length(cross(edge, place(side.face[dim - 1]) - place(side.face[0]))) / 2});
  }
  for (const auto &[id, area] : gather(areas, patch.comm))
    sums.areas[static_cast<unsigned int>(id)] += area;

  sides = gather(sides, patch.comm);
  std::sort(sides.begin(), sides.end(),
            [](const auto &a, const auto &b) { return a.face < b.face; });
  std::size_t n_leaks = sides.size() % 2;
  std::vector<bool> is_used(points.size());
  for (std::size_t i = 0; i + 1 < sides.size(); i += 2) {
    if (sides[i].face != sides[i + 1].face || sides[i].sign == sides[i + 1].sign ||
        (i > 0 && sides[i].face == sides[i - 1].face))
      ++n_leaks;
    for (const GlobalIndex v : sides[i].face)
      is_used[v] = true;
  }
  EXPECT_EQ(n_leaks, 0U);
  EXPECT_EQ(std::count(is_used.begin(), is_used.end(), false), 0);

  sums.volume = global_sum(sums.volume, patch.comm);
  sums.smallest_volume = global_min(sums.smallest_volume, patch.comm);
  sums.n_simplices = global_sum<long long>(size_of(patch.simplices), patch.comm);
  sums.fingerprint = global_sum(sums.fingerprint, patch.comm);
  return sums;
}

template PatchSums expect_watertight(const SimplexPatch<2> &);
template PatchSums expect_watertight(const SimplexPatch<3> &);
