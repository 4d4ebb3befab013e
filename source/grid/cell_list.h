#pragma once

#include "base/vertex_algebra.h"

#include <algorithm>
#include <array>
#include <limits>
#include <map>
#include <string>
#include <vector>

namespace dealdd::internal
{
/// A whole mesh of one kind of cell as plain arrays, far smaller than a triangulation.
struct CellList
{
  using Vertex = internal::Vertex;

  /// The corners of a face in ascending order, filled up with `none`.
  using Face = std::array<unsigned int, 4>;
  static constexpr unsigned int none = std::numeric_limits<unsigned int>::max();

  unsigned int dimension = 0;
  unsigned int n_corners = 0;
  std::vector<Vertex> vertices;

  /// `n_corners` vertices a cell, in deal.II's order.
  std::vector<unsigned int> corners;

  /// A boundary face that is not listed has the id 0. Other entries do no harm.
  std::map<Face, unsigned int> boundary_ids;
  std::map<std::string, unsigned int> boundary_names;

  std::size_t n_cells() const { return corners.size() / n_corners; }
  bool has_simplices() const { return n_corners == dimension + 1; }
  const unsigned int *cell(const std::size_t c) const { return &corners[c * n_corners]; }

  static Face face(const std::vector<unsigned int> &face_corners)
  {
    Face key = {none, none, none, none};
    std::partial_sort_copy(face_corners.begin(), face_corners.end(), key.begin(), key.end());
    return key;
  }
};

/// Mirrors the cells whose corners run the wrong way.
void orient(CellList &mesh);

/// Throws an InputError that names the place of a simplex without a positive volume.
void check_simplices(const CellList &mesh);

/// Two triangles for a quadrilateral, six tetrahedra for a hexahedron. The result is conforming,
/// and in a grid of boxes all diagonals rise in every coordinate.
CellList cut_into_simplices(const CellList &mesh);

/// Halves every edge.
CellList refine_simplices(const CellList &mesh);

/// The part of each cell, by recursive coordinate bisection.
std::vector<unsigned int> partition_cells(const CellList &mesh, unsigned int n_parts);
} // namespace dealdd::internal
