#pragma once

#include "lac/frontal/panel_store.h"
#include "lac/lanes.h"

namespace dealdd::internal
{
/// Multifrontal for a dense matrix, whose rows stay in their order. It pivots where it has to.
class DenseElimination
{
public:
  DenseElimination() = default;

  /**
   * Eliminates all rows but @p kept, which a complex matrix has in pairs. The Schur complement
   * follows their order. Throws NotPositiveDefinite for the symmetric form, and else
   * SingularMatrix.
   */
  DenseElimination(const DenseMatrix &matrix, MatrixForm form, const std::vector<int> &kept,
                   DenseMatrix *schur_complement = nullptr, Precision precision = Precision::full);

  /// As those of Multifrontal. Only the symmetric form takes a width above 1.
  void forward(Lanes x) const;
  void backward(Lanes x) const;

private:
  bool eliminate_as_front(const DenseMatrix &matrix, DenseMatrix *schur_complement,
                          Precision precision);
  void eliminate_with_pivoting(const DenseMatrix &matrix, const std::vector<int> &kept,
                               DenseMatrix *schur_complement);
  Panel panel() const { return factor.panel(0, order, n_pivots); }

  MatrixForm form = MatrixForm::symmetric;
  std::vector<int> order;
  int n_pivots = 0;
  PanelStore factor;

  /// Without a factor: [A_II^-1; -A_BI A_II^-1] and A_II^-1 A_IB.
  DenseMatrix downwards;
  DenseMatrix upwards;
};
} // namespace dealdd::internal
