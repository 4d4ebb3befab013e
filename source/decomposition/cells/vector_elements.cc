#include "decomposition/cells/vector_elements.h"

#include "base/cell_store.h"
#include "base/hash.h"
#include "lac/dense/dense_cholesky.h"

namespace dealdd::internal
{
namespace
{
/// A wave gives the gradients a negative energy in nearly every cell, so a sample will do.
bool has_indefinite_cell(const CellStore &cells)
{
  constexpr int n_samples = 200;
  const int n_cells = cells.rows.size();
  for (int k = 0; k < std::min(n_samples, n_cells); ++k) {
    const int cell = n_cells <= n_samples ? k : static_cast<int>(scramble(k) % n_cells);
    const int n = cells.rows[cell].size();
    DenseMatrix matrix(n, n);
    std::copy_n(cells.values.matrix(cell), n * n, matrix.column(0));
    // Hanging unknowns leave a kernel.
    const double round_off = 1e-12 * mean_diagonal(matrix.column(0), n);
    for (int i = 0; i < n; ++i)
      matrix(i, i) += round_off;
    if (round_off > 0 && !DenseCholesky(matrix).is_regular())
      return true;
  }
  return false;
}
} // namespace

bool has_vector_element(const ProblemData &data, MPI_Comm comm)
{
  return on_any_rank(data.cells && data.cells->store().vector_rows_per_face > 0, comm);
}

void correct_for_vector_element(MatrixTraits &traits, const ProblemData &data, MPI_Comm comm)
{
  if (!has_vector_element(data, comm))
    return;
  const bool has_both_signs = std::exchange(traits.is_saddle_point, false);
  traits.is_real_wave =
      traits.is_symmetric &&
      (has_both_signs || on_any_rank(data.cells && has_indefinite_cell(data.cells->store()), comm));
}
} // namespace dealdd::internal
