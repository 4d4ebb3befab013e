#pragma once

#include "equations/residual_distribution/steady_problem.h"
#include "lac/sources/matrix_source.h"

namespace dealdd::internal
{
/// The exact Jacobian of a problem as its caller sees it, for any kind of matrix: by the stored
/// variables, in scalar rows, and numbered as the patch that the mesh was made from.
class JacobianRows
{
public:
  /// Collective.
  JacobianRows(const SteadyProblem &problem, const Vector &state);

  int n_rows() const { return vertices.n_owned() * m; }
  GlobalIndex first_row() const { return vertices.numbering.layout().first() * m; }
  int row_length(const int row) const { return vertices.neighbors[vertex_of(row)].size() * m; }

  /// In ascending order.
  template <typename Index>
  void get_columns(const int row, std::vector<Index> &columns) const
  {
    const Graph &neighbors = vertices.neighbors;
    const int i = vertex_of(row);
    columns.clear();
    for (int k = neighbors.start[i]; k < neighbors.start[i + 1]; ++k)
      for (int c = 0; c < m; ++c)
        columns.push_back(static_cast<Index>(names[neighbors.items[sorted_items[k]]] * m + c));
  }

  /// In the order of the columns.
  void get_values(int row, Vector &values) const;

  /// Whether a user's matrix has these rows and this pattern, on all ranks. Collective.
  bool fit(MatrixSource &source) const;

private:
  int vertex_of(const int row) const
  {
    DEALDD_ASSERT_INDEX(row, n_rows());
    return vertex_of_patch[row / m];
  }

  const VertexGraph &vertices;
  const int m;
  BlockMatrix blocks;
  std::vector<int> vertex_of_patch;

  /// The global number in the patch of each vertex, ghosts included.
  std::vector<GlobalIndex> names;

  /// The items of VertexGraph::neighbors, with each list sorted by those numbers.
  std::vector<int> sorted_items;
};
} // namespace dealdd::internal
