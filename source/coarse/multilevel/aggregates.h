#pragma once

#include "coarse/multilevel/links.h"

namespace dealdd::internal
{
/// Small groups of nodes, each of which becomes one node of the next level.
struct Aggregates
{
  /// Where few are left, some ranks own those of their neighbours too.
  LocalNumbering numbering;

  /// By owned node and ghost: a local number, or -1.
  std::vector<int> of_node;
};

/**
 * Each aggregate is a root with the nodes that follow it, directly or through one other. So a soft
 * node never ties two stiff ones together. Collective.
 */
Aggregates find_aggregates(const NodeMatrix &matrix, const Links &links);
} // namespace dealdd::internal
