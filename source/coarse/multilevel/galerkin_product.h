#pragma once

#include "coarse/multilevel/transfer.h"

namespace dealdd::internal
{
/// P^T A P, without storing A P. Collective.
NodeMatrix galerkin_product(const NodeMatrix &matrix, const Transfer &transfer);
} // namespace dealdd::internal
