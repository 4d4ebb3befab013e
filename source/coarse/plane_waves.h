#pragma once

#include "decomposition/algebraic_problem.h"

namespace dealdd::internal
{
/// What a row of a complex matrix tells of the waves there.
struct LocalWave
{
  /// Its modulus, or -1 if the row does not tell.
  double wave_number = -1;

  /// By how much a perfectly matched layer shortens the waves.
  double stretching = 1;
};

/// For some owned rows. The row sum is -w^2 m, and the sum weighted by the squared distances along
/// an axis is -2 a m, which is complex in a layer alone. Collective.
std::vector<LocalWave> local_waves(const AlgebraicProblem &problem, Span<const int> rows);

/// A quantile on these @p rows, which a boundary cannot spoil, times their greatest stretching.
double typical_wave_number(const std::vector<LocalWave> &waves, Span<const int> rows, int dimension,
                           double quantile = 0.5);

/**
 * Few functions on these points that span the plane waves of all directions, up to a relative
 * @p error in their squares. They are columns of the waves' Gram matrix sin(k r) / (k r), chosen
 * by a pivoted Cholesky factorization.
 */
DenseMatrix plane_wave_basis(const Points &points, Span<const int> rows, double wave_number,
                             double error);
} // namespace dealdd::internal
