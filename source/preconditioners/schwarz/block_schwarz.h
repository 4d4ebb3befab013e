#pragma once

#include "preconditioners/method.h"

namespace dealdd::internal
{
/// Multilevel Schwarz for a symmetric matrix with a saddle point.
std::unique_ptr<Method> make_block_schwarz(const AlgebraicProblem &problem);

/// Method::subdomain_of_rows() where each rank is one subdomain.
std::vector<GlobalIndex> ranks_as_subdomains(const AlgebraicProblem &problem);
} // namespace dealdd::internal
