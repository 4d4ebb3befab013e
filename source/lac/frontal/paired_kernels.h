#pragma once

#include <cstddef>

/**
 * The elimination of front_kernels.h for a front in two planes, each a lower triangle:
 *
 *   LU       the planes hold A and A^T, and become the panels of L and of U^T
 *   complex  the planes hold the real and the imaginary part of C = C^T, and become those of L
 *            in C = L L^T
 *
 * Neither pivots, so each gives up where that would cost too many digits.
 */
namespace dealdd::internal
{
/// The second plane starts `distance` entries after the first.
template <typename Number>
struct Planes
{
  Number *first;
  std::size_t distance;
};

/// Multipliers of up to this size leave ten digits, and the outer iteration recovers the rest.
constexpr double safe_multiplier = 1e6;

struct PairedKernels
{
  /// False if a pivot is not above its entry of @p least_pivots, or its column is more than
  /// @p greatest_multiplier times as large.
  /// A panel with the distance 0 keeps its first plane alone.
  using Eliminate = bool (*)(Planes<double> front, int size, int n_pivots,
                             const double *least_pivots, double greatest_multiplier,
                             Planes<double> panel);
  Eliminate eliminate_lu;
  Eliminate eliminate_complex;

  /// x = L^-1 x and x = L^-T x. The planes of x have the padded size. The panels of LU need
  /// nothing but FrontKernels.
  using Solve = void (*)(Planes<const double> panel, int size, int n_pivots, Planes<double> x);
  Solve forward_complex;
  Solve backward_complex;
};

const PairedKernels &portable_paired_kernels();

/// The fastest that this processor runs.
const PairedKernels &paired_kernels();
} // namespace dealdd::internal
