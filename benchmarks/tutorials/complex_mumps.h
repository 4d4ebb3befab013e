#pragma once

#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/lac/vector.h>

#include <complex>

namespace probe
{
/// Stands in for `PETScWrappers::SparseDirectMUMPS` where PETSc has no complex numbers. Like that,
/// it factorizes by LU, and leaves ordering, scaling and pivoting to MUMPS.
struct ComplexMumps
{
  using Complex = std::complex<double>;

  static void solve(const dealii::SparseMatrix<Complex> &matrix, dealii::Vector<Complex> &solution,
                    const dealii::Vector<Complex> &rhs);
};
} // namespace probe
