#include "lac/frontal/frontal_matrix.h"

#include "base/hash.h"

namespace dealdd::internal
{
FrontalMatrix::FrontalMatrix(const SparseMatrix &matrix, const int n_eliminated_,
                             const MatrixForm form_)
  : form(form_), n_eliminated(n_eliminated_), original(matrix)
{
  bool has_multipliers = form == MatrixForm::indefinite;
  for (int i = 0; i < matrix.n_rows() && form == MatrixForm::general && !has_multipliers; ++i)
    has_multipliers = entry_of(matrix.row(i), i) == 0;
  if (has_multipliers)
    scales = pivot_scales(matrix);
  if (form != MatrixForm::complex_symmetric)
    return;
  const bool has_pairs = matrix.n_rows() % 2 == 0 && n_eliminated % 2 == 0;
  if (has_pairs)
    compress();
  if (!has_pairs || !is_faithful()) {
    form = MatrixForm::general;
    return;
  }
  n_eliminated /= 2;
  if (std::all_of(imaginary_values.begin(), imaginary_values.end(),
                  [](const double x) { return x == 0; }))
    form = MatrixForm::lossless;
}

void FrontalMatrix::compress()
{
  const std::size_t expected = original.values.size() / 4;
  compact.pattern.items.reserve(expected);
  compact.values.reserve(expected);
  imaginary_values.reserve(expected);
  std::vector<int> place(original.n_rows() / 2, -1);
  for (int i = 0; i < original.n_rows(); i += 2) {
    const RowView row = original.row(i);
    for (int k = 0; k < row.size; ++k) {
      const int j = row.columns[k] / 2;
      if (place[j] < compact.pattern.start.back()) {
        place[j] = size_of(compact.values);
        compact.append(j, 0.);
        imaginary_values.push_back(0.);
      }
      if (row.columns[k] % 2 == 0)
        compact.values[place[j]] = row.values[k];
      else
        imaginary_values[place[j]] = -row.values[k];
    }
    compact.close_row();
  }
}

/// Whether the transpose of the compact matrix acts like the original on a random vector.
bool FrontalMatrix::is_faithful() const
{
  std::vector<double> v(original.n_rows());
  for (std::size_t i = 0; i < v.size(); ++i)
    v[i] = 2 + noise(i);
  std::vector<double> image(v.size(), 0.);
  std::vector<double> scale(compact.n_rows(), 0.);
  for (int i = 0; i < compact.n_rows(); ++i)
    for (int k = compact.pattern.start[i]; k < compact.pattern.start[i + 1]; ++k) {
      const int j = compact.pattern.items[k];
      image[2 * j] += compact.values[k] * v[2 * i] - imaginary_values[k] * v[2 * i + 1];
      image[2 * j + 1] += imaginary_values[k] * v[2 * i] + compact.values[k] * v[2 * i + 1];
      scale[j] += std::abs(compact.values[k]) + std::abs(imaginary_values[k]);
    }
  for (int i = 0; i < original.n_rows(); ++i)
    if (!(std::abs(dot(original.row(i), v.data()) - image[i]) <= 1e-10 * scale[i / 2]))
      return false;
  return true;
}
} // namespace dealdd::internal
