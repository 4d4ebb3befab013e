#pragma once

#include "workload.h"

#include <Epetra_CrsMatrix.h>
#include <Epetra_MultiVector.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

namespace benchmark
{
/// An assembled workload, as far as it can be described without deal.II's headers.
class System
{
public:
  explicit System(const Workload &workload) : workload(workload) {}
  virtual ~System() = default;

  /// With consecutive rows on each rank.
  virtual const Epetra_CrsMatrix &matrix() const = 0;
  virtual const Epetra_MultiVector &rhs() const = 0;

  /// The position of each owned row, `workload.dimension` numbers a row.
  const std::vector<double> &coordinates() const { return row_coordinates; }

  /// The vector component of each owned row. The rows of a node are consecutive.
  const std::vector<unsigned int> &components() const { return row_components; }

  /// For a solid: the three translations, then the three rotations, one vector after the other.
  std::vector<double> rigid_body_modes() const
  {
    const std::size_t n = row_components.size();
    std::vector<double> modes(6 * n);
    for (std::size_t row = 0; row < n; ++row) {
      const unsigned int c = row_components[row], next = (c + 1) % 3, last = (c + 2) % 3;
      modes[c * n + row] = 1;
      // (e_k x p)_c, with p taken from the middle
      modes[(3 + next) * n + row] = row_coordinates[3 * row + last] - 0.5;
      modes[(3 + last) * n + row] = 0.5 - row_coordinates[3 * row + next];
    }
    return modes;
  }

  using EntryVisitor = std::function<void(long long row, long long column, double value)>;

  /// Visits this rank's terms of the matrix: the entries of its cells, with constraints resolved,
  /// and the diagonal of its constrained rows. It needs Workload::has_cell_matrices().
  virtual void for_each_cell_entry(const EntryVisitor &visit) const = 0;

  /// Sets @p residual to b - A x, and returns the greatest |b - A x| / |b| of a column.
  double compute_residual(const Epetra_MultiVector &solution, Epetra_MultiVector &residual) const
  {
    matrix().Multiply(false, solution, residual);
    residual.Update(1, rhs(), -1);
    std::vector<double> residual_norms(rhs().NumVectors()), rhs_norms(rhs().NumVectors());
    residual.Norm2(residual_norms.data());
    rhs().Norm2(rhs_norms.data());
    double greatest = 0;
    for (std::size_t j = 0; j < rhs_norms.size(); ++j)
      greatest = std::isnan(residual_norms[j])
                     ? NAN
                     : std::max(greatest, residual_norms[j] / rhs_norms[j]);
    return greatest;
  }

  /// Calls @p visit with the row, column and value of each local entry, in global numbers.
  template <typename Visitor>
  void for_each_entry(const Visitor &visit) const
  {
    const Epetra_CrsMatrix &a = matrix();
    for (int row = 0; row < a.NumMyRows(); ++row) {
      int size = 0, *columns = nullptr;
      double *values = nullptr;
      a.ExtractMyRowView(row, size, values, columns);
      for (int k = 0; k < size; ++k)
        visit(a.GRID64(row), a.GCID64(columns[k]), values[k]);
    }
  }

  const Workload workload;

protected:
  std::vector<double> row_coordinates;
  std::vector<unsigned int> row_components;
};
} // namespace benchmark
