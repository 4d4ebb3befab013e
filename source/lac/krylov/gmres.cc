#include "base/lists.h"
#include "lac/krylov/methods.h"

namespace dealdd::internal
{
namespace
{
/// Classical Gram-Schmidt, repeated where much cancels. Returns the coefficients and then the
/// length of what is left of @p w.
Vector orthogonalize(const std::vector<Vector> &basis, Vector &w, MPI_Comm comm)
{
  const int k = size_of(basis);
  Vector column(k + 1, 0.);
  Vector products(k + 1);
  for (int pass = 0; pass < 2; ++pass) {
    for (int j = 0; j <= k; ++j)
      products[j] = dot(j < k ? basis[j].data() : w.data(), w.data(), size_of(w));
    MPI_Allreduce(MPI_IN_PLACE, products.data(), k + 1, MPI_DOUBLE, MPI_SUM, comm);
    for (int j = 0; j < k; ++j) {
      add(w, -products[j], basis[j]);
      column[j] += products[j];
    }
    column[k] = norm(w, comm);
    if (column[k] > 0.25 * std::sqrt(products[k]))
      break;
  }
  return column;
}

/// Minimizes |beta e_1 - H y| for a growing Hessenberg matrix H, by Givens rotations.
class LeastSquares
{
public:
  explicit LeastSquares(const double beta) : rhs{beta} {}

  /// False if the column depends on the earlier ones.
  bool append(Vector column)
  {
    const std::size_t k = columns.size();
    for (std::size_t j = 0; j < k; ++j) {
      const auto [c, s] = rotations[j];
      const double upper = c * column[j] + s * column[j + 1];
      column[j + 1] = c * column[j + 1] - s * column[j];
      column[j] = upper;
    }
    const double length = std::hypot(column[k], column[k + 1]);
    if (!std::isnormal(length))
      return false;
    const auto [c, s] = rotations.emplace_back(column[k] / length, column[k + 1] / length);
    column[k] = length;
    rhs.push_back(-s * rhs[k]);
    rhs[k] *= c;
    columns.push_back(std::move(column));
    return true;
  }

  double residual() const { return std::abs(rhs.back()); }

  Vector solution() const
  {
    Vector y(rhs.begin(), rhs.end() - 1);
    for (int j = size_of(y) - 1; j >= 0; --j) {
      y[j] /= columns[j][j];
      add(y.data(), -y[j], columns[j].data(), j);
    }
    return y;
  }

private:
  std::vector<Vector> columns;
  std::vector<std::pair<double, double>> rotations;
  Vector rhs;
};

/// Returns the correction of one cycle.
Vector gmres_cycle(const KrylovSystem &system, Progress &progress, const Vector &r,
                   const bool is_flexible)
{
  const std::size_t n = r.size();
  std::vector<Vector> basis;
  std::vector<Vector> directions;
  Vector z(n);
  Vector w = r;
  double length = norm(w, system.comm);
  const double ratio = system.measure ? system.measure(r) / length : 1.;
  LeastSquares least_squares(length);
  while (progress.goes_on() && size_of(basis) < progress.control.restart &&
         progress.can_divide_by(length)) {
    scale(w, 1 / length);
    basis.push_back(w);
    system.precondition(z.data(), w.data());
    system.apply(w.data(), z.data());
    if (is_flexible)
      directions.push_back(z);
    Vector column = orthogonalize(basis, w, system.comm);
    length = column.back();
    if (least_squares.append(std::move(column)))
      progress.step(ratio * least_squares.residual());
    else
      progress.stop(KrylovResult::Status::breakdown);
  }

  const Vector y = least_squares.solution();
  w.assign(n, 0.);
  for (std::size_t j = 0; j < y.size(); ++j)
    add(w, y[j], (is_flexible ? directions : basis)[j]);
  if (is_flexible || y.empty())
    return w;
  system.precondition(z.data(), w.data());
  return z;
}
} // namespace

void gmres(const KrylovSystem &system, Progress &progress, Vector &x, Vector &r,
           const bool is_flexible)
{
  Vector product;
  while (progress.goes_on()) {
    const Vector correction = gmres_cycle(system, progress, r, is_flexible);
    add(x, 1, correction);
    if (progress.goes_on()) {
      product.resize(x.size());
      system.apply(product.data(), correction.data());
      add(r, -1, product);
    }
  }
}
} // namespace dealdd::internal
