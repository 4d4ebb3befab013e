#pragma once

#include "base/large_memory.h"
#include "base/lists.h"

#include <dealdd/base/cell_matrices.h>

namespace dealdd::internal
{
/// Square matrices in one array, each stored by rows, with a weight for the scaling by coefficient.
class CellValues
{
public:
  void add(const double *matrix, const int size, const double weight)
  {
    start.push_back(values.size());
    values.insert(values.end(), matrix, matrix + static_cast<std::size_t>(size) * size);
    weights.push_back(weight);
  }

  void clear()
  {
    start.clear();
    values.clear();
    weights.clear();
  }

  void reserve(const std::size_t n_cells, const std::size_t size)
  {
    reserve_large(start, n_cells);
    reserve_large(values, n_cells * size * size);
    reserve_large(weights, n_cells);
  }

  const double *matrix(const int cell) const { return values.data() + start[cell]; }
  double coefficient(const int cell) const { return weights[cell]; }

private:
  std::vector<std::size_t> start;
  std::vector<double> values;
  std::vector<double> weights;
};

/// What CellMatrices holds.
struct CellStore
{
  int dimension = 0;

  /// By cell, in the user's indices.
  Lists<long long> rows;
  CellValues values;

  /// `dimension` numbers a cell, and the corners of the box around all cells.
  std::vector<double> centers;
  std::vector<double> corners;

  /// Empty unless the user partitions.
  std::vector<long long> subdomains;

  /// The time that filling took, which counts towards the set-up.
  double seconds = 0;
};

double mean_diagonal(const double *matrix, int size);
} // namespace dealdd::internal
