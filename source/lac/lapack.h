#pragma once

#include <cstddef>

/// The Fortran routines in use. Each character argument has a hidden length at the end.
extern "C" {
void dsterf_(const int *n, double *diagonal, double *off_diagonal, int *info);
}
