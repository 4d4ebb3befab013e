#pragma once

#include "lac/dense/dense_matrix.h"
#include "lac/lanes.h"

namespace dealdd::internal
{
/// A B, A^T B and A B^T.
DenseMatrix product(const DenseMatrix &a, const DenseMatrix &b);
DenseMatrix transposed_product(const DenseMatrix &a, const DenseMatrix &b);
DenseMatrix product_with_transpose(const DenseMatrix &a, const DenseMatrix &b);

/// Subtracts A B from the block of @p c that starts at this row and column.
void subtract_product(DenseMatrix &c, int first_row, int first_column, const DenseMatrix &a,
                      const DenseMatrix &b);

/// y = A x or y = A^T x for a square A and interleaved vectors.
void multiply_lanes(Lanes y, const DenseMatrix &a, bool transposed, ConstLanes x);

DenseMatrix transpose(const DenseMatrix &a);
DenseMatrix sum(const std::vector<DenseMatrix> &terms);

/// (A + A^T) / 2.
DenseMatrix symmetric_part(const DenseMatrix &a);

/// A complex matrix with a block [a, -b; b, a] for each entry. @p imaginary may be empty.
DenseMatrix real_form(const DenseMatrix &real, const DenseMatrix &imaginary = {});

/// A^-1 B by Gaussian elimination. Throws an Error if A is singular.
DenseMatrix solve(DenseMatrix a, DenseMatrix b);

/// Orthonormal eigenvectors of a symmetric matrix, for its eigenvalues in (lower, upper].
DenseMatrix eigenvectors_between(DenseMatrix a, double lower, double upper);

/// Rows of @p basis, as many as it has independent columns, on which those columns are most
/// independent: each is the longest that is left once the earlier ones are projected out.
std::vector<int> independent_rows(const DenseMatrix &basis, double least_length = 0);
} // namespace dealdd::internal
