#pragma once

#include "lac/dense_matrix.h"
#include "lac/front_kernels.h"
#include "lac/multifrontal_analysis.h"
#include "lac/pattern_cache.h"

#include <memory>

namespace dealdd::internal
{
/**
 * The Cholesky factorization A_II = L L^T of the leading block of a symmetric matrix, with
 * A_BI L^-T and, on request, the Schur complement A_BB - A_BI A_II^-1 A_IB.
 */
class Multifrontal
{
public:
  Multifrontal() = default;
  explicit Multifrontal(std::shared_ptr<const MultifrontalAnalysis> analysis);

  /**
   * @p values follow the analysed pattern. An unknown whose pivot is not above @p tolerance times
   * its diagonal entry is fixed at zero, which gives a generalized inverse of a semidefinite
   * matrix. Returns the number of those.
   */
  int factorize(const double *values, double tolerance, DenseMatrix *schur_complement = nullptr);

  /// Turns [f_I, f_B] into [L^-1 f_I, f_B - A_BI A_II^-1 f_I]. For the width, see lanes.h.
  void forward(double *x, int width = 1) const;

  /// Turns [L^-1 f_I, u_B] into [A_II^-1 (f_I - A_IB u_B), u_B].
  void backward(double *x, int width = 1) const;

  const MultifrontalAnalysis &symbolic() const { return *analysis; }

private:
  std::shared_ptr<const MultifrontalAnalysis> analysis;
  std::shared_ptr<double[]> factor;
  mutable std::vector<double> front_vector;
};

/// Shares analyses between equal patterns, and improves the ordering of one that keeps turning up.
class MultifrontalCache
{
public:
  std::shared_ptr<const MultifrontalAnalysis> analysis_for(const Graph &pattern, int n_eliminated);

  void forget_unused() { cache.forget_unused(); }
  int n_analyses() const { return analyses_done; }

private:
  struct Record
  {
    std::shared_ptr<const MultifrontalAnalysis> analysis;
    bool is_thorough;
  };

  PatternCache<Record> cache;
  int analyses_done = 0;
};
} // namespace dealdd::internal
