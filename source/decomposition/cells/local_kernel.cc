#include "decomposition/cells/local_kernel.h"

#include "base/disjoint_sets.h"
#include "lac/dense/dense_algebra.h"
#include "lac/dense/dense_cholesky.h"
#include "lac/frontal/multifrontal.h"

#include <numeric>
#include <unordered_map>

namespace dealdd::internal
{
namespace
{
/// For a scalar problem, the row sums mostly tell whether the subdomain floats.
std::optional<bool> floats_by_row_sums(const CellSubstructures &structures, const int s,
                                       const SparseMatrix &matrix)
{
  int n_zero = 0;
  int n_positive = 0;
  for (int i = 0; i < matrix.n_rows(); ++i) {
    const RowView row = matrix.row(i);
    const double sum = std::accumulate(row.values, row.values + row.size, 0.);
    const double round_off = 1e-12 * absolute_sum(row);
    n_zero += std::abs(sum) <= round_off ? 1 : 0;
    n_positive += sum > round_off ? 1 : 0;
  }
  if (n_zero == matrix.n_rows() || n_positive == matrix.n_rows())
    return n_zero > 0;
  // Without a fixed row, the kernel may be a constant that is not all ones in this basis.
  for (const int cell : structures.cells_of[s])
    for (const int row : structures.cells.rows(cell))
      if (structures.cells.is_constrained[row] != 0 && n_zero > 0)
        return false;
  return std::nullopt;
}

/// Whether the near-null vectors are the only motions that can have no energy in this cell.
bool is_rigid(const CellSubstructures &structures, const int cell, const int n_modes)
{
  const Span<const int> rows = structures.cells.rows(cell);
  const DenseMatrix modes = structures.data.near_null_basis(rows);
  const double *values = structures.cells.matrix(cell);
  const double scale = mean_diagonal(values, rows.size());
  DenseMatrix matrix(rows.size(), rows.size());
  add(matrix.column(0), 1 / scale, values, rows.size() * rows.size());
  const DenseMatrix images = product(matrix, modes);
  if (dot(images.column(0), images.column(0), images.m() * images.n()) < 1e-22)
    matrix.add(1, product_with_transpose(modes, modes));
  constexpr double least_energy = 1e-9;
  for (int i = 0; i < rows.size(); ++i)
    matrix(i, i) -= least_energy;
  return modes.n() == n_modes && DenseCholesky(matrix).is_regular();
}

/// Whether the same holds for a subdomain: its cells are rigid, and none is held by hinges alone.
bool is_one_rigid_body(const CellSubstructures &structures, const int s, const int n_modes)
{
  const Span<const int> cells = structures.cells_of[s];
  std::unordered_map<int, std::vector<int>> cells_of_row;
  DisjointSets bodies(cells.size());
  int n_bodies = cells.size();
  for (int k = 0; k < cells.size(); ++k) {
    if (!is_rigid(structures, cells[k], n_modes))
      return false;
    std::map<int, std::vector<int>> shared_with;
    for (const int row : structures.cells.rows(cells[k])) {
      for (const int other : cells_of_row[row])
        shared_with[other].push_back(row);
      cells_of_row[row].push_back(k);
    }
    for (const auto &[other, rows] : shared_with)
      if (size_of(rows) >= n_modes && bodies.find(other) != bodies.find(k) &&
          structures.data.near_null_basis(rows).n() == n_modes) {
        bodies.join(other, k);
        --n_bodies;
      }
  }
  return n_bodies == 1;
}

/// The kernel of a subdomain that can only move as a whole, if it is plain to see.
std::optional<DenseMatrix> rigid_kernel(const CellSubstructures &structures, const int s,
                                        const SparseMatrix &normalized)
{
  const DenseMatrix modes = structures.data.near_null_basis(structures.rows_of(s));
  if (!is_one_rigid_body(structures, s, modes.n()))
    return std::nullopt;
  DenseMatrix images(modes.m(), modes.n());
  for (int j = 0; j < modes.n(); ++j)
    for (int i = 0; i < modes.m(); ++i)
      images(i, j) = dot(normalized.row(i), modes.column(j));
  const DenseMatrix energies = transposed_product(modes, images);
  const int n_interior = structures.interiors[s].size();
  DenseMatrix kernel = product(modes.block(n_interior, 0, modes.m() - n_interior, modes.n()),
                               eigenvectors_between(energies, -1e-6, 1e-12));
  if (eigenvectors_between(energies, -1e-6, 1e-8).n() != kernel.n())
    return std::nullopt;
  kernel.orthonormalize();
  return kernel;
}

DenseMatrix numerical_kernel(const SparseMatrix &matrix, const int n_interior)
{
  Multifrontal factors(std::make_shared<MultifrontalAnalysis>(matrix.pattern, n_interior));
  DenseMatrix complement;
  factors.factorize(matrix, round_off_pivot, &complement);

  const int n = complement.m();
  Vector scale(n);
  for (int i = 0; i < n; ++i) {
    const double diagonal = entry_of(matrix.row(n_interior + i), n_interior + i);
    scale[i] = diagonal > 0 ? 1 / std::sqrt(diagonal) : 1.;
  }
  for (int j = 0; j < n; ++j)
    for (int i = 0; i < n; ++i)
      complement(i, j) *= scale[i] * scale[j];

  constexpr double zero = 1e-11;
  DenseMatrix kernel = eigenvectors_between(std::move(complement), -1e-6, zero);
  for (int j = 0; j < kernel.n(); ++j)
    for (int i = 0; i < n; ++i)
      kernel(i, j) *= scale[i];
  kernel.orthonormalize();
  return kernel;
}
} // namespace

DenseMatrix local_kernel(const CellSubstructures &structures, const int s,
                         const SparseMatrix &matrix)
{
  const int n = structures.interfaces[s].size();
  if (n == 0)
    return {};
  if (structures.is_scalar)
    if (const auto floats = floats_by_row_sums(structures, s, matrix)) {
      DenseMatrix kernel(n, *floats ? 1 : 0);
      std::fill_n(kernel.column(0), n * kernel.n(), 1 / std::sqrt(n));
      return kernel;
    }
  const SparseMatrix &normalized =
      structures.subassembler.assemble(s, Subassembler::Weights::normalized);
  if (!structures.is_scalar)
    if (auto kernel = rigid_kernel(structures, s, normalized))
      return std::move(*kernel);
  return numerical_kernel(normalized, structures.interiors[s].size());
}

DenseMatrix near_null_kernel(const CellSubstructures &structures, const SchurComplement &schur,
                             const int s)
{
  const DenseMatrix candidates =
      structures.data.near_null_basis(structures.to_rows(structures.interfaces[s]));
  DenseMatrix images(candidates.m(), candidates.n());

  for (int j = 0; j < candidates.n(); ++j) {
    schur.local(s).apply(images.column(j), candidates.column(j));
    for (const auto &[row, column, value] : schur.shifts[s])
      images(row, j) += value * candidates(column, j);
    for (int i = 0; i < images.m(); ++i)
      if (const double diagonal = schur.local_diagonals[structures.interfaces.start[s] + i];
          diagonal != 0)
        images(i, j) /= diagonal;
  }
  // A weak flow leaves a pivot of the order of the square of the image.
  return product(candidates, eigenvectors_between(transposed_product(images, images), -1, 1e-15));
}
} // namespace dealdd::internal
