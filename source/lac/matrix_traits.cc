#include "lac/matrix_traits.h"

#include "base/hash.h"

#include <cmath>
#include <string>

namespace dealdd::internal
{
namespace
{
/// Compares A v with A^T v for a random v, row by row, so that rows of small scale count too.
void find_couplings(const DistributedMatrix &matrix, MatrixTraits &traits)
{
  const std::vector<char> &is_constrained = traits.is_constrained;
  const int size = matrix.columns().size();
  std::vector<double> v(size);
  for (int j = 0; j < size; ++j)
    v[j] = is_constrained[j] != 0 ? 0. : 2 + noise(matrix.columns().to_global(j));

  std::vector<double> difference(size, 0.);
  std::vector<double> scale(matrix.n_rows());
  bool couples = false;
  for (int i = 0; i < matrix.n_rows(); ++i) {
    const RowView row = matrix.row(i);
    double sum = 0;
    double absolute_sum = 0;
    for (int k = 0; k < row.size; ++k) {
      sum += row.values[k] * v[row.columns[k]];
      absolute_sum += std::abs(row.values[k]);
      difference[row.columns[k]] -= row.values[k] * v[i];
      if (v[row.columns[k]] == 0 && v[i] != 0 && row.values[k] != 0)
        couples = true;
    }
    difference[i] += sum;
    scale[i] = absolute_sum;
  }
  matrix.exchange().add_to_owners(difference.data());

  bool differs = false;
  for (int i = 0; i < matrix.n_rows(); ++i)
    differs = differs || (is_constrained[i] == 0 && std::abs(difference[i]) > 1e-12 * scale[i]);
  traits.is_symmetric = !on_any_rank(differs, matrix.comm());
  traits.couples_to_constrained = on_any_rank(couples, matrix.comm());
}

} // namespace

MatrixTraits find_traits(const DistributedMatrix &matrix,
                         const std::function<GlobalIndex(int)> &row_name)
{
  MatrixTraits traits;
  traits.is_constrained.assign(matrix.columns().size(), 0);
  traits.diagonal.assign(matrix.n_rows(), 0.);
  raise_on_all_ranks(matrix.comm(), [&] {
    for (int i = 0; i < matrix.n_rows(); ++i) {
      const RowView row = matrix.row(i);
      double diagonal = 0;
      double off_diagonal = 0;
      for (int k = 0; k < row.size; ++k) {
        diagonal += row.columns[k] == i ? row.values[k] : 0.;
        off_diagonal += row.columns[k] == i ? 0. : std::abs(row.values[k]);
      }
      if (!std::isfinite(diagonal + off_diagonal))
        throw InputError("Row " + std::to_string(row_name(i)) +
                         " of the matrix holds a NaN or an infinity.");
      if (diagonal == 0 && off_diagonal == 0)
        throw InputError("The matrix is singular: row " + std::to_string(row_name(i)) +
                         " is zero.");
      traits.diagonal[i] = diagonal;
      traits.is_constrained[i] = off_diagonal == 0 ? 1 : 0;
      if (off_diagonal == 0)
        traits.constrained_rows.push_back(i);
    }
  });
  matrix.exchange().copy_to_ghosts(traits.is_constrained);
  find_couplings(matrix, traits);
  return traits;
}
} // namespace dealdd::internal
