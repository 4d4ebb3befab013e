#include "lac/matrix_source.h"

namespace dealdd::internal
{
void MatrixSource::set_graph(std::vector<int> row_start, const int *columns,
                             const std::vector<Home> &column_homes)
{
  const Layout layout(comm(), size_of(row_start) - 1);
  LocalNumbering numbering(layout);
  std::vector<int> renumbered(column_homes.size());
  views_columns = true;
  for (int j = 0; j < size_of(column_homes); ++j) {
    const auto [rank, local_row] = column_homes[j];
    renumbered[j] = rank < 0 ? -1 : numbering.to_local(layout.first_of(rank) + local_row);
    views_columns = views_columns && renumbered[j] == j;
  }

  SparseMatrix rows;
  rows.pattern.start = std::move(row_start);
  raise_on_all_ranks(comm(), [&] {
    if (views_columns)
      return;
    rows.pattern.items.resize(rows.pattern.start.back());
    for (int k = 0; k < rows.pattern.start.back(); ++k) {
      rows.pattern.items[k] = renumbered[columns[k]];
      if (rows.pattern.items[k] < 0)
        throw InputError("The matrix is not square: it has a column whose index is no row's.");
    }
  });
  view = DistributedMatrix(layout, std::move(numbering), std::move(rows));
  view.view(views_columns ? columns : nullptr, nullptr);
}

void MatrixSource::set_values(const int *columns, const double *values, const std::size_t n_entries)
{
  if (on_any_rank(n_entries != static_cast<std::size_t>(view.n_entries()), comm()))
    throw InputError("The sparsity pattern of the matrix has changed: call initialize() again.");
  view.view(views_columns ? columns : nullptr, values);
}
} // namespace dealdd::internal
