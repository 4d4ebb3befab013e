#include "lac/sources/cell_sum_source.h"

namespace dealdd::internal
{
namespace
{
InputError other_cells_error()
{
  return InputError(
      "The cell matrices couple other unknowns than before: call initialize() again.");
}
} // namespace

CellSumSource::CellSumSource(MPI_Comm original, CellMatrices cells_,
                             std::vector<GlobalIndex> row_names, std::vector<char> is_constrained_,
                             std::function<void()> check_)
  : ListedSource(original, std::move(row_names)), cells(std::move(cells_)),
    check(std::move(check_)), numbering(Layout(comm(), size_of(names))),
    is_constrained(std::move(is_constrained_)), column_names(names)
{
  DEALDD_ASSERT_SIZE(is_constrained.size(), names.size());
  const Terms terms = gather_terms();
  is_constrained.resize(numbering.size());
  GhostExchange(numbering).copy_to_ghosts(is_constrained);
  raise_on_all_ranks(comm(), [&] { make_pattern(terms.rows); });
  set_graph(pattern.start, pattern.items.data(), std::exchange(column_names, {}));
  sum(terms);
}

CellSumSource::Terms CellSumSource::gather_terms()
{
  raise_on_all_ranks(comm(), check);
  const CellStore &store = cells.store();
  const auto to_local = [&](const std::vector<GlobalIndex> &indices) {
    std::vector<int> rows = locate(indices, numbering);
    if (on_any_rank(std::count(rows.begin(), rows.end(), -1) > 0, comm()))
      throw InputError("A cell matrix has an unknown that is no row of the system. After a change "
                       "of the mesh, call initialize() again. For a block, give select_block() "
                       "its first index.");
    if (is_fresh) {
      column_names.resize(numbering.size());
      for (std::size_t k = 0; k < rows.size(); ++k)
        column_names[rows[k]] = indices[k];
    }
    return rows;
  };
  Terms terms;
  terms.rows = {store.rows.start, to_local(store.rows.items)};

  Messages outgoing;
  std::vector<int> owners;
  for (int cell = 0; cell < store.rows.size(); ++cell) {
    owners.clear();
    for (const int row : terms.rows[cell])
      if (row >= numbering.n_owned())
        owners.push_back(numbering.layout().owner(numbering.to_global(row)));
    sort_unique(owners);
    const int size = terms.rows[cell].size();
    for (const int rank : owners) {
      outgoing[rank].write_array(store.rows[cell]);
      outgoing[rank].write_array(Span<const double>(store.values.matrix(cell), size * size));
    }
  }
  Lists<GlobalIndex> foreign;
  for (auto &[rank, message] : deliver(std::move(outgoing), comm()))
    while (!message.at_end()) {
      foreign.add_list(message.read_array<GlobalIndex>());
      terms.foreign_values.add_list(message.read_array<double>());
    }
  const Graph foreign_rows = {foreign.start, to_local(foreign.items)};
  for (int cell = 0; cell < foreign_rows.size(); ++cell)
    terms.rows.add_list(foreign_rows[cell]);
  return terms;
}

/// The entries are counted first, since a growing array would take up to three times the memory.
void CellSumSource::make_pattern(const Graph &cell_rows)
{
  const Graph cells_of_row = transpose(cell_rows, numbering.size());
  std::vector<int> last_row;
  const auto for_each_column = [&](const int row, const auto &visit) {
    visit(row);
    last_row[row] = row;
    if (is_constrained[row] != 0)
      return;
    for (const int cell : cells_of_row[row])
      for (const int column : cell_rows[cell])
        if (is_constrained[column] == 0 && std::exchange(last_row[column], row) != row)
          visit(column);
  };

  std::size_t n_entries = 0;
  last_row.assign(numbering.size(), -1);
  for (int row = 0; row < numbering.n_owned(); ++row)
    for_each_column(row, [&](int /*column*/) { ++n_entries; });
  if (n_entries > static_cast<std::size_t>(std::numeric_limits<int>::max()))
    throw InputError("A rank can hold fewer than 2^31 entries of the matrix.");

  reserve_large(pattern.items, n_entries);
  reserve_large(values, n_entries);
  last_row.assign(numbering.size(), -1);
  for (int row = 0; row < numbering.n_owned(); ++row) {
    for_each_column(row, [&](const int column) { pattern.items.push_back(column); });
    std::sort(pattern.items.begin() + pattern.start.back(), pattern.items.end());
    pattern.close_list();
  }
}

void CellSumSource::add_cell(const Span<const int> rows, const double *cell_matrix,
                             std::vector<int> &order)
{
  order.clear();
  for (int i = 0; i < rows.size(); ++i)
    if (is_constrained[rows[i]] == 0)
      order.push_back(i);
  std::sort(order.begin(), order.end(),
            [&](const int i, const int j) { return rows[i] < rows[j]; });
  for (const int i : order) {
    if (rows[i] >= numbering.n_owned())
      break;
    int place = pattern.start[rows[i]];
    const int last = pattern.start[rows[i] + 1] - 1;
    for (const int j : order) {
      while (place < last && pattern.items[place] < rows[j])
        ++place;
      if (pattern.items[place] != rows[j])
        throw other_cells_error();
      values[place] += cell_matrix[i * rows.size() + j];
    }
  }
}

void CellSumSource::sum(const Terms &terms)
{
  raise_on_all_ranks(comm(), [&] {
    if (numbering.size() != size_of(is_constrained))
      throw other_cells_error();
    values.assign(pattern.items.size(), 0.);
    const CellStore &store = cells.store();
    const int n_own = store.rows.size();
    std::vector<int> order;
    for (int cell = 0; cell < terms.rows.size(); ++cell)
      add_cell(terms.rows[cell],
               cell < n_own ? store.values.matrix(cell)
                            : terms.foreign_values[cell - n_own].begin(),
               order);
    for (int row = 0; row < numbering.n_owned(); ++row)
      if (is_constrained[row] != 0)
        values[pattern.start[row]] = 1;
  });
}

void CellSumSource::read_values()
{
  if (!std::exchange(is_fresh, false))
    sum(gather_terms());
  set_values(pattern.items.data(), values.data(), values.size());
}
} // namespace dealdd::internal
