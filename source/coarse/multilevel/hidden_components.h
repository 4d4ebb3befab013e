#pragma once

#include "lac/sparse/matrix_traits.h"

namespace dealdd::internal
{
/**
 * Recognizes a system of two or three components in a bare matrix: a constant in one component
 * leaves no force in the others. It tries the two usual numberings of a rank's rows, by point and
 * by component. Returns their number, and unless that is 1 the component of each owned row.
 * Collective.
 */
int find_hidden_components(const DistributedMatrix &matrix, const MatrixTraits &traits,
                           std::vector<unsigned int> &components);
} // namespace dealdd::internal
