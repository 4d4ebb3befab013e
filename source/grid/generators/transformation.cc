#include "grid/generators/transformation.h"

#include "base/collective.h"

#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/grid/grid_tools.h>

namespace dealdd::internal
{
using namespace dealii;

template <int dim>
TransformedForest<dim>::TransformedForest(parallel::TriangulationBase<dim> &forest,
                                          Transformation transformation)
  : forest(forest), transformation(std::move(transformation)),
    before_refinement(forest.signals.pre_distributed_refinement.connect([this] { undo(); })),
    after_refinement(forest.signals.post_distributed_refinement.connect([this] { apply(); }))
{
  apply();
}

template <int dim>
void TransformedForest<dim>::undo()
{
  for (const auto &cell : forest.active_cell_iterators())
    for (const unsigned int v : cell->vertex_indices())
      cell->vertex(v) = places[cell->vertex_index(v)];
}

template <int dim>
void TransformedForest<dim>::apply()
{
  places = forest.get_vertices();
  raise_on_all_ranks(communicator_of(forest), [&] {
    std::vector<bool> has_moved(places.size());
    for (const auto &cell : forest.active_cell_iterators())
      for (const unsigned int v : cell->vertex_indices())
        if (!has_moved[cell->vertex_index(v)]) {
          has_moved[cell->vertex_index(v)] = true;
          const Vertex image = transformation(to_vertex<dim>(cell->vertex(v)));
          for (unsigned int d = 0; d < dim; ++d)
            cell->vertex(v)[d] = image[d];
        }
  });
  center_hanging_vertices();
  raise_on_all_ranks(communicator_of(forest), [&] { check_cells(); });
}

template <int dim>
void TransformedForest<dim>::center_hanging_vertices()
{
  for (const auto &cell : forest.active_cell_iterators()) {
    if (cell->is_artificial())
      continue;
    for (const unsigned int l : cell->line_indices())
      if (const auto line = cell->line(l); line->has_children())
        line->child(0)->vertex(1) = line->center();
    if constexpr (dim == 3)
      for (const unsigned int f : cell->face_indices())
        if (const auto face = cell->face(f); face->has_children())
          face->child(0)->vertex(3) = face->center();
  }

  // Only its owner knows all the hanging vertices of a cell.
  using Corners = std::array<double, dim << dim>;
  GridTools::exchange_cell_data_to_ghosts<Corners, parallel::TriangulationBase<dim>>(
      forest,
      [](const auto &cell) {
        Corners corners;
        for (unsigned int i = 0; i < corners.size(); ++i)
          corners[i] = cell->vertex(i / dim)[i % dim];
        return corners;
      },
      [](const auto &cell, const Corners &corners) {
        for (unsigned int i = 0; i < corners.size(); ++i)
          cell->vertex(i / dim)[i % dim] = corners[i];
      });
}

template <int dim>
void TransformedForest<dim>::check_cells() const
{
  for (const auto &cell : forest.active_cell_iterators())
    for (unsigned int v = 0; cell->is_locally_owned() && v < cell->n_vertices(); ++v) {
      Tensor<2, dim> jacobian;
      for (unsigned int d = 0; d < dim; ++d)
        jacobian[d] = cell->vertex(v | (1U << d)) - cell->vertex(v & ~(1U << d));
      if (!(dealii::determinant(jacobian) > 0))
        throw member_error(transformation_member,
                           "It inverts or flattens the cell at " +
                               place_text(to_vertex<dim>(cell->vertex(v)), dim) + ".");
    }
}

template class TransformedForest<2>;
template class TransformedForest<3>;
} // namespace dealdd::internal
