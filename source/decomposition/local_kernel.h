#pragma once

#include "decomposition/cell_substructures.h"

namespace dealdd::internal
{
/**
 * An orthonormal basis of the kernel of the Schur complement of a subdomain whose matrix is
 * @p matrix: the constants of a floating scalar problem, or whatever rigid-body motions and hinges
 * leave free. Neither the size nor the contrast of the coefficient plays a part. It may overwrite
 * the matrix that the substructures lend.
 */
DenseMatrix local_kernel(const CellSubstructures &structures, int s, const SparseMatrix &matrix);
} // namespace dealdd::internal
