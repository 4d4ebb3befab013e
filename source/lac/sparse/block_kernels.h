#pragma once

#include "lac/simd.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

// Arithmetic on the small square blocks of a point-block matrix. They are stored by columns.
namespace dealdd::internal
{
/// The number of rows of a block. The compiler knows it, unless @p fixed_size is 0.
template <int fixed_size>
struct BlockSize
{
  int size;

  DEALDD_INLINE int operator()() const { return fixed_size > 0 ? fixed_size : size; }
  DEALDD_INLINE std::ptrdiff_t area() const { return (*this)() * (*this)(); }
  friend DEALDD_INLINE std::ptrdiff_t operator*(const int i, const BlockSize b) { return i * b(); }
};

template <int fixed_size, typename Kernel>
DEALDD_INLINE void run_with_block_size(const int size, const Kernel *kernel)
{
  kernel->run(BlockSize<fixed_size>{size});
}

/// Calls `kernel.run(BlockSize)`, which has to be DEALDD_INLINE. The sizes of scalar problems and
/// of gas dynamics are compiled in.
template <typename Kernel>
void run_for_block_size(const int size, const Kernel &kernel)
{
  if (size == 1)
    run_with_block_size<1>(size, &kernel);
  else if (size == 4 && has_avx2())
    avx2<run_with_block_size<4, Kernel>>(size, &kernel);
  else if (size == 5 && has_avx2())
    avx2<run_with_block_size<5, Kernel>>(size, &kernel);
  else
    run_with_block_size<0>(size, &kernel);
}

/// y += factor sum A_e x_columns[e] over the blocks [first, last). y is none of those x.
template <int fixed_size>
DEALDD_INLINE void add_row_product(const BlockSize<fixed_size> b, double *y, const double factor,
                                   const double *blocks, const int *columns, const int first,
                                   const int last, const double *x)
{
  if constexpr (fixed_size >= 4) {
    // A sum for each column, since one alone would wait for the adder.
    Pack sums[fixed_size] = {};
    double fifth_row[fixed_size] = {};
    for (int e = first; e < last; ++e)
      for (int c = 0; c < fixed_size; ++c) {
        const double *column = blocks + e * b.area() + c * b;
        sums[c] += pack_at(column) * x[columns[e] * b + c];
        if constexpr (fixed_size == 5)
          fifth_row[c] += column[4] * x[columns[e] * b + c];
      }
    for (int c = 1; c < fixed_size; ++c) {
      sums[0] += sums[c];
      fifth_row[0] += fifth_row[c];
    }
    add_pack(y, factor * sums[0]);
    if constexpr (fixed_size == 5)
      y[4] += factor * fifth_row[0];
  } else
    for (int r = 0; r < b(); ++r) {
      double sum = 0;
      for (int e = first; e < last; ++e)
        for (int c = 0; c < b(); ++c)
          sum += blocks[e * b.area() + c * b + r] * x[columns[e] * b + c];
      y[r] += factor * sum;
    }
}

/// C += factor A B.
template <int fixed_size>
DEALDD_INLINE void add_block_product(const BlockSize<fixed_size> b, double *__restrict c,
                                     const double factor, const double *__restrict left,
                                     const double *__restrict right)
{
  const int only_column = 0;
  for (int j = 0; j < b(); ++j)
    add_row_product(b, c + j * b, factor, left, &only_column, 0, 1, right + j * b);
}

/// Gauss-Jordan with pivoting. It destroys @p a, and returns false if that is singular.
template <int fixed_size>
DEALDD_INLINE bool invert_block(const BlockSize<fixed_size> b, double *inverse, double *a)
{
  // Operations on columns invert the transpose by rows, which is the same.
  for (int k = 0; k < b.area(); ++k)
    inverse[k] = k % (b() + 1) == 0 ? 1 : 0;
  for (int k = 0; k < b(); ++k) {
    int best = k;
    for (int j = k + 1; j < b(); ++j)
      best = std::abs(a[j * b + k]) > std::abs(a[best * b + k]) ? j : best;
    if (!std::isnormal(a[best * b + k]))
      return false;
    const double reciprocal = 1 / a[best * b + k];
    for (double *block : {a, inverse})
      for (int r = 0; r < b(); ++r) {
        std::swap(block[k * b + r], block[best * b + r]);
        block[k * b + r] *= reciprocal;
      }
    for (int j = 0; j < b(); ++j)
      if (const double factor = a[j * b + k]; j != k)
        for (double *block : {a, inverse})
          for (int r = 0; r < b(); ++r)
            block[j * b + r] -= factor * block[k * b + r];
  }
  return true;
}
} // namespace dealdd::internal
