#include <dealdd/dofs/subassembled_matrix.h>

#include "base/cell_store.h"
#include "base/collective.h"
#include "base/mpi_start.h"
#include "base/stopwatch.h"
#include "dofs/mesh_faces.h"
#include "dofs/support_points.h"
#include "solver/solver_options.h"

#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/dofs/describe_dofs.h>

#include <deal.II/distributed/tria_base.h>
#include <deal.II/dofs/dof_accessor.h>

namespace dealdd
{
template <int dim>
SubassembledMatrix<dim>::SubassembledMatrix(const dealii::DoFHandler<dim> &dof_handler,
                                            const dealii::AffineConstraints<double> &constraints)
  : dof_handler(&dof_handler), constraints(&constraints), cells(dim),
    faces(std::make_shared<internal::MeshFaces<dim>>(dof_handler))
{
  cells.store().faces = faces;
}

template <int dim>
void SubassembledMatrix<dim>::add(const CellIterator &cell,
                                  const dealii::FullMatrix<double> &cell_matrix,
                                  const double coefficient)
{
  Assert(&cell->get_triangulation() == &dof_handler->get_triangulation(),
         dealii::ExcMessage("The cell is of another mesh than this SubassembledMatrix."));
  Assert(!cell->is_artificial(), dealii::ExcMessage("This rank does not own the cell."));

  // Reading the clock costs as much as storing a small cell, so one cell is timed for several.
  constexpr int cells_per_sample = 7;
  internal::CellStore &store = cells.store();
  std::optional<internal::Stopwatch> stopwatch;
  if (store.rows.size() % cells_per_sample == cells_per_sample - 1)
    stopwatch.emplace();
  const unsigned int n = cell->get_fe().n_dofs_per_cell();
  if (cell_matrix.m() != n || cell_matrix.n() != n)
    throw InputError("SubassembledMatrix::add() needs a matrix with as many rows and columns as "
                     "the cell has degrees of freedom, " +
                     std::to_string(n) + ".");
  if (n == 0)
    return;
  if (store.rows.size() == 0) {
    faces->clear();
    const auto &mesh = dof_handler->get_triangulation();
    const auto *parallel = dynamic_cast<const dealii::parallel::TriangulationBase<dim> *>(&mesh);
    // Cells with hanging nodes may have more rows.
    const std::size_t n_cells =
        (parallel != nullptr ? parallel->n_locally_owned_active_cells() : mesh.n_active_cells()) *
        std::size_t(5) / 4;
    store.values.reserve(n_cells, n);
    internal::reserve_large(store.rows.items, n_cells * n);
    internal::reserve_large(store.rows.start, n_cells + 1);
    internal::reserve_large(store.centers, n_cells * dim);
  }

  CellMatrices::Cell description;
  for (const unsigned int v : cell->vertex_indices()) {
    const dealii::Point<dim> &vertex = cell->vertex(v);
    for (int d = 0; d < dim; ++d) {
      description.lower[d] = v == 0 ? vertex[d] : std::min(description.lower[d], vertex[d]);
      description.upper[d] = v == 0 ? vertex[d] : std::max(description.upper[d], vertex[d]);
    }
  }
  description.coefficient =
      coefficient > 0 ? coefficient : internal::mean_diagonal(&cell_matrix(0, 0), n);
  if (partition)
    description.subdomain = static_cast<int>(partition(cell));

  faces->add_cell(cell->level(), cell->index());
  indices.resize(n);
  cell->get_dof_indices(indices);
  const auto has_masters = [this](const dealii::types::global_dof_index index) {
    const auto *masters = constraints->get_constraint_entries(index);
    return masters != nullptr && !masters->empty();
  };
  if (block.size() > 0 || std::any_of(indices.begin(), indices.end(), has_masters))
    add_resolved(cell->get_fe(), cell_matrix, description);
  else {
    rows.assign(indices.begin(), indices.end());
    cells.add(rows, &cell_matrix(0, 0), description);
  }
  if (stopwatch)
    store.seconds += cells_per_sample * stopwatch->seconds();
}

/// C^T K C, where C gives the cell's values from those of their masters.
template <int dim>
void SubassembledMatrix<dim>::add_resolved(const dealii::FiniteElement<dim> &fe,
                                           const dealii::FullMatrix<double> &cell_matrix,
                                           const CellMatrices::Cell &cell)
{
  AssertDimension(indices.size(), fe.n_dofs_per_cell());
  Assert(block.size() == 0 || block.size() == fe.n_components(),
         dealii::ExcMessage("The element has changed since select_block()."));
  using Term = internal::ConstraintTerm;
  std::vector<Term> terms;
  rows.clear();
  const auto add_term = [&](const unsigned int local, const long long index, const double weight) {
    const long long row = index - block_start;
    const int master = std::find(rows.begin(), rows.end(), row) - rows.begin();
    if (master == internal::size_of(rows))
      rows.push_back(row);
    terms.push_back({local, master, weight});
  };
  for (unsigned int i = 0; i < indices.size(); ++i) {
    if (!block[internal::component_of(fe, i)])
      continue;
    const auto *masters = constraints->get_constraint_entries(indices[i]);
    if (masters == nullptr || masters->empty())
      add_term(i, indices[i], 1);
    else
      for (const auto &[master, weight] : *masters)
        add_term(i, master, weight);
  }

  if (rows.empty())
    return faces->drop_cell();

  const std::size_t n = indices.size();
  const std::size_t m = rows.size();
  std::vector<double> half(m * n, 0.);
  for (const Term &term : terms)
    for (unsigned int j = 0; j < n; ++j)
      half[term.master * n + j] += term.weight * cell_matrix(term.local, j);
  std::vector<double> resolved(m * m, 0.);
  for (std::size_t i = 0; i < m; ++i)
    for (const Term &term : terms)
      resolved[i * m + term.master] += half[i * n + term.local] * term.weight;
  cells.add(rows, resolved.data(), cell);
  faces->set_constraints(std::move(terms), {&cell_matrix(0, 0), &cell_matrix(0, 0) + n * n});
}

template <int dim>
void SubassembledMatrix<dim>::set_partition(
    std::function<unsigned int(const CellIterator &)> subdomain_of)
{
  partition = std::move(subdomain_of);
}

template <int dim>
void SubassembledMatrix<dim>::select_block(const dealii::ComponentMask &components,
                                           const dealii::types::global_dof_index first_index)
{
  if (components.size() != dof_handler->get_fe_collection().n_components())
    throw InputError(
        "select_block() needs a mask with an entry for each component of the element.");
  block = components;
  block_start = static_cast<long long>(first_index);
}

template <int dim>
void SubassembledMatrix<dim>::clear()
{
  cells.clear();
}

template <int dim>
ProblemData SubassembledMatrix<dim>::complete(ProblemData problem) const
{
  const internal::Stopwatch stopwatch;
  internal::start_mpi_if_needed();
  MPI_Comm comm = internal::communicator_of(*dof_handler);
  const bool has_coordinates = internal::on_any_rank(!problem.coordinates.empty(), comm);
  const bool has_components = dof_handler->get_fe_collection().n_components() == 1 ||
                              internal::on_any_rank(!problem.components.empty(), comm);
  if (!has_coordinates || !has_components) {
    ProblemData described = describe_dofs(*dof_handler, block);
    if (!has_coordinates) {
      problem.dimension = described.dimension;
      problem.coordinates = std::move(described.coordinates);
    }
    if (!has_components)
      problem.components = std::move(described.components);
  }
  problem.cells = cells;
  cells.store().seconds += stopwatch.seconds();
  return problem;
}

template <int dim>
ProblemData SubassembledMatrix<dim>::complete(ProblemData problem, const Options &options) const
{
  if (internal::may_use_coordinates(options) || dof_handler->get_fe_collection().n_components() > 1)
    return complete(std::move(problem));
  problem.cells = cells;
  return problem;
}

template <int dim>
double SubassembledMatrix<dim>::seconds() const
{
  return cells.store().seconds;
}

template class SubassembledMatrix<2>;
template class SubassembledMatrix<3>;
} // namespace dealdd
