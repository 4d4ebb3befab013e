#include "coarse/primal/primal_basis.h"

#include "lac/dense/dense_algebra.h"
#include "lac/vector_operations.h"

#include <numeric>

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

PrimalBasis PrimalBasis::whole(const int size)
{
  PrimalBasis basis;
  basis.pivots.resize(size);
  std::iota(basis.pivots.begin(), basis.pivots.end(), 0);
  basis.tails.reinit(0, size);
  return basis;
}

DenseMatrix PrimalBasis::span() const
{
  DenseMatrix columns = tails.m() > 0 ? tails : DenseMatrix(n_primal(), n_primal());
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

void PrimalBasis::transform(DenseMatrix &matrix, const int first) const
{
  const int n = matrix.m();
  if (tails.m() <= n_primal())
    return;
  constexpr int worth_a_call_of_blas = 3;
  if (n_primal() < worth_a_call_of_blas) {
    apply_transposed({matrix.column(first), n}); // Columns as lanes.
    for (int j = 0; j < n; ++j)
      apply_transposed(matrix.column(j) + first);
    return;
  }
  DenseMatrix columns(n, n_primal());
  for (int a = 0; a < n_primal(); ++a)
    std::copy_n(matrix.column(first + pivots[a]), n, columns.column(a));
  subtract_product(matrix, 0, first, columns, transpose(tails));
  DenseMatrix rows(n_primal(), n);
  for (int j = 0; j < n; ++j)
    gather(rows.column(j), matrix.column(j) + first, pivots);
  subtract_product(matrix, first, 0, tails, rows);
}

double PrimalBasis::value(const int constraint, const std::vector<double> &u) const
{
  return u[pivots[constraint]] + dot(tails.column(constraint), u.data(), tails.m());
}
} // namespace dealdd::internal
