#pragma once

#include <array>
#include <vector>

namespace dealdd::internal
{
/**
 * Square matrices in one array, each stored by rows, with a weight for the scaling by coefficient.
 * Of the real form of a complex matrix, every other row is enough, and of a symmetric one the lower
 * triangle. A multiple of a recent matrix, as congruent cells give, is stored as a factor.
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
  const double *matrix(int cell) const;

  const double *storage(const int cell) const { return values.data() + places[cell].start; }
  double coefficient(const int cell) const { return places[cell].weight; }

  /// How many numbers all matrices take.
  std::size_t n_numbers() const { return values.size(); }

private:
  enum class Folding : unsigned char
  {
    none,
    symmetric,
    complex
  };

  struct Place
  {
    std::size_t start;
    double factor;
    double weight;
    int size;
    Folding folding;
  };

  /// Folds it into `unfolded`, and returns the number of entries there.
  std::size_t fold(const double *matrix, Place &place);
  bool find_multiple(std::size_t n_entries, Place &place) const;

  std::vector<Place> places;
  std::vector<double> values;

  /// The last few matrices that were stored.
  std::array<Place, 6> recent = {};
  std::size_t n_stored = 0;
  mutable std::vector<double> unfolded;
};

double mean_diagonal(const double *matrix, int size);
} // namespace dealdd::internal
