#pragma once

#include "lac/nodes/node_matrix.h"

namespace dealdd::internal
{
/**
 * Additive Schwarz over the ranks, with a sweep of Gauss-Seidel over the nodes as the local solve.
 * Nodes at a border are damped so far that a sweep always lowers the energy of the error.
 *
 * All functions are collective. The sweeps do not allocate. Their right-hand side is
 * `factor` times b.
 */
class GaussSeidel
{
public:
  explicit GaussSeidel(const NodeMatrix &matrix);

  /// From x = 0. It leaves the residual in @p r, for which the same pass over the matrix is enough.
  void forward(double *x, double *r, double factor, const double *b) const;

  /// The transposed sweep, from the given x.
  void backward(double *x, double *scratch, double factor, const double *b) const;

  /// False if a block on the diagonal is indefinite, on this rank.
  bool is_positive = true;

private:
  void damp_border();

  const NodeMatrix &matrix;
  Vector inverses;
};
} // namespace dealdd::internal
