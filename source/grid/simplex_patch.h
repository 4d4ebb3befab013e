#pragma once

#include "base/collective.h"

#include <array>
#include <vector>

namespace dealdd::internal
{
/**
 * One rank's share of a conforming simplex mesh, as plain arrays.
 *
 * Every simplex and every boundary face is in the patch of exactly one rank, and every vertex has
 * one owner. Local vertex numbers run over the owned vertices first, and then over the ghosts: the
 * other corners of this rank's simplices, in any order. Global numbers run rank by rank, so an
 * owned vertex has its local number plus the count of the vertices that lower ranks own.
 */
template <int dim>
struct SimplexPatch
{
  struct BoundaryFace
  {
    /// In any order.
    std::array<int, dim> vertices;

    /// The simplex of this patch that has the face.
    int simplex;

    unsigned int id;
  };

  MPI_Comm comm = MPI_COMM_NULL;
  int n_owned = 0;

  /// The global number of each ghost.
  std::vector<GlobalIndex> ghosts;

  /// Of the owned vertices and the ghosts.
  std::vector<std::array<double, dim>> points;

  /// Of either orientation.
  std::vector<std::array<int, dim + 1>> simplices;

  std::vector<BoundaryFace> boundary_faces;
};
} // namespace dealdd::internal
