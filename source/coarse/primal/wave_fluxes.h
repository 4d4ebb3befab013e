#pragma once

#include "decomposition/cells/cell_substructures.h"

namespace dealdd::internal
{
/**
 * For an edge or face element: the loads that plane waves of the local wave number put on each
 * face, by class and on its leader. The coarse problem keeps the phase of the waves if the
 * constraints span these columns. They are scaled so that it may miss a load that does no more than
 * unit work.
 *
 * There are none without a wave or a mesh. Of complex rows, they have the real parts. Collective.
 */
std::vector<DenseMatrix> wave_fluxes(const CellSubstructures &structures, bool is_complex);
} // namespace dealdd::internal
