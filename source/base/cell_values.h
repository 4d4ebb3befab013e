#pragma once

#include <vector>

namespace dealdd::internal
{
/**
 * Square matrices in one array, each stored by rows, with a weight for the scaling by coefficient.
 * Of the real form of a complex matrix, every other row is enough, and of a symmetric one the lower
 * triangle.
 */
class CellValues
{
public:
  void add(const double *matrix, int size, double weight);

  /// Adds to the matrix of a cell. The sum may fold otherwise, so it goes to new storage.
  void add_to(int cell, const double *term, int size);

  void clear();
  void reserve(std::size_t n_cells, std::size_t size);

  /// Valid until the next call.
  const double *matrix(const int cell) const
  {
    const int size = folded_sizes[cell];
    return size > 0   ? unfold_complex(cell, size)
           : size < 0 ? unfold_symmetric(cell, -size)
                      : storage(cell);
  }

  const double *storage(const int cell) const { return values.data() + start[cell]; }
  double coefficient(const int cell) const { return weights[cell]; }

private:
  const double *unfold_complex(int cell, std::size_t n) const;
  const double *unfold_symmetric(int cell, std::size_t n) const;

  std::vector<std::size_t> start;
  std::vector<double> values;
  std::vector<double> weights;

  /// The size of each complex matrix, minus that of each symmetric one, and else 0.
  std::vector<int> folded_sizes;
  mutable std::vector<double> unfolded;
};

double mean_diagonal(const double *matrix, int size);
} // namespace dealdd::internal
