#pragma once

#include "decomposition/algebraic_problem.h"

/// What the matrix of one cell shows of the material and of the element.
namespace dealdd::internal
{
/// The pivots of a semidefinite matrix with the largest first, as shares of its mean diagonal. They
/// end with the first that is not above @p least.
Vector leading_pivots(const double *matrix, int size, double least);

/// The bulk modulus over the shear modulus, for a cell of a solid; else 0.
double bulk_over_shear(const RowData &data, Span<const int> rows, const double *matrix);

/// From this ratio on, which is Poisson's ratio 0.476, a solid counts as nearly incompressible.
constexpr double incompressible_ratio = 20;

enum class Compressibility
{
  /// Or it is no solid.
  ordinary,
  /// So low that smoothers fail.
  low,
  /// The same with an element that locks: one with about as many conditions on the volume as
  /// unknowns, as full integration gives.
  locking
};

/// What holds for a good part of the cells. Collective.
Compressibility find_compressibility(const Cells &cells, const ProblemData &described);

/// Collective.
inline bool solid_locks(const AlgebraicProblem &problem)
{
  return problem.traits.form() == MatrixForm::symmetric &&
         find_compressibility(*problem.cells, problem.data) == Compressibility::locking;
}
} // namespace dealdd::internal
