#include "decomposition/neumann_solves.h"

#include "lac/dense_algebra.h"
#include "lac/front_kernels.h"

namespace dealdd::internal
{
void NeumannSolves::compute(const SchurComplement &schur, std::vector<DenseMatrix> local_kernels)
{
  const Substructures &structures = schur.structures;
  kernels = std::move(local_kernels);
  locals.resize(structures.n_local());
  structures.for_each_subdomain([&](const int s) {
    // Fixing stiff unknowns keeps the rest best conditioned.
    const int n = structures.interfaces[s].size();
    DenseMatrix weighted = kernels[s];
    for (int j = 0; j < weighted.n(); ++j)
      for (int i = 0; i < n; ++i)
        weighted(i, j) *=
            std::sqrt(std::abs(schur.local_diagonals[structures.interfaces.start[s] + i]));
    const std::vector<int> fixed = independent_rows(weighted);

    Local &local = locals[s];
    local.order = order_with_last(n, fixed);
    local.factors = DenseCholesky(schur.local(s).dense(), n - size_of(fixed), local.order);
    if (local.factors.n_dropped() > 0)
      throw NotPositiveDefinite();
    work.resize(std::max(size_of(work), padded(n)));
  });
}

void NeumannSolves::solve(double *torn) const
{
  for (std::size_t s = 0; s < locals.size(); ++s) {
    const Local &local = locals[s];
    const int n = size_of(local.order);
    kernels[s].project_out(torn);
    std::fill(work.begin() + n, work.begin() + padded(n), 0.);
    for (int k = 0; k < n; ++k)
      work[k] = torn[local.order[k]];
    local.factors.forward(work.data());
    std::fill(work.begin() + local.factors.n_eliminated(), work.begin() + n, 0.);
    local.factors.backward(work.data());
    for (int k = 0; k < n; ++k)
      torn[local.order[k]] = work[k];
    kernels[s].project_out(torn);
    torn += n;
  }
}
} // namespace dealdd::internal
