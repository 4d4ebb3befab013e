#pragma once

#include "decomposition/partition/partition_settings.h"
#include "decomposition/points.h"
#include "lac/sparse/layout.h"

namespace dealdd::internal
{
/// This rank's share of the things to be partitioned: rows, points or cells.
struct PartitionInput
{
  MPI_Comm comm = MPI_COMM_NULL;
  int n_items = 0;
  bool are_rows = false;
  Points points;
  Box domain;

  /// The undirected graph among this rank's items, built only if it is needed.
  std::function<Graph()> graph;

  /// The number of items that makes a fast subdomain.
  int preferred_size = 1;

  /// Boxes meet face to face, also across ranks, but suit only items that fill the domain evenly.
  bool prefers_boxes = false;

  /// The user's own subdomains, or none on any rank.
  std::vector<GlobalIndex> given_labels;
};

/// Subdomains, none of them empty. Each is worked on by one rank, wherever its items live.
struct Partition
{
  /// The numbers of the subdomains, by the rank that works on them.
  Layout subdomains;

  /// By item: the number of its subdomain.
  std::vector<GlobalIndex> subdomain_of;

  /// By item and by owned subdomain: the name that users see. Unlike the number, it does not
  /// depend on the ranks for boxes and for a given partition.
  std::vector<GlobalIndex> label_of;
  std::vector<GlobalIndex> owned_labels;

  /// The partitioner in words.
  std::string description;
};

/// Collective.
Partition make_partition(const PartitionInput &input, PartitionSettings settings);
} // namespace dealdd::internal
