#pragma once

#include <vector>

namespace dealdd::internal
{
/**
 * Square matrices in one array, each stored by rows, with a weight for the scaling by coefficient.
 * Of the real form of a complex matrix, every other row is enough.
 */
class CellValues
{
public:
  void add(const double *matrix, int size, double weight);
  void clear();
  void reserve(std::size_t n_cells, std::size_t size);

  /// Valid until the next call.
  const double *matrix(const int cell) const
  {
    return static_cast<std::size_t>(cell) < halved_sizes.size() && halved_sizes[cell] > 0
               ? unfold(cell)
               : storage(cell);
  }

  const double *storage(const int cell) const { return values.data() + start[cell]; }
  double coefficient(const int cell) const { return weights[cell]; }

private:
  const double *unfold(int cell) const;

  std::vector<std::size_t> start;
  std::vector<double> values;
  std::vector<double> weights;

  /// The size of each matrix that is stored by half, and else 0 or nothing.
  std::vector<int> halved_sizes;
  mutable std::vector<double> unfolded;
};

double mean_diagonal(const double *matrix, int size);
} // namespace dealdd::internal
