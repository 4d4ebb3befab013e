#include "grid/forest/forest_leaves.h"

#include "base/hash.h"
#include "base/messages.h"

#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

#include <set>

namespace dealdd::internal
{
using namespace dealii;

namespace
{
/// The coarse cell, the level, and the child numbers from the root.
using Key = std::array<std::uint64_t, 3>;

template <int dim>
Key key_of(const CellId &id)
{
  Key key = {id.get_coarse_cell_id(), id.get_child_indices().size(), 0};
  for (const std::uint8_t child : id.get_child_indices())
    key[2] = key[2] << dim | child;
  return key;
}

template <int dim>
Key parent_of(const Key &key)
{
  return {key[0], key[1] - 1, key[2] >> dim};
}

int keeper_of(const Key &key, MPI_Comm comm)
{
  return static_cast<int>(scramble(scramble(scramble(key[0]) + key[1]) + key[2]) % n_ranks(comm));
}

/// This rank's share, by keeper_of(), of the cells that have children.
template <int dim>
std::set<Key> ancestors_of(const std::vector<double> &rows, MPI_Comm comm)
{
  std::set<Key> keys;
  Messages outgoing;
  for (std::size_t i = 0; i < rows.size(); i += leaf_row_width) {
    const auto number = [&](const int j) { return static_cast<std::uint64_t>(rows[i + j]); };
    for (Key key = {number(0), number(1), number(2) << 32U | number(3)}; key[1] > 0;) {
      key = parent_of<dim>(key);
      if (!keys.insert(key).second)
        break;
      outgoing[keeper_of(key, comm)].write(key);
    }
  }
  keys.clear();
  for (auto &[rank, message] : deliver(std::move(outgoing), comm))
    while (!message.at_end())
      keys.insert(message.template read<Key>());
  return keys;
}

/// Flags the cells that are no leaves, and returns whether any rank has one.
template <int dim>
bool flag_differences(parallel::TriangulationBase<dim> &forest, const std::set<Key> &ancestors)
{
  MPI_Comm comm = communicator_of(forest);
  const auto for_each_question = [&](const auto &visit) {
    for (const auto &cell : forest.active_cell_iterators())
      if (cell->is_locally_owned()) {
        const Key key = key_of<dim>(cell->id());
        visit(cell, key, false);
        if (cell->level() > 0)
          visit(cell, parent_of<dim>(key), true);
      }
  };
  Messages questions;
  for_each_question(
      [&](const auto &, const Key &key, bool) { questions[keeper_of(key, comm)].write(key); });
  Messages answers;
  for (auto &[rank, message] : deliver(std::move(questions), comm))
    while (!message.at_end())
      answers[rank].write(ancestors.count(message.template read<Key>()) > 0);
  answers = deliver(std::move(answers), comm);

  bool differs = false;
  for_each_question([&](const auto &cell, const Key &key, const bool is_parent) {
    const bool has_children = answers[keeper_of(key, comm)].template read<bool>();
    if (has_children && !is_parent)
      cell->set_refine_flag();
    if (!has_children && is_parent)
      cell->set_coarsen_flag();
    differs = differs || has_children != is_parent;
  });
  return on_any_rank(differs, comm);
}
} // namespace

template <int dim>
std::vector<double> list_leaves(const parallel::TriangulationBase<dim> &forest)
{
  std::vector<double> rows;
  for (const auto &cell : forest.active_cell_iterators())
    if (cell->is_locally_owned()) {
      const Key key = key_of<dim>(cell->id());
      for (const std::uint64_t number : {key[0], key[1], key[2] >> 32U, key[2] & 0xffffffffU})
        rows.push_back(static_cast<double>(number));
    }
  return rows;
}

template <int dim>
void restore_leaves(parallel::TriangulationBase<dim> &forest, const std::vector<double> &rows)
{
  MPI_Comm comm = communicator_of(forest);
  const std::set<Key> ancestors = ancestors_of<dim>(rows, comm);
  // Each round gains a level, of which p4est has at most 30.
  for (int round = 0; round < 30 && flag_differences(forest, ancestors); ++round)
    forest.execute_coarsening_and_refinement();
  if (global_sum<std::uint64_t>(rows.size() / leaf_row_width, comm) !=
      forest.n_global_active_cells())
    throw InputError("The checkpoint is of another mesh.");
}

template std::vector<double> list_leaves(const parallel::TriangulationBase<2> &);
template std::vector<double> list_leaves(const parallel::TriangulationBase<3> &);
template void restore_leaves(parallel::TriangulationBase<2> &, const std::vector<double> &);
template void restore_leaves(parallel::TriangulationBase<3> &, const std::vector<double> &);
} // namespace dealdd::internal
