#pragma once

#include <cstddef>

/**
 * Dense Cholesky kernels for the fronts of small subdomains, where a call to BLAS costs more than
 * its arithmetic. A front is a symmetric matrix whose lower triangle is stored by columns, with its
 * size padded by zeros to a multiple of 4.
 *
 * A panel holds the pivot columns of L in the order that the solves read them: by groups of 4
 * columns, each from its diagonal block downwards in pieces of 4 rows. The diagonal is inverted.
 */
namespace dealdd::internal
{
/// A pivot below this share of its diagonal entry is round-off.
constexpr double round_off_pivot = 1e-14;

/// The same where a kernel is expected, whose pivot collects the round-off of many rows.
constexpr double null_pivot = 1e-12;

/// A large front is updated in bands of so many rows, whose part of L stays in the cache.
constexpr int band_height = 384;

constexpr int padded(const int size)
{
  return (size + 3) / 4 * 4;
}

/// The distance between columns, chosen so that they do not meet in the same cache sets.
constexpr std::size_t front_stride(const int size)
{
  return padded(size) + (padded(size) % 32 == 0 ? 4 : 0);
}

constexpr std::size_t panel_size(const int size, const int n_pivots)
{
  const std::size_t whole = n_pivots - n_pivots % 4;
  const std::size_t below = padded(size) - whole;
  return whole * (below + whole / 2 + 2) + n_pivots % 4 * below;
}

struct FrontKernels
{
  /**
   * Eliminates the first @p n_pivots unknowns into @p panel, and leaves the Schur complement in the
   * rest of the front. A pivot that is not above its entry of @p least_pivots gets a zero column
   * and a zero inverse, which fixes that unknown at zero. Returns the number of such pivots.
   */
  int (*eliminate)(double *front, int size, int n_pivots, const double *least_pivots,
                   double *panel);

  /// The same as L diag(signs) L^T, where the absolute value of each pivot counts.
  int (*eliminate_signed)(double *front, int size, int n_pivots, const double *least_pivots,
                          double *panel, double *signs);

  /// x = L^-1 x and x = L^-T x for L = [panel, identity]. x has the padded size.
  void (*forward)(const double *panel, int size, int n_pivots, double *x);
  void (*backward)(const double *panel, int size, int n_pivots, double *x);

  /// The same with a panel that was rounded to single precision.
  void (*forward_rounded)(const float *panel, int size, int n_pivots, double *x);
  void (*backward_rounded)(const float *panel, int size, int n_pivots, double *x);

  /// y = A x for a symmetric matrix stored as a panel of the padded size, with whole diagonal
  /// blocks.
  void (*multiply)(const double *panel, int size, const double *x, double *y);
};

const FrontKernels &portable_front_kernels();

/// The fastest that this processor runs.
const FrontKernels &front_kernels();
} // namespace dealdd::internal
