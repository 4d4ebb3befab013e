#pragma once

#include "base/lists.h"

namespace dealdd::internal
{
/// The elimination tree of the leading unknowns of a symmetric matrix, in a fill-reducing order.
struct EliminationTree
{
  /// The row at each place. The trailing rows, which are not eliminated, keep theirs.
  std::vector<int> order;

  /// By place, for the eliminated rows: the parent or -1, and the entries of that column of L.
  std::vector<int> parent;
  std::vector<int> column_size;

  /// The sum of the squares of the column sizes.
  double flops = 0;
};

/// For a given @p order.
EliminationTree tree_for(const Graph &graph, int n_eliminated, std::vector<int> order);

/**
 * Orders by constrained minimum degree, and also by nested dissection where the work that may be
 * saved, over @p n_uses factorizations, is worth the call to METIS. @p graph is undirected.
 */
EliminationTree find_elimination_tree(const Graph &graph, int n_eliminated, int n_uses);
} // namespace dealdd::internal
