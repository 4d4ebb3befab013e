#pragma once

#include <array>
#include <vector>

namespace dealdd::test
{
/// An unstructured mesh of the unit square: the Delaunay triangulation of the points of a grid,
/// each moved at random by up to nearly half a cell.
struct DelaunayMesh
{
  explicit DelaunayMesh(int n_cells_per_side);

  /// In the order of the grid, with x running fastest.
  std::vector<std::array<double, 2>> points;

  /// Counterclockwise.
  std::vector<std::array<int, 3>> triangles;
};
} // namespace dealdd::test
