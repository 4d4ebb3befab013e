#include "base/cell_values.h"

#include "base/large_memory.h"

#include <algorithm>
#include <cmath>

namespace dealdd::internal
{
namespace
{
bool has_complex_blocks(const double *matrix, const std::size_t size)
{
  if (size == 0 || size % 2 != 0)
    return false;
  for (std::size_t i = 0; i < size; i += 2)
    for (const double *block = matrix + i * size; block < matrix + (i + 1) * size; block += 2)
      if (block[size] != -block[1] || block[size + 1] != block[0])
        return false;
  return true;
}

/// Writes the lower triangle, and returns whether the upper one is the same but for round-off.
bool pack_symmetric(double *packed, const double *matrix, const std::size_t n)
{
  for (std::size_t i = 0; i < n; ++i)
    for (std::size_t j = 0; j <= i; ++j) {
      *packed++ = matrix[i * n + j];
      const double scale = std::min(std::abs(matrix[i * n + i]), std::abs(matrix[j * n + j]));
      if (!(std::abs(matrix[i * n + j] - matrix[j * n + i]) <= 1e-14 * scale))
        return false;
    }
  return true;
}
} // namespace

void CellValues::add(const double *matrix, const int size, const double weight)
{
  const std::size_t n = size;
  start.push_back(values.size());
  weights.push_back(weight);
  unfolded.resize(std::max(unfolded.size(), n * n));
  if (has_complex_blocks(matrix, n)) {
    folded_sizes.push_back(size);
    for (std::size_t i = 0; i < n; i += 2)
      values.insert(values.end(), matrix + i * n, matrix + (i + 1) * n);
  } else if (double *packed = unfolded.data(); pack_symmetric(packed, matrix, n)) {
    folded_sizes.push_back(-size);
    values.insert(values.end(), packed, packed + n * (n + 1) / 2);
  } else {
    folded_sizes.push_back(0);
    values.insert(values.end(), matrix, matrix + n * n);
  }
}

void CellValues::add_to(const int cell, const double *term, const int size)
{
  const double *old = matrix(cell);
  std::vector<double> sum(old, old + static_cast<std::size_t>(size) * size);
  for (double &entry : sum)
    entry += *term++;
  add(sum.data(), size, 0);
  start[cell] = start.back();
  folded_sizes[cell] = folded_sizes.back();
  start.pop_back();
  folded_sizes.pop_back();
  weights.pop_back();
}

const double *CellValues::unfold_symmetric(const int cell, const std::size_t n) const
{
  const double *packed = storage(cell);
  for (std::size_t i = 0; i < n; ++i)
    for (std::size_t j = 0; j <= i; ++j)
      unfolded[i * n + j] = unfolded[j * n + i] = *packed++;
  return unfolded.data();
}

const double *CellValues::unfold_complex(const int cell, const std::size_t n) const
{
  const double *row = storage(cell);
  for (std::size_t i = 0; i < n; i += 2, row += n) {
    double *next = std::copy_n(row, n, unfolded.data() + i * n);
    for (std::size_t j = 0; j < n; j += 2) {
      next[j] = -row[j + 1];
      next[j + 1] = row[j];
    }
  }
  return unfolded.data();
}

void CellValues::clear()
{
  start.clear();
  values.clear();
  weights.clear();
  folded_sizes.clear();
}

void CellValues::reserve(const std::size_t n_cells, const std::size_t size)
{
  reserve_large(start, n_cells);
  reserve_large(values, n_cells * size * size);
  reserve_large(weights, n_cells);
  reserve_large(folded_sizes, n_cells);
}

double mean_diagonal(const double *matrix, const int size)
{
  double sum = 0;
  for (std::size_t i = 0; i < static_cast<std::size_t>(size); ++i)
    sum += std::abs(matrix[i * (size + 1)]);
  return size > 0 ? sum / size : 0.;
}
} // namespace dealdd::internal
