#pragma once

#include "lac/lanes.h"

namespace dealdd::internal
{
/**
 * The solves and the product of FrontKernels for several vectors at once, one in each lane of a
 * register. Row i of all vectors stands at x[i * width], and the width is a multiple of 4.
 */
struct LaneKernels
{
  void (*forward)(const double *panel, int size, int n_pivots, double *x, int width);
  void (*backward)(const double *panel, int size, int n_pivots, double *x, int width);
  void (*forward_rounded)(const float *panel, int size, int n_pivots, double *x, int width);
  void (*backward_rounded)(const float *panel, int size, int n_pivots, double *x, int width);
  void (*multiply)(const double *panel, int size, const double *x, double *y, int width);

  /// y = A x for a square matrix whose entry (i, j) stands at a[i * row_step + j * column_step].
  void (*multiply_square)(const double *a, int size, int row_step, int column_step, const double *x,
                          double *y, int width);
};

const LaneKernels &portable_lane_kernels();

/// The fastest that this processor runs.
const LaneKernels &lane_kernels();

/// With the kernels for one vector or for several, as the width says.
void solve_forward(const double *panel, int size, int n_pivots, Lanes x);
void solve_backward(const double *panel, int size, int n_pivots, Lanes x);
void solve_forward(const float *panel, int size, int n_pivots, Lanes x);
void solve_backward(const float *panel, int size, int n_pivots, Lanes x);
} // namespace dealdd::internal
