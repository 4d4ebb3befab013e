#include "lac/multifrontal.h"

#include "base/large_memory.h"
#include "lac/front_workspace.h"
#include "lac/lane_kernels.h"
#include "lac/lanes.h"

#include <cmath>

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
} // namespace

Multifrontal::Multifrontal(std::shared_ptr<const MultifrontalAnalysis> analysis_)
  : analysis(std::move(analysis_)), factor(allocate_factor(analysis->factor_size)),
    front_vector(padded(analysis->largest_front))
{}

int Multifrontal::factorize(const double *values, const double tolerance,
                            DenseMatrix *schur_complement)
{
  const MultifrontalAnalysis &a = *analysis;
  const FrontKernels &kernels = front_kernels();
  const FrontWorkspace workspace(a.workspace_size);
  const int n_fronts = size_of(a.fronts) - (schur_complement != nullptr ? 0 : 1);
  std::vector<double> &least_pivots = front_vector;
  int n_dropped = 0;

  for (int f = 0; f < n_fronts; ++f) {
    const auto [n_pivots, panel_offset, workspace_offset] = a.fronts[f];
    const int size = a.rows[f].size();
    const std::size_t stride = front_stride(size);
    double *front = workspace.data + workspace_offset;

    clear_front(front, size);
    for (const auto &entry : a.entries[f])
      front[entry.column * stride + entry.row] += values[entry.source];
    for (int j = 0; j < n_pivots; ++j)
      least_pivots[j] = tolerance * std::abs(front[j * (stride + 1)]);
    for (const int child : a.children[f]) {
      const std::size_t child_stride = front_stride(a.rows[child].size());
      extend_add(workspace.data + a.fronts[child].workspace_offset +
                     a.fronts[child].n_pivots * (child_stride + 1),
                 child_stride, a.places_in_parent[child], front, stride);
    }
    n_dropped +=
        kernels.eliminate(front, size, n_pivots, least_pivots.data(), factor.get() + panel_offset);
  }

  if (schur_complement != nullptr)
    read_trailing_block(workspace.data + a.fronts.back().workspace_offset,
                        a.n_rows - a.n_eliminated, 0, *schur_complement);
  return n_dropped;
}

void Multifrontal::forward(double *x, const int width) const
{
  double *local = with_room(front_vector, padded(analysis->largest_front), width);
  for (int f = 0; f + 1 < size_of(analysis->fronts); ++f) {
    const auto &front = analysis->fronts[f];
    const Span<const int> rows = analysis->rows[f];
    gather_padded(local, x, rows, width);
    solve_forward(factor.get() + front.panel_offset, rows.size(), front.n_pivots, local, width);
    scatter(x, local, rows, width);
  }
}

void Multifrontal::backward(double *x, const int width) const
{
  double *local = with_room(front_vector, padded(analysis->largest_front), width);
  for (int f = size_of(analysis->fronts) - 2; f >= 0; --f) {
    const auto &front = analysis->fronts[f];
    const Span<const int> rows = analysis->rows[f];
    gather_padded(local, x, rows, width);
    solve_backward(factor.get() + front.panel_offset, rows.size(), front.n_pivots, local, width);
    scatter(x, local, {rows.begin(), front.n_pivots}, width);
  }
}

std::shared_ptr<const MultifrontalAnalysis> MultifrontalCache::analysis_for(const Graph &pattern,
                                                                            const int n_eliminated)
{
  constexpr int frequent = 8;
  constexpr int expected_uses_if_frequent = 1000;
  auto &entry = cache.find(pattern, n_eliminated);
  const bool is_frequent = entry.n_uses >= frequent;
  if (!entry.analysis || (is_frequent && !entry.analysis->is_thorough)) {
    const int n_uses = is_frequent ? expected_uses_if_frequent : 1;
    entry.analysis = std::make_shared<Record>(
        Record{std::make_shared<MultifrontalAnalysis>(pattern, n_eliminated, n_uses), is_frequent});
    ++analyses_done;
  }
  return entry.analysis->analysis;
}
} // namespace dealdd::internal
