#include "grid/forest/adapt.h"

#include "base/collective.h"

#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/dofs/owned_entries.h>

#include <deal.II/distributed/grid_refinement.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/grid/grid_tools.h>

#include DEALDD_FOREST_TRANSFER_HEADER

namespace dealdd::internal
{
using namespace dealii;
using DistributedVector = TrilinosWrappers::MPI::Vector;

namespace
{
template <int dim>
using Forest = parallel::distributed::Triangulation<dim>;

constexpr float not_refined = -1;

/// For each cell, the largest indicator among the flagged cells whose refinement forces its own:
/// itself, and through the 2:1 balance the finer ones that touch it.
template <int dim>
std::vector<float> refinement_priorities(const Forest<dim> &forest, const Vector<float> &indicators)
{
  std::vector<float> priorities(forest.n_active_cells(), not_refined);
  for (const auto &cell : forest.active_cell_iterators())
    if (cell->is_locally_owned() && cell->refine_flag_set())
      priorities[cell->active_cell_index()] = indicators[cell->active_cell_index()];

  std::vector<float> at_vertex(forest.n_vertices(), not_refined);
  for (int level = forest.n_global_levels() - 1; level >= 0; --level) {
    const auto for_each_corner = [&](const auto &visit) {
      for (const auto &cell : forest.active_cell_iterators())
        if (cell->level() == level && !cell->is_artificial())
          for (const unsigned int v : cell->vertex_indices())
            visit(priorities[cell->active_cell_index()], at_vertex[cell->vertex_index(v)]);
    };
    for_each_corner([](float &cell, const float vertex) { cell = std::max(cell, vertex); });
    GridTools::exchange_cell_data_to_ghosts<float, Forest<dim>>(
        forest, [&](const auto &cell) { return priorities[cell->active_cell_index()]; },
        [&](const auto &cell, const float value) {
          priorities[cell->active_cell_index()] = value;
        });
    for_each_corner([](const float cell, float &vertex) { vertex = std::max(cell, vertex); });
  }
  return priorities;
}

/// The owned families that are flagged and have no finer neighbour, now or to come.
template <int dim>
long long count_sure_coarsenings(const Forest<dim> &forest, const std::vector<float> &priorities)
{
  std::vector<int> finest(forest.n_vertices());
  for (const auto &cell : forest.active_cell_iterators())
    for (unsigned int v = 0; !cell->is_artificial() && v < cell->n_vertices(); ++v)
      finest[cell->vertex_index(v)] =
          std::max(finest[cell->vertex_index(v)],
                   cell->level() + (priorities[cell->active_cell_index()] > not_refined ? 1 : 0));

  long long count = 0;
  for (const auto &parent : forest.cell_iterators()) {
    bool is_sure = parent->has_children();
    for (unsigned int c = 0; is_sure && c < parent->n_children(); ++c) {
      const auto child = parent->child(c);
      is_sure = child->is_active() && child->is_locally_owned() && child->coarsen_flag_set();
      for (const unsigned int v : child->vertex_indices())
        is_sure = is_sure && finest[child->vertex_index(v)] == child->level();
    }
    count += is_sure ? 1 : 0;
  }
  return count;
}

/// Clears the refine flags of the lowest priorities.
template <int dim>
void keep_to_budget(Forest<dim> &forest, const Vector<float> &indicators,
                    const long long maximum_cells)
{
  MPI_Comm comm = communicator_of(forest);
  const std::vector<float> priorities = refinement_priorities(forest, indicators);
  const long long room = maximum_cells - static_cast<long long>(forest.n_global_active_cells());
  const long long affordable =
      static_cast<long long>(std::floor(static_cast<double>(room) / ((1 << dim) - 1))) +
      global_sum(count_sure_coarsenings(forest, priorities), comm);

  std::vector<float> owned;
  for (const auto &cell : forest.active_cell_iterators())
    if (cell->is_locally_owned())
      owned.push_back(priorities[cell->active_cell_index()]);
  std::sort(owned.begin(), owned.end());
  const auto fits = [&](const double threshold) {
    return global_sum<long long>(
               owned.end() - std::upper_bound(owned.begin(), owned.end(), threshold), comm) <=
           affordable;
  };
  if (fits(not_refined))
    return;
  double low = not_refined;
  double high = global_max<double>(owned.empty() ? 0 : owned.back(), comm);
  for (int step = 0; step < 100; ++step) {
    const double middle = (low + high) / 2;
    (fits(middle) ? high : low) = middle;
  }
  for (const auto &cell : forest.active_cell_iterators())
    if (!cell->is_locally_owned() || priorities[cell->active_cell_index()] <= high)
      cell->clear_refine_flag();
}

/// On a few cells, or with equal indicators, a share of the cells can come to none.
template <int dim>
void flag_at_least_the_worst(Forest<dim> &forest, const Vector<float> &indicators)
{
  bool has_flag = false;
  double worst = 0;
  for (const auto &cell : forest.active_cell_iterators())
    if (cell->is_locally_owned()) {
      has_flag = has_flag || cell->refine_flag_set() != RefinementCase<dim>::no_refinement;
      worst = std::max<double>(worst, indicators[cell->active_cell_index()]);
    }
  if (on_any_rank(has_flag, communicator_of(forest)))
    return;
  worst = global_max(worst, communicator_of(forest));
  for (const auto &cell : forest.active_cell_iterators())
    if (cell->is_locally_owned() && indicators[cell->active_cell_index()] >= (1 - 1e-4) * worst) {
      cell->clear_coarsen_flag();
      cell->set_refine_flag();
    }
}

template <int dim>
void flag_cells(Forest<dim> &forest, const Vector<float> &indicators, const Marking &marking)
{
  parallel::distributed::GridRefinement::refine_and_coarsen_fixed_number(
      forest, indicators, marking.refine, marking.coarsen);
  if (marking.refine > 0)
    flag_at_least_the_worst(forest, indicators);
  if (marking.above_mean > 0) {
    double sum = 0;
    for (const auto &cell : forest.active_cell_iterators())
      sum += cell->is_locally_owned() ? indicators[cell->active_cell_index()] : 0;
    const double mean = global_sum(sum, communicator_of(forest)) /
                        static_cast<double>(forest.n_global_active_cells());
    for (const auto &cell : forest.active_cell_iterators())
      if (!(indicators[cell->active_cell_index()] > marking.above_mean * mean))
        cell->clear_refine_flag();
  }
  if (marking.maximum_cells > 0)
    keep_to_budget(forest, indicators, marking.maximum_cells);
}

/// SolutionTransfer would let a refined cell overwrite the values of a vertex that hung on it.
template <int dim>
class VertexTransfer
{
public:
  using Cell = typename Forest<dim>::cell_iterator;

  VertexTransfer(Forest<dim> &forest, const DoFHandler<dim> &dof_handler,
                 const DistributedVector &ghosted_solution)
    : forest(forest), dof_handler(dof_handler), n(dof_handler.get_fe().n_dofs_per_vertex())
  {
    handle = forest.register_data_attach(
        [this, &ghosted_solution](const Cell &cell, auto) { return pack(cell, ghosted_solution); },
        false);
  }

  void interpolate(DistributedVector &solution)
  {
    DistributedVector weights(solution);
    std::vector<double> old_values(n << dim);
    forest.notify_ready_to_unpack(handle, [&](const Cell &cell, auto, const auto &bytes) {
      std::memcpy(old_values.data(), &*bytes.begin(), bytes.size());
      // The corner v of child c is midway between the corners c and v of its parent.
      for (unsigned int c = 0; c < std::max(1U, cell->n_children()); ++c)
        for (const unsigned int v : cell->vertex_indices())
          add(cell->has_children() ? cell->child(c) : cell, v, cell->has_children() ? c : v,
              old_values, solution, weights);
    });
    solution.compress(VectorOperation::add);
    weights.compress(VectorOperation::add);
    const OwnedEntries sums = owned_entries(solution);
    std::transform(sums.data, sums.data + sums.size, owned_entries(weights).data, sums.data,
                   std::divides<>());
  }

private:
  types::global_dof_index dof(const Cell &cell, const unsigned int v, const unsigned int i) const
  {
    return
        typename DoFHandler<dim>::cell_iterator(&forest, cell->level(), cell->index(), &dof_handler)
            ->vertex_dof_index(v, i);
  }

  std::vector<char> pack(const Cell &cell, const DistributedVector &solution) const
  {
    std::vector<char> bytes(sizeof(double) * n << dim);
    for (unsigned int j = 0; j < n << dim; ++j) {
      const double value =
          solution(dof(cell->has_children() ? cell->child(j / n) : cell, j / n, j % n));
      std::memcpy(&bytes[j * sizeof(double)], &value, sizeof(double));
    }
    return bytes;
  }

  /// Gives corner @p v the mean over the old corners that span from @p v to @p opposite.
  void add(const Cell &cell, const unsigned int v, const unsigned int opposite,
           const std::vector<double> &old_values, DistributedVector &sums,
           DistributedVector &weights) const
  {
    // Beside an old value, a mean vanishes in rounding.
    const double weight = v == opposite ? 1 : 0x1p-200;
    for (unsigned int i = 0; i < n; ++i) {
      double sum = 0;
      double count = 0;
      for (const unsigned int w : cell->vertex_indices())
        if (((w ^ v) & ~(v ^ opposite)) == 0) {
          sum += old_values[w * n + i];
          ++count;
        }
      sums(dof(cell, v, i)) += weight * sum / count;
      weights(dof(cell, v, i)) += weight;
    }
  }

  Forest<dim> &forest;
  const DoFHandler<dim> &dof_handler;
  unsigned int n;
  unsigned int handle = 0;
};
} // namespace

template <int dim>
DistributedVector adapt(parallel::TriangulationBase<dim> &mesh, DoFHandler<dim> &dof_handler,
                        const Vector<float> &indicators, const Marking &marking,
                        const DistributedVector &ghosted_solution)
{
  AssertDimension(indicators.size(), mesh.n_active_cells());
  AssertDimension(ghosted_solution.size(), dof_handler.n_dofs());
  Assert(&dof_handler.get_triangulation() == &mesh,
         ExcMessage("The unknowns are on another mesh."));
  auto &forest = dynamic_cast<Forest<dim> &>(mesh);
  flag_cells(forest, indicators, marking);
  forest.prepare_coarsening_and_refinement();

  const auto execute = [&](auto &transfer) {
    forest.execute_coarsening_and_refinement();
    dof_handler.distribute_dofs(dof_handler.get_fe_collection());
    DistributedVector solution(dof_handler.locally_owned_dofs(), communicator_of(mesh));
    transfer.interpolate(solution);
    return solution;
  };
  if (dof_handler.get_fe().n_dofs_per_cell() == dof_handler.get_fe().n_dofs_per_vertex() << dim) {
    VertexTransfer<dim> transfer(forest, dof_handler, ghosted_solution);
    return execute(transfer);
  }
  ForestTransfer<dim, DistributedVector> transfer(dof_handler);
  transfer.prepare_for_coarsening_and_refinement(ghosted_solution);
  return execute(transfer);
}

template <int dim>
DistributedVector with_ghosts(const DoFHandler<dim> &dof_handler, const DistributedVector &owned)
{
  DistributedVector ghosted(dof_handler.locally_owned_dofs(),
                            DoFTools::extract_locally_relevant_dofs(dof_handler),
                            communicator_of(dof_handler));
  ghosted = owned;
  return ghosted;
}

template DistributedVector adapt(parallel::TriangulationBase<2> &, DoFHandler<2> &,
                                 const Vector<float> &, const Marking &, const DistributedVector &);
template DistributedVector adapt(parallel::TriangulationBase<3> &, DoFHandler<3> &,
                                 const Vector<float> &, const Marking &, const DistributedVector &);
template DistributedVector with_ghosts(const DoFHandler<2> &, const DistributedVector &);
template DistributedVector with_ghosts(const DoFHandler<3> &, const DistributedVector &);
} // namespace dealdd::internal
