#include "base/cell_values.h"

#include "base/large_memory.h"

#include <algorithm>
#include <cmath>
#include <limits>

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

/// Up to the rounding of each entry. Zeros stay zeros.
bool is_multiple(const double *entries, const double factor, const double *stored,
                 const std::size_t size)
{
  constexpr double round_off = 4 * std::numeric_limits<double>::epsilon();
  for (std::size_t k = 0; k < size; ++k)
    if (!std::isfinite(entries[k]) ||
        !(std::abs(entries[k] - factor * stored[k]) <= round_off * std::abs(entries[k])))
      return false;
  return true;
}
} // namespace

std::size_t CellValues::fold(const double *matrix, Place &place)
{
  const std::size_t n = place.size;
  double *folded = room_after(unfolded, 0, n * n);
  if (has_complex_blocks(matrix, n)) {
    place.folding = Folding::complex;
    for (std::size_t i = 0; i < n; i += 2)
      folded = std::copy_n(matrix + i * n, n, folded);
    return n * n / 2;
  }
  if (pack_symmetric(folded, matrix, n)) {
    place.folding = Folding::symmetric;
    return n * (n + 1) / 2;
  }
  std::copy_n(matrix, n * n, folded);
  return n * n;
}

bool CellValues::find_multiple(const std::size_t n_entries, Place &place) const
{
  for (std::size_t age = 1; age <= std::min(n_stored, recent.size()); ++age) {
    const Place &other = recent[(n_stored - age) % recent.size()];
    if (other.size != place.size || other.folding != place.folding || n_entries == 0)
      continue;
    const double *stored = &values[other.start];
    const double factor = stored[0] != 0 ? unfolded[0] / stored[0] : 1.;
    if (is_multiple(unfolded.data(), factor, stored, n_entries)) {
      place.start = other.start;
      place.factor = factor;
      return true;
    }
  }
  return false;
}

void CellValues::add(const double *matrix, const int size, const double weight)
{
  Place &place = places.emplace_back(Place{values.size(), 1., weight, size, Folding::none});
  const std::size_t n_entries = fold(matrix, place);
  if (find_multiple(n_entries, place))
    return;
  values.insert(values.end(), unfolded.data(), unfolded.data() + n_entries);
  recent[n_stored++ % recent.size()] = place;
}

void CellValues::add_to(const int cell, const double *term, const int size)
{
  const double *old = matrix(cell);
  std::vector<double> sum(old, old + static_cast<std::size_t>(size) * size);
  for (double &entry : sum)
    entry += *term++;
  add(sum.data(), size, places[cell].weight);
  places[cell] = places.back();
  places.pop_back();
}

const double *CellValues::matrix(const int cell) const
{
  const Place &place = places[cell];
  const std::size_t n = place.size;
  const double factor = place.factor;
  const double *stored = storage(cell);
  double *result = unfolded.data();
  if (place.folding == Folding::symmetric)
    for (std::size_t i = 0; i < n; ++i)
      for (std::size_t j = 0; j <= i; ++j)
        result[i * n + j] = result[j * n + i] = factor * *stored++;
  else if (place.folding == Folding::complex)
    for (std::size_t i = 0; i < n; i += 2)
      for (std::size_t j = 0; j < n; j += 2, stored += 2) {
        double *block = result + i * n + j;
        block[0] = block[n + 1] = factor * stored[0];
        block[1] = factor * stored[1];
        block[n] = -block[1];
      }
  else if (factor == 1)
    return stored;
  else
    for (std::size_t k = 0; k < n * n; ++k)
      result[k] = factor * stored[k];
  return result;
}

void CellValues::clear()
{
  places.clear();
  values.clear();
  n_stored = 0;
}

void CellValues::reserve(const std::size_t n_cells, const std::size_t size)
{
  reserve_large(places, n_cells);
  reserve_large(values, n_cells * size * size);
}

double mean_diagonal(const double *matrix, const int size)
{
  double sum = 0;
  for (std::size_t i = 0; i < static_cast<std::size_t>(size); ++i)
    sum += std::abs(matrix[i * (size + 1)]);
  return size > 0 ? sum / size : 0.;
}
} // namespace dealdd::internal
