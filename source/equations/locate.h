#pragma once

#include <deal.II/fe/mapping.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

#include <optional>

namespace dealdd::internal
{
/// The reference coordinates of a point, if it lies in the cell.
template <int dim>
std::optional<dealii::Point<dim>>
reference_point(const dealii::Mapping<dim> &mapping,
                const typename dealii::Triangulation<dim>::cell_iterator &cell,
                const dealii::Point<dim> &point)
{
  // A curved cell bulges beyond its corners.
  const dealii::Point<dim> center = cell->center();
  double radius = 0;
  for (const unsigned int v : cell->vertex_indices())
    radius = std::max(radius, center.distance(cell->vertex(v)));
  if (center.distance(point) > 2 * radius)
    return std::nullopt;
  try {
    const dealii::Point<dim> unit = mapping.transform_real_to_unit_cell(cell, point);
    if (cell->reference_cell().contains_point(unit, 1e-9))
      return unit;
  } catch (const typename dealii::Mapping<dim>::ExcTransformationFailed &) {
    // The mapping has no inverse there, so the point is outside.
  }
  return std::nullopt;
}
} // namespace dealdd::internal
