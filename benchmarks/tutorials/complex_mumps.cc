#include "complex_mumps.h"

#include <mpi.h>
#include <zmumps_c.h>

#include <stdexcept>

namespace probe
{
void ComplexMumps::solve(const dealii::SparseMatrix<Complex> &matrix,
                         dealii::Vector<Complex> &solution, const dealii::Vector<Complex> &rhs)
{
  std::vector<MUMPS_INT> rows;
  std::vector<MUMPS_INT> columns;
  rows.reserve(matrix.n_nonzero_elements());
  columns.reserve(matrix.n_nonzero_elements());
  for (const auto &entry : matrix.get_sparsity_pattern()) {
    rows.push_back(entry.row() + 1);
    columns.push_back(entry.column() + 1);
  }
  // The values lie in the same order, from the first diagonal entry on.
  Complex *values = &const_cast<dealii::SparseMatrix<Complex> &>(matrix).diag_element(0);

  ZMUMPS_STRUC_C mumps = {};
  const auto run = [&](const int job) {
    mumps.job = job;
    zmumps_c(&mumps);
    if (mumps.infog[0] < 0)
      throw std::runtime_error("MUMPS failed with the code " + std::to_string(mumps.infog[0]));
  };
  constexpr int start = -1;
  constexpr int analyse_factorize_and_solve = 6;
  constexpr int finish = -2;
  mumps.comm_fortran = MPI_Comm_c2f(MPI_COMM_SELF);
  mumps.par = 1;
  run(start);
  mumps.icntl[2] = 0; // No statistics are printed.
  solution = rhs;
  mumps.n = matrix.m();
  mumps.nnz = rows.size();
  mumps.irn = rows.data();
  mumps.jcn = columns.data();
  mumps.a = reinterpret_cast<ZMUMPS_COMPLEX *>(values);
  mumps.rhs = reinterpret_cast<ZMUMPS_COMPLEX *>(solution.begin());
  run(analyse_factorize_and_solve);
  run(finish);
}
} // namespace probe
