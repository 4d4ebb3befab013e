#pragma once

#include "base/cell_traces.h"
#include "decomposition/cells/cell_substructures.h"

namespace dealdd::internal
{
/// What the mesh of an edge or face element tells of one subdomain.
struct BorderTraces
{
  /// On the faces of cells whose rows are all shared, with the local numbers of those rows.
  std::vector<FaceTrace> traces;

  /// Of a few cells.
  std::vector<CellMedium> media;
};

/// By subdomain of this rank, and empty where the mesh is not at hand. Each cell is evaluated on
/// the rank that added it, and only if it has a row that @p is_wanted for its subdomain.
/// Collective.
std::vector<BorderTraces> border_traces(const CellSubstructures &structures,
                                        const std::function<bool(int s, int row)> &is_wanted);
} // namespace dealdd::internal
