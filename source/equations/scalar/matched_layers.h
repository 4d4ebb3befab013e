#pragma once

#include "decomposition/points.h"
#include "equations/scalar/complex_field.h"

#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/equations/helmholtz.h>

#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

namespace dealdd::internal
{
/// The complex stretching s = 1 - i sigma / k of each coordinate, with sigma quadratic in the
/// depth.
template <int dim>
class MatchedLayers
{
public:
  /// Collective.
  MatchedLayers(const dealii::Triangulation<dim> &mesh,
                const typename HelmholtzAssembler<dim>::AdditionalData &data)
    : thickness(data.layer_thickness)
  {
    if (*std::max_element(thickness.begin(), thickness.end()) == 0)
      return;
    MPI_Comm comm = communicator_of(mesh);
    for (const auto &cell : mesh.active_cell_iterators())
      for (unsigned int v = 0; v < cell->n_vertices() && cell->is_locally_owned(); ++v)
        box.include({dim, &cell->vertex(v)[0]}, 0);
    box = box.joined(comm);
    for (int d = 0; d < dim; ++d)
      if (thickness[2 * d] + thickness[2 * d + 1] >= box.extent(d))
        throw InputError(std::string("The perfectly matched layers fill the whole mesh in ") +
                         "xyz"[d] + ", where it is " + brief(box.extent(d)) + " long.");

    double k = Box::far;
    raise_on_all_ranks(comm, [&] {
      for (const auto &cell : mesh.active_cell_iterators())
        if (const dealii::Point<dim> x = cell->center(); cell->is_locally_owned() && contains(x))
          k = std::min(k, data.frequency_factor *
                              std::abs(complex_value(data.wave_number, "wave number", x)) /
                              std::sqrt(trace(diffusion_tensor(data.diffusion, x)) / dim));
    });
    k = global_min(k, comm);
    if (k == 0 || k == Box::far)
      throw InputError("A perfectly matched layer has to be at least a cell thick, with a wave "
                       "number that is not zero.");
    // A wave that crosses the layer twice is damped by exp(-2 sigma_max thickness / 3).
    strength = -1.5 * std::log(data.layer_reflection) / k;
  }

  bool contains(const dealii::Point<dim> &x) const
  {
    for (int side = 0; side < 2 * dim; ++side)
      if (depth(x, side) > 0)
        return true;
    return false;
  }

  std::array<std::complex<double>, dim> stretching(const dealii::Point<dim> &x) const
  {
    std::array<std::complex<double>, dim> s;
    s.fill(1.);
    for (int side = 0; side < 2 * dim; ++side)
      if (const double share = depth(x, side); share > 0)
        s[side / 2] = {1, -strength * share * share / thickness[side]};
    return s;
  }

private:
  /// From 0 where a layer begins to 1 at the side of the box.
  double depth(const dealii::Point<dim> &x, const int side) const
  {
    AssertIndexRange(side, 2 * dim);
    const int d = side / 2;
    return thickness[side] == 0
               ? 0.
               : 1 - (side % 2 == 0 ? x[d] - box.lower[d] : box.upper[d] - x[d]) / thickness[side];
  }

  std::array<double, std::size_t{2} * dim> thickness;
  Box box;
  double strength = 0;
};
} // namespace dealdd::internal
