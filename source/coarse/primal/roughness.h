#pragma once

#include "decomposition/cells/cell_substructures.h"

namespace dealdd::internal
{
/**
 * A cheap indicator of where averages may not be enough: by class, whether one of its sharers has
 * cells that differ much in stiffness, or cells with a mode of little energy that is no kernel, as
 * stretched cells and anisotropy cause, and a solid that @p locks. Collective.
 */
std::vector<char> find_rough_classes(const CellSubstructures &structures, bool counts_anisotropy,
                                     bool locks);

/// By class, whether one of its sharers is a nearly incompressible solid. Collective.
std::vector<char> find_incompressible_classes(const CellSubstructures &structures);
} // namespace dealdd::internal
