#include "lac/dense/dense_elimination.h"

#include "lac/dense/dense_algebra.h"
#include "lac/frontal/front_kernels.h"
#include "lac/frontal/front_workspace.h"
#include "lac/local_solvers/local_solver.h"

namespace dealdd::internal
{
namespace
{
bool is_real(const DenseMatrix &real_form)
{
  for (int j = 0; j < real_form.n(); j += 2)
    for (int i = j + 1; i < real_form.m(); i += 2)
      if (real_form(i, j) != 0)
        return false;
  return true;
}
} // namespace

DenseElimination::DenseElimination(const DenseMatrix &matrix, const MatrixForm form_,
                                   const std::vector<int> &kept, DenseMatrix *schur_complement,
                                   const Precision precision)
  : form(form_ == MatrixForm::complex_symmetric && is_real(matrix) ? MatrixForm::lossless : form_)
{
  const int parts = n_parts(form);
  std::vector<int> last;
  for (int k = 0; k < size_of(kept); k += parts)
    last.push_back(kept[k] / parts);
  order = order_with_last(matrix.n() / parts, last);
  n_pivots = size_of(order) - size_of(last);
  // Multipliers get their pivots from the other unknowns.
  if (form == MatrixForm::indefinite || form == MatrixForm::general)
    std::stable_partition(order.begin(), order.begin() + n_pivots,
                          [&](const int i) { return matrix(i, i) > 0; });
  if (eliminate_as_front(matrix, schur_complement, precision))
    return;
  if (form == MatrixForm::symmetric)
    throw NotPositiveDefinite();
  eliminate_with_pivoting(matrix, kept, schur_complement);
}

bool DenseElimination::eliminate_as_front(const DenseMatrix &matrix, DenseMatrix *schur_complement,
                                          const Precision precision)
{
  const int size = size_of(order);
  const std::size_t stride = front_stride(size);
  const std::size_t distance = stride * padded(size) + 8;
  factor = PanelStore(form, panel_size(size, n_pivots), precision);
  const FrontWorkspace workspace(n_planes(form) * distance + factor.scratch_size(size, n_pivots));
  const Front front = {form, {workspace.data, distance}, size};
  front.clear();
  const int parts = n_parts(form);
  for (int j = 0; j < size; ++j) {
    double *column = workspace.data + j * stride;
    const double *source = matrix.column(parts * order[j]);
    for (int i = j; i < size; ++i)
      column[i] = source[parts * order[i]];
    for (int i = j; i < size && n_planes(form) == 2; ++i)
      column[distance + i] = form == MatrixForm::general    ? matrix(order[j], order[i])
                             : form == MatrixForm::lossless ? column[i]
                                                            : source[2 * order[i] + 1];
  }

  std::vector<double> least_pivots(size);
  front.find_least_pivots(least_pivots.data(), n_pivots, round_off_pivot);
  if (factor.eliminate(front, {order.data(), n_pivots}, least_pivots.data(), 0,
                       workspace.data + distance) > 0)
    return false;
  if (schur_complement != nullptr)
    front.read_trailing_block(n_pivots, *schur_complement);
  return true;
}

void DenseElimination::eliminate_with_pivoting(const DenseMatrix &matrix,
                                               const std::vector<int> &kept,
                                               DenseMatrix *schur_complement)
{
  factor = {};
  const int n = matrix.n();
  const int n_kept = size_of(kept);
  order = order_with_last(n, kept);
  n_pivots = n - n_kept;
  DenseMatrix sorted(n, n);
  for (int j = 0; j < n; ++j)
    gather(sorted.column(j), matrix.column(order[j]), order);

  DenseMatrix rhs = DenseMatrix::identity(n_pivots);
  rhs.append_columns(sorted.block(0, n_pivots, n_pivots, n_kept));
  DenseMatrix solved;
  try {
    solved = solve(sorted.block(0, 0, n_pivots, n_pivots), std::move(rhs));
  } catch (const Error &) {
    throw SingularMatrix();
  }
  const DenseMatrix below = product(sorted.block(n_pivots, 0, n_kept, n_pivots), solved);
  downwards.reinit(n, n_pivots);
  for (int j = 0; j < n_pivots; ++j)
    for (int i = 0; i < n; ++i)
      downwards(i, j) = i < n_pivots ? solved(i, j) : -below(i - n_pivots, j);
  upwards = solved.block(0, n_pivots, n_pivots, n_kept);
  if (schur_complement != nullptr) {
    *schur_complement = sorted.block(n_pivots, n_pivots, n_kept, n_kept);
    schur_complement->add(-1, below.block(0, n_pivots, n_kept, n_kept));
  }
}

void DenseElimination::forward(const Lanes x) const
{
  const int n = size_of(order);
  const FrontWorkspace work(std::size_t(2) * padded(n) * x.width);
  if (downwards.m() == 0) {
    panel().forward(x, work.data);
    return factor.apply_signs(x);
  }
  gather(work.data, x, order);
  double *image = work.data + n;
  downwards.vmult(image, work.data);
  for (int k = 0; k < n; ++k)
    x.data[order[k]] = image[k] + (k < n_pivots ? 0. : work.data[k]);
}

void DenseElimination::backward(const Lanes x) const
{
  const int n = size_of(order);
  const FrontWorkspace work(std::size_t(2) * padded(n) * x.width);
  if (downwards.m() == 0)
    return panel().backward(x, work.data);
  gather(work.data, x, order);
  double *image = work.data + n;
  upwards.vmult(image, work.data + n_pivots);
  for (int k = 0; k < n_pivots; ++k)
    x.data[order[k]] -= image[k];
}
} // namespace dealdd::internal
