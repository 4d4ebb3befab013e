#pragma once

#include "coarse/coarse_solver.h"
#include "coarse/primal/primal_space.h"

namespace dealdd::internal
{
bool wants_further_level(const AlgebraicProblem &problem, GlobalIndex n_coarse_dofs,
                         GlobalIndex n_subdomains);

/**
 * BDDC on the coarse problem of BDDC or FETI-DP, with their subdomains as its cells (Tu,
 * "Three-level BDDC in three dimensions"). It may get a further level itself. Collective.
 *
 * Its constraints adapt where there is an energy. The coarse unknowns of a wave or a flow are just
 * enough to carry it, so there it keeps its whole interface, and is exact.
 */
std::unique_ptr<InnerSolver> make_further_level(const AlgebraicProblem &outer,
                                                DistributedMatrix matrix, const CellMatrices &cells,
                                                const Vector &near_null_vector);
} // namespace dealdd::internal
