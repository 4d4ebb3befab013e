#pragma once

#include "lac/sparse/distributed_matrix.h"
#include "lac/sparse/matrix_form.h"

namespace dealdd::internal
{
/// What the values of a square matrix say about it.
struct MatrixTraits
{
  /// By local column: whether that row is zero off the diagonal, as Dirichlet, hanging and periodic
  /// rows are, or round-off beside the diagonal, as a row with a large penalty is. The scale of the
  /// matrix and of the row plays no part.
  std::vector<char> is_constrained;

  /// The owned ones, and those of them that are not exactly zero off the diagonal.
  std::vector<int> constrained_rows;
  std::vector<int> penalty_rows;

  /// By owned row. The size is the sum of the absolute values.
  std::vector<double> diagonal;
  std::vector<double> row_sizes;

  /// Whether there are penalty rows on any rank.
  bool has_penalty_rows = false;

  /// Whether a free row has a nonzero entry in a constrained column, on any rank; and whether that
  /// happens where the constrained row has lost its own entries.
  bool couples_to_constrained = false;
  bool couples_one_way = false;

  /// Whether the block of the free rows and columns is symmetric up to round-off.
  bool is_symmetric = false;

  /// Whether that block is the real form of a complex symmetric matrix. A real one counts, and is
  /// then not called symmetric, if its row sums are those of a wave equation.
  bool is_complex = false;

  /// Whether some free rows are multipliers, such as pressures, and others have a positive
  /// diagonal.
  bool is_saddle_point = false;

  /// Whether the matrix is symmetric and indefinite without multipliers. Cell matrices tell.
  bool is_real_wave = false;

  /// For an owned row.
  bool is_multiplier(const int row) const
  {
    return is_saddle_point && is_constrained[row] == 0 &&
           is_diagonal_of_multiplier(diagonal[row], row_sizes[row]);
  }

  /// The sign of the imaginary part's sum: that of the time factor exp(+-i w t) for a lossy medium.
  int time_sign = 1;

  MatrixForm form() const
  {
    return is_symmetric
               ? (is_saddle_point || is_real_wave ? MatrixForm::indefinite : MatrixForm::symmetric)
           : is_complex ? MatrixForm::complex_symmetric
                        : MatrixForm::general;
  }
};

/// Whether the block of the free rows and columns has MatrixForm::complex_symmetric. Collective.
bool has_complex_form(const DistributedMatrix &matrix, const std::vector<char> &is_constrained);

/// Collective. Throws an InputError, with the row as @p row_name gives it, for a value that is not
/// finite or a row of zeros.
MatrixTraits find_traits(const DistributedMatrix &matrix,
                         const std::function<GlobalIndex(int)> &row_name, double round_off = 1e-12);

/// Whether a row's own unknown follows from it alone, up to round-off.
inline bool is_constraint(const double diagonal, const double absolute_sum_of_rest)
{
  return absolute_sum_of_rest <= std::numeric_limits<double>::epsilon() * std::abs(diagonal);
}

/// Sets the unknowns of the penalty rows so that those hold, for the other entries of @p x.
/// Collective, and does not allocate.
void solve_penalty_rows(const DistributedMatrix &matrix, const MatrixTraits &traits, double *x,
                        const double *b);
} // namespace dealdd::internal
