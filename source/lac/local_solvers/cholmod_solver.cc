#include "lac/local_solvers/analysing_factory.h"

#include "base/libraries.h"

#if DEALDD_HAS_CHOLMOD
#include <cholmod.h>
#endif

namespace dealdd::internal
{
#if DEALDD_HAS_CHOLMOD
namespace
{
/// The rows of a symmetric matrix are also its columns.
cholmod_sparse as_cholmod(const Graph &pattern, const double *values)
{
  cholmod_sparse view{};
  view.nrow = view.ncol = pattern.size();
  view.nzmax = pattern.items.size();
  view.p = const_cast<int *>(pattern.start.data());
  view.i = const_cast<int *>(pattern.items.data());
  view.x = const_cast<double *>(values);
  view.stype = 1;
  view.itype = CHOLMOD_INT;
  view.xtype = values != nullptr ? CHOLMOD_REAL : CHOLMOD_PATTERN;
  view.dtype = CHOLMOD_DOUBLE;
  view.sorted = view.packed = 1;
  return view;
}

struct CholmodAnalysis
{
  explicit CholmodAnalysis(const Graph &pattern)
  {
    cholmod_start(&common);
    common.print = 0;
    // The result is wanted as plain columns of L, because cholmod_solve allocates.
    common.final_asis = common.final_super = 0;
    common.final_ll = common.final_pack = common.final_monotonic = common.final_resymbol = 1;
    cholmod_sparse view = as_cholmod(pattern, nullptr);
    symbolic = cholmod_analyze(&view, &common);
  }

  ~CholmodAnalysis()
  {
    cholmod_free_factor(&symbolic, &common);
    cholmod_finish(&common);
  }

  CholmodAnalysis(const CholmodAnalysis &) = delete;
  CholmodAnalysis &operator=(const CholmodAnalysis &) = delete;

  cholmod_common common{};
  cholmod_factor *symbolic;
};

class CholmodSolver : public LocalSolver
{
public:
  CholmodSolver(const std::shared_ptr<CholmodAnalysis> &analysis, const SparseMatrix &matrix)
    : factor(cholmod_copy_factor(analysis->symbolic, &analysis->common),
             [analysis](cholmod_factor *owned) { cholmod_free_factor(&owned, &analysis->common); }),
      permuted(matrix.n_rows())
  {
    cholmod_sparse view = as_cholmod(matrix.pattern, matrix.values.data());
    if (!factor || cholmod_factorize(&view, factor.get(), &analysis->common) == 0)
      throw Error("CHOLMOD failed with status " + std::to_string(analysis->common.status) + ".");
    if (factor->minor < factor->n)
      throw NotPositiveDefinite();
  }

  void solve(double *x) const override
  {
    const int n = size_of(permuted);
    const auto *order = static_cast<const int *>(factor->Perm);
    const auto *start = static_cast<const int *>(factor->p);
    const auto *sizes = static_cast<const int *>(factor->nz);
    const auto *rows = static_cast<const int *>(factor->i);
    const auto *values = static_cast<const double *>(factor->x);
    for (int j = 0; j < n; ++j)
      permuted[j] = x[order[j]];
    for (int j = 0; j < n; ++j) {
      const double y = permuted[j] /= values[start[j]];
      for (int k = start[j] + 1; k < start[j] + sizes[j]; ++k)
        permuted[rows[k]] -= values[k] * y;
    }
    for (int j = n - 1; j >= 0; --j) {
      const RowView below = {rows + start[j] + 1, values + start[j] + 1, sizes[j] - 1};
      x[order[j]] = permuted[j] = (permuted[j] - dot(below, permuted.data())) / values[start[j]];
    }
  }

private:
  std::shared_ptr<cholmod_factor> factor;
  mutable std::vector<double> permuted;
};
} // namespace
#endif

LocalSolverKind describe_cholmod()
{
  LocalSolverKind kind("cholmod", "SuiteSparse's Cholesky factorization.");
  kind.needs = {Need::symmetry};
#if DEALDD_HAS_CHOLMOD
  kind.make = [](const LocalMatrices &,
                 const OptionReader &) -> std::unique_ptr<LocalSolverFactory> {
    return std::make_unique<AnalysingFactory<CholmodSolver, CholmodAnalysis>>();
  };
#else
  kind.missing_library = "CHOLMOD";
#endif
  return kind;
}
} // namespace dealdd::internal
