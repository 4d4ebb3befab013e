#include "coarse/multilevel/aggregates.h"

#include "base/hash.h"
#include "base/large_memory.h"

#include <numeric>

namespace dealdd::internal
{
namespace
{
/// Whether consecutive nodes mostly have no neighbour in common, as a mesh generator leaves them.
bool are_scattered(const Links &links, const int n)
{
  int majority = 0;
  for (int sample = 0; sample < 64 && n > 1; ++sample) {
    const auto i = static_cast<int>(scramble(sample) % (n - 1));
    const RowView row = links.of(i);
    const RowView next = links.of(i + 1);
    const int *end = row.columns + row.size;
    if (row.size > 1 && next.size > 1)
      majority +=
          std::find_first_of(row.columns, end, next.columns, next.columns + next.size) == end ? 1
                                                                                              : -1;
  }
  return majority > 0;
}

/// The order in which nodes may become roots. Breadth first, scattered nodes still give compact
/// aggregates, and a next level in which neighbours lie close in memory.
std::vector<int> order_of_roots(const Links &links, const int n)
{
  std::vector<int> order(n + 1);
  if (!are_scattered(links, n))
    std::iota(order.begin(), order.end(), 0);
  else {
    std::vector<char> is_reached(n + 1, 0);
    is_reached[n] = 1;
    for (int head = 0, size = 0, seed = 0; head < n; ++head) {
      for (; head == size; ++seed)
        if (std::exchange(is_reached[seed], 1) == 0)
          order[size++] = seed;
      __builtin_prefetch(links.of(order[std::min(head + 8, size - 1)]).columns);
      const RowView row = links.of(order[head]);
      for (int k = 0; k < row.size; ++k) {
        order[size] = row.columns[k];
        size += 1 - std::exchange(is_reached[std::min(row.columns[k], n)], 1);
      }
    }
  }
  order.pop_back();
  return order;
}

/// The passes of Vanek, Mandel and Brezina, "Algebraic multigrid by smoothed aggregation for second
/// and fourth order elliptic problems". Nodes may join the aggregates of other ranks.
class Aggregator
{
public:
  Aggregator(const NodeMatrix &matrix, const Links &links)
    : matrix(matrix), links(links), n(matrix.n_nodes()), rank(this_rank(matrix.comm())),
      labels(large_vector<Label>(matrix.nodes.size()))
  {
    for (int i = 0; i < n; ++i)
      if (links.is_pinned(i))
        labels[i].index = left_out;
  }

  Aggregates run()
  {
    for (const int i : order_of_roots(links, n))
      if (is_free(i) && has_room(i))
        make_root(i);
    join_neighbours();

    matrix.exchange.copy_to_ghosts(labels);
    for (int i = 0; i < n; ++i)
      if (is_free(i) && !has_leader(i))
        make_root(i);
    join_neighbours();

    for (int i = 0; i < n; ++i)
      if (is_free(i))
        make_root(i);
    matrix.exchange.copy_to_ghosts(labels);
    return numbered();
  }

private:
  static constexpr int undecided = -1;
  static constexpr int left_out = -2;

  struct Label
  {
    int rank = 0;
    int index = undecided;
  };

  bool is_free(const int i) const { return labels[i].index == undecided; }
  bool is_taken(const int i) const { return labels[i].index >= 0; }

  /// Whether `test(j, value)` holds for a node j that @p i follows.
  template <typename Test>
  bool follows_any(const int i, const Test &test) const
  {
    const RowView row = links.of(i);
    for (int k = 0; k < row.size; ++k)
      if (links.follows(i, row.values[k]) && test(row.columns[k], row.values[k]))
        return true;
    return false;
  }

  bool would_join(const int j, const double value) const
  {
    return j < n && is_free(j) && links.follows(j, value);
  }

  bool has_room(const int i) const
  {
    return !follows_any(i, [&](const int j, double /*value*/) { return is_taken(j); }) &&
           follows_any(i, [&](const int j, const double value) { return would_join(j, value); });
  }

  /// Whether it follows a node that has an aggregate, or will have one before it.
  bool has_leader(const int i) const
  {
    const auto turn = [&](const int j) {
      return std::pair(links.limit(j), matrix.nodes.to_global(j));
    };
    return follows_any(i, [&](const int j, double /*value*/) {
      return is_taken(j) || (is_free(j) && turn(j) < turn(i));
    });
  }

  void make_root(const int i)
  {
    labels[i] = {rank, n_roots++};
    const RowView row = links.of(i);
    for (int k = 0; k < row.size; ++k)
      if (links.follows(i, row.values[k]) && would_join(row.columns[k], row.values[k]))
        labels[row.columns[k]] = labels[i];
  }

  /// All at once, so that no chains form.
  void join_neighbours()
  {
    matrix.exchange.copy_to_ghosts(labels);
    std::vector<std::pair<int, int>> joins;
    for (int i = 0; i < n; ++i) {
      if (!is_free(i))
        continue;
      const RowView row = links.streamed(i);
      int leader = -1;
      double best = links.limit(i);
      for (int k = 0; k < row.size; ++k)
        if (row.values[k] < best && is_taken(row.columns[k])) {
          best = row.values[k];
          leader = row.columns[k];
        }
      if (leader >= 0)
        joins.emplace_back(i, leader);
    }
    for (const auto &[i, leader] : joins)
      labels[i] = labels[leader];
  }

  Aggregates numbered() const
  {
    // With fewer nodes, a rank spends more on messages than on arithmetic.
    constexpr GlobalIndex least_share = 200;
    MPI_Comm comm = matrix.comm();
    const Layout made(comm, n_roots);
    const int size = n_ranks(comm);
    int group = 1;
    while (group < size && made.global_size() * group < least_share * size)
      group *= 2;
    const GlobalIndex n_owned =
        rank % group == 0 ? made.first_of(std::min(rank + group, size)) - made.first() : 0;

    Aggregates aggregates = {LocalNumbering(Layout(comm, static_cast<int>(n_owned))),
                             large_vector<int>(labels.size(), -1)};
    for (int i = 0; i < size_of(labels); ++i)
      if (is_taken(i))
        aggregates.of_node[i] =
            aggregates.numbering.to_local(made.first_of(labels[i].rank) + labels[i].index);
    return aggregates;
  }

  const NodeMatrix &matrix;
  const Links &links;
  int n;
  int rank;
  std::vector<Label> labels;
  int n_roots = 0;
};
} // namespace

Aggregates find_aggregates(const NodeMatrix &matrix, const Links &links)
{
  return Aggregator(matrix, links).run();
}
} // namespace dealdd::internal
