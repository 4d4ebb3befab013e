#include <dealdd/dofs/subassembled_matrix.h>

#include "base/cell_store.h"
#include "base/collective.h"
#include "base/mpi_start.h"
#include "base/stopwatch.h"
#include "dofs/cell_resolver.h"
#include "dofs/mesh_traces.h"
#include "solver/solver_options.h"

#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/dofs/describe_dofs.h>

#include <deal.II/distributed/tria_base.h>
#include <deal.II/dofs/dof_accessor.h>

namespace dealdd
{
namespace
{
template <typename Number>
double mean_modulus_of_diagonal(const dealii::FullMatrix<Number> &matrix)
{
  double sum = 0;
  for (unsigned int i = 0; i < matrix.m(); ++i)
    sum += std::abs(matrix(i, i));
  return sum / matrix.m();
}

/// For CellStore::vector_rows_per_face.
template <int dim>
int count_vector_rows_per_face(const dealii::DoFHandler<dim> &dof_handler,
                               const dealii::ComponentMask &block)
{
  unsigned int least = 0;
  for (const auto &fe : dof_handler.get_fe_collection()) {
    unsigned int count = 0;
    for (unsigned int c = 0; c < fe.n_components(); ++c) {
      const auto &base = fe.base_element(fe.component_to_base_index(c).first);
      if (!block[c] || base.n_dofs_per_cell() == 0)
        continue;
      if (base.n_components() != dim || base.is_primitive() || base.n_dofs_per_vertex() > 0 ||
          base.n_dofs_per_face() == 0)
        return 0;
      count += base.n_dofs_per_face();
    }
    // Each has been counted for all of its components.
    if (count > 0)
      least = least > 0 ? std::min(least, count / dim) : count / dim;
  }
  return static_cast<int>(least);
}

template <int dim>
void reserve_cells(internal::CellStore &store, const dealii::Triangulation<dim> &mesh,
                   const std::size_t n_rows)
{
  const auto *parallel = dynamic_cast<const dealii::parallel::TriangulationBase<dim> *>(&mesh);
  // Cells with hanging nodes may have more rows.
  const std::size_t n_cells =
      (parallel != nullptr ? parallel->n_locally_owned_active_cells() : mesh.n_active_cells()) *
      std::size_t(5) / 4;
  store.values.reserve(n_cells, n_rows);
  internal::reserve_large(store.rows.items, n_cells * n_rows);
  internal::reserve_large(store.rows.start, n_cells + 1);
  internal::reserve_large(store.centers, n_cells * dim);
}
} // namespace

template <int dim>
SubassembledMatrix<dim>::SubassembledMatrix(const dealii::DoFHandler<dim> &dof_handler,
                                            const dealii::AffineConstraints<double> &constraints)
  : dof_handler(&dof_handler),
    resolver(std::make_shared<internal::CellResolver<dim>>(&constraints, nullptr)), cells(dim),
    faces(std::make_shared<internal::MeshFaces<dim>>(dof_handler))
{
  cells.store().faces = faces;
}

template <int dim>
SubassembledMatrix<dim>::SubassembledMatrix(
    const dealii::DoFHandler<dim> &dof_handler,
    const dealii::AffineConstraints<std::complex<double>> &constraints)
  : dof_handler(&dof_handler),
    resolver(std::make_shared<internal::CellResolver<dim>>(nullptr, &constraints)), cells(dim),
    faces(std::make_shared<internal::MeshFaces<dim>>(dof_handler))
{}

template <int dim>
CellMatrices::Cell SubassembledMatrix<dim>::describe(const CellIterator &cell) const
{
  CellMatrices::Cell description;
  for (const unsigned int v : cell->vertex_indices()) {
    const dealii::Point<dim> &vertex = cell->vertex(v);
    for (int d = 0; d < dim; ++d) {
      description.lower[d] = v == 0 ? vertex[d] : std::min(description.lower[d], vertex[d]);
      description.upper[d] = v == 0 ? vertex[d] : std::max(description.upper[d], vertex[d]);
    }
  }
  if (partition)
    description.subdomain = static_cast<int>(partition(cell));
  return description;
}

template <int dim>
template <typename Number>
void SubassembledMatrix<dim>::add(const CellIterator &cell,
                                  const dealii::FullMatrix<Number> &cell_matrix,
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
  const double *values = resolver->resolve(cell, cell_matrix, block, block_start);
  if (resolver->rows.empty())
    return;
  if (store.rows.size() == 0) {
    faces->clear();
    places.clear();
    n_placed = 0;
    store.has_vertex_unknowns = dof_handler->get_fe_collection().max_dofs_per_vertex() > 0;
    constexpr int n_parts = std::is_floating_point_v<Number> ? 1 : 2;
    store.vector_rows_per_face = n_parts * count_vector_rows_per_face(*dof_handler, block);
    if (store.vector_rows_per_face > 0)
      faces->traces = std::make_shared<internal::MeshTraces<dim>>(*dof_handler, n_parts);
    store.traces = faces->traces;
    reserve_cells(store, dof_handler->get_triangulation(), n_parts * cell_matrix.m());
  }

  CellMatrices::Cell description = describe(cell);
  description.coefficient = coefficient > 0 ? coefficient : mean_modulus_of_diagonal(cell_matrix);
  cells.add(resolver->rows, values, description);
  faces->add_cell(cell->level(), cell->index());
  if (faces->traces)
    faces->traces->add_cell(cell->level(), cell->index(), resolver->terms);
  // The faces read their coefficients off a matrix with the rows of the element.
  if constexpr (!std::is_floating_point_v<Number>)
    store.faces.reset();
  else if (!resolver->terms.empty())
    faces->set_constraints(resolver->terms,
                           {&cell_matrix(0, 0), &cell_matrix(0, 0) + cell_matrix.n_elements()});
  if (stopwatch)
    store.seconds += cells_per_sample * stopwatch->seconds();
}

template <int dim>
template <typename Number>
void SubassembledMatrix<dim>::add_to_cell(const CellIterator &cell,
                                          const dealii::FullMatrix<Number> &matrix)
{
  Assert(&cell->get_triangulation() == &dof_handler->get_triangulation(),
         dealii::ExcMessage("The cell is of another mesh than this SubassembledMatrix."));
  const double *values = resolver->resolve(cell, matrix, block, block_start);
  if (resolver->rows.empty())
    return;
  internal::CellStore &store = cells.store();
  places.resize(dof_handler->get_triangulation().n_active_cells(), -1);
  for (; n_placed < store.rows.size(); ++n_placed)
    places[faces->active_cell_index(n_placed)] = n_placed;
  const int place = places[cell->active_cell_index()];
  if (place < 0 || place >= store.rows.size() ||
      store.rows[place].size() != internal::size_of(resolver->rows))
    throw InputError(
        "SubassembledMatrix::add_face() comes after add() for the same cell, and takes "
        "a complex matrix if that did.");
  store.values.add_to(place, values, store.rows[place].size());
}

template <int dim>
void SubassembledMatrix<dim>::add(const CellIterator &cell,
                                  const dealii::FullMatrix<double> &cell_matrix,
                                  const double coefficient)
{
  add<double>(cell, cell_matrix, coefficient);
}

template <int dim>
void SubassembledMatrix<dim>::add_face(const CellIterator &cell,
                                       const dealii::FullMatrix<double> &face_matrix)
{
  add_to_cell(cell, face_matrix);
}

template <int dim>
void SubassembledMatrix<dim>::add_face(const CellIterator &cell,
                                       const dealii::FullMatrix<std::complex<double>> &face_matrix)
{
  add_to_cell(cell, face_matrix);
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
  resolver->numbers = {};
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
    if (!internal::on_any_rank(!problem.near_null_space.empty(), comm))
      problem.near_null_space = std::move(described.near_null_space);
  }
  problem.cells = cells;
  cells.store().seconds += stopwatch.seconds();
  return problem;
}

template <int dim>
ProblemData SubassembledMatrix<dim>::complete(ProblemData problem, const Options &options) const
{
  internal::start_mpi_if_needed();
  // A complex matrix needs them for its plane waves, and has no faces.
  if (internal::may_use_coordinates(options) ||
      internal::on_any_rank(cells.store().faces.expired(),
                            internal::communicator_of(*dof_handler)) ||
      dof_handler->get_fe_collection().n_components() > 1)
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
template void SubassembledMatrix<2>::add(const CellIterator &, const dealii::FullMatrix<float> &,
                                         double);
template void SubassembledMatrix<3>::add(const CellIterator &, const dealii::FullMatrix<float> &,
                                         double);
template void SubassembledMatrix<2>::add(const CellIterator &,
                                         const dealii::FullMatrix<std::complex<double>> &, double);
template void SubassembledMatrix<3>::add(const CellIterator &,
                                         const dealii::FullMatrix<std::complex<double>> &, double);
} // namespace dealdd
