#include "lac/frontal/multifrontal_analysis.h"

#include "lac/frontal/elimination_tree.h"
#include "lac/frontal/front_kernels.h"
#include "lac/sparse/sparse_matrix.h"

#include <array>
#include <numeric>

namespace dealdd::internal
{
namespace
{
/// Fronts in postorder, without the last one.
struct AssemblyTree
{
  Lists<int> pivots;
  std::vector<int> parent;
};

/// A small front costs more in bookkeeping than some stored zeros do.
bool is_worth_merging(const int n_pivots, const double zeros, const double entries)
{
  const double share = n_pivots <= 4 ? 0.6 : n_pivots <= 8 ? 0.3 : n_pivots <= 32 ? 0.12 : 0.05;
  return zeros <= share * entries;
}

/// For each column, the highest column of the front that eliminates it.
std::vector<int> amalgamate(const EliminationTree &tree, const Lists<int> &children)
{
  const int n = size_of(tree.parent);
  std::vector<int> top(n);
  std::iota(top.begin(), top.end(), 0);
  std::vector<int> n_pivots(n, 1);
  std::vector<double> nonzeros(tree.column_size.begin(), tree.column_size.end());
  std::vector<int> candidates;
  for (int j = 0; j < children.size(); ++j) {
    candidates.assign(children[j].begin(), children[j].end());
    std::sort(candidates.begin(), candidates.end(), [&](const int a, const int b) {
      return std::pair(tree.column_size[a], a) > std::pair(tree.column_size[b], b);
    });
    for (const int child : candidates) {
      const int merged = n_pivots[j] + n_pivots[child];
      const double entries = merged * (tree.column_size[j] + 0.5 * (merged - 1));
      if (is_worth_merging(merged, entries - nonzeros[j] - nonzeros[child], entries)) {
        top[child] = j;
        n_pivots[j] = merged;
        nonzeros[j] += nonzeros[child];
      }
    }
  }
  for (int j = n - 1; j >= 0; --j)
    top[j] = top[top[j]];
  return top;
}

AssemblyTree assembly_tree(const EliminationTree &tree)
{
  const int n = size_of(tree.parent);
  const std::vector<int> top = amalgamate(tree, group_by(tree.parent));
  const Lists<int> columns = group_by(top);
  const auto parent_of = [&](const int j) { return tree.parent[j] < 0 ? n : top[tree.parent[j]]; };

  // A subtree takes consecutive numbers, of which its root gets the last.
  std::vector<int> subtree_size(n + 1, 1);
  for (int j = 0; j < n; ++j)
    if (top[j] == j)
      subtree_size[parent_of(j)] += subtree_size[j];
  const int n_fronts = subtree_size[n] - 1;
  std::vector<int> number(n + 1, n_fronts);
  std::vector<int> unused_below(n + 1, n_fronts);
  std::vector<int> top_of_front(n_fronts);
  for (int j = n - 1; j >= 0; --j)
    if (top[j] == j) {
      number[j] = unused_below[j] = unused_below[parent_of(j)] - 1;
      unused_below[parent_of(j)] -= subtree_size[j];
      top_of_front[number[j]] = j;
    }

  AssemblyTree assembly;
  for (const int j : top_of_front) {
    for (const int column : columns[j])
      assembly.pivots.items.push_back(tree.order[column]);
    assembly.pivots.close_list();
    assembly.parent.push_back(number[parent_of(j)]);
  }
  return assembly;
}

/// Fronts at even and at odd depth live on two stacks, so that a parent is built while its
/// children lie where they were factorized.
void place_fronts(MultifrontalAnalysis &analysis, const std::vector<int> &parent)
{
  const int n_fronts = size_of(analysis.fronts);
  std::vector<int> stack(n_fronts, 0);
  for (int f = n_fronts - 2; f >= 0; --f)
    stack[f] = 1 - stack[parent[f]];

  std::array<std::size_t, 2> height = {0, 0};
  std::array<std::size_t, 2> greatest = {0, 0};
  for (int f = 0; f < n_fronts; ++f) {
    const int size = analysis.rows[f].size();
    analysis.fronts[f].workspace_offset = height[stack[f]];
    height[stack[f]] += front_stride(size) * padded(size);
    greatest[stack[f]] = std::max(greatest[stack[f]], height[stack[f]]);
    if (!analysis.children[f].empty())
      height[1 - stack[f]] = analysis.fronts[analysis.children[f][0]].workspace_offset;
  }
  for (int f = 0; f < n_fronts; ++f)
    analysis.fronts[f].workspace_offset += stack[f] * greatest[0];
  analysis.workspace_size = greatest[0] + greatest[1];
}
} // namespace

MultifrontalAnalysis::MultifrontalAnalysis(const Graph &pattern, const int n_eliminated,
                                           const int n_uses, const bool is_for_lu,
                                           const std::vector<int> &given_order)
  : n_rows(pattern.size()), n_eliminated(n_eliminated)
{
  const Graph graph = undirected_graph(pattern, n_rows);
  const EliminationTree tree = given_order.empty()
                                   ? find_elimination_tree(graph, n_eliminated, n_uses)
                                   : tree_for(graph, n_eliminated, given_order);
  flops = tree.flops;

  // The trailing rows are listed like pivots of the last front.
  AssemblyTree assembly = assembly_tree(tree);
  for (int i = n_eliminated; i < n_rows; ++i)
    assembly.pivots.items.push_back(i);
  assembly.pivots.close_list();
  const int n_fronts = assembly.pivots.size();
  children = group_by(assembly.parent);
  children.start.resize(n_fronts + 1, children.start.back());

  const std::vector<int> &order = assembly.pivots.items;
  std::vector<int> place(n_rows);
  for (int k = 0; k < n_rows; ++k)
    place[order[k]] = k;

  std::vector<int> seen_by(n_rows, -1);
  std::vector<int> place_in_front(n_rows);
  std::vector<int> later_places;
  for (int f = 0; f < n_fronts; ++f) {
    const Span<const int> own = assembly.pivots[f];
    later_places.clear();
    const auto note = [&](const int row) {
      if (place[row] >= assembly.pivots.start[f + 1] && seen_by[row] != f) {
        seen_by[row] = f;
        later_places.push_back(place[row]);
      }
    };
    for (const int child : children[f])
      std::for_each(rows[child].begin() + fronts[child].n_pivots, rows[child].end(), note);
    for (const int row : own)
      std::for_each(graph[row].begin(), graph[row].end(), note);
    std::sort(later_places.begin(), later_places.end());

    rows.items.insert(rows.items.end(), own.begin(), own.end());
    for (const int k : later_places)
      rows.items.push_back(order[k]);
    rows.close_list();
    const int size = rows[f].size();
    for (int i = 0; i < size; ++i)
      place_in_front[rows[f][i]] = i;

    places_in_parent.items.resize(places_in_parent.items.size() + later_places.size());
    places_in_parent.close_list();
    for (const int child : children[f])
      for (int i = 0; i < places_in_parent[child].size(); ++i)
        places_in_parent.items[places_in_parent.start[child] + i] =
            place_in_front[rows[child][fronts[child].n_pivots + i]];

    const int n_pivots = f + 1 < n_fronts ? own.size() : 0;
    fronts.push_back({n_pivots, factor_size, 0});
    factor_size += panel_size(size, n_pivots);
    largest_front = std::max(largest_front, size);
  }
  place_fronts(*this, assembly.parent);
  if (n_uses > 1)
    entries.emplace(*this, pattern, is_for_lu);
}

FrontEntries::FrontEntries(const MultifrontalAnalysis &analysis, const Graph &pattern,
                           const bool is_for_lu)
{
  const int n_rows = pattern.size();
  const int n_fronts = size_of(analysis.fronts);
  const auto own_rows = [&](const int f) {
    const Span<const int> rows = analysis.rows[f];
    return f + 1 < n_fronts ? Span<const int>(rows.begin(), analysis.fronts[f].n_pivots) : rows;
  };
  std::vector<int> place(n_rows);
  for (int f = 0, next = 0; f < n_fronts; ++f)
    for (const int row : own_rows(f))
      place[row] = next++;

  const auto below_diagonal = collect_lists<Entry>(is_for_lu ? n_rows : 0, [&](const auto &emit) {
    for (int row = 0; row < n_rows && is_for_lu; ++row)
      for (int k = pattern.start[row]; k < pattern.start[row + 1]; ++k)
        if (const int column = pattern.items[k]; place[column] <= place[row])
          emit(column, Entry{k, row, column});
  });

  std::vector<int> place_in_front(n_rows);
  in_rows.items.reserve((pattern.items.size() + n_rows) / 2);
  for (int f = 0; f < n_fronts; ++f) {
    for (int i = 0; i < analysis.rows[f].size(); ++i)
      place_in_front[analysis.rows[f][i]] = i;
    const Span<const int> own = own_rows(f);
    for (int j = 0; j < own.size(); ++j)
      for (int k = pattern.start[own[j]]; k < pattern.start[own[j] + 1]; ++k)
        if (place[pattern.items[k]] >= place[own[j]])
          in_rows.items.push_back({k, place_in_front[pattern.items[k]], j});
    in_rows.close_list();
    for (int j = 0; j < own.size() && is_for_lu; ++j)
      for (const Entry &entry : below_diagonal[own[j]])
        in_columns.items.push_back({entry.source, place_in_front[entry.row], j});
    in_columns.close_list();
  }
}
} // namespace dealdd::internal
