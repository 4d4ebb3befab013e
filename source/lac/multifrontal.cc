#include "lac/multifrontal.h"

#include "lac/front_kernels.h"

#include <cmath>
#include <memory>

namespace dealdd::internal
{
namespace
{
/// Memory for fronts. Small subdomains share one piece, which so stays in the cache.
class Workspace
{
public:
  explicit Workspace(const std::size_t size)
  {
    constexpr std::size_t largest_kept = 1U << 21U;
    constexpr std::size_t alignment = 32;
    thread_local std::vector<double> shared;
    std::vector<double> &memory = size <= largest_kept ? shared : own;
    memory.resize(std::max(memory.size(), size + alignment / sizeof(double)));
    void *address = memory.data();
    std::size_t bytes = memory.size() * sizeof(double);
    data = static_cast<double *>(std::align(alignment, size * sizeof(double), address, bytes));
  }

  double *data;

private:
  std::vector<double> own;
};

void clear_front(double *front, const int size)
{
  const std::size_t stride = front_stride(size);
  for (int j = 0; j < padded(size); j += 4)
    if (size <= 48)
      std::fill(front + j * stride + j, front + (j + 4) * stride, 0.);
    else
      for (int k = j; k < j + 4; ++k)
        std::fill_n(front + k * stride + j, padded(size) - j, 0.);
}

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
  : analysis(std::move(analysis_)), factor(new double[analysis->factor_size]),
    front_vector(padded(analysis->largest_front))
{}

int Multifrontal::factorize(const double *values, const double tolerance,
                            DenseMatrix *schur_complement)
{
  const MultifrontalAnalysis &a = *analysis;
  const FrontKernels &kernels = front_kernels();
  const Workspace workspace(a.workspace_size);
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

  if (schur_complement != nullptr) {
    const int size = a.n_rows - a.n_eliminated;
    const double *front = workspace.data + a.fronts.back().workspace_offset;
    schur_complement->reinit(size, size);
    for (int j = 0; j < size; ++j)
      std::copy_n(front + j * front_stride(size) + j, size - j, &(*schur_complement)(j, j));
    schur_complement->mirror_lower_triangle();
  }
  return n_dropped;
}

void Multifrontal::forward(double *x) const
{
  const auto kernel = front_kernels().forward;
  double *local = front_vector.data();
  for (int f = 0; f + 1 < size_of(analysis->fronts); ++f) {
    const auto &front = analysis->fronts[f];
    const Span<const int> rows = analysis->rows[f];
    std::fill_n(local + padded(rows.size()) - 4, 4, 0.);
    for (int i = 0; i < rows.size(); ++i)
      local[i] = x[rows[i]];
    kernel(factor.get() + front.panel_offset, rows.size(), front.n_pivots, local);
    for (int i = 0; i < rows.size(); ++i)
      x[rows[i]] = local[i];
  }
}

void Multifrontal::backward(double *x) const
{
  const auto kernel = front_kernels().backward;
  double *local = front_vector.data();
  for (int f = size_of(analysis->fronts) - 2; f >= 0; --f) {
    const auto &front = analysis->fronts[f];
    const Span<const int> rows = analysis->rows[f];
    std::fill_n(local + padded(rows.size()) - 4, 4, 0.);
    for (int i = 0; i < rows.size(); ++i)
      local[i] = x[rows[i]];
    kernel(factor.get() + front.panel_offset, rows.size(), front.n_pivots, local);
    for (int i = 0; i < front.n_pivots; ++i)
      x[rows[i]] = local[i];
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
