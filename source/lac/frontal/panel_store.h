#pragma once

#include "lac/frontal/front.h"

#include <memory>

namespace dealdd::internal
{
/**
 * How factors are kept. They are always computed in double precision. Rounding L afterwards changes
 * |L^T x| by 6e-8 times the root of the condition number, where rounding the matrix would change
 * the energy by that times the whole condition number.
 */
enum class Precision
{
  full,
  /// For the symmetric form alone.
  single
};

/// The memory for the panels of one factorization.
class PanelStore
{
public:
  PanelStore() = default;

  /// @p size counts the entries of one plane.
  PanelStore(MatrixForm form, std::size_t size, Precision precision);

  /// The room that eliminate() needs beside a front.
  std::size_t scratch_size(int front_size, int n_pivots) const;

  /// Front::eliminate() into the panel at @p offset, for the rows that are its @p pivots.
  int eliminate(const Front &front, Span<const int> pivots, const double *least_pivots,
                std::size_t offset, double *scratch);

  /// Comes between the solves with L and with L^T.
  void apply_signs(Lanes x) const;

  Panel panel(const std::size_t offset, const Span<const int> rows, const int n_pivots) const
  {
    return rounded ? Panel{form, {nullptr, 0}, rounded.get() + offset, rows, n_pivots}
                   : Panel{form, {entries.get() + offset, size}, nullptr, rows, n_pivots};
  }

private:
  MatrixForm form = MatrixForm::symmetric;
  std::size_t size = 0;

  /// One of the two is null.
  std::shared_ptr<double[]> entries;
  std::shared_ptr<float[]> rounded;

  std::vector<int> negative_pivots;
};
} // namespace dealdd::internal
