#pragma once

#include "decomposition/points.h"

/// Partitioners for the items on one rank. Each returns the part of every item.
namespace dealdd::internal
{
/// @p graph is undirected and without loops. Parts may come out empty or disconnected.
std::vector<int> partition_by_metis(const Graph &graph, int n_parts);

/// Equal pieces of Hilbert's curve through @p domain, or of the given order without positions.
std::vector<int> partition_along_curve(const Points &points, int n_items, const Box &domain,
                                       int n_parts);

/// Recursive cuts across the longest axis, into parts of equal size.
std::vector<int> partition_into_equal_blocks(const Points &points, int n_items, int n_parts);

/**
 * Recursive bisection to about @p largest_size items, or at most 4 / 3 of it. Cuts fall on halves,
 * quarters, eighths and so on of @p domain, where a forest has its straight mesh lines, so that
 * most parts share a few patterns.
 */
std::vector<int> partition_into_patches(const Points &points, int n_items, const Box &domain,
                                        int largest_size);
} // namespace dealdd::internal
