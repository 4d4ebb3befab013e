#pragma once

#include "coarse/coarse_level.h"

namespace dealdd::internal
{
/// Overlapping Schwarz with @p n_levels on the coarse problem of @p outer, which has so many
/// subdomains and these coarse @p functions. Collective.
std::unique_ptr<InnerSolver> make_further_schwarz_level(const AlgebraicProblem &outer, int n_levels,
                                                        GlobalIndex n_outer_subdomains,
                                                        DistributedMatrix matrix,
                                                        const DistributedMatrix &functions);
} // namespace dealdd::internal
