#pragma once

#include "lac/dense/dense_matrix.h"
#include "lac/frontal/front_kernels.h"
#include "lac/frontal/frontal_matrix.h"
#include "lac/frontal/multifrontal_analysis.h"
#include "lac/frontal/panel_store.h"
#include "lac/lanes.h"
#include "lac/sparse/pattern_cache.h"

#include <memory>

namespace dealdd::internal
{
/**
 * The factorization A_II = L U of the leading block of a matrix, with A_BI U^-1, L^-1 A_IB and, on
 * request, the Schur complement A_BB - A_BI A_II^-1 A_IB. U is L^T unless the form is general.
 * Vectors and the complement are real, whatever the form.
 */
class Multifrontal
{
public:
  Multifrontal() = default;
  explicit Multifrontal(std::shared_ptr<const MultifrontalAnalysis> analysis,
                        MatrixForm form = MatrixForm::symmetric,
                        Precision precision = Precision::full);

  /**
   * @p matrix has the analysed pattern. An unknown whose pivot is not above @p tolerance times
   * its diagonal entry, or its entry of any @p scales, is fixed at zero, which gives a generalized
   * inverse of a semidefinite matrix. Returns the number of those. The other forms give up instead,
   * and return 1.
   */
  int factorize(const SparseMatrix &matrix, double tolerance,
                DenseMatrix *schur_complement = nullptr, const double *imaginary_values = nullptr,
                const double *scales = nullptr);

  int factorize(const FrontalMatrix &matrix, const double tolerance,
                DenseMatrix *schur_complement = nullptr)
  {
    return factorize(matrix.real_part(), tolerance, schur_complement,
                     matrix.imaginary_values.data(),
                     matrix.scales.empty() ? nullptr : matrix.scales.data());
  }

  /// Turns [f_I, f_B] into [L^-1 f_I, f_B - A_BI A_II^-1 f_I].
  void forward(Lanes x) const;

  /// Turns [L^-1 f_I, u_B] into [A_II^-1 (f_I - A_IB u_B), u_B].
  void backward(Lanes x) const;

  const MultifrontalAnalysis &symbolic() const { return *analysis; }

  /// The forms that are not definite give up beyond this.
  double greatest_multiplier = safe_multiplier;

private:
  Panel panel(int front) const;

  MatrixForm form = MatrixForm::symmetric;
  std::shared_ptr<const MultifrontalAnalysis> analysis;
  PanelStore factor;
  bool is_factorized = false;
  mutable std::vector<double> front_vector;
};

/// Shares analyses between equal patterns, and improves the ordering of one that keeps turning up.
class MultifrontalCache
{
public:
  /// A @p saddle-point matrix of a new pattern decides which pivots have to wait.
  std::shared_ptr<const MultifrontalAnalysis> analysis_for(const Graph &pattern, int n_eliminated,
                                                           bool is_for_lu = false,
                                                           const FrontalMatrix *saddle = nullptr);

  /// Ready to factorize @p matrix.
  Multifrontal prepare(const FrontalMatrix &matrix, Precision precision = Precision::full);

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
