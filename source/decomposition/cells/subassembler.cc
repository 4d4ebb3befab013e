#include "decomposition/cells/subassembler.h"

namespace dealdd::internal
{
Subassembler::Targets::Targets(const Graph &cell_rows, const int n_rows)
{
  // Each row of a cell matrix, by the row that it is added to.
  struct CellRow
  {
    int cell;
    int first_entry;
  };
  int n_entries = 0;
  const auto rows = collect_lists<CellRow>(n_rows, [&](const auto &emit) {
    n_entries = 0;
    for (int cell = 0; cell < cell_rows.size(); ++cell)
      for (const int row : cell_rows[cell]) {
        if (row >= 0)
          emit(row, CellRow{cell, n_entries});
        n_entries += cell_rows[cell].size();
      }
  });

  places.assign(n_entries, -1);
  std::vector<int> place(n_rows, -1);
  for (int row = 0; row < n_rows; ++row) {
    for (auto [cell, entry] : rows[row])
      for (const int column : cell_rows[cell]) {
        if (column >= 0 && place[column] < pattern.start.back()) {
          place[column] = size_of(pattern.items);
          pattern.items.push_back(column);
        }
        places[entry++] = column >= 0 ? place[column] : -1;
      }
    pattern.close_list();
  }
  std::replace(places.begin(), places.end(), -1, size_of(pattern.items));
}

void Subassembler::add_subdomain(const Span<const int> cells, const Span<const int> rows)
{
  position.resize(source.numbering.size(), -1);
  for (int i = 0; i < rows.size(); ++i)
    position[rows[i]] = i;
  Graph cell_rows;
  for (const int cell : cells) {
    for (const int row : source.rows(cell))
      cell_rows.items.push_back(position[row]);
    cell_rows.close_list();
  }
  for (const int row : rows)
    position[row] = -1;

  auto &entry = cache.find(cell_rows, rows.size());
  if (!entry.analysis)
    entry.analysis = std::make_shared<Plan>(Plan{std::move(cell_rows), rows.size(), std::nullopt});
  constexpr int frequent = 3;
  if (entry.n_uses == frequent)
    entry.analysis->targets.emplace(entry.analysis->cell_rows, rows.size());
  plans.push_back(entry.analysis);
  cells_of.add_list(cells);
}

SparseMatrix &Subassembler::assemble(const int subdomain, const Weights weights) const
{
  DEALDD_ASSERT_INDEX(subdomain, plans.size());
  const Plan &plan = *plans[subdomain];
  if (!plan.targets && std::exchange(latest_plan, &plan) != &plan)
    latest_targets.emplace(plan.cell_rows, plan.n_rows);
  const Targets &targets = plan.targets ? *plan.targets : latest_targets.value();
  matrix.pattern = targets.pattern;
  matrix.values.assign(targets.pattern.items.size() + 1, 0.);
  const int *target = targets.places.data();
  const Span<const int> cells = cells_of[subdomain];
  for (int c = 0; c < cells.size(); ++c) {
    // The cells of an unstructured mesh lie anywhere in memory.
    source.prefetch(cells[std::min(c + 8, cells.size() - 1)]);
    const int cell = cells[c];
    const int size = source.rows(cell).size();
    const double *values = source.matrix(cell);
    const double scale = weights == Weights::normalized ? mean_diagonal(values, size) : 1.;
    const double factor = scale > 0 ? 1 / scale : 0.;
    for (int k = 0; k < size * size; ++k)
      matrix.values[*target++] += factor * values[k];
  }
  matrix.values.pop_back();
  return matrix;
}

std::vector<double> Subassembler::coefficients(const int subdomain) const
{
  const Plan &plan = *plans[subdomain];
  std::vector<double> greatest(plan.n_rows, 0.);
  for (int k = 0; k < plan.cell_rows.size(); ++k) {
    const double coefficient = source.coefficient(cells_of[subdomain][k]);
    for (const int row : plan.cell_rows[k])
      if (row >= 0)
        greatest[row] = std::max(greatest[row], coefficient);
  }
  return greatest;
}
} // namespace dealdd::internal
