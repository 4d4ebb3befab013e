// Calls the functions of deal.II that Clang and GCC name differently for the linker.

#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/la_parallel_vector.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_vector.h>

using namespace dealii;

template <typename VectorType>
void multiply(const TrilinosWrappers::SparseMatrix &matrix)
{
  VectorType vector;
  matrix.vmult(vector, vector);
  matrix.Tvmult(vector, vector);
}

void call_all(TrilinosWrappers::SparseMatrix &matrix, const IndexSet &rows)
{
  matrix.reinit(rows, rows, DynamicSparsityPattern(), MPI_COMM_SELF);
  multiply<TrilinosWrappers::MPI::Vector>(matrix);
  multiply<LinearAlgebra::distributed::Vector<double>>(matrix);
  multiply<Vector<double>>(matrix);
}
