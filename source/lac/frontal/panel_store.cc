#include "lac/frontal/panel_store.h"

#include "base/large_memory.h"
#include "lac/frontal/front_kernels.h"

namespace dealdd::internal
{
PanelStore::PanelStore(const MatrixForm form, const std::size_t size, const Precision precision)
  : form(form), size(size)
{
  DEALDD_ASSERT(precision == Precision::full || form == MatrixForm::symmetric,
                "Only Cholesky factors can be rounded.");
  if (precision == Precision::full)
    entries = allocate_factor(n_panel_planes(form) * size);
  else
    rounded = std::reinterpret_pointer_cast<float[]>(allocate_factor((size + 1) / 2));
}

std::size_t PanelStore::scratch_size(const int front_size, const int n_pivots) const
{
  return rounded ? panel_size(front_size, n_pivots) : form == MatrixForm::indefinite ? n_pivots : 0;
}

int PanelStore::eliminate(const Front &front, const Span<const int> pivots,
                          const double *least_pivots, const std::size_t offset, double *scratch)
{
  const int n_pivots = pivots.size();
  if (!rounded) {
    const int n_dropped =
        front.eliminate(n_pivots, least_pivots, {entries.get() + offset, size}, scratch);
    if (offset == 0)
      negative_pivots.clear();
    for (int j = 0; j < n_pivots && form == MatrixForm::indefinite; ++j)
      if (scratch[j] < 0)
        negative_pivots.push_back(pivots[j]);
    return n_dropped;
  }
  const int n_dropped = front.eliminate(n_pivots, least_pivots, {scratch, 0});
  std::transform(scratch, scratch + panel_size(front.size, n_pivots), rounded.get() + offset,
                 [](const double entry) { return static_cast<float>(entry); });
  return n_dropped;
}

void PanelStore::apply_signs(const Lanes x) const
{
  for (const int row : negative_pivots)
    for (int lane = 0; lane < x.width; ++lane)
      x[row][lane] = -x[row][lane];
}
} // namespace dealdd::internal
