#include "lac/sparse/matrix_traits.h"

#include "base/hash.h"
#include "base/large_memory.h"

#include <cmath>
#include <string>

namespace dealdd::internal
{
namespace
{
/// The values of MatrixTraits::is_constrained.
constexpr char by_penalty = 1;
constexpr char by_zeros = 2;

/// Compares A v with A^T v for a random v, row by row, so that rows of small scale count too.
void find_couplings(const DistributedMatrix &matrix, MatrixTraits &traits, const double round_off)
{
  const std::vector<char> &is_constrained = traits.is_constrained;
  const int size = matrix.columns().size();
  std::vector<double> v = large_vector<double>(size);
  for (int j = 0; j < size; ++j)
    v[j] = is_constrained[j] != 0 ? 0. : 2 + noise(matrix.columns().to_global(j));

  std::vector<double> difference = large_vector<double>(size);
  int coupling = 0;
  for (int i = 0; i < matrix.n_rows(); ++i) {
    if (is_constrained[i] != 0)
      continue;
    const RowView row = matrix.streamed_row(i);
    const double own = v[i];
    double sum = 0;
    int constraints = 0;
    for (int k = 0; k < row.size; ++k) {
      const int j = row.columns[k];
      const double value = row.values[k];
      sum += value * v[j];
      difference[j] -= value * own;
      constraints |= is_constrained[j];
    }
    difference[i] += sum;
    for (int k = 0; k < row.size && constraints != 0; ++k)
      if (row.values[k] != 0)
        coupling = std::max<int>(coupling, is_constrained[row.columns[k]]);
  }
  matrix.exchange().add_to_owners(difference.data());

  bool differs = false;
  for (int i = 0; i < matrix.n_rows(); ++i)
    differs = differs ||
              (is_constrained[i] == 0 && std::abs(difference[i]) > round_off * traits.row_sizes[i]);
  traits.is_symmetric = !on_any_rank(differs, matrix.comm());
  coupling = global_max(coupling, matrix.comm());
  traits.couples_to_constrained = coupling > 0;
  traits.couples_one_way = coupling == by_zeros;
}

/// -w^2 M makes most row sums negative. Their imaginary parts come from losses.
void find_complex_form(const DistributedMatrix &matrix, MatrixTraits &traits)
{
  if (!has_complex_form(matrix, traits.is_constrained))
    return;
  double losses = 0;
  double majority = 0;
  for (int i = 0; i < matrix.n_rows(); i += 2)
    if (traits.is_constrained[i] == 0) {
      const RowView row = matrix.streamed_row(i);
      double real = 0;
      double imaginary = 0;
      for (int k = 0; k < row.size; ++k) {
        const auto part = static_cast<double>(matrix.columns().to_global(row.columns[k]) & 1);
        real += (1 - part) * row.values[k];
        imaginary -= part * row.values[k];
      }
      majority += real < -1e-12 * traits.row_sizes[i] ? 1 : -1;
      losses += imaginary;
    }
  traits.is_complex = global_sum(majority, matrix.comm()) > 0 || !traits.is_symmetric;
  traits.is_symmetric = !traits.is_complex;
  traits.time_sign = global_sum(losses, matrix.comm()) < 0 ? -1 : 1;
}

/// Negative entries on the diagonal of an unsymmetric matrix are more likely a choice of signs.
bool has_saddle_point(const DistributedMatrix &matrix, const MatrixTraits &traits)
{
  bool has_multiplier = false;
  bool has_other = false;
  for (int i = 0; i < matrix.n_rows(); ++i)
    if (traits.is_constrained[i] == 0) {
      const double diagonal = traits.diagonal[i];
      has_other = has_other || !is_diagonal_of_multiplier(diagonal, traits.row_sizes[i]);
      has_multiplier = has_multiplier || is_diagonal_of_multiplier(
                                             traits.is_symmetric ? diagonal : std::abs(diagonal),
                                             traits.row_sizes[i]);
    }
  return on_any_rank(has_multiplier, matrix.comm()) && on_any_rank(has_other, matrix.comm());
}

/// A quick look, which spares most real matrices the whole test.
bool has_pairs_of_rows(const DistributedMatrix &matrix, const std::vector<char> &is_constrained)
{
  if (matrix.n_rows() % 2 != 0)
    return false;
  for (int i = 0; i < matrix.n_rows(); i += 2) {
    if (is_constrained[i] != is_constrained[i + 1])
      return false;
    if (is_constrained[i] == 0 && i < 1000 &&
        std::abs(entry_of(matrix.row(i), i) - entry_of(matrix.row(i + 1), i + 1)) >
            1e-10 * absolute_sum(matrix.row(i)))
      return false;
  }
  return true;
}
} // namespace

/// With a random v, and C the complex matrix in the even rows, A v has to be C v and C^T v.
bool has_complex_form(const DistributedMatrix &matrix, const std::vector<char> &is_constrained)
{
  if (on_any_rank(!has_pairs_of_rows(matrix, is_constrained), matrix.comm()))
    return false;
  const LocalNumbering &columns = matrix.columns();
  std::vector<double> v(columns.size(), 0.);
  std::vector<double> turned(columns.size(), 0.);
  for (int j = 0; j < columns.size(); ++j)
    if (const GlobalIndex index = columns.to_global(j); is_constrained[j] == 0) {
      v[j] = 2 + noise(index);
      turned[j] = (index % 2 == 0 ? 1 : -1) * (2 + noise(index ^ 1));
    }

  // C^T v is the conjugate of A^T times the conjugate of v.
  std::vector<double> conjugate(v.begin(), v.begin() + matrix.n_rows());
  for (int i = 1; i < matrix.n_rows(); i += 2)
    conjugate[i] = -conjugate[i];
  std::vector<double> transposed(matrix.n_rows());
  matrix.Tvmult(transposed.data(), conjugate.data());

  bool differs = false;
  for (int i = 0; i < matrix.n_rows() && !differs; i += 2)
    if (is_constrained[i] == 0) {
      const double real = dot(matrix.streamed_row(i), v.data());
      const double imaginary = dot(matrix.streamed_row(i + 1), v.data());
      differs = std::abs(imaginary - dot(matrix.row(i), turned.data())) +
                    std::abs(real - transposed[i]) + std::abs(imaginary + transposed[i + 1]) >
                1e-11 * absolute_sum(matrix.row(i));
    }
  return !on_any_rank(differs, matrix.comm());
}

MatrixTraits find_traits(const DistributedMatrix &matrix,
                         const std::function<GlobalIndex(int)> &row_name, const double round_off)
{
  MatrixTraits traits;
  traits.is_constrained.assign(matrix.columns().size(), 0);
  traits.diagonal = large_vector<double>(matrix.n_rows());
  traits.row_sizes = large_vector<double>(matrix.n_rows());
  raise_on_all_ranks(matrix.comm(), [&] {
    for (int i = 0; i < matrix.n_rows(); ++i) {
      const RowView row = matrix.streamed_row(i);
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
      traits.row_sizes[i] = std::abs(diagonal) + off_diagonal;
      if (!is_constraint(diagonal, off_diagonal))
        continue;
      traits.is_constrained[i] = off_diagonal == 0 ? by_zeros : by_penalty;
      traits.constrained_rows.push_back(i);
      if (off_diagonal > 0)
        traits.penalty_rows.push_back(i);
    }
  });
  matrix.exchange().copy_to_ghosts(traits.is_constrained);
  traits.has_penalty_rows = on_any_rank(!traits.penalty_rows.empty(), matrix.comm());
  find_couplings(matrix, traits, round_off);
  find_complex_form(matrix, traits);
  traits.is_saddle_point = !traits.is_complex && has_saddle_point(matrix, traits);
  return traits;
}

void solve_penalty_rows(const DistributedMatrix &matrix, const MatrixTraits &traits, double *x,
                        const double *b)
{
  if (!traits.has_penalty_rows)
    return;
  const double *values = matrix.with_ghosts(x);
  for (const int i : traits.penalty_rows) {
    const RowView row = matrix.row(i);
    double diagonal = 0;
    double rest = 0;
    for (int k = 0; k < row.size; ++k)
      if (row.columns[k] == i)
        diagonal += row.values[k];
      else
        rest += row.values[k] * values[row.columns[k]];
    x[i] = (b[i] - rest) / diagonal;
  }
}
} // namespace dealdd::internal
