#include "coarse/primal_basis.h"

#include "lac/dense_algebra.h"
#include "lac/vector_operations.h"

namespace dealdd::internal
{
PrimalBasis::PrimalBasis(DenseMatrix constraints, const std::vector<double> &diagonal)
{
  const int size = constraints.m();
  Vector scale(size);
  for (int i = 0; i < size; ++i)
    scale[i] = 1 / std::sqrt(std::abs(diagonal[i]));
  constraints.scale_rows(scale);
  constraints.orthonormalize(1e-11);
  pivots = independent_rows(constraints);

  DenseMatrix on_pivots(constraints.n(), n_primal());
  for (int a = 0; a < n_primal(); ++a)
    for (int b = 0; b < constraints.n(); ++b)
      on_pivots(b, a) = constraints(pivots[a], b);
  tails = transpose(solve(std::move(on_pivots), transpose(constraints)));
  for (int a = 0; a < n_primal(); ++a) {
    for (int i = 0; i < size; ++i)
      tails(i, a) *= scale[pivots[a]] / scale[i];
    for (const int pivot : pivots)
      tails(pivot, a) = 0;
  }
}

void PrimalBasis::apply(double *x, const int width) const
{
  const auto row = [&](const std::size_t i) { return x + i * width; };
  for (int a = 0; a < n_primal(); ++a)
    if (width == 1)
      x[pivots[a]] -= dot(tails.column(a), x, tails.m());
    else
      for (int i = 0; i < tails.m(); ++i)
        if (tails(i, a) != 0)
          add(row(pivots[a]), -tails(i, a), row(i), width);
}

void PrimalBasis::apply_transposed(double *x, const int width) const
{
  const auto row = [&](const std::size_t i) { return x + i * width; };
  if (width == 1)
    for (int a = 0; a < n_primal(); ++a)
      add(x, -x[pivots[a]], tails.column(a), tails.m());
  else
    for (int i = 0; i < tails.m(); ++i)
      for (int a = 0; a < n_primal(); ++a)
        if (tails(i, a) != 0)
          add(row(i), -tails(i, a), row(pivots[a]), width);
}

double PrimalBasis::value(const int constraint, const std::vector<double> &u) const
{
  return u[pivots[constraint]] + dot(tails.column(constraint), u.data(), tails.m());
}
} // namespace dealdd::internal
