#include "lac/sparse/sparse_matrix.h"

namespace dealdd::internal
{
void SparseMatrix::sort_rows()
{
  std::vector<std::pair<int, double>> entries;
  for (int i = 0; i < n_rows(); ++i) {
    if (std::is_sorted(pattern[i].begin(), pattern[i].end()))
      continue;
    entries.clear();
    for (int k = pattern.start[i]; k < pattern.start[i + 1]; ++k)
      entries.emplace_back(pattern.items[k], values[k]);
    std::sort(entries.begin(), entries.end());
    int k = pattern.start[i];
    for (const auto &[column, value] : entries) {
      pattern.items[k] = column;
      values[k++] = value;
    }
  }
}

std::vector<double> pivot_scales(const SparseMatrix &matrix)
{
  std::vector<double> scales(matrix.n_rows());
  std::vector<double> inverses(matrix.n_rows());
  for (int i = 0; i < matrix.n_rows(); ++i) {
    const double diagonal = entry_of(matrix.row(i), i);
    scales[i] = std::abs(diagonal);
    inverses[i] =
        is_diagonal_of_multiplier(diagonal, absolute_sum(matrix.row(i))) ? 0. : 1 / diagonal;
  }
  for (int i = 0; i < matrix.n_rows(); ++i)
    if (const RowView row = matrix.row(i); inverses[i] == 0)
      for (int k = 0; k < row.size; ++k)
        scales[i] += row.values[k] * row.values[k] * inverses[row.columns[k]];
  return scales;
}

Graph undirected_graph(const Graph &pattern, const int size)
{
  const Graph transposed = collect_lists<int>(size, [&](const auto &emit) {
    for (int i = 0; i < size; ++i)
      for (const int j : pattern[i])
        if (j < size)
          emit(j, i);
  });

  Graph graph;
  graph.items.reserve(transposed.items.size());
  std::vector<int> seen_by(size, -1);
  for (int i = 0; i < size; ++i) {
    seen_by[i] = i;
    for (const Graph *half : {&transposed, &pattern})
      for (const int j : (*half)[i])
        if (j < size && seen_by[j] != i) {
          seen_by[j] = i;
          graph.items.push_back(j);
        }
    graph.close_list();
  }
  return graph;
}
} // namespace dealdd::internal
