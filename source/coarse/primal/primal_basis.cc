#include "coarse/primal/primal_basis.h"

#include "lac/dense/dense_algebra.h"
#include "lac/vector_operations.h"

namespace dealdd::internal
{
PrimalBasis::PrimalBasis(DenseMatrix constraints, const std::vector<double> &diagonal)
{
  DEALDD_ASSERT_SIZE(diagonal.size(), constraints.m());
  const int size = constraints.m();
  Vector scale(size);
  for (int i = 0; i < size; ++i)
    scale[i] = diagonal[i] != 0 ? 1 / std::sqrt(std::abs(diagonal[i])) : 1.;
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

PrimalBasis PrimalBasis::for_complex(const DenseMatrix &constraints)
{
  DenseMatrix on_real_parts(constraints.m() / 2, constraints.n());
  for (int j = 0; j < on_real_parts.n(); ++j)
    for (int i = 0; i < on_real_parts.m(); ++i)
      on_real_parts(i, j) = constraints(2 * i, j);
  PrimalBasis basis(std::move(on_real_parts), Vector(constraints.m() / 2, 1.));
  basis.tails = real_form(basis.tails);
  std::vector<int> pairs;
  for (const int pivot : basis.pivots)
    pairs.insert(pairs.end(), {2 * pivot, 2 * pivot + 1});
  basis.pivots = std::move(pairs);
  return basis;
}

DenseMatrix PrimalBasis::span() const
{
  DenseMatrix columns = tails;
  for (int a = 0; a < n_primal(); ++a)
    columns(pivots[a], a) = 1;
  columns.orthonormalize(0);
  return columns;
}

void PrimalBasis::apply(const Lanes x) const
{
  for (int a = 0; a < n_primal(); ++a)
    if (x.width == 1)
      x.data[pivots[a]] -= dot(tails.column(a), x.data, tails.m());
    else
      for (int i = 0; i < tails.m(); ++i)
        if (tails(i, a) != 0)
          add(x[pivots[a]], -tails(i, a), x[i], x.width);
}

void PrimalBasis::apply_transposed(const Lanes x) const
{
  if (x.width == 1)
    for (int a = 0; a < n_primal(); ++a)
      add(x.data, -x.data[pivots[a]], tails.column(a), tails.m());
  else
    for (int i = 0; i < tails.m(); ++i)
      for (int a = 0; a < n_primal(); ++a)
        if (tails(i, a) != 0)
          add(x[i], -tails(i, a), x[pivots[a]], x.width);
}

double PrimalBasis::value(const int constraint, const std::vector<double> &u) const
{
  return u[pivots[constraint]] + dot(tails.column(constraint), u.data(), tails.m());
}
} // namespace dealdd::internal
