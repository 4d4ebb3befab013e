#include "lac/direct/distributed_solver.h"
#include "lac/local_solvers/local_solver.h"

#include <cmath>
#include <utility>

namespace dealdd::internal
{
namespace
{
template <typename T>
std::vector<T> concatenate(const std::vector<T> &part, MPI_Comm comm)
{
  const Layout layout(comm, size_of(part));
  std::vector<T> whole(layout.global_size());
  layout.all_gather(part.data(), whole.data());
  return whole;
}

/// There is no analysis to ask. Nested dissection of a 3D mesh, the worst that is usual, fills
/// n^(1/3) entries for each one of the matrix.
FactorizationCost cost_on_a_3d_mesh(const DistributedMatrix &matrix)
{
  const auto n_entries = global_sum<double>(matrix.n_entries(), matrix.comm());
  const double fill = n_entries * std::cbrt(static_cast<double>(matrix.rows().global_size()));
  return {n_entries * n_entries / 100, sizeof(double) * fill};
}

class RedundantSolver : public DistributedSolver
{
public:
  RedundantSolver(const MatrixKind kind, CostCheck check)
    : factory(make_exact_solvers(kind.form, kind.may_be_singular)), check(std::move(check))
  {}

  void factorize(const DistributedMatrix &matrix) override
  {
    if (check)
      std::exchange(check, {})(cost_on_a_3d_mesh(matrix));
    layout = matrix.rows();
    SparseMatrix part;
    std::vector<int> row_sizes;
    for (int i = 0; i < matrix.n_rows(); ++i) {
      const RowView row = matrix.row(i);
      row_sizes.push_back(row.size);
      for (int k = 0; k < row.size; ++k)
        part.append(static_cast<int>(matrix.columns().to_global(row.columns[k])), row.values[k]);
    }

    SparseMatrix copy;
    copy.pattern.items = concatenate(part.pattern.items, layout.comm());
    copy.values = concatenate(part.values, layout.comm());
    for (const int size : concatenate(row_sizes, layout.comm()))
      copy.pattern.start.push_back(copy.pattern.start.back() + size);

    whole.resize(copy.n_rows());
    raise_on_all_ranks(layout.comm(), [&] {
      solver.reset();
      factory->is_positive = true;
      solver = factory->factorize(copy, {nullptr, 0});
      factory->forget_unused();
    });
  }

  void solve(double *x) const override
  {
    DEALDD_ASSERT(solver != nullptr, "Call factorize() first.");
    layout.all_gather(x, whole.data());
    solver->solve(whole.data());
    std::copy_n(whole.data() + layout.first(), layout.local_size(), x);
  }

  bool is_positive() const override { return factory->is_positive; }

private:
  std::unique_ptr<LocalSolverFactory> factory;
  CostCheck check;
  std::unique_ptr<LocalSolver> solver;
  Layout layout;
  mutable std::vector<double> whole;
};
} // namespace

std::unique_ptr<DistributedSolver> make_redundant_solver(const MatrixKind kind, CostCheck check)
{
  return std::make_unique<RedundantSolver>(kind, std::move(check));
}
} // namespace dealdd::internal
