#pragma once

#include "equations/residual_distribution/vertex_mesh.h"

namespace dealdd::internal
{
/// A square block, stored by columns, for each vertex and edge of a mesh.
class BlockMatrix
{
public:
  BlockMatrix(const VertexGraph &vertices, int block_size);

  /// The block of an owned vertex and a neighbour.
  double *block(const int row, const int column)
  {
    return entry(vertices.neighbors.start[row] + position_in(vertices.neighbors[row], column));
  }

  /// The block of an item of VertexGraph::neighbors.
  double *entry(const int item) { return &values[item * area]; }
  const double *entry(const int item) const { return &values[item * area]; }

  void set_zero() { std::fill(values.begin(), values.end(), 0.); }

  /// Adds a multiple of a block for each owned vertex.
  void add_to_diagonal(double factor, const Vector &blocks);

  /// y = A x on the owned vertices. Collective.
  void vmult(double *y, const double *x) const;

  const VertexGraph &vertices;
  const int block_size;

private:
  std::size_t area;
  Vector values;
  mutable Vector ghosted;
};

/// y += factor B x, for a block-diagonal B with as many rows as y.
void add_block_diagonal_product(Vector &y, double factor, const Vector &blocks, const double *x,
                                int block_size);
} // namespace dealdd::internal
