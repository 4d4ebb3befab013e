#pragma once

#include "base/cell_values.h"
#include "base/large_memory.h"
#include "base/lists.h"

#include <dealdd/base/cell_matrices.h>

namespace dealdd::internal
{
class FaceSource;
class TraceSource;

/// What CellMatrices holds.
struct CellStore
{
  int dimension = 0;

  /// By cell, in the user's indices.
  Lists<long long> rows;
  CellValues values;

  /// `dimension` numbers a cell, and the corners of the box around all cells.
  std::vector<double> centers;
  std::vector<double> corners;

  /// False for the elements of H(div) and H(curl), whose cells share no unknown at a vertex.
  bool has_vertex_unknowns = true;

  /// Where all unknowns belong to such elements: how many a face has at least, with its edges.
  /// Else 0.
  int vector_rows_per_face = 0;

  /// Empty unless the user partitions.
  std::vector<long long> subdomains;

  /// Gone with the SubassembledMatrix, which vouches for the mesh.
  std::weak_ptr<const FaceSource> faces;

  /// That of CellMatrices::set_faces(), which wins over those.
  std::function<std::vector<CellMatrices::Face>(std::size_t)> given_faces;

  /// For an edge or face element. It is gone with the SubassembledMatrix too.
  std::weak_ptr<const TraceSource> traces;

  /// The time that filling took, which counts towards the set-up.
  double seconds = 0;
};
} // namespace dealdd::internal
