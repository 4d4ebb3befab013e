#include "lac/frontal/elimination_tree.h"

#include "base/libraries.h"
#include "lac/sparse/sparse_matrix.h"

#include <dealdd/base/error.h>

#if DEALDD_HAS_CAMD
#include <camd.h>
#endif
#include <metis.h>

#include <numeric>

namespace dealdd::internal
{
namespace
{
#if DEALDD_HAS_CAMD
std::vector<int> minimum_degree_order(const Graph &graph, const int n_eliminated)
{
  std::vector<int> order(graph.size());
  if (n_eliminated > 1 && !graph.items.empty()) {
    std::vector<int> stage(graph.size(), 0);
    std::fill(stage.begin() + n_eliminated, stage.end(), 1);
    if (camd_order(graph.size(), graph.start.data(), graph.items.data(), order.data(), nullptr,
                   nullptr, stage.data()) < CAMD_OK)
      throw Error("CAMD could not order a subdomain's matrix.");
    std::iota(order.begin() + n_eliminated, order.end(), n_eliminated);
  } else
    std::iota(order.begin(), order.end(), 0);
  return order;
}
#endif

std::vector<int> nested_dissection_order(const Graph &graph, const int n_eliminated)
{
  const Graph leading = undirected_graph(graph, n_eliminated);
  std::vector<idx_t> start(leading.start.begin(), leading.start.end());
  std::vector<idx_t> neighbors(leading.items.begin(), leading.items.end());
  neighbors.push_back(0); // METIS wants an array even without edges.
  std::vector<idx_t> metis_order(n_eliminated);
  std::vector<idx_t> place(n_eliminated);
  idx_t size = n_eliminated;
  if (size > 1 && METIS_NodeND(&size, start.data(), neighbors.data(), nullptr, nullptr,
                               metis_order.data(), place.data()) != METIS_OK)
    throw Error("METIS could not order a subdomain's matrix.");

  std::vector<int> order(graph.size());
  std::iota(order.begin(), order.end(), 0);
  std::copy(metis_order.begin(), metis_order.end(), order.begin());
  return order;
}

} // namespace

/// Row k of L is the union of the paths from the entries of row k of A towards the root.
EliminationTree tree_for(const Graph &graph, const int n_eliminated, std::vector<int> order)
{
  std::vector<int> place(order.size());
  for (int k = 0; k < size_of(order); ++k)
    place[order[k]] = k;

  EliminationTree tree;
  tree.parent.assign(n_eliminated, -1);
  tree.column_size.assign(n_eliminated, 1);
  std::vector<int> visited_by(n_eliminated, -1);
  for (int k = 0; k < size_of(order); ++k)
    for (const int neighbor : graph[order[k]])
      for (int j = place[neighbor]; j >= 0 && j < std::min(k, n_eliminated) && visited_by[j] != k;
           j = tree.parent[j]) {
        visited_by[j] = k;
        ++tree.column_size[j];
        if (tree.parent[j] < 0 && k < n_eliminated)
          tree.parent[j] = k;
      }

  for (const double size : tree.column_size)
    tree.flops += size * size;
  tree.order = std::move(order);
  return tree;
}

EliminationTree find_elimination_tree(const Graph &graph, const int n_eliminated,
                                      [[maybe_unused]] const int n_uses)
{
#if DEALDD_HAS_CAMD
  EliminationTree tree = tree_for(graph, n_eliminated, minimum_degree_order(graph, n_eliminated));

  // METIS takes as long for an edge as the factorization for some 10,000 flops, and saves about a
  // third of them.
  constexpr double break_even = 30000;
  if (n_eliminated > 1 && tree.flops * n_uses > break_even * size_of(graph.items)) {
    EliminationTree dissected =
        tree_for(graph, n_eliminated, nested_dissection_order(graph, n_eliminated));
    if (dissected.flops < tree.flops)
      return dissected;
  }
  return tree;
#else
  return tree_for(graph, n_eliminated, nested_dissection_order(graph, n_eliminated));
#endif
}
} // namespace dealdd::internal
