#include "coarse/primal/primal_constraints.h"

#include "coarse/plane_waves.h"
#include "lac/dense/dense_algebra.h"

#include <numeric>

namespace dealdd::internal
{
namespace
{
/**
 * By row of a torn vector: the integral of its shape function times the normal and the diffusion,
 * over the subdomain's boundary. That is the subdomain's matrix times the coordinates.
 */
DenseMatrix weighted_normals(const CellSubstructures &structures)
{
  const Points points = structures.data.points();
  DenseMatrix normals(structures.n_torn(), points.dimension);
  std::vector<int> torn(structures.rows.size(), -1);
  for (int s = 0; s < structures.n_local(); ++s) {
    const std::vector<int> interface = structures.to_rows(structures.interfaces[s]);
    for (int k = 0; k < size_of(interface); ++k)
      torn[interface[k]] = structures.interfaces.start[s] + k;
    for (const int cell : structures.cells_of[s]) {
      const Span<const int> rows = structures.cells.rows(cell);
      const auto part = [&](const int i) { return structures.rows.to_global(rows[i]) % 2; };
      const double *matrix = nullptr;
      for (int i = 0; i < rows.size(); ++i) {
        if (torn[rows[i]] < 0)
          continue;
        matrix = matrix != nullptr ? matrix : structures.cells.matrix(cell);
        for (int j = 0; j < rows.size(); ++j)
          for (int d = 0; d < points.dimension && part(i) == part(j); ++d)
            normals(torn[rows[i]], d) +=
                matrix[i * rows.size() + j] * (points(rows[j], d) - points(rows[i], d));
      }
    }
    for (const int row : interface)
      torn[row] = -1;
  }
  return normals;
}

/// The normal derivatives of the waves, as loads. A flat interface has one normal, and so one load
/// for each wave; a ragged one has more.
DenseMatrix fluxes_of(const DenseMatrix &waves, const DenseMatrix &normals)
{
  // In 3D that would triple a coarse problem which is large already, and there are fewer
  // wavelengths for the phase to be lost over. So the length of the normal has to do.
  if (normals.n() == 3) {
    Vector lengths(normals.m());
    for (int i = 0; i < normals.m(); ++i)
      lengths[i] = std::hypot(normals(i, 0), normals(i, 1), normals(i, 2));
    DenseMatrix weighted = waves;
    weighted.scale_rows(lengths);
    return weighted;
  }
  const DenseMatrix gram = transposed_product(normals, normals);
  constexpr double least_share = 0.02;
  const DenseMatrix weights = product(
      normals, eigenvectors_between(
                   gram, least_share * gram.n() * mean_diagonal(gram.column(0), gram.n()), 1e300));
  if (weights.n() == 0)
    return waves;
  DenseMatrix fluxes(waves.m(), 0);
  for (int d = 0; d < weights.n(); ++d) {
    DenseMatrix weighted = waves;
    weighted.scale_rows({weights.column(d), weights.column(d) + weights.m()});
    fluxes.append_columns(weighted);
  }
  return fluxes;
}
} // namespace

/**
 * The coarse problem carries a wave without loss of phase if the constraints span the flux that it
 * sends through each edge and face. That is a load, so the nodal values of the wave will not do:
 * above degree 1, the nodes along an edge have very different weights.
 */
void add_plane_waves(Constraints &constraints, const AlgebraicProblem &problem,
                     const CellSubstructures &structures, const bool as_fluxes)
{
  std::vector<LocalWave> waves =
      local_waves(problem, {structures.row_of_interface.data(), structures.n_interface()});
  waves.resize(structures.interface_numbering.size());
  structures.interface_exchange.copy_to_ghosts(waves);
  const InterfaceClasses &classes = structures.classes;
  const Points points = structures.data.points();
  const DenseMatrix normals = as_fluxes ? weighted_normals(structures) : DenseMatrix();
  // An edge through several layers has to carry the short waves of the slowest, and a nearly closed
  // cavity magnifies what is missed of them. In 3D, that many constraints would be too dear.
  const bool is_generous = as_fluxes && points.dimension == 2;
  const double quantile = is_generous ? 0.9 : 0.5;
  const double error = is_generous ? 1e-3 : 1e-2;
  for (const auto &[c, s, offset, size] : classes.members.items)
    if (classes.kinds[c] != InterfaceClasses::Kind::vertex &&
        classes.sharers[c][0].number == structures.subdomains.first() + s) {
      const DenseMatrix basis = plane_wave_basis(
          points, structures.to_rows(classes.dofs[c]),
          typical_wave_number(waves, classes.dofs[c], points.dimension, quantile), error);
      constraints[c].append_columns(
          as_fluxes ? fluxes_of(basis, normals.block(offset, 0, size, points.dimension)) : basis);
    }
  classes.broadcast(constraints);
}

void add_convected_modes(Constraints &constraints, const CellSubstructures &structures,
                         const InterfaceFaces &faces)
{
  const InterfaceClasses &classes = structures.classes;
  const std::vector<double> coordinates = faces.positions();
  const Vector wave_numbers = faces.surviving_wave_numbers(0.3);
  for (std::size_t m = 0; m < wave_numbers.size(); ++m) {
    const auto &[c, s, offset, size] = classes.members.items[m];
    if (classes.kinds[c] == InterfaceClasses::Kind::vertex ||
        classes.sharers[c][0].number != structures.subdomains.first() + s)
      continue;
    std::vector<int> rows(size);
    std::iota(rows.begin(), rows.end(), offset);
    // A single mode is the average.
    if (const DenseMatrix modes =
            plane_wave_basis({3, coordinates.data()}, rows, wave_numbers[m], 3e-2);
        modes.n() > 1)
      constraints[c].append_columns(modes);
  }
  classes.broadcast(constraints);
}
} // namespace dealdd::internal
