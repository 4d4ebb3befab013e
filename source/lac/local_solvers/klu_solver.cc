#include "lac/local_solvers/analysing_factory.h"

#include "base/libraries.h"

#if DEALDD_HAS_KLU
#include <klu.h>
#endif

namespace dealdd::internal
{
#if DEALDD_HAS_KLU
namespace
{
/// KLU reads columns, so it factorizes the transpose.
struct KluAnalysis
{
  explicit KluAnalysis(const Graph &pattern)
  {
    klu_defaults(&common);
    symbolic = klu_analyze(pattern.size(), const_cast<int *>(pattern.start.data()),
                           const_cast<int *>(pattern.items.data()), &common);
  }

  ~KluAnalysis() { klu_free_symbolic(&symbolic, &common); }
  KluAnalysis(const KluAnalysis &) = delete;
  KluAnalysis &operator=(const KluAnalysis &) = delete;

  klu_common common{};
  klu_symbolic *symbolic;
};

class KluSolver : public LocalSolver
{
public:
  KluSolver(const std::shared_ptr<KluAnalysis> &analysis, SparseMatrix &matrix)
    : analysis(analysis),
      numeric(klu_factor(matrix.pattern.start.data(), matrix.pattern.items.data(),
                         matrix.values.data(), analysis->symbolic, &analysis->common),
              [analysis](klu_numeric *owned) { klu_free_numeric(&owned, &analysis->common); })
  {
    klu_common &common = analysis->common;
    if (common.status < KLU_OK)
      throw Error("KLU failed with status " + std::to_string(common.status) + ".");
    if (!numeric || klu_rcond(analysis->symbolic, numeric.get(), &common) == 0 ||
        !(common.rcond > least_pivot_ratio))
      throw SingularMatrix();
  }

  void solve(double *x) const override
  {
    klu_tsolve(analysis->symbolic, numeric.get(), numeric->n, 1, x, &analysis->common);
  }

private:
  std::shared_ptr<KluAnalysis> analysis;
  std::shared_ptr<klu_numeric> numeric;
};
} // namespace

std::unique_ptr<LocalSolverFactory> make_klu_solvers()
{
  return std::make_unique<AnalysingFactory<KluSolver, KluAnalysis>>();
}
#endif

LocalSolverKind describe_klu()
{
  LocalSolverKind kind("klu",
                       "SuiteSparse's LU factorization with pivoting, for small subdomains.");
#if DEALDD_HAS_KLU
  kind.make = [](const LocalMatrices &,
                 const OptionReader &) -> std::unique_ptr<LocalSolverFactory> {
    return make_klu_solvers();
  };
#else
  kind.missing_library = "KLU";
#endif
  return kind;
}
} // namespace dealdd::internal
