#include "dofs/bindings/binding.h"
#include "dofs/cell_resolver.h"
#include "dofs/support_points.h"
#include "lac/sources/cell_sum_source.h"

#include <dealdd/dofs/subassembled_matrix.h>

#include <deal.II/dofs/dof_accessor.h>

namespace dealdd
{
namespace
{
/// What a rank owns of the components that were selected.
struct OwnedShare
{
  /// Ascending.
  std::vector<dealii::types::global_dof_index> dofs;

  /// Those that have such unknowns.
  int n_cells = 0;
};

template <int dim>
OwnedShare find_owned_share(const dealii::DoFHandler<dim> &dof_handler,
                            const dealii::ComponentMask &block)
{
  OwnedShare share;
  const dealii::IndexSet &owned = dof_handler.locally_owned_dofs();
  std::vector<bool> is_selected(owned.n_elements(), block.size() == 0);
  std::vector<dealii::types::global_dof_index> indices;
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned() || cell->get_fe().n_dofs_per_cell() == 0)
      continue;
    bool takes_part = block.size() == 0;
    if (!takes_part) {
      indices.resize(cell->get_fe().n_dofs_per_cell());
      cell->get_dof_indices(indices);
      for (unsigned int i = 0; i < indices.size(); ++i)
        if (block[internal::component_of(cell->get_fe(), i)]) {
          takes_part = true;
          if (owned.is_element(indices[i]))
            is_selected[owned.index_within_set(indices[i])] = true;
        }
    }
    share.n_cells += takes_part ? 1 : 0;
  }
  auto next = is_selected.begin();
  for (const dealii::types::global_dof_index index : owned)
    if (*next++)
      share.dofs.push_back(index);
  return share;
}

template <int dim>
std::vector<char> constrained_rows(const internal::CellResolver<dim> &resolver,
                                   const OwnedShare &share, const int n_parts)
{
  std::vector<char> is_constrained;
  for (const dealii::types::global_dof_index index : share.dofs)
    is_constrained.insert(is_constrained.end(), n_parts, resolver.is_constrained(index) ? 1 : 0);
  return is_constrained;
}

/// There is no matrix to compare the sum with, so a cell that is missing or doubled shows only
/// here.
void expect_each_cell_once(const CellMatrices &cells, const int n_owned)
{
  if (const int n_added = cells.store().rows.size(); n_added != n_owned)
    throw InputError("A rank owns " + std::to_string(n_owned) + " cells and has added " +
                     std::to_string(n_added) +
                     ". Add each locally owned cell once, call clear() before assembling again, "
                     "and initialize() after a change of the mesh.");
}
} // namespace

template <int dim>
void Precondition::initialize(const SubassembledMatrix<dim> &local, const AdditionalData &data)
{
  if (local.dof_handler->get_fe_collection().size() == 0)
    throw InputError("The DoFHandler has no unknowns: call distribute_dofs() first.");
  const auto describe_matrix = [&](internal::Binding &bound) {
    MPI_Comm comm = internal::communicator_of(*local.dof_handler);
    bound.is_complex = internal::on_any_rank(local.resolver->numbers.has_complex, comm);
    if (bound.is_complex && internal::on_any_rank(local.resolver->numbers.has_real, comm))
      throw InputError("Some cell matrices are real and others complex. Give all of them as "
                       "complex matrices.");
    const int n_parts = bound.is_complex ? 2 : 1;
    OwnedShare share = find_owned_share(*local.dof_handler, local.block);
    std::vector<internal::GlobalIndex> names;
    for (const internal::GlobalIndex index : share.dofs)
      for (int part = 0; part < n_parts; ++part)
        names.push_back(n_parts * (index - local.block_start) + part);
    if (internal::on_any_rank(!names.empty() && names[0] < 0, comm))
      throw InputError("The block has an unknown below the first index that select_block() was "
                       "given. Are the unknowns numbered by component?");
    const std::vector<char> is_constrained = constrained_rows(*local.resolver, share, n_parts);

    // The constraints may be gone with the SubassembledMatrix, but then so is any new value.
    const auto check = [cells = local.cells, weak_resolver = std::weak_ptr(local.resolver),
                        share = std::move(share), is_constrained, n_parts] {
      expect_each_cell_once(cells, share.n_cells);
      if (const auto resolver = weak_resolver.lock();
          resolver && constrained_rows(*resolver, share, n_parts) != is_constrained)
        throw InputError("Other unknowns are constrained than before: call initialize() again.");
    };
    bound.source = std::make_unique<internal::CellSumSource>(comm, local.cells, std::move(names),
                                                             is_constrained, check);
    if (internal::on_any_rank(local.resolver->numbers.has_float, comm))
      bound.source->round_off = 1e-6;
  };
  bind(describe_matrix, {data.options, local.complete(data.problem, data.options)});
}

template void Precondition::initialize(const SubassembledMatrix<2> &, const AdditionalData &);
template void Precondition::initialize(const SubassembledMatrix<3> &, const AdditionalData &);
} // namespace dealdd
