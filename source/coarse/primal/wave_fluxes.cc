#include "coarse/primal/wave_fluxes.h"

#include "coarse/plane_waves.h"
#include "decomposition/cells/border_traces.h"
#include "decomposition/interface/face_complements.h"

#include <numeric>

namespace dealdd::internal
{
namespace
{
/// The medium with the shortest wave among the samples, with the volume of all cells.
CellMedium slowest_medium(const std::vector<CellMedium> &media, const int n_cells)
{
  CellMedium slowest = {1, 0, 0};
  double volume = 0;
  for (const CellMedium &medium : media) {
    volume += medium.volume * n_cells / size_of(media);
    if (medium.stiffness > 0 && medium.mass / medium.stiffness < slowest.mass / slowest.stiffness)
      slowest = medium;
  }
  return {slowest.stiffness, slowest.mass, volume};
}

/// The share of a wave's energy that the coarse problem may get wrong. That shifts the resonances
/// of the domain, and GMRES takes a step for each that passes the frequency. They grow denser with
/// the phase across the domain.
double allowed_error(const Box &domain, const double wave_number)
{
  const double phase = wave_number * domain.extent(domain.longest_axis());
  return std::min(0.04, 8 / (phase * phase));
}

/// The integrals of each trace against each component times each function of a basis for the waves.
/// @p place gives the row of the result for a row of the matrix, or -1.
DenseMatrix integrate_waves(const std::vector<const FaceTrace *> &traces, const int n_rows,
                            const std::vector<int> &place, const double wave_number,
                            const double error)
{
  Vector points;
  std::vector<int> fields;
  for (const FaceTrace *trace : traces) {
    points.insert(points.end(), trace->points.begin(), trace->points.end());
    fields.insert(fields.end(), trace->fields.begin(), trace->fields.end());
  }
  sort_unique(fields);
  std::vector<int> all(points.size() / 3);
  std::iota(all.begin(), all.end(), 0);
  const Points positions = {3, points.data()};
  Box box;
  for (const int q : all)
    box.include(positions, q);
  // Gradients feel the slope of a wave, which on a small face changes its values very little.
  const double phase = all.empty() ? 0. : wave_number * box.extent(box.longest_axis());
  const DenseMatrix waves = plane_wave_basis(
      positions, all, wave_number, std::max(1e-12, error / 5 * std::min(1., phase * phase / 16)));

  DenseMatrix loads(n_rows, 3 * waves.n() * size_of(fields));
  int first_point = 0;
  for (const FaceTrace *trace : traces) {
    const int n_points = size_of(trace->points) / 3;
    for (int k = 0; k < size_of(trace->rows); ++k)
      if (const int row = place[trace->rows[k]]; row >= 0) {
        const int first = 3 * waves.n() * position_in(fields, trace->fields[k]);
        const double *value = &trace->values[std::size_t(3) * n_points * k];
        for (int q = first_point; q < first_point + n_points; ++q)
          for (int d = 0; d < 3; ++d, ++value)
            for (int j = 0; j < waves.n() && *value != 0; ++j)
              loads(row, first + d * waves.n() + j) += *value * waves(q, j);
      }
    first_point += n_points;
  }
  return loads;
}
} // namespace

std::vector<DenseMatrix> wave_fluxes(const CellSubstructures &structures, const bool is_complex)
{
  const InterfaceClasses &classes = structures.classes;
  const auto leads = [&](const int s, const Span<const Sharer> sharers) {
    return sharers.size() == 2 && sharers[0].number == structures.subdomains.first() + s;
  };
  const std::vector<BorderTraces> borders = border_traces(
      structures, [&](const int s, const int row) { return leads(s, structures.sharers_of(row)); });

  std::vector<CellMedium> media;
  Vector squares(structures.interface_numbering.size(), 0.);
  for (int s = 0; s < structures.n_local(); ++s) {
    media.push_back(slowest_medium(borders[s].media, structures.cells_of[s].size()));
    for (const int k : structures.interfaces[s])
      squares[k] = std::max(squares[k], -media[s].mass / media[s].stiffness);
  }
  structures.interface_exchange.combine_copies(squares, Greater());

  std::vector<DenseMatrix> loads(classes.size());
  const int step = is_complex ? 2 : 1;
  std::vector<int> place(structures.rows.size(), -1);
  for (const auto &[c, s, offset, size] : classes.members.items) {
    const double wave_number = std::sqrt(squares[classes.dofs[c][0]]);
    if (!leads(s, classes.sharers[c]) || wave_number == 0)
      continue;
    const std::vector<int> rows = structures.to_rows(classes.dofs[c]);
    for (int k = 0; k < size; k += step)
      place[rows[k]] = k / step;
    const Sharer neighbor = classes.sharers[c][1];
    const auto is_shared = [&](const int row) {
      const Span<const Sharer> sharers = structures.sharers_of(row);
      return std::binary_search(sharers.begin(), sharers.end(), neighbor);
    };
    std::vector<const FaceTrace *> traces;
    for (const FaceTrace &trace : borders[s].traces)
      if (std::all_of(trace.rows.begin(), trace.rows.end(), is_shared))
        traces.push_back(&trace);
    const double error = allowed_error(structures.cells.own.domain, wave_number);
    loads[c] = integrate_waves(traces, size / step, place, wave_number, error);
    // A flux a D u of unit size has the energy volume / a.
    loads[c].scale_rows(
        Vector(size / step, std::sqrt(media[s].stiffness / media[s].volume / error)));
    for (const int row : rows)
      place[row] = -1;
  }
  return loads;
}
} // namespace dealdd::internal
