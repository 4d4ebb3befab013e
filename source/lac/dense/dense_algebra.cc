#include "lac/dense/dense_algebra.h"

#include "lac/dense/lapack.h"
#include "lac/frontal/lane_kernels.h"
#include "lac/vector_operations.h"

namespace dealdd::internal
{
namespace
{
DenseMatrix multiply(const DenseMatrix &a, const char form_a, const DenseMatrix &b,
                     const char form_b)
{
  const int m = form_a == 'N' ? a.m() : a.n();
  const int depth = form_a == 'N' ? a.n() : a.m();
  const int n = form_b == 'N' ? b.n() : b.m();
  DEALDD_ASSERT_SIZE(form_b == 'N' ? b.m() : b.n(), depth);
  const int lda = a.m();
  const int ldb = b.m();
  const double one = 1;
  DenseMatrix c(m, n);
  if (m > 0 && n > 0 && depth > 0)
    dgemm_(&form_a, &form_b, &m, &n, &depth, &one, a.column(0), &lda, b.column(0), &ldb, &one,
           c.column(0), &m, 1, 1);
  return c;
}
} // namespace

DenseMatrix product(const DenseMatrix &a, const DenseMatrix &b)
{
  return multiply(a, 'N', b, 'N');
}

DenseMatrix transposed_product(const DenseMatrix &a, const DenseMatrix &b)
{
  return multiply(a, 'T', b, 'N');
}

DenseMatrix product_with_transpose(const DenseMatrix &a, const DenseMatrix &b)
{
  return multiply(a, 'N', b, 'T');
}

void subtract_product(DenseMatrix &c, const int first_row, const int first_column,
                      const DenseMatrix &a, const DenseMatrix &b)
{
  DEALDD_ASSERT_SIZE(a.n(), b.m());
  DEALDD_ASSERT_RELATION(first_row + a.m(), <=, c.m());
  DEALDD_ASSERT_RELATION(first_column + b.n(), <=, c.n());
  const int m = a.m();
  const int n = b.n();
  const int depth = a.n();
  const int ldc = c.m();
  const double one = 1;
  const double minus_one = -1;
  if (m > 0 && n > 0 && depth > 0)
    dgemm_("N", "N", &m, &n, &depth, &minus_one, a.column(0), &m, b.column(0), &depth, &one,
           &c(first_row, first_column), &ldc, 1, 1);
}

void multiply_lanes(const Lanes y, const DenseMatrix &a, const bool transposed, const ConstLanes x)
{
  assert_alike(y, x);
  if (x.width == 1)
    return transposed ? a.Tvmult(y.data, x.data) : a.vmult(y.data, x.data);
  const int n = a.m();
  lane_kernels().multiply_square(a.column(0), n, transposed ? n : 1, transposed ? 1 : n, x.data,
                                 y.data, x.width);
}

DenseMatrix transpose(const DenseMatrix &a)
{
  DenseMatrix result(a.n(), a.m());
  for (int j = 0; j < a.n(); ++j)
    for (int i = 0; i < a.m(); ++i)
      result(j, i) = a(i, j);
  return result;
}

DenseMatrix sum(const std::vector<DenseMatrix> &terms)
{
  DenseMatrix result = terms.front();
  for (std::size_t k = 1; k < terms.size(); ++k)
    result.add(1, terms[k]);
  return result;
}

DenseMatrix symmetric_part(const DenseMatrix &a)
{
  DenseMatrix result(a.m(), a.n());
  for (int j = 0; j < a.n(); ++j)
    for (int i = 0; i < a.m(); ++i)
      result(i, j) = (a(i, j) + a(j, i)) / 2;
  return result;
}

DenseMatrix real_form(const DenseMatrix &real, const DenseMatrix &imaginary)
{
  DenseMatrix result(2 * real.m(), 2 * real.n());
  for (int j = 0; j < real.n(); ++j) {
    double *left = result.column(2 * j);
    double *right = result.column(2 * j + 1);
    for (int i = 0; i < real.m(); ++i)
      left[2 * i] = right[2 * i + 1] = real(i, j);
    for (int i = 0; i < imaginary.m(); ++i) {
      left[2 * i + 1] = imaginary(i, j);
      right[2 * i] = -imaginary(i, j);
    }
  }
  return result;
}

DenseMatrix solve(DenseMatrix a, DenseMatrix b)
{
  DEALDD_ASSERT_SIZE(a.n(), a.m());
  DEALDD_ASSERT_SIZE(b.m(), a.m());
  const int n = a.m();
  const int n_rhs = b.n();
  std::vector<int> pivots(n);
  int info = 0;
  if (n > 0 && n_rhs > 0)
    dgesv_(&n, &n_rhs, a.column(0), &n, pivots.data(), b.column(0), &n, &info);
  if (info != 0)
    throw Error("a dense matrix on its interface is singular.");
  return b;
}

DenseMatrix eigenvectors_between(DenseMatrix a, const double lower, const double upper)
{
  DEALDD_ASSERT_SIZE(a.n(), a.m());
  const int n = a.m();
  DenseMatrix vectors(n, n);
  if (n == 0)
    return vectors;
  const int work_size = 40 * n;
  const int unused = 1;
  const double default_tolerance = 0;
  Vector values(n);
  Vector work(work_size);
  std::vector<int> integer_work(5 * values.size());
  std::vector<int> failed(n);
  int n_found = 0;
  int info = 0;
  const auto decompose = [&](const char *range, DenseMatrix matrix) {
    dsyevx_("V", range, "L", &n, matrix.column(0), &n, &lower, &upper, &unused, &unused,
            &default_tolerance, &n_found, values.data(), vectors.column(0), &n, work.data(),
            &work_size, integer_work.data(), failed.data(), &info, 1, 1, 1);
  };
  decompose("V", a);
  if (info == 0)
    return vectors.block(0, 0, n, n_found);

  // Inverse iteration can fail where eigenvalues differ greatly in size. For all of them, LAPACK
  // takes the QR algorithm instead.
  decompose("A", std::move(a));
  if (info != 0)
    throw Error("LAPACK could not solve an eigenproblem: dsyevx returned " + std::to_string(info) +
                ".");
  const auto n_up_to = [&](const double bound) {
    return static_cast<int>(std::upper_bound(values.begin(), values.end(), bound) - values.begin());
  };
  return vectors.block(0, n_up_to(lower), n, n_up_to(upper) - n_up_to(lower));
}

std::vector<int> independent_rows(const DenseMatrix &basis, const double least_length)
{
  DenseMatrix rows = transpose(basis);
  std::vector<int> chosen;
  while (size_of(chosen) < rows.m()) {
    int best = -1;
    double longest = least_length * least_length;
    for (int j = 0; j < rows.n(); ++j)
      if (const double square = dot(rows.column(j), rows.column(j), rows.m());
          square > (1 + 1e-9) * longest) {
        longest = square;
        best = j;
      }
    if (best < 0)
      break;
    chosen.push_back(best);
    const Vector direction(rows.column(best), rows.column(best) + rows.m());
    for (int j = 0; j < rows.n(); ++j)
      add(rows.column(j), -dot(direction.data(), rows.column(j), rows.m()) / longest,
          direction.data(), rows.m());
    std::fill_n(rows.column(best), rows.m(), 0.);
  }
  return chosen;
}
} // namespace dealdd::internal
