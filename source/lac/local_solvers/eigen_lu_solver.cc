#include "base/libraries.h"

#if !DEALDD_HAS_KLU && !DEALDD_HAS_UMFPACK

#include "base/hash.h"
#include "lac/local_solvers/factories.h"

#include <Eigen/SparseLU>

namespace dealdd::internal
{
namespace
{
class EigenLuSolver : public LocalSolver
{
public:
  /// The rows are scaled to equal size first, as KLU and UMFPACK do it.
  explicit EigenLuSolver(SparseMatrix &matrix) : scales(matrix.n_rows()), rhs(matrix.n_rows())
  {
    const int n = matrix.n_rows();
    matrix.sort_rows();
    for (int i = 0; i < n; ++i)
      scales[i] = 1 / absolute_sum(matrix.row(i));
    if (!scales.allFinite())
      throw SingularMatrix();
    const Eigen::Map<const Eigen::SparseMatrix<double, Eigen::RowMajor>> given(
        n, n, size_of(matrix.values), matrix.pattern.start.data(), matrix.pattern.items.data(),
        matrix.values.data());
    factors.compute(Eigen::SparseMatrix<double>(scales.asDiagonal() * given));
    if (factors.info() != Eigen::Success)
      throw SingularMatrix();

    // Eigen tells no pivots, but a tiny one shows in the solution for a random vector.
    for (int i = 0; i < n; ++i)
      rhs[i] = noise(i);
    if (!(least_pivot_ratio * factors.solve(rhs).norm() < rhs.norm()))
      throw SingularMatrix();
  }

  void solve(double *x) const override
  {
    Eigen::Map<Eigen::VectorXd> solution(x, rhs.size());
    rhs = scales.cwiseProduct(solution);
    solution = factors.solve(rhs);
  }

private:
  Eigen::VectorXd scales;
  Eigen::SparseLU<Eigen::SparseMatrix<double>> factors;
  mutable Eigen::VectorXd rhs;
};

class EigenLuSolvers : public LocalSolverFactory
{
public:
  std::unique_ptr<LocalSolver> factorize(SparseMatrix &matrix,
                                         Span<const GlobalIndex> /*global_rows*/) override
  {
    return std::make_unique<EigenLuSolver>(matrix);
  }
};
} // namespace

std::unique_ptr<LocalSolverFactory> make_eigen_lu_solvers()
{
  return std::make_unique<EigenLuSolvers>();
}
} // namespace dealdd::internal

#endif
