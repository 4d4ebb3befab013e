#include "decomposition/partition/cell_partition.h"

#include "decomposition/cells/cell_modes.h"
#include "decomposition/cells/cells.h"
#include "decomposition/cells/vector_elements.h"
#include "decomposition/overlap/row_decomposition.h"

namespace dealdd::internal
{
namespace
{
/// Rows of a subdomain whose dense Schur complement fits the second-level cache.
double preferred_rows(const int dimension)
{
  return dimension == 3 ? 600 : 1024;
}

/// Cells are neighbours if they share as many rows as a face has at least.
Graph dual_graph(const Cells &cells, const int n_components)
{
  const Graph cells_of_row = transpose(cells.rows, cells.numbering.size());
  const int least_shared = cells.store.vector_rows_per_face > 0 ? cells.store.vector_rows_per_face
                           : cells.store.has_vertex_unknowns
                               ? std::max(cells.dimension, 1) * n_components
                               : 1;
  Graph graph;
  std::vector<int> n_shared(cells.size(), 0);
  for (int cell = 0; cell < cells.size(); ++cell) {
    for (const int row : cells.rows[cell])
      for (const int other : cells_of_row[row])
        if (++n_shared[other] == least_shared && other != cell)
          graph.items.push_back(other);
    graph.close_list();
    for (const int row : cells.rows[cell])
      for (const int other : cells_of_row[row])
        n_shared[other] = 0;
  }
  return graph;
}

/// A cell takes the highest subdomain among its rows, as rows on a cut belong to the lower one.
std::vector<GlobalIndex> labels_from_rows(const AlgebraicProblem &problem)
{
  const Cells &cells = *problem.cells;
  std::vector<unsigned int> of_row = problem.data.subdomains;
  of_row.resize(cells.numbering.size());
  cells.exchange.copy_to_ghosts(of_row);
  std::vector<GlobalIndex> labels(cells.size(), 0);
  for (int cell = 0; cell < cells.size(); ++cell)
    for (const int row : cells.rows[cell])
      labels[cell] = std::max<GlobalIndex>(labels[cell], of_row[row]);
  return labels;
}

/// A constrained row takes the label of the nearest free row in its cells, so that the strip keeps
/// its width up to a Dirichlet boundary.
void label_constrained_rows(const AlgebraicProblem &problem, std::vector<GlobalIndex> &labels)
{
  const Cells &cells = *problem.cells;
  const RowData data(problem.data, cells.numbering, cells.exchange);
  struct Nearest
  {
    double distance = Box::far;
    GlobalIndex label = -1;
  };
  const auto nearer = [](const Nearest &a, const Nearest &b) {
    return std::pair(a.distance, a.label) < std::pair(b.distance, b.label) ? a : b;
  };
  std::vector<Nearest> nearest(labels.size());
  for (int cell = 0; cell < cells.size(); ++cell)
    for (const int row : cells.rows[cell])
      if (cells.is_constrained[row] != 0)
        for (const int other : cells.rows[cell])
          if (cells.is_constrained[other] == 0)
            nearest[row] =
                nearer(nearest[row], {data.points().distance(row, other), labels[other]});
  cells.exchange.combine_copies(nearest, nearer);
  for (std::size_t row = 0; row < labels.size(); ++row)
    labels[row] = std::max(labels[row], nearest[row].label);
}

/// Adds @p n_layers of cells around the strip. A row's reach is how many may yet start from it.
void widen(const Cells &cells, std::vector<int> reach, const int n_layers, Partition &partition)
{
  for (int layer = 0; layer < n_layers; ++layer) {
    cells.exchange.combine_copies(reach, Greater());
    std::vector<int> next(reach.size(), 0);
    for (int cell = 0; cell < cells.size(); ++cell) {
      int greatest = 0;
      for (const int row : cells.rows[cell])
        greatest = std::max(greatest, reach[row]);
      if (greatest == 0 || partition.subdomain_of[cell] < 0)
        continue;
      partition.subdomain_of[cell] = -1;
      for (const int row : cells.rows[cell])
        next[row] = cells.is_constrained[row] != 0 ? 0 : std::max(next[row], greatest - 1);
    }
    reach = std::move(next);
  }
}
} // namespace

Partition partition_cells(const AlgebraicProblem &problem)
{
  const Cells &cells = *problem.cells;
  const int n_components = count_components(problem.data, problem.comm());
  const double rows_per_cell = static_cast<double>(problem.matrix.rows().global_size()) /
                               std::max(1., global_sum<double>(cells.size(), problem.comm()));
  PartitionInput input;
  input.comm = problem.comm();
  input.n_items = cells.size();
  input.points = cells.centers();
  input.domain = cells.domain;
  input.graph = [&] { return dual_graph(cells, n_components); };
  // Where an element locks, every unknown near an edge takes a constraint, so edges have to be few.
  const bool avoids_edges = cells.dimension == 3 && solid_locks(problem);
  // With an edge or face element, over half of the rows of a subdomain are on its interface.
  const bool has_large_interfaces =
      cells.dimension == 3 && has_vector_element(problem.data, problem.comm());
  // Each new shape of a saddle point's subdomains costs a trial elimination.
  input.prefers_boxes = avoids_edges || has_large_interfaces || problem.traits.is_saddle_point;
  const double n_parts = problem.traits.is_complex ? 2 : 1;
  const double factor = avoids_edges ? 4 : has_large_interfaces ? n_parts * 2 / 3 : 1;
  input.preferred_size =
      problem.adjustments.subdomain_growth *
      std::max(8, static_cast<int>(factor * preferred_rows(cells.dimension) / rows_per_cell));
  input.given_labels = cells.store.subdomains;
  if (!on_any_rank(!input.given_labels.empty(), input.comm) &&
      on_any_rank(!problem.data.subdomains.empty(), input.comm))
    input.given_labels = labels_from_rows(problem);
  return make_partition(input, problem.read<PartitionSettings>());
}

Partition partition_with_strip(const AlgebraicProblem &problem, const int width)
{
  const Cells &cells = *problem.cells;
  Partition of_rows = partition_rows(problem);
  for (auto *by_row : {&of_rows.subdomain_of, &of_rows.label_of}) {
    by_row->resize(cells.numbering.size());
    cells.exchange.copy_to_ghosts(*by_row);
  }

  if (problem.points().dimension > 0)
    label_constrained_rows(problem, of_rows.label_of);

  Partition partition = {of_rows.subdomains, {}, {}, of_rows.owned_labels, of_rows.description};
  std::vector<int> reach(cells.numbering.size(), 0);
  for (int cell = 0; cell < cells.size(); ++cell) {
    GlobalIndex label = -1;
    GlobalIndex subdomain = -1;
    for (const int row : cells.rows[cell]) {
      label = std::max(label, of_rows.label_of[row]);
      subdomain = std::max(subdomain, of_rows.subdomain_of[row]);
    }
    const auto is_lower = [&](const int row) {
      return of_rows.label_of[row] >= 0 && of_rows.label_of[row] < label;
    };
    const bool in_strip = std::any_of(cells.rows[cell].begin(), cells.rows[cell].end(), is_lower);
    partition.label_of.push_back(label);
    partition.subdomain_of.push_back(in_strip ? -1 : subdomain);

    // An even width takes its odd layer from the lower subdomain.
    for (const int row : cells.rows[cell])
      if (in_strip && cells.is_constrained[row] == 0)
        reach[row] = std::max(reach[row], (is_lower(row) ? width : width - 1) / 2);
  }
  widen(cells, std::move(reach), width / 2, partition);
  return partition;
}
} // namespace dealdd::internal
