#include "equations/scalar/linear_system.h"

#include "base/collective.h"
#include "base/messages.h"
#include "dofs/support_points.h"
#include "equations/fields/evaluate.h"
#include "equations/scalar/cell_integrator.h"

#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/dofs/subassembled_matrix.h>

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>

#include <set>

namespace dealdd::internal
{
using namespace dealii;

namespace
{
/// Those unknowns of a cell that lie on one face or edge.
template <int dim>
struct BoundaryPiece
{
  typename DoFHandler<dim>::active_cell_iterator cell;
  std::vector<types::global_dof_index> dofs;
};

template <int dim>
std::map<types::boundary_id, std::vector<BoundaryPiece<dim>>>
boundary_pieces(const DoFHandler<dim> &dof_handler)
{
  const FiniteElement<dim> &fe = dof_handler.get_fe();
  std::map<types::boundary_id, std::vector<BoundaryPiece<dim>>> pieces;
  std::map<int, std::set<types::boundary_id>> ids_at_line;
  for (const auto &cell : dof_handler.active_cell_iterators())
    for (const unsigned int f : cell->face_indices())
      if (!cell->is_artificial() && cell->at_boundary(f)) {
        const auto face = cell->face(f);
        std::vector<types::global_dof_index> dofs(fe.n_dofs_per_face(f));
        face->get_dof_indices(dofs);
        pieces[face->boundary_id()].push_back({cell, std::move(dofs)});
        if constexpr (dim == 3)
          for (const unsigned int l : face->line_indices())
            ids_at_line[face->line_index(l)].insert(face->boundary_id());
      }

  // A cell may touch the boundary along an edge alone. If the cells beside it are refined, the
  // unknowns of that edge are on no active boundary face, yet the hanging ones there follow them.
  if (dim == 3 && fe.n_dofs_per_line() > 0)
    for (const auto &cell : dof_handler.active_cell_iterators())
      for (const unsigned int l : cell->line_indices()) {
        const auto line = cell->line(l);
        if (!cell->is_locally_owned() || !line->has_children())
          continue;
        const auto ids = ids_at_line.find(line->child_index(0));
        if (ids == ids_at_line.end())
          continue;
        std::vector<types::global_dof_index> dofs(fe.n_dofs_per_line());
        for (unsigned int i = 0; i < dofs.size(); ++i)
          dofs[i] = line->dof_index(i);
        for (const types::boundary_id id : ids->second)
          pieces[id].push_back({cell, dofs});
      }
  return pieces;
}

/// The Dirichlet values of the locally owned unknowns.
template <int dim>
std::map<types::global_dof_index, double>
owned_boundary_values(const Mapping<dim> &mapping, const DoFHandler<dim> &dof_handler,
                      const std::map<types::boundary_id, Field<dim>> &dirichlet)
{
  auto pieces = boundary_pieces(dof_handler);
  const FiniteElement<dim> &fe = dof_handler.get_fe();
  SupportPoints<dim> points(mapping, fe);
  std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());
  std::map<types::global_dof_index, double> values;
  for (const auto &[id, field] : dirichlet)
    for (const auto &[cell, dofs] : pieces[id]) {
      points.reinit(cell);
      cell->get_dof_indices(indices);
      for (unsigned int i = 0; i < indices.size(); ++i)
        if (std::find(dofs.begin(), dofs.end(), indices[i]) != dofs.end() &&
            dof_handler.locally_owned_dofs().is_element(indices[i]) &&
            values.count(indices[i]) == 0)
          values[indices[i]] = finite_value(field, "Dirichlet value", points[i],
                                            fe.system_to_component_index(i).first);
    }
  return values;
}

/// Adds to the @p values of the owned unknowns those that other ranks have for the relevant ones.
void add_ghost_values(std::map<types::global_dof_index, double> &values, const IndexSet &owned,
                      const IndexSet &relevant, MPI_Comm comm)
{
  IndexSet ghosts = relevant;
  ghosts.subtract_set(owned);
  const std::vector<unsigned int> owners = Utilities::MPI::compute_index_owner(owned, ghosts, comm);
  AssertDimension(owners.size(), ghosts.n_elements());
  Messages questions;
  auto owner = owners.begin();
  for (const types::global_dof_index index : ghosts)
    questions[static_cast<int>(*owner++)].write(index);

  Messages answers;
  for (auto &[rank, message] : deliver(std::move(questions), comm))
    while (!message.at_end())
      if (const auto entry = values.find(message.read<types::global_dof_index>());
          entry != values.end()) {
        answers[rank].write(entry->first);
        answers[rank].write(entry->second);
      }
  for (auto &[rank, message] : deliver(std::move(answers), comm))
    while (!message.at_end()) {
      const auto index = message.read<types::global_dof_index>();
      values[index] = message.read<double>();
    }
}
} // namespace

template <int dim>
void make_constraints(const Mapping<dim> &mapping, const DoFHandler<dim> &dof_handler,
                      const std::map<types::boundary_id, Field<dim>> &dirichlet,
                      AffineConstraints<double> &constraints)
{
  MPI_Comm comm = communicator_of(dof_handler);
  const IndexSet &owned = dof_handler.locally_owned_dofs();
  const IndexSet relevant = DoFTools::extract_locally_relevant_dofs(dof_handler);
  constraints.clear();
  reinit_constraints(constraints, owned, relevant);
  if (dof_handler.get_fe().reference_cell().is_hyper_cube())
    DoFTools::make_hanging_node_constraints(dof_handler, constraints);

  std::map<types::global_dof_index, double> values;
  raise_on_all_ranks(comm,
                     [&] { values = owned_boundary_values(mapping, dof_handler, dirichlet); });
  // Only its owner sees all faces around an unknown, so the other ranks are told.
  if (n_ranks(comm) > 1 && !dirichlet.empty()) {
    const PrivateCommunicator own(comm);
    add_ghost_values(values, owned, relevant, own.get());
  }

  for (const auto &[index, value] : values)
    if (!constraints.is_constrained(index)) {
      constraints.add_line(index);
      constraints.set_inhomogeneity(index, value);
    }
  constraints.close();
}

template <int dim>
void allocate_system(const DoFHandler<dim> &dof_handler,
                     const AffineConstraints<double> &constraints, GlobalSystem &system)
{
  MPI_Comm comm = communicator_of(dof_handler);
  const IndexSet &owned = dof_handler.locally_owned_dofs();
  const IndexSet relevant = DoFTools::extract_locally_relevant_dofs(dof_handler);
  system.clear();

  DynamicSparsityPattern pattern(relevant);
  DoFTools::make_sparsity_pattern(dof_handler, pattern, constraints, false);
  SparsityTools::distribute_sparsity_pattern(pattern, owned, comm, relevant);
  system.reinit(owned, pattern, comm);
}

template <int dim>
std::vector<types::boundary_id> boundary_ids(const Triangulation<dim> &mesh)
{
  std::set<types::boundary_id> ids;
  for (const auto &cell : mesh.active_cell_iterators())
    if (cell->is_locally_owned())
      for (const unsigned int f : cell->face_indices())
        if (cell->at_boundary(f))
          ids.insert(cell->face(f)->boundary_id());
  ids = Utilities::MPI::compute_set_union(ids, communicator_of(mesh));
  return {ids.begin(), ids.end()};
}

template <int dim>
void assemble_cells(CellIntegrator<dim> &integrator, const DoFHandler<dim> &dof_handler,
                    const AffineConstraints<double> &constraints, GlobalSystem &system,
                    SubassembledMatrix<dim> *local)
{
  if (local != nullptr)
    local->clear();
  std::vector<types::global_dof_index> indices(dof_handler.get_fe().n_dofs_per_cell());
  AssertDimension(integrator.matrix.m(), indices.size());
  Assert(constraints.get_local_lines().size() == 0 ||
             constraints.get_local_lines().size() == dof_handler.n_dofs(),
         ExcMessage("The constraints are for other degrees of freedom: call assemble()."));
  raise_on_all_ranks(communicator_of(dof_handler), [&] {
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (cell->is_locally_owned()) {
        integrator.integrate(cell);
        cell->get_dof_indices(indices);
        system.add(constraints, integrator.matrix, integrator.rhs, indices);
        if (local != nullptr)
          local->add(cell, integrator.matrix);
      }
  });
  system.compress();
}

template <int dim>
void check_discretization(
    const std::string &assembler, const DoFHandler<dim> &dof_handler,
    const unsigned int n_components,
    const std::vector<const std::map<types::boundary_id, Field<dim>> *> &conditions)
{
  Assert(dof_handler.get_fe_collection().size() > 0, ExcMessage("Call distribute_dofs() first."));
  const FiniteElement<dim> &fe = dof_handler.get_fe();
  if (dof_handler.get_fe_collection().size() != 1 || fe.n_components() != n_components ||
      fe.n_base_elements() != 1 || !fe.has_support_points() ||
      !fe.conforms(FiniteElementData<dim>::H1))
    throw InputError(assembler + " needs " +
                     (n_components == 1
                          ? "one continuous scalar Lagrange element"
                          : "an FESystem of one continuous Lagrange element, taken twice") +
                     ", not " + fe.get_name() + ".");
  const auto ids = boundary_ids(dof_handler.get_triangulation());
  for (const auto *part : conditions)
    for (const auto &entry : *part)
      if (!std::binary_search(ids.begin(), ids.end(), entry.first))
        throw InputError("The mesh has no boundary " + std::to_string(entry.first) + ".");
}

template void assemble_cells(CellIntegrator<2> &, const DoFHandler<2> &,
                             const AffineConstraints<double> &, GlobalSystem &,
                             SubassembledMatrix<2> *);
template void
check_discretization(const std::string &, const DoFHandler<2> &, unsigned int,
                     const std::vector<const std::map<types::boundary_id, Field<2>> *> &);
template void assemble_cells(CellIntegrator<3> &, const DoFHandler<3> &,
                             const AffineConstraints<double> &, GlobalSystem &,
                             SubassembledMatrix<3> *);
template void
check_discretization(const std::string &, const DoFHandler<3> &, unsigned int,
                     const std::vector<const std::map<types::boundary_id, Field<3>> *> &);
template void make_constraints(const Mapping<2> &, const DoFHandler<2> &,
                               const std::map<types::boundary_id, Field<2>> &,
                               AffineConstraints<double> &);
template void make_constraints(const Mapping<3> &, const DoFHandler<3> &,
                               const std::map<types::boundary_id, Field<3>> &,
                               AffineConstraints<double> &);
template void allocate_system(const DoFHandler<2> &, const AffineConstraints<double> &,
                              GlobalSystem &);
template void allocate_system(const DoFHandler<3> &, const AffineConstraints<double> &,
                              GlobalSystem &);
template std::vector<types::boundary_id> boundary_ids(const Triangulation<2> &);
template std::vector<types::boundary_id> boundary_ids(const Triangulation<3> &);
} // namespace dealdd::internal
