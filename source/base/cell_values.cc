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
} // namespace

void CellValues::add(const double *matrix, const int size, const double weight)
{
  const std::size_t n = size;
  start.push_back(values.size());
  weights.push_back(weight);
  if (!has_complex_blocks(matrix, n)) {
    values.insert(values.end(), matrix, matrix + n * n);
    return;
  }
  halved_sizes.resize(start.size(), 0);
  halved_sizes.back() = size;
  for (std::size_t i = 0; i < n; i += 2)
    values.insert(values.end(), matrix + i * n, matrix + (i + 1) * n);
}

const double *CellValues::unfold(const int cell) const
{
  const std::size_t n = halved_sizes[cell];
  unfolded.resize(n * n);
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
  halved_sizes.clear();
}

void CellValues::reserve(const std::size_t n_cells, const std::size_t size)
{
  reserve_large(start, n_cells);
  reserve_large(values, n_cells * size * size);
  reserve_large(weights, n_cells);
}

double mean_diagonal(const double *matrix, const int size)
{
  double sum = 0;
  for (std::size_t i = 0; i < static_cast<std::size_t>(size); ++i)
    sum += std::abs(matrix[i * (size + 1)]);
  return size > 0 ? sum / size : 0.;
}
} // namespace dealdd::internal
