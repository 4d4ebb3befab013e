#pragma once

#include "base/vertex_algebra.h"

#include <tuple>
#include <vector>

/// Cuts of a quadrilateral or hexahedron into simplices that have its hanging vertices as corners.
namespace dealdd::internal
{
/// The vertices of a cell at the positions i + 3 j + 9 k of a lattice, and -1 where there is none.
using Lattice = std::array<int, 27>;

/// The position of a corner with deal.II's number.
constexpr int lattice_position(const unsigned int corner)
{
  return static_cast<int>(2 * (corner & 1U) + 3 * (corner & 2U) + 18 * (corner >> 2U));
}

/// The Delaunay triangles, counterclockwise; a rectangle gets its rising diagonal. False if the
/// cell has no such cut.
bool cut_quadrilateral(const Lattice &cell, const std::vector<Vertex> &points,
                       std::vector<std::array<int, 3>> &triangles);

/// What decides from which vertex a face or a cell is cut. All ranks must agree on it.
struct Precedence
{
  /// The four finer cells on a face have to follow the fan of the coarse one.
  bool is_hanging_face_center = false;

  /// A cut from here divides an angle that would leave a sliver.
  bool is_obtuse = false;

  double height = 0;
  long long global_number = 0;

  bool operator<(const Precedence &other) const
  {
    return std::tie(other.is_hanging_face_center, other.is_obtuse, height, global_number) <
           std::tie(is_hanging_face_center, is_obtuse, other.height, other.global_number);
  }
};

/**
 * Each face is a fan: from its center if that hangs, else from the first of its hanging midpoints,
 * else from its first corner. So both cells on a face cut it alike. The cell is the cone over the
 * other faces from a vertex chosen by the same rule, whose own faces are fans from it already.
 *
 * Needs a forest that is balanced across corners. The tetrahedra are positive, or the result is
 * false.
 */
bool cut_hexahedron(const Lattice &cell, const std::vector<Vertex> &points,
                    const std::vector<Precedence> &precedence,
                    std::vector<std::array<int, 4>> &tetrahedra);

/// Whether a vertex of @p cell lies on the face with deal.II's number.
bool is_on_face(const Lattice &cell, int vertex, unsigned int face);
} // namespace dealdd::internal
