#include "decomposition/partition/partition.h"

#include "decomposition/partition/box_grid.h"
#include "decomposition/partition/label_numbering.h"
#include "decomposition/partition/order_partition.h"
#include "decomposition/partition/partitioners.h"

#include <cmath>

namespace dealdd::internal
{
namespace
{
/// This rank's first subdomain and how many it has, in proportion to its items. With fewer
/// subdomains than ranks that have items, consecutive ranks share one.
std::pair<GlobalIndex, int> share_of_subdomains(const Layout &items, const GlobalIndex total)
{
  GlobalIndex n_busy = 0;
  GlobalIndex busy_before = 0;
  for (int rank = 0; rank < n_ranks(items.comm()); ++rank) {
    busy_before = rank == this_rank(items.comm()) ? n_busy : busy_before;
    n_busy += items.first_of(rank + 1) > items.first_of(rank) ? 1 : 0;
  }
  if (items.local_size() == 0)
    return {0, 0};
  if (total <= n_busy)
    return {busy_before * total / n_busy, 1};

  const auto extra_before = [&](const GlobalIndex item) {
    return std::llround(static_cast<double>(total - n_busy) * static_cast<double>(item) /
                        static_cast<double>(items.global_size()));
  };
  const GlobalIndex extra = extra_before(items.first());
  return {busy_before + extra,
          static_cast<int>(1 + extra_before(items.first() + items.local_size()) - extra)};
}

std::vector<GlobalIndex> box_labels(const PartitionInput &input, const PartitionSettings &settings)
{
  if (input.points.dimension == 0)
    throw InputError(
        "The partitioner \"boxes\" needs coordinates: fill ProblemData::coordinates, "
        "for example by describe_dofs(), and give CellMatrices a dimension and bounding boxes.");
  const BoxGrid grid(input.domain, input.points.dimension, settings,
                     global_sum<double>(input.n_items, input.comm) / input.preferred_size);
  std::vector<GlobalIndex> labels(input.n_items);
  for (int i = 0; i < input.n_items; ++i)
    labels[i] = grid.box_of(input.points, i);
  return labels;
}

/// The counts of boxes that are nearly cubes of the preferred size. None if their sizes would
/// differ much, or if a rank would lack work.
std::vector<int> even_boxes(const PartitionInput &input)
{
  const double n_wanted = global_sum<double>(input.n_items, input.comm) / input.preferred_size;
  const int dimension = input.points.dimension;
  double volume = 1;
  for (int axis = 0; axis < dimension; ++axis)
    volume *= input.domain.extent(axis);
  if (dimension == 0 || volume <= 0 || n_wanted < 2 * n_ranks(input.comm))
    return {};
  PartitionSettings settings = {};
  const double side = std::pow(volume / n_wanted, 1. / dimension);
  for (int axis = 0; axis < dimension; ++axis)
    settings.boxes.push_back(static_cast<int>(
        std::clamp(std::round(input.domain.extent(axis) / side), 1., std::ceil(n_wanted))));

  std::map<GlobalIndex, int> sizes;
  int largest = 0;
  for (const GlobalIndex label : box_labels(input, settings))
    largest = std::max(largest, ++sizes[label]);
  const bool are_even = global_max(largest, input.comm) <= 2.5 * input.preferred_size &&
                        global_sum(static_cast<double>(sizes.size()), input.comm) <= 3 * n_wanted;
  return are_even ? settings.boxes : std::vector<int>();
}

std::string in_words(const Partitioner partitioner)
{
  return name_in<Partitioner>({{"metis", Partitioner::metis},
                               {"boxes", Partitioner::boxes},
                               {"space-filling curve", Partitioner::curve},
                               {"coordinate bisection", Partitioner::coordinate_bisection},
                               {"the order of the rows", Partitioner::given_order}},
                              partitioner);
}

/// Each rank cuts its own items. Where their order does not serve, @p partitioner becomes METIS.
std::vector<GlobalIndex> rank_wise_labels(const PartitionInput &input, Partitioner &partitioner,
                                          const int total)
{
  const int n_items = input.n_items;
  GlobalIndex first = 0;
  int n_parts = (n_items + input.preferred_size - 1) / input.preferred_size;
  if (total > 0)
    std::tie(first, n_parts) = share_of_subdomains(Layout(input.comm, n_items), total);

  // Halving leaves parts between the limit and half of it.
  const int largest_size = input.preferred_size * 3 / 2;
  std::vector<int> parts;
  bool takes_metis = false;
  raise_on_all_ranks(input.comm, [&] {
    if (n_parts <= 1)
      parts.assign(n_items, 0);
    else if (partitioner == Partitioner::metis)
      parts = partition_by_metis(input.graph(), n_parts);
    else if (partitioner == Partitioner::given_order) {
      const Graph graph = input.graph();
      auto ranges = partition_in_given_order(graph, largest_size);
      takes_metis = !ranges;
      parts = ranges ? std::move(*ranges) : partition_by_metis(graph, n_parts);
    } else if (partitioner == Partitioner::curve)
      parts = partition_along_curve(input.points, n_items, input.domain, n_parts);
    else if (total > 0)
      parts = partition_into_equal_blocks(input.points, n_items, n_parts);
    else
      parts = partition_into_patches(input.points, n_items, input.domain, largest_size);
  });
  if (partitioner == Partitioner::given_order && on_any_rank(takes_metis, input.comm))
    partitioner = Partitioner::metis;

  if (total == 0)
    first = Layout(input.comm, n_items > 0 ? *std::max_element(parts.begin(), parts.end()) + 1 : 0)
                .first();
  std::vector<GlobalIndex> labels(n_items);
  for (int i = 0; i < n_items; ++i)
    labels[i] = first + parts[i];
  return labels;
}
} // namespace

Partition make_partition(const PartitionInput &input, PartitionSettings settings)
{
  if (input.prefers_boxes && !settings.partitioner && settings.leaves_number_open())
    settings.boxes = even_boxes(input);
  const int total = settings.n_subdomains;
  Partitioner partitioner =
      settings.partitioner.value_or(!settings.boxes.empty()      ? Partitioner::boxes
                                    : input.points.dimension > 0 ? Partitioner::coordinate_bisection
                                    : total == 0 && input.are_rows ? Partitioner::given_order
                                                                   : Partitioner::metis);
  Partition partition;
  if (on_any_rank(!input.given_labels.empty(), input.comm)) {
    partition.label_of = input.given_labels;
    partition.description = "the given partition";
  } else {
    partition.label_of = partitioner == Partitioner::boxes
                             ? box_labels(input, settings)
                             : rank_wise_labels(input, partitioner, total);
    partition.description = in_words(partitioner);
  }

  // Neighbouring items mostly share their label, which saves looking it up.
  const std::vector<GlobalIndex> &labels = partition.label_of;
  const auto for_each_run = [&](const auto &visit) {
    for (int first = 0, last = 0; first < input.n_items; first = last) {
      while (last < input.n_items && labels[last] == labels[first])
        ++last;
      visit(first, last - first);
    }
  };
  std::map<GlobalIndex, long long> sizes;
  for_each_run([&](const int first, const int length) { sizes[labels[first]] += length; });
  LabelNumbering numbering(sizes, input.comm);
  partition.subdomain_of.resize(input.n_items);
  for_each_run([&](const int first, const int length) {
    std::fill_n(&partition.subdomain_of[first], length, numbering.number_of[labels[first]]);
  });
  partition.subdomains = numbering.layout;
  partition.owned_labels = std::move(numbering.owned_labels);
  return partition;
}
} // namespace dealdd::internal
