#include "coarse/multilevel/finest_level.h"

#include "base/large_memory.h"
#include "coarse/multilevel/block_row.h"
#include "coarse/multilevel/hidden_components.h"
#include "coarse/multilevel/thinning.h"

#include <numeric>

namespace dealdd::internal
{
namespace
{
/// Round-off in the coarse matrices could make the energy of a floating part negative.
constexpr double raised = 1 + 1e-14;

/// The entries for which `test(column, value)` holds, in the arrays of @p room. There is no branch
/// on the test, which cannot be predicted.
template <typename Test>
RowView entries_where(SparseMatrix &room, const RowView &row, const Test &test)
{
  int *columns = room_after(room.pattern.items, 0, row.size + 1);
  double *values = room_after(room.values, 0, row.size + 1);
  int size = 0;
  for (int k = 0; k < row.size; ++k) {
    const int column = columns[size] = row.columns[k];
    const double value = values[size] = row.values[k];
    size += static_cast<int>(test(column, value));
  }
  return {columns, values, size};
}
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

bool FinestLevel::is_far_thinner(const NodeMatrix &matrix) const
{
  return 2 * matrix.n_entries() < global_sum<double>(problem.matrix.n_entries(), problem.comm());
}

Links FinestLevel::links(const NodeMatrix &matrix) const
{
  // The rows as given need no copy. But reading them costs more than copying a far thinner matrix.
  return shape.is_scalar() && !is_far_thinner(matrix) ? Links(problem.matrix, problem.traits)
                                                      : Links(matrix);
}

NodeMatrix FinestLevel::scalar_matrix(const double unit) const
{
  const DistributedMatrix &given = problem.matrix;
  const int n = given.n_rows();
  const char *is_constrained = problem.traits.is_constrained.data();
  const std::vector<float> bounds = bounds_for_thinning(given, problem.traits, unit);
  NodeMatrixWriter writer(shape, n, given.n_entries());
  SparseMatrix large;
  SparseMatrix kept;
  for (int i = 0; i < n; ++i) {
    RowView row = is_constrained[i] == 0 ? given.streamed_row(i) : RowView{};
    double diagonal = is_constrained[i] == 0 ? raised * problem.traits.diagonal[i] : 0.;
    // Trilinear elements on cubes have round-off where the entry is zero.
    const double negligible = 1e-15 * diagonal;
    if (!bounds.empty() && bounds[i] > 0)
      row = entries_where(large, row, [&](const int j, const double value) {
        const bool is_tiny = unit * std::abs(value) < std::min(bounds[i], bounds[j]);
        diagonal += value * static_cast<int>(is_tiny);
        return !is_tiny;
      });

    int last_column = 0;
    const auto entries_in = [&](const unsigned int first, const unsigned int size) {
      const RowView entries = entries_where(kept, row, [&](const int j, const double value) {
        last_column = std::max(last_column, j);
        return static_cast<int>(j - first < size) & static_cast<int>(is_constrained[j] == 0) &
               static_cast<int>(std::abs(value) > negligible);
      });
      for (int k = 0; k < entries.size; ++k)
        kept.values[k] *= unit;
      return Span<const int>(entries.columns, entries.size);
    };
    diagonal *= unit;
    const Span<const int> earlier = entries_in(0, i);
    writer.add_row(&diagonal, earlier, kept.values.data());
    if (last_column >= n) {
      const Span<const int> ghosts = entries_in(n, given.columns().size() - n);
      writer.add_remote_row(i, ghosts, kept.values.data());
    }
  }
  return writer.finish(given.columns(), given.exchange());
}

NodeMatrix FinestLevel::block_matrix(const double unit) const
{
  const int n = nodes.n_owned();
  NodeMatrixWriter writer(shape, n, problem.matrix.n_entries() / shape.size());
  BlockRow row(nodes.size(), shape.size() * shape.size());
  BlockList lower;
  BlockList remote;
  with_shape(shape, [&](const auto s) {
    const auto b = static_cast<unsigned int>(s.size());
    const std::ptrdiff_t area = s.size() * s.size();
    for (int node = 0; node < n; ++node) {
      for (unsigned int r = 0; r < b; ++r) {
        const int i = row_at[node * b + r];
        const RowView entries = i >= 0 ? problem.matrix.streamed_row(i) : RowView{};
        row.make_room(entries.size);
        for (int k = 0; k < entries.size; ++k) {
          const unsigned int place = place_of_row[entries.columns[k]];
          const auto other = static_cast<int>(place / b);
          if ((other <= node || other >= n) && problem.is_free(entries.columns[k]))
            row.at(other, area)[r * b + place % b] += unit * entries.values[k];
        }
      }
      typename decltype(s)::Block diagonal = {};
      lower.clear();
      remote.clear();
      row.drain(area, [&](const int other, const double *block) {
        if (other == node)
          std::copy_n(block, area, diagonal.data());
        else
          (other < n ? lower : remote).add(other, block, area);
      });
      for (unsigned int r = 0; r < b; ++r)
        diagonal[r * b + r] *= raised;
      writer.add_row(diagonal.data(), lower.columns(), lower.blocks());
      writer.add_remote_row(node, remote.columns(), remote.blocks());
    }
  });
  return writer.finish(nodes, GhostExchange(nodes));
}
} // namespace dealdd::internal
