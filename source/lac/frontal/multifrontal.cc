#include "lac/frontal/multifrontal.h"

#include "lac/frontal/delayed_pivots.h"
#include "lac/frontal/front_workspace.h"

namespace dealdd::internal
{
namespace
{
void extend_add(const double *update, const std::size_t update_stride, const Span<const int> places,
                double *front, const std::size_t stride)
{
  // Two columns at a time halve the reading of indices.
  const int size = places.size();
  int j = 0;
  for (; j + 1 < size; j += 2, update += 2 * update_stride) {
    double *left = front + places[j] * stride;
    double *right = front + places[j + 1] * stride;
    left[places[j]] += update[j];
    for (int i = j + 1; i < size; ++i) {
      left[places[i]] += update[i];
      right[places[i]] += update[update_stride + i];
    }
  }
  if (j < size)
    front[places[j] * (stride + 1)] += update[j];
}

void add_entries(double *plane, const std::size_t stride,
                 const Span<const FrontEntries::Entry> entries, const double *values)
{
  for (const auto &entry : entries)
    plane[entry.column * stride + entry.row] += values[entry.source];
}
} // namespace

Multifrontal::Multifrontal(std::shared_ptr<const MultifrontalAnalysis> analysis_,
                           const MatrixForm form, const Precision precision)
  : form(form), analysis(std::move(analysis_)), factor(form, analysis->factor_size, precision),
    front_vector(n_parts(form) * padded(analysis->largest_front))
{}

int Multifrontal::factorize(const SparseMatrix &matrix, const double tolerance,
                            DenseMatrix *schur_complement, const double *imaginary_values,
                            const double *scales)
{
  DEALDD_ASSERT(analysis != nullptr, "There is no analysis.");
  const MultifrontalAnalysis &a = *analysis;
  const bool is_lu = form == MatrixForm::general;
  const double *values = matrix.values.data();
  std::optional<FrontEntries> own_entries;
  const FrontEntries &entries =
      a.entries ? *a.entries : own_entries.emplace(a, matrix.pattern, is_lu);
  std::size_t scratch_size = 0;
  for (int f = 0; f < size_of(a.fronts); ++f)
    scratch_size =
        std::max(scratch_size, factor.scratch_size(a.rows[f].size(), a.fronts[f].n_pivots));
  const FrontWorkspace workspace(n_planes(form) * a.workspace_size + scratch_size);
  const auto front_at = [&](const int f) {
    return Front{form,
                 {workspace.data + a.fronts[f].workspace_offset, a.workspace_size},
                 a.rows[f].size(),
                 greatest_multiplier};
  };
  const int n_fronts = size_of(a.fronts) - (schur_complement != nullptr ? 0 : 1);
  std::vector<double> &least_pivots = front_vector;
  is_factorized = false;
  int n_dropped = 0;

  for (int f = 0; f < n_fronts; ++f) {
    const Front front = front_at(f);
    const int n_pivots = a.fronts[f].n_pivots;
    const std::size_t stride = front_stride(front.size);

    front.clear();
    add_entries(front.entries.first, stride, (is_lu ? entries.in_columns : entries.in_rows)[f],
                values);
    if (n_planes(form) == 2)
      add_entries(front.entries.first + a.workspace_size, stride, entries.in_rows[f],
                  form == MatrixForm::complex_symmetric ? imaginary_values : values);
    if (scales == nullptr)
      front.find_least_pivots(least_pivots.data(), n_pivots, tolerance);
    else
      for (int j = 0; j < n_pivots; ++j)
        least_pivots[j] = tolerance * scales[a.rows[f][j]];
    for (const int child : a.children[f]) {
      const std::size_t child_stride = front_stride(a.rows[child].size());
      const double *update =
          front_at(child).entries.first + a.fronts[child].n_pivots * (child_stride + 1);
      for (int plane = 0; plane < n_planes(form); ++plane)
        extend_add(update + plane * a.workspace_size, child_stride, a.places_in_parent[child],
                   front.entries.first + plane * a.workspace_size, stride);
    }
    n_dropped += factor.eliminate(front, {a.rows[f].begin(), n_pivots}, least_pivots.data(),
                                  a.fronts[f].panel_offset, workspace.data + a.workspace_size);
    if (n_dropped > 0 && form != MatrixForm::symmetric)
      return n_dropped;
  }

  is_factorized = true;
  if (schur_complement != nullptr)
    front_at(n_fronts - 1).read_trailing_block(0, *schur_complement);
  return n_dropped;
}

Panel Multifrontal::panel(const int front) const
{
  return factor.panel(analysis->fronts[front].panel_offset, analysis->rows[front],
                      analysis->fronts[front].n_pivots);
}

void Multifrontal::forward(const Lanes x) const
{
  DEALDD_ASSERT(is_factorized, "Call factorize() first.");
  double *work = with_room(front_vector, padded(analysis->largest_front), x.width).data;
  for (int f = 0; f + 1 < size_of(analysis->fronts); ++f)
    panel(f).forward(x, work);
  factor.apply_signs(x);
}

void Multifrontal::backward(const Lanes x) const
{
  DEALDD_ASSERT(is_factorized, "Call factorize() first.");
  double *work = with_room(front_vector, padded(analysis->largest_front), x.width).data;
  for (int f = size_of(analysis->fronts) - 2; f >= 0; --f)
    panel(f).backward(x, work);
}

Multifrontal MultifrontalCache::prepare(const FrontalMatrix &matrix, const Precision precision)
{
  const bool has_multipliers = !matrix.scales.empty();
  Multifrontal factors(analysis_for(matrix.real_part().pattern, matrix.n_eliminated,
                                    matrix.form == MatrixForm::general,
                                    has_multipliers ? &matrix : nullptr),
                       matrix.form, precision);
  // The units of the multipliers are free, and so is the size of their columns.
  if (has_multipliers) {
    const auto [least, greatest] = std::minmax_element(matrix.scales.begin(), matrix.scales.end());
    factors.greatest_multiplier *= *least > 0 ? std::sqrt(*greatest / *least) : 1.;
  }
  return factors;
}

std::shared_ptr<const MultifrontalAnalysis>
MultifrontalCache::analysis_for(const Graph &pattern, const int n_eliminated, const bool is_for_lu,
                                const FrontalMatrix *saddle)
{
  constexpr int frequent = 8;
  constexpr int expected_uses_if_frequent = 1000;
  auto &entry =
      cache.find(pattern, 4LL * n_eliminated + (is_for_lu ? 2 : 0) + (saddle != nullptr ? 1 : 0));
  const bool is_frequent = entry.n_uses >= frequent;
  if (!entry.analysis || (is_frequent && !entry.analysis->is_thorough)) {
    const int n_uses = is_frequent ? expected_uses_if_frequent : 1;
    auto analysis =
        std::make_shared<MultifrontalAnalysis>(pattern, n_eliminated, n_uses, is_for_lu);
    if (saddle != nullptr)
      if (const std::vector<int> order = order_with_delays(*analysis, *saddle); !order.empty())
        analysis =
            std::make_shared<MultifrontalAnalysis>(pattern, n_eliminated, n_uses, is_for_lu, order);
    entry.analysis = std::make_shared<Record>(Record{std::move(analysis), is_frequent});
    ++analyses_done;
  }
  return entry.analysis->analysis;
}
} // namespace dealdd::internal
