#pragma once

#include "lac/sparse/matrix_traits.h"

#include <dealdd/base/problem_data.h>

/// The edge and face elements of H(curl) and H(div), as Nedelec's and Raviart and Thomas's.
namespace dealdd::internal
{
/// Whether there are cell matrices, and all of their unknowns belong to such elements. Collective.
bool has_vector_element(const ProblemData &data, MPI_Comm comm);

/**
 * Corrects what the matrix alone suggests. With such an element no row is a multiplier, and the
 * matrix of a wave is indefinite even if its diagonal is positive. Collective.
 */
void correct_for_vector_element(MatrixTraits &traits, const ProblemData &data, MPI_Comm comm);
} // namespace dealdd::internal
