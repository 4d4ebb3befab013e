#include "lac/local_solvers/factories.h"

#include "base/libraries.h"

namespace dealdd::internal
{
namespace
{
/// KLU has the less overhead, and UMFPACK uses BLAS. Each stands in for the other.
std::unique_ptr<LocalSolverFactory> make_pivoting_solvers([[maybe_unused]] const bool are_small)
{
#if DEALDD_HAS_KLU && DEALDD_HAS_UMFPACK
  return are_small ? make_klu_solvers() : make_umfpack_solvers();
#elif DEALDD_HAS_KLU
  return make_klu_solvers();
#elif DEALDD_HAS_UMFPACK
  return make_umfpack_solvers();
#else
  return make_eigen_lu_solvers();
#endif
}

class ExactSolvers : public LocalSolverFactory
{
public:
  ExactSolvers(const MatrixForm form, const bool may_be_singular)
    : form(form), cholesky(make_multifrontal_solvers(MatrixForm::symmetric, may_be_singular)),
      unpivoted(make_multifrontal_solvers(
          form == MatrixForm::symmetric ? MatrixForm::general : form, false))
  {}

  std::unique_ptr<LocalSolver> factorize(SparseMatrix &matrix,
                                         const Span<const GlobalIndex> global_rows) override
  {
    is_positive = is_positive && form != MatrixForm::indefinite;
    if (form == MatrixForm::symmetric)
      try {
        return cholesky->factorize(matrix, global_rows);
      } catch (const NotPositiveDefinite &) {
        is_positive = false;
      }
    try {
      return unpivoted->factorize(matrix, global_rows);
    } catch (const NeedsPivoting &) {
      constexpr int most_entries_of_small = 20000;
      return (size_of(matrix.values) <= most_entries_of_small ? small : large)
          ->factorize(matrix, global_rows);
    }
  }

  void forget_unused() override
  {
    cholesky->forget_unused();
    unpivoted->forget_unused();
    small->forget_unused();
    large->forget_unused();
  }

  int n_analyses() const override
  {
    return cholesky->n_analyses() + unpivoted->n_analyses() + small->n_analyses() +
           large->n_analyses();
  }

private:
  MatrixForm form;
  std::unique_ptr<LocalSolverFactory> cholesky;
  std::unique_ptr<LocalSolverFactory> unpivoted;
  std::unique_ptr<LocalSolverFactory> small = make_pivoting_solvers(true);
  std::unique_ptr<LocalSolverFactory> large = make_pivoting_solvers(false);
};
} // namespace

std::unique_ptr<LocalSolverFactory> make_exact_solvers(const MatrixForm form,
                                                       const bool may_be_singular)
{
  return std::make_unique<ExactSolvers>(form, may_be_singular);
}

LocalSolverKind describe_exact_solver()
{
  LocalSolverKind kind("auto", "This library's multifrontal factorization, and KLU or UMFPACK "
                               "where a subdomain needs pivoting.");
  kind.make = [](const LocalMatrices &matrices,
                 const OptionReader &) -> std::unique_ptr<LocalSolverFactory> {
    return make_exact_solvers(matrices.form, matrices.may_be_singular);
  };
  return kind;
}
} // namespace dealdd::internal
