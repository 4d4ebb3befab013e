#include "equations/residual_distribution/jacobian_rows.h"

#include <numeric>

namespace dealdd::internal
{
namespace
{
/// The chain rule: multiplies each block by the derivative at the vertex of its column.
void multiply_columns(BlockMatrix &matrix, const Vector &derivatives)
{
  const int m = matrix.block_size;
  const std::vector<int> &columns = matrix.vertices.neighbors.items;
  DEALDD_ASSERT_SIZE(derivatives.size(), matrix.vertices.numbering.size() * m * m);
  Vector original;
  for (int item = 0; item < size_of(columns); ++item) {
    double *block = matrix.entry(item);
    const double *factor = &derivatives[static_cast<std::size_t>(columns[item]) * m * m];
    original.assign(block, block + m * m);
    std::fill_n(block, m * m, 0.);
    for (int c = 0; c < m; ++c)
      for (int k = 0; k < m; ++k)
        add(block + c * m, factor[c * m + k], &original[k * m], m);
  }
}
} // namespace

JacobianRows::JacobianRows(const SteadyProblem &problem, const Vector &state)
  : vertices(problem.vertices()), m(problem.n_components()), blocks(vertices, m),
    vertex_of_patch(vertices.n_owned()), names(vertices.numbering.size()),
    sorted_items(vertices.neighbors.items.size())
{
  problem.jacobian(blocks, state, Stage::final, Differentiation::automatic);
  if (const Vector derivatives = problem.derivatives_by_stored(state); !derivatives.empty())
    multiply_columns(blocks, derivatives);

  for (int i = 0; i < vertices.n_owned(); ++i) {
    vertex_of_patch[vertices.patch_vertex[i]] = i;
    names[i] = vertices.numbering.layout().first() + vertices.patch_vertex[i];
  }
  GhostExchange(vertices.numbering).copy_to_ghosts(names);

  const Graph &neighbors = vertices.neighbors;
  std::iota(sorted_items.begin(), sorted_items.end(), 0);
  for (int i = 0; i < vertices.n_owned(); ++i)
    std::sort(sorted_items.begin() + neighbors.start[i],
              sorted_items.begin() + neighbors.start[i + 1], [&](const int a, const int b) {
                return names[neighbors.items[a]] < names[neighbors.items[b]];
              });
}

bool JacobianRows::fit(MatrixSource &source) const
{
  source.read_values();
  const DistributedMatrix &matrix = source.matrix();
  bool is_same = matrix.n_rows() == n_rows();
  std::vector<GlobalIndex> wanted;
  std::vector<GlobalIndex> present;
  for (int row = 0; is_same && row < n_rows(); ++row) {
    present.clear();
    const RowView entries = matrix.row(row);
    for (int k = 0; k < entries.size; ++k)
      present.push_back(matrix.columns().to_global(entries.columns[k]));
    std::sort(present.begin(), present.end());
    get_columns(row, wanted);
    is_same = source.row_name(row) == first_row() + row && present == wanted;
  }
  return !on_any_rank(!is_same, matrix.comm());
}

void JacobianRows::get_values(const int row, Vector &values) const
{
  const Graph &neighbors = vertices.neighbors;
  const int i = vertex_of(row);
  values.clear();
  for (int k = neighbors.start[i]; k < neighbors.start[i + 1]; ++k)
    for (int c = 0; c < m; ++c)
      values.push_back(blocks.entry(sorted_items[k])[c * m + row % m]);
}
} // namespace dealdd::internal
