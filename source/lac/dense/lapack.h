#pragma once

#include <cstddef>

/// The Fortran routines in use. Each character argument has a hidden length at the end.
extern "C" {
void dgemm_(const char *transpose_a, const char *transpose_b, const int *m, const int *n,
            const int *k, const double *alpha, const double *a, const int *lda, const double *b,
            const int *ldb, const double *beta, double *c, const int *ldc, std::size_t,
            std::size_t);
void dgesv_(const int *n, const int *n_rhs, double *a, const int *lda, int *pivots, double *b,
            const int *ldb, int *info);
void dsterf_(const int *n, double *diagonal, double *off_diagonal, int *info);
void dsyrk_(const char *triangle, const char *transpose, const int *n, const int *k,
            const double *alpha, const double *a, const int *lda, const double *beta, double *c,
            const int *ldc, std::size_t, std::size_t);
void dtrtri_(const char *triangle, const char *diagonal, const int *n, double *a, const int *lda,
             int *info, std::size_t, std::size_t);
void dsyevx_(const char *job, const char *range, const char *triangle, const int *n, double *a,
             const int *lda, const double *lower, const double *upper, const int *first,
             const int *last, const double *tolerance, int *n_found, double *values,
             double *vectors, const int *ldv, double *work, const int *work_size, int *integer_work,
             int *failed, int *info, std::size_t, std::size_t, std::size_t);
}
