#include "lac/sparse/null_space.h"

#include "lac/dense/dense_algebra.h"

namespace dealdd::internal
{
namespace
{
/// The combinations of orthonormal vectors whose images are small beside the rows of the matrix, as
/// far as one row in every @p stride shows.
DenseMatrix small_combinations(const DistributedMatrix &matrix, const MatrixTraits &traits,
                               const std::vector<Vector> &vectors, const int stride)
{
  const int n = size_of(vectors);
  std::vector<Vector> images(n);
  DenseMatrix gram(n, n);
  double trace = 0;
  for (int j = 0; j < n; ++j) {
    const double *ghosted = matrix.with_ghosts(vectors[j].data());
    for (int i = 0; i < matrix.n_rows(); i += stride)
      if (traits.is_constrained[i] == 0)
        images[j].push_back(dot(matrix.row(i), ghosted) / absolute_sum(matrix.row(i)));
    for (int i = 0; i <= j; ++i)
      gram(j, i) = dot(images[i], images[j], matrix.comm());
    trace += gram(j, j);
  }
  return eigenvectors_between(gram, -1, 1e-14 * trace + 1e-24);
}

bool is_in_kernel(const DistributedMatrix &matrix, const MatrixTraits &traits, const Vector &z)
{
  const double round_off = 1e-13 * maximum_norm(z.data(), size_of(z), matrix.comm());
  const double *ghosted = matrix.with_ghosts(z.data());
  bool has_image = false;
  for (int i = 0; i < matrix.n_rows() && !has_image; ++i)
    has_image = traits.is_constrained[i] == 0 &&
                std::abs(dot(matrix.row(i), ghosted)) > round_off * absolute_sum(matrix.row(i));
  has_image = on_any_rank(has_image, matrix.comm());
  if (has_image || traits.is_symmetric)
    return !has_image;

  Vector image(z.size());
  matrix.Tvmult(image.data(), z.data());
  for (int i = 0; i < matrix.n_rows() && !has_image; ++i)
    has_image = traits.is_constrained[i] == 0 &&
                std::abs(image[i]) > round_off * absolute_sum(matrix.row(i));
  return !on_any_rank(has_image, matrix.comm());
}
} // namespace

NullSpace::NullSpace(std::vector<Vector> vectors, MPI_Comm comm) : comm(comm)
{
  for (Vector &vector : vectors) {
    const double original = norm(vector, comm);
    project_out(vector.data());
    project_out(vector.data());
    if (const double length = norm(vector, comm); length > 1e-8 * original) {
      scale(vector, 1 / length);
      basis.push_back(std::move(vector));
    }
  }
}

NullSpace NullSpace::find(const DistributedMatrix &matrix, const MatrixTraits &traits,
                          std::vector<Vector> candidates)
{
  MPI_Comm comm = matrix.comm();
  for (Vector &candidate : candidates)
    for (int i = 0; i < matrix.n_rows(); ++i)
      candidate[i] = traits.is_constrained[i] != 0 ? 0. : candidate[i];
  if (candidates.size() == 1 && !is_in_kernel(matrix, traits, candidates[0]))
    return {};
  const NullSpace span(std::move(candidates), comm);
  const int n = span.dimension();
  constexpr int sample_stride = 17;
  if (small_combinations(matrix, traits, span.basis, sample_stride).n() == 0)
    return {};

  // The Gram matrix squares the residuals, so its verdict is checked row by row.
  const DenseMatrix combinations = small_combinations(matrix, traits, span.basis, 1);
  std::vector<Vector> kernel;
  for (int k = 0; k < combinations.n(); ++k) {
    Vector z(matrix.n_rows(), 0.);
    for (int j = 0; j < n; ++j)
      add(z, combinations(j, k), span.basis[j]);
    if (is_in_kernel(matrix, traits, z))
      kernel.push_back(std::move(z));
  }
  return {std::move(kernel), comm};
}

NullSpace NullSpace::restricted_to(const std::vector<int> &rows, const int size) const
{
  std::vector<Vector> parts(basis.size(), Vector(size));
  for (std::size_t j = 0; j < basis.size(); ++j)
    for (int k = 0; k < size; ++k)
      parts[j][k] = basis[j][rows[k]];
  return {std::move(parts), comm};
}

std::vector<int> NullSpace::rows_to_pin() const
{
  std::vector<Vector> rest = basis;
  std::vector<int> rows;
  for (auto z = rest.begin(); z != rest.end(); ++z) {
    const double greatest = maximum_norm(z->data(), size_of(*z), comm);
    const auto row = std::find_if(z->begin(), z->end(),
                                  [&](const double x) { return std::abs(x) == greatest; }) -
                     z->begin();
    const int owner = global_min(row < size_of(*z) ? this_rank(comm) : n_ranks(comm), comm);
    const bool is_mine = owner == this_rank(comm);
    if (is_mine)
      rows.push_back(static_cast<int>(row));
    for (auto later = z + 1; later != rest.end(); ++later)
      add(*later, -global_sum(is_mine ? (*later)[row] / (*z)[row] : 0., comm), *z);
  }
  return rows;
}

double NullSpace::project_out(double *x) const
{
  double length = 0;
  for (const Vector &z : basis) {
    const double part = global_sum(dot(z.data(), x, size_of(z)), comm);
    add(x, -part, z.data(), size_of(z));
    length = std::hypot(length, part);
  }
  return length;
}

LinearMap NullSpace::around(LinearMap map) const
{
  if (basis.empty())
    return map;
  return [this, map = std::move(map), input = Vector(basis[0].size())](double *dst,
                                                                       const double *src) mutable {
    std::copy_n(src, input.size(), input.data());
    project_out(input.data());
    map(dst, input.data());
    project_out(dst);
  };
}
} // namespace dealdd::internal
