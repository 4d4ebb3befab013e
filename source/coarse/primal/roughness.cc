#include "coarse/primal/roughness.h"
#include "decomposition/cells/cell_modes.h"

namespace dealdd::internal
{
namespace
{
/// A few will do: anisotropy that comes and goes also changes the stiffness.
std::array<int, 4> sample_cells(const CellSubstructures &structures, const int s)
{
  const Span<const int> members = structures.cells_of[s];
  const int last = members.size() - 1;
  return {members[0], members[last / 3], members[2 * last / 3], members[last]};
}

/// Whether elimination with the largest pivot first meets one that is small but not zero. In a
/// nearly incompressible solid, it has to be small beside the resistance to shear.
bool has_soft_mode(const CellSubstructures &structures, const int cell, const bool locks)
{
  constexpr double zero = 1e-11;
  const Span<const int> rows = structures.cells.rows(cell);
  const double *matrix = structures.cells.matrix(cell);
  const double ratio = locks ? 0. : bulk_over_shear(structures.data, rows, matrix);
  const double soft = 0.05 * (ratio > 2 ? 2 / ratio : 1.);
  const Vector pivots = leading_pivots(matrix, rows.size(), soft);
  return !pivots.empty() && pivots.back() <= soft && pivots.back() > zero;
}

/// By class, whether @p test holds for one of its sharers.
template <typename Test>
std::vector<char> mark_classes(const CellSubstructures &structures, const Test &test)
{
  const InterfaceClasses &classes = structures.classes;
  std::vector<char> by_row(structures.interface_numbering.size(), 0);
  for (int s = 0; s < structures.n_local(); ++s)
    if (test(s))
      for (const auto &member : classes.members[s])
        by_row[classes.dofs[member.interface_class][0]] = 1;
  structures.interface_exchange.combine_copies(by_row, Greater());

  std::vector<char> by_class(classes.size());
  for (int c = 0; c < classes.size(); ++c)
    by_class[c] = by_row[classes.dofs[c][0]];
  return by_class;
}

bool has_contrast(const CellSubstructures &structures, const int s)
{
  constexpr double mild_contrast = 5;
  double least = Box::far;
  double greatest = 0;
  for (const int cell : structures.cells_of[s]) {
    least = std::min(least, structures.cells.coefficient(cell));
    greatest = std::max(greatest, structures.cells.coefficient(cell));
  }
  return greatest > mild_contrast * least;
}
} // namespace

std::vector<char> find_rough_classes(const CellSubstructures &structures,
                                     const bool counts_anisotropy, const bool locks)
{
  return mark_classes(structures, [&](const int s) {
    const std::array<int, 4> cells = sample_cells(structures, s);
    return has_contrast(structures, s) ||
           (counts_anisotropy && std::any_of(cells.begin(), cells.end(), [&](const int cell) {
              return has_soft_mode(structures, cell, locks);
            }));
  });
}

std::vector<char> find_incompressible_classes(const CellSubstructures &structures)
{
  return mark_classes(structures, [&](const int s) {
    const std::array<int, 4> cells = sample_cells(structures, s);
    return std::any_of(cells.begin(), cells.end(), [&](const int cell) {
      return bulk_over_shear(structures.data, structures.cells.rows(cell),
                             structures.cells.matrix(cell)) > incompressible_ratio;
    });
  });
}
} // namespace dealdd::internal
