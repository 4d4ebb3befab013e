#pragma once

#include "grid/simplex_patch.h"

#include <dealdd/dofs/deal_ii_versions.h>

namespace dealdd::internal
{
/**
 * The mesh of @p dof_handler as conforming simplices. Its element has degree 1 and n components,
 * and is numbered as `distribute_dofs` leaves it: the vertex with the global number v has the
 * unknowns n v to n v + n - 1, and likewise for the local numbers of owned vertices and unknowns.
 *
 * The cells of a forest are cut without new vertices, and the hanging ones become corners like any
 * other: they need no constraints. The cuts do not depend on the number of ranks.
 *
 * @p cell_of_simplex, if given, gets the active cell index of each simplex. Collective; throws an
 * InputError that names the place of a cell too distorted to be cut.
 */
template <int dim>
SimplexPatch<dim> simplex_view(const dealii::DoFHandler<dim, dim> &dof_handler,
                               std::vector<int> *cell_of_simplex = nullptr);
} // namespace dealdd::internal
