#pragma once

#include "decomposition/extended_matrix.h"
#include "decomposition/partition.h"

namespace dealdd::internal
{
/// Subdomains as sets of free rows: Sala's vertex-oriented decomposition, with any overlap.
class RowDecomposition
{
public:
  /// Collective. Call `matrix.update_values()` before using values.
  RowDecomposition(const AlgebraicProblem &problem, int overlap);

  int n_local() const { return rows.size(); }

  /// The rows that belong to subdomain @p s and to no other.
  Span<const int> core(const int s) const { return {rows[s].begin(), core_sizes[s]}; }

  /// By row, for owned ones and ghosts: the label of its subdomain, or -1 if it is constrained.
  std::vector<GlobalIndex> label_of;

  /// By subdomain of this rank: its label, and its core followed by the layers of overlap.
  std::vector<GlobalIndex> labels;
  Lists<int> rows;

  ExtendedMatrix matrix;
  GlobalIndex n_global = 0;
  std::string partitioner;

private:
  void collect_cores(const Partition &partition, const std::vector<int> &item_of_row);
  void add_layer(std::vector<int> &layer_starts);

  std::vector<int> core_sizes;
};
} // namespace dealdd::internal
