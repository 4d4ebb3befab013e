#include "lac/dense_matrix.h"

#include "lac/vector_operations.h"

namespace dealdd::internal
{
void DenseMatrix::mirror_lower_triangle()
{
  for (int j = 0; j < columns; ++j)
    for (int i = 0; i < j; ++i)
      (*this)(i, j) = (*this)(j, i);
}

void DenseMatrix::orthonormalize(const double tolerance)
{
  int n_kept = 0;
  for (int j = 0; j < columns; ++j) {
    double *v = column(j);
    const double original = std::sqrt(dot(v, v, rows));
    for (int pass = 0; pass < 2; ++pass)
      for (int k = 0; k < n_kept; ++k)
        add(v, -dot(column(k), v, rows), column(k), rows);
    const double length = std::sqrt(dot(v, v, rows));
    if (length > tolerance * original) {
      for (int i = 0; i < rows; ++i)
        (*this)(i, n_kept) = v[i] / length;
      ++n_kept;
    }
  }
  resize_columns(n_kept);
}
} // namespace dealdd::internal
