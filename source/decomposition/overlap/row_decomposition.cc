#include "decomposition/overlap/row_decomposition.h"

namespace dealdd::internal
{
namespace
{
/// Rows of a subdomain whose factors fit the second-level cache, and whose overlap stays modest.
int preferred_rows(const int dimension)
{
  return dimension == 3 ? 1400 : 1024;
}

/// Items are points with at least one free row. Constrained rows get -1.
std::vector<int> number_items(const AlgebraicProblem &problem)
{
  const int block_size = problem.block_size;
  std::vector<int> item_of_row(problem.matrix.n_rows(), -1);
  int n_items = 0;
  for (int first = 0; first < size_of(item_of_row); first += block_size) {
    const int item = n_items;
    for (int i = first; i < first + block_size; ++i)
      if (problem.is_free(i)) {
        item_of_row[i] = item;
        n_items = item + 1;
      }
  }
  return item_of_row;
}

Graph item_graph(const DistributedMatrix &matrix, const Lists<int> &rows_of_item,
                 const std::vector<int> &item_of_row)
{
  Graph graph;
  for (int item = 0; item < rows_of_item.size(); ++item) {
    for (const int i : rows_of_item[item]) {
      const RowView row = matrix.row(i);
      for (int k = 0; k < row.size; ++k)
        if (row.columns[k] < matrix.n_rows() && item_of_row[row.columns[k]] >= 0)
          graph.items.push_back(item_of_row[row.columns[k]]);
    }
    graph.close_list();
  }
  return undirected_graph(graph, graph.size());
}

Partition partition_items(const AlgebraicProblem &problem, const std::vector<int> &item_of_row)
{
  const Lists<int> rows_of_item = group_by(item_of_row);
  const Points points = problem.points();
  std::vector<double> coordinates;
  PartitionInput input;
  input.comm = problem.comm();
  input.n_items = rows_of_item.size();
  input.are_rows = true;
  for (int item = 0; item < input.n_items; ++item) {
    const int row = rows_of_item[item][0];
    for (int axis = 0; axis < points.dimension; ++axis)
      coordinates.push_back(points(row, axis));
    if (!problem.data.subdomains.empty())
      input.given_labels.push_back(problem.data.subdomains[row]);
  }
  input.points = {points.dimension, coordinates.data()};
  input.domain = bounding_box(points, problem.matrix.n_rows(), input.comm);
  input.graph = [&] { return item_graph(problem.matrix, rows_of_item, item_of_row); };
  input.preferred_size = problem.adjustments.subdomain_growth *
                         std::max(1, preferred_rows(points.dimension) / problem.block_size);
  return make_partition(input, problem.read<PartitionSettings>());
}
} // namespace

Partition partition_rows(const AlgebraicProblem &problem)
{
  const std::vector<int> item_of_row = number_items(problem);
  Partition partition = partition_items(problem, item_of_row);
  for (auto *values : {&partition.subdomain_of, &partition.label_of}) {
    std::vector<GlobalIndex> by_row(item_of_row.size());
    for (std::size_t i = 0; i < by_row.size(); ++i)
      by_row[i] = item_of_row[i] < 0 ? -1 : (*values)[item_of_row[i]];
    *values = std::move(by_row);
  }
  return partition;
}

RowDecomposition::RowDecomposition(const AlgebraicProblem &problem, const int overlap)
  : matrix(problem), is_complex(problem.traits.is_complex)
{
  Partition partition = partition_rows(problem);
  labels = partition.owned_labels;
  n_global = partition.subdomains.global_size();
  partitioner = partition.description;

  collect_cores(partition);
  for (int layer = 0; layer < overlap; ++layer)
    add_layer();
  matrix.close();

  label_of = std::move(partition.label_of);
  label_of.resize(matrix.numbering().size());
  matrix.exchange().copy_to_ghosts(label_of);
}

std::vector<char> RowDecomposition::find_hubs() const
{
  const Layout &layout = matrix.numbering().layout();
  double n_entries = 0;
  for (int i = 0; i < layout.local_size(); ++i)
    n_entries += matrix.row(i).size;
  const double longest =
      100 + 20 * global_sum(n_entries, layout.comm()) / static_cast<double>(layout.global_size());
  std::vector<char> is_hub(matrix.numbering().size(), 0);
  for (int i = 0; i < layout.local_size(); ++i)
    is_hub[i] = matrix.is_free(i) && matrix.row(i).size > longest ? 1 : 0;
  matrix.exchange().copy_to_ghosts(is_hub);
  return is_hub;
}

std::vector<char> RowDecomposition::find_border(const bool on_both_sides) const
{
  const std::vector<char> is_hub = find_hubs();
  std::vector<char> on_border = is_hub;
  for (int s = 0; s < n_local(); ++s)
    for (const int i : core(s)) {
      const RowView row = matrix.row(i);
      for (const int j : Span<const int>(row.columns, row.size))
        if (label_of[j] >= 0 && label_of[j] != labels[s]) {
          if (is_hub[i] == 0 && is_hub[j] == 0)
            on_border[label_of[j] > labels[s] ? i : j] = 1;
          if (on_both_sides)
            on_border[i] = on_border[j] = 1;
        }
    }
  matrix.exchange().combine_copies(on_border, Greater());
  return on_border;
}

void RowDecomposition::collect_cores(const Partition &partition)
{
  const Layout &subdomains = partition.subdomains;
  std::vector<int> local_subdomain(partition.subdomain_of.size(), -1);
  Messages elsewhere;
  for (int i = 0; i < size_of(partition.subdomain_of); ++i) {
    const GlobalIndex subdomain = partition.subdomain_of[i];
    if (subdomain < 0)
      continue;
    if (subdomains.owns(subdomain))
      local_subdomain[i] = static_cast<int>(subdomain - subdomains.first());
    else {
      Message &message = elsewhere[subdomains.owner(subdomain)];
      message.write(matrix.numbering().to_global(i));
      message.write(subdomain);
    }
  }
  for (auto &[rank, message] : deliver(std::move(elsewhere), subdomains.comm()))
    while (!message.at_end()) {
      const int i = matrix.to_local(message.read<GlobalIndex>());
      local_subdomain.resize(matrix.numbering().size(), -1);
      local_subdomain[i] = static_cast<int>(message.read<GlobalIndex>() - subdomains.first());
    }
  rows = group_by(local_subdomain);
  close_layer();
}

void RowDecomposition::close_layer()
{
  for (int s = 0; s < n_local() && is_complex; ++s)
    matrix.numbering().sort(rows.items.data() + rows.start[s] +
                                (sizes_by_layer.empty() ? 0 : sizes_by_layer.back()[s]),
                            rows.items.data() + rows.start[s + 1]);
  std::vector<int> &sizes = sizes_by_layer.emplace_back(n_local());
  for (int s = 0; s < n_local(); ++s)
    sizes[s] = rows[s].size();
  matrix.fetch(rows.items);
}

void RowDecomposition::add_layer()
{
  const std::size_t n_layers = sizes_by_layer.size();
  Lists<int> grown;
  std::vector<int> member_of(matrix.numbering().size(), -1);
  for (int s = 0; s < n_local(); ++s) {
    for (const int i : rows[s]) {
      member_of[i] = s;
      grown.items.push_back(i);
    }
    for (int k = n_layers > 1 ? sizes_by_layer[n_layers - 2][s] : 0; k < rows[s].size(); ++k) {
      const RowView row = matrix.row(rows[s][k]);
      for (const int j : Span<const int>(row.columns, row.size))
        if (member_of[j] != s && matrix.is_free(j)) {
          member_of[j] = s;
          grown.items.push_back(j);
        }
    }
    grown.close_list();
  }
  rows = std::move(grown);
  close_layer();
}
} // namespace dealdd::internal
