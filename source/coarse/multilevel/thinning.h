#pragma once

#include "lac/sparse/matrix_traits.h"

namespace dealdd::internal
{
/**
 * At a high degree, most entries of a row are tiny. Moved to the diagonal, they change the energy
 * -sum a_ij (u_i - u_j)^2 little, provided that strong links join i and j by a short path. Across
 * the weak direction of an anisotropy there is no such path, and the tiny entries are all there is.
 *
 * Returns a bound for each owned row and ghost. An entry may go if it is below those of its row and
 * of its column. It is empty where rows are too short for that to pay, or the coefficient may jump.
 * Collective.
 */
std::vector<float> bounds_for_thinning(const DistributedMatrix &matrix, const MatrixTraits &traits,
                                       double unit);
} // namespace dealdd::internal
