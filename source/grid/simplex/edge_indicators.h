#pragma once

#include "grid/simplex_patch.h"

#include <dealdd/grid/edge_measure.h>

namespace dealdd::internal
{
/// The largest measure among the edges of each simplex (Sala, section 4.5.1). The variable, and for
/// the flux the velocities, are given at all points of the patch.
template <int dim>
std::vector<double> edge_indicators(const SimplexPatch<dim> &patch, EdgeMeasure measure,
                                    const std::vector<double> &variable,
                                    const std::vector<std::array<double, dim>> &velocities);
} // namespace dealdd::internal
