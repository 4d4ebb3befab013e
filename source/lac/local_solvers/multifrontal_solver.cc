#include "lac/frontal/multifrontal.h"
#include "lac/local_solvers/factories.h"

#include "base/hash.h"
#include "lac/vector_operations.h"

namespace dealdd::internal
{
namespace
{
class MultifrontalSolver : public LocalSolver
{
public:
  void solve(double *x) const override
  {
    factors.forward(x);
    factors.backward(x);
  }

  Multifrontal factors;
};

/// Factors that have lost digits, with a step of iterative refinement that brings them back.
class RefinedSolver : public LocalSolver
{
public:
  RefinedSolver(std::unique_ptr<LocalSolver> rough, const SparseMatrix &matrix)
    : rough(std::move(rough)), matrix(matrix), residual(matrix.n_rows())
  {}

  void solve(double *x) const override
  {
    std::copy_n(x, residual.size(), residual.data());
    rough->solve(x);
    for (int i = 0; i < matrix.n_rows(); ++i)
      residual[i] -= dot(matrix.row(i), x);
    rough->solve(residual.data());
    add(x, 1, residual.data(), matrix.n_rows());
  }

  /// Whether it finds a random solution to the ten digits that safe multipliers leave.
  bool is_accurate() const
  {
    Vector exact(matrix.n_rows());
    for (int i = 0; i < matrix.n_rows(); ++i)
      exact[i] = noise(i);
    Vector x(exact.size());
    for (int i = 0; i < matrix.n_rows(); ++i)
      x[i] = dot(matrix.row(i), exact.data());
    solve(x.data());
    add(x, -1, exact);
    return norm(x, MPI_COMM_SELF) <= 1e-10 * norm(exact, MPI_COMM_SELF);
  }

private:
  std::unique_ptr<LocalSolver> rough;
  SparseMatrix matrix;
  mutable Vector residual;
};

/**
 * A large indefinite matrix is likely to have some pivot that is small by chance, as the coarse
 * matrix of a wave problem does. Pivoting for its sake would take several times the time and
 * memory.
 */
std::unique_ptr<LocalSolver> factorize_boldly(std::unique_ptr<MultifrontalSolver> solver,
                                              const FrontalMatrix &frontal,
                                              const SparseMatrix &matrix)
{
  solver->factors.greatest_multiplier *= 1e4;
  if (solver->factors.factorize(frontal, null_pivot) == 0)
    if (auto refined = std::make_unique<RefinedSolver>(std::move(solver), matrix);
        refined->is_accurate())
      return refined;
  throw NeedsPivoting();
}

/// Whether A G A = A on a random vector: true if the dropped pivots were zero, not negative.
bool is_generalized_inverse(const LocalSolver &solver, const SparseMatrix &matrix)
{
  const int n = matrix.n_rows();
  Vector weights(n, 0.);
  Vector x(n);
  for (int i = 0; i < n; ++i) {
    const RowView row = matrix.row(i);
    for (int k = 0; k < row.size; ++k)
      if (row.columns[k] == i && row.values[k] != 0)
        weights[i] = 1 / std::sqrt(std::abs(row.values[k]));
    x[i] = weights[i] * noise(i);
  }
  Vector b(n);
  for (int i = 0; i < n; ++i)
    b[i] = dot(matrix.row(i), x.data());
  x = b;
  solver.solve(x.data());
  for (int i = 0; i < n; ++i)
    if (weights[i] == 0 ? b[i] != 0
                        : weights[i] * std::abs(dot(matrix.row(i), x.data()) - b[i]) > 1e-4)
      return false;
  return true;
}

class MultifrontalSolvers : public LocalSolverFactory
{
public:
  MultifrontalSolvers(const MatrixForm form, const bool may_be_singular)
    : form(form), may_be_singular(may_be_singular)
  {}

  std::unique_ptr<LocalSolver> factorize(SparseMatrix &matrix,
                                         Span<const GlobalIndex> /*global_rows*/) override
  {
    const bool is_cholesky = form == MatrixForm::symmetric;
    is_positive = is_positive && form != MatrixForm::indefinite;
    const FrontalMatrix frontal(matrix, matrix.n_rows(), form);
    auto solver = std::make_unique<MultifrontalSolver>();
    solver->factors = cache.prepare(frontal);
    if (solver->factors.factorize(frontal, is_cholesky && !may_be_singular ? round_off_pivot
                                                                           : null_pivot) == 0)
      return solver;
    if (!is_cholesky)
      return factorize_boldly(std::move(solver), frontal, matrix);
    if (!may_be_singular || !is_generalized_inverse(*solver, matrix))
      throw NotPositiveDefinite();
    return solver;
  }

  void forget_unused() override { cache.forget_unused(); }
  int n_analyses() const override { return cache.n_analyses(); }

private:
  MatrixForm form;
  bool may_be_singular;
  MultifrontalCache cache;
};
} // namespace

std::unique_ptr<LocalSolverFactory> make_multifrontal_solvers(const MatrixForm form,
                                                              const bool may_be_singular)
{
  return std::make_unique<MultifrontalSolvers>(form, may_be_singular);
}

LocalSolverKind describe_multifrontal()
{
  LocalSolverKind kind("multifrontal",
                       "This library's Cholesky, LU or complex factorization, without pivoting.");
  kind.make = [](const LocalMatrices &matrices,
                 const OptionReader &) -> std::unique_ptr<LocalSolverFactory> {
    return make_multifrontal_solvers(matrices.form, matrices.may_be_singular);
  };
  return kind;
}
} // namespace dealdd::internal
