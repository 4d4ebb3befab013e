// A serial program, which knows nothing of MPI, on the problem of consumer.cc.

#include <dealdd/dofs/precondition.h>

#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/lac/vector.h>

#include <iostream>

int main()
{
  const unsigned int n = 200;
  dealii::SparsityPattern pattern(n, n, 3);
  for (unsigned int i = 1; i < n; ++i)
    pattern.add(i, i - 1);
  pattern.symmetrize();
  pattern.compress();
  dealii::SparseMatrix<double> matrix(pattern);
  for (auto &entry : matrix)
    entry.value() = entry.row() == entry.column() ? 2 : -1;

  dealdd::Precondition preconditioner;
  preconditioner.initialize(matrix);
  dealii::Vector<double> solution(n), rhs(n);
  rhs = 2;
  const dealdd::SolverReport report = preconditioner.solve(solution, rhs);
  std::cout << "u(100) = " << solution[99] << '\n';
  return report.converged ? 0 : 1;
}
