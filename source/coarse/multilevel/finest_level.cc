#include "coarse/multilevel/finest_level.h"

#include "coarse/multilevel/hidden_components.h"

#include <numeric>

namespace dealdd::internal
{
namespace
{
/// Round-off in the coarse matrices could make the energy of a floating part negative.
constexpr double raised = 1 + 1e-14;
} // namespace

FinestLevel::FinestLevel(const AlgebraicProblem &problem) : problem(problem)
{
  std::vector<unsigned int> components = problem.data.components;
  shape.n_components = count_components(problem.data, problem.comm());
  if (!on_any_rank(!components.empty(), problem.comm()))
    shape.n_components = find_hidden_components(problem.matrix, problem.traits, components);
  if (shape.n_components == 1 && problem.data.near_null_space.empty())
    return;
  components.resize(problem.matrix.n_rows(), 0);
  number_nodes(components);
  choose_modes(components);
  if (shape.is_scalar())
    place_of_row = row_at = std::vector<int>();
}

/// Rows at one point form a node. If a component occurs there again, or the points are not known,
/// its k-th row goes to the k-th node.
void FinestLevel::number_nodes(const std::vector<unsigned int> &components)
{
  const int n = problem.matrix.n_rows();
  const int b = shape.n_components;
  const std::ptrdiff_t dim = b > 1 ? problem.data.dimension : 0;
  const auto is_before = [&, points = problem.data.coordinates.data()](const int i, const int j) {
    return std::lexicographical_compare(points + i * dim, points + (i + 1) * dim, points + j * dim,
                                        points + (j + 1) * dim);
  };
  std::vector<int> order(n);
  std::iota(order.begin(), order.end(), 0);
  bool is_interleaved = n % b == 0;
  for (int i = 0; i < n && is_interleaved; ++i)
    is_interleaved = static_cast<int>(components[i]) == i % b && !is_before(i, i - i % b) &&
                     !is_before(i - i % b, i);
  if (!is_interleaved)
    std::stable_sort(order.begin(), order.end(), is_before);

  std::vector<int> group_of_row(n);
  std::vector<int> next(b, 0);
  int n_groups = 0;
  for (int k = 0; k < n; ++k) {
    if (!is_interleaved && k > 0 && is_before(order[k - 1], order[k]))
      next.assign(b, n_groups);
    group_of_row[order[k]] = next[components[order[k]]]++;
    n_groups = std::max(n_groups, group_of_row[order[k]] + 1);
  }

  // The nodes keep the order of their first rows.
  nodes = LocalNumbering(Layout(problem.comm(), n_groups));
  std::vector<int> node_of_group(n_groups, -1);
  std::vector<GlobalIndex> global_places(problem.matrix.columns().size());
  for (int i = 0, n_nodes = 0; i < n; ++i) {
    int &node = node_of_group[group_of_row[i]];
    node = node < 0 ? n_nodes++ : node;
    global_places[i] = nodes.to_global(node) * b + components[i];
  }
  problem.matrix.exchange().copy_to_ghosts(global_places);
  for (const GlobalIndex place : global_places)
    place_of_row.push_back(nodes.to_local(place / b) * b + static_cast<int>(place % b));
  row_at.assign(std::size_t{1} * n_groups * b, -1);
  for (int i = 0; i < n; ++i)
    if (problem.is_free(i))
      row_at[place_of_row[i]] = i;
}

void FinestLevel::choose_modes(const std::vector<unsigned int> &components)
{
  ProblemData described;
  described.components = components;
  std::vector<Vector> candidates = near_null_vectors(described, problem.matrix.rows());

  // What the constants and the earlier modes do not span.
  const int n_constants = NullSpace(candidates, problem.comm()).dimension();
  for (const Vector &mode : problem.data.near_null_space)
    candidates.push_back(mode);
  const NullSpace span(std::move(candidates), problem.comm());
  mode_values.assign(span.vectors().begin() + n_constants, span.vectors().end());
  shape.n_modes = size_of(mode_values);
}

Vector FinestLevel::modes() const
{
  Vector values(row_at.size() * shape.n_modes, 0.);
  for (int m = 0; m < shape.n_modes; ++m)
    for (int i = 0; i < problem.matrix.n_rows(); ++i)
      values[std::size_t{1} * place_of_row[i] * shape.n_modes + m] = mode_values[m][i];
  return values;
}

NodeMatrix FinestLevel::matrix(const double unit) const
{
  return shape.is_scalar() ? scalar_matrix(unit) : block_matrix(unit);
}

NodeMatrix FinestLevel::scalar_matrix(const double unit) const
{
  const DistributedMatrix &given = problem.matrix;
  const int n = given.n_rows();
  const Vector &diagonals = problem.traits.diagonal;
  const char *is_constrained = problem.traits.is_constrained.data();
  NodeMatrixWriter writer(shape, n, given.n_entries());
  std::vector<int> columns;
  Vector values;
  for (int i = 0; i < n; ++i) {
    const RowView row = is_constrained[i] == 0 ? given.row(i) : RowView{};
    columns.resize(std::max(size_of(columns), row.size + 1));
    values.resize(columns.size());
    // Trilinear elements on cubes have round-off where the entry is zero.
    const double negligible = 1e-15 * diagonals[i];
    int size = 0;
    for (int k = 0; k < row.size; ++k) {
      const int j = row.columns[k];
      columns[size] = j;
      values[size] = unit * row.values[k];
      const bool is_stored = static_cast<unsigned int>(j - i) >= static_cast<unsigned int>(n - i);
      size += static_cast<int>(is_stored) & static_cast<int>(is_constrained[j] == 0) &
              static_cast<int>(std::abs(row.values[k]) > negligible);
    }
    const double diagonal = is_constrained[i] == 0 ? unit * raised * diagonals[i] : 0.;
    writer.add_row(&diagonal, columns.data(), values.data(), size);
  }
  return writer.finish(given.columns(), given.exchange());
}

NodeMatrix FinestLevel::block_matrix(const double unit) const
{
  const int n = nodes.n_owned();
  NodeMatrixWriter writer(shape, n, problem.matrix.n_entries() / shape.size());
  std::vector<int> position(nodes.size(), -1);
  std::vector<int> columns;
  Vector blocks;
  with_shape(shape, [&](const auto s) {
    const auto b = static_cast<unsigned int>(s.size());
    const std::size_t area = s.size() * s.size();
    for (int node = 0; node < n; ++node) {
      columns.assign(1, node);
      blocks.assign(area, 0.);
      position[node] = 0;
      for (unsigned int r = 0; r < b; ++r) {
        const int i = row_at[node * b + r];
        const RowView row = i >= 0 ? problem.matrix.row(i) : RowView{};
        for (int k = 0; k < row.size; ++k) {
          const unsigned int place = place_of_row[row.columns[k]];
          const auto other = static_cast<int>(place / b);
          if ((other > node && other < n) || !problem.is_free(row.columns[k]))
            continue;
          if (position[other] < 0) {
            position[other] = size_of(columns);
            columns.push_back(other);
            blocks.resize(blocks.size() + area, 0.);
          }
          blocks[(position[other] * b + r) * b + place % b] += unit * row.values[k];
        }
        blocks[r * b + r] *= raised;
      }
      for (const int column : columns)
        position[column] = -1;
      writer.add_row(blocks.data(), columns.data() + 1, blocks.data() + area, size_of(columns) - 1);
    }
  });
  return writer.finish(nodes, GhostExchange(nodes));
}
} // namespace dealdd::internal
