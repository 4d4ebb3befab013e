#include "coarse/primal/primal_constraints.h"

namespace dealdd::internal
{
namespace
{
/// The forces of a uniform pressure on the interface of a subdomain: the integrals of v . n. In a
/// solid, the dilation u = x makes that pressure.
Vector pressure_forces(const CellSubstructures &structures, const int s, std::vector<int> &place)
{
  const std::vector<int> interface = structures.to_rows(structures.interfaces[s]);
  for (int k = 0; k < size_of(interface); ++k)
    place[interface[k]] = k;
  const Points points = structures.data.points();
  Vector forces(interface.size(), 0.);
  const bool has_pressures = !structures.is_multiplier.empty();
  Vector state;
  for (const int cell : structures.cells_of[s]) {
    const Span<const int> rows = structures.cells.rows(cell);
    state.clear();
    if (std::all_of(rows.begin(), rows.end(), [&](const int row) { return place[row] < 0; }))
      continue;
    for (const int row : rows) {
      const int axis = structures.data.component(row);
      state.push_back(has_pressures
                          ? structures.is_multiplier[row] * structures.data.near_null_sum(row)
                          : points(row, axis) - points(rows[0], axis));
    }
    const double *row = structures.cells.matrix(cell);
    for (int i = 0; i < rows.size(); ++i, row += rows.size())
      if (place[rows[i]] >= 0 && !(has_pressures && structures.is_multiplier[rows[i]] != 0))
        forces[place[rows[i]]] += dot(row, state.data(), rows.size());
  }
  for (const int row : interface)
    place[row] = -1;
  return forces;
}
} // namespace

void add_fluxes(Constraints &constraints, const CellSubstructures &structures,
                const std::vector<char> &is_marked)
{
  const InterfaceClasses &classes = structures.classes;
  std::vector<DenseMatrix> by_member;
  std::vector<int> place(structures.rows.size(), -1);
  for (int s = 0; s < structures.n_local(); ++s) {
    Vector forces;
    for (const auto &member : classes.members[s]) {
      DenseMatrix &flux = by_member.emplace_back(member.size, is_marked[member.interface_class]);
      if (flux.n() > 0 && forces.empty())
        forces = pressure_forces(structures, s, place);
      if (flux.n() > 0)
        std::copy_n(&forces[member.offset - structures.interfaces.start[s]], member.size,
                    flux.column(0));
    }
  }

  const auto by_class = classes.gather(std::move(by_member));
  for (int c = 0; c < classes.size(); ++c)
    if (classes.leads(c) && is_marked[c] != 0) {
      // What leaves one sharer enters the others.
      DenseMatrix fluxes;
      for (const DenseMatrix &flux : by_class[c])
        fluxes.append_columns(flux);
      fluxes.orthonormalize(1e-6);
      constraints[c].append_columns(fluxes);
    }
  classes.broadcast(constraints);
}
} // namespace dealdd::internal
