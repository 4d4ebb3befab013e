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
  return rounded ? panel_size(front_size, n_pivots) : 0;
}

int PanelStore::eliminate(const Front &front, const int n_pivots, const double *least_pivots,
                          const std::size_t offset, double *scratch)
{
  if (!rounded)
    return front.eliminate(n_pivots, least_pivots, {entries.get() + offset, size});
  const int n_dropped = front.eliminate(n_pivots, least_pivots, {scratch, 0});
  std::transform(scratch, scratch + panel_size(front.size, n_pivots), rounded.get() + offset,
                 [](const double entry) { return static_cast<float>(entry); });
  return n_dropped;
}
} // namespace dealdd::internal
