#include "lac/local_solvers/analysing_factory.h"

#include "base/libraries.h"

#if DEALDD_HAS_UMFPACK
#include <umfpack.h>
#endif

#include <array>

namespace dealdd::internal
{
#if DEALDD_HAS_UMFPACK
namespace
{
void check(const SuiteSparse_long status)
{
  if (status == UMFPACK_ERROR_out_of_memory)
    throw Error("UMFPACK ran out of memory. Use more subdomains.");
  if (status < UMFPACK_OK)
    throw Error("UMFPACK failed with status " + std::to_string(status) + ".");
}

/// The routines with `int` indices fail once a factorization takes more than 2 GB.
using Indices = std::vector<SuiteSparse_long>;

/// UMFPACK reads columns, so it factorizes the transpose.
struct UmfpackAnalysis
{
  explicit UmfpackAnalysis(const Graph &pattern)
    : start(pattern.start.begin(), pattern.start.end()),
      columns(pattern.items.begin(), pattern.items.end())
  {
    umfpack_dl_defaults(control.data());
    control[UMFPACK_IRSTEP] = 0;
    // Without values it would take the diagonal for zero and order for an unsymmetric pattern.
    control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
    void *handle = nullptr;
    check(umfpack_dl_symbolic(pattern.size(), pattern.size(), start.data(), columns.data(), nullptr,
                              &handle, control.data(), nullptr));
    symbolic.reset(handle, [](void *owned) { umfpack_dl_free_symbolic(&owned); });
  }

  Indices start;
  Indices columns;
  std::array<double, UMFPACK_CONTROL> control{};
  std::shared_ptr<void> symbolic;
};

class UmfpackSolver : public LocalSolver
{
public:
  UmfpackSolver(const std::shared_ptr<UmfpackAnalysis> &analysis, const SparseMatrix &matrix)
    : control(analysis->control), rhs(matrix.n_rows()), work(matrix.n_rows()),
      integer_work(matrix.n_rows())
  {
    std::array<double, UMFPACK_INFO> info{};
    void *handle = nullptr;
    check(umfpack_dl_numeric(analysis->start.data(), analysis->columns.data(), matrix.values.data(),
                             analysis->symbolic.get(), &handle, control.data(), info.data()));
    numeric.reset(handle, [](void *owned) { umfpack_dl_free_numeric(&owned); });
    if (!(info[UMFPACK_RCOND] > least_pivot_ratio))
      throw SingularMatrix();
  }

  void solve(double *x) const override
  {
    std::copy_n(x, rhs.size(), rhs.data());
    umfpack_dl_wsolve(UMFPACK_At, nullptr, nullptr, nullptr, x, rhs.data(), numeric.get(),
                      control.data(), nullptr, integer_work.data(), work.data());
  }

private:
  std::array<double, UMFPACK_CONTROL> control;
  std::shared_ptr<void> numeric;
  mutable std::vector<double> rhs;
  mutable std::vector<double> work;
  mutable Indices integer_work;
};
} // namespace

std::unique_ptr<LocalSolverFactory> make_umfpack_solvers()
{
  return std::make_unique<AnalysingFactory<UmfpackSolver, UmfpackAnalysis>>();
}
#endif

LocalSolverKind describe_umfpack()
{
  LocalSolverKind kind("umfpack",
                       "SuiteSparse's LU factorization with pivoting, for large subdomains.");
#if DEALDD_HAS_UMFPACK
  kind.make = [](const LocalMatrices &,
                 const OptionReader &) -> std::unique_ptr<LocalSolverFactory> {
    return make_umfpack_solvers();
  };
#else
  kind.missing_library = "UMFPACK";
#endif
  return kind;
}
} // namespace dealdd::internal
