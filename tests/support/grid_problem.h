#pragma once

#include "support/assembled_system.h"
#include "support/coefficients.h"

namespace dealdd::test
{
/**
 * -div(a grad u) + w . grad u + c u = 1 on the unit square or cube, by lowest-order elements on a
 * uniform grid. It is assembled here and not by deal.II, so that rows can be placed at will.
 */
struct GridProblem
{
  enum class Distribution
  {
    slabs,
    /// The first of several ranks has no rows.
    without_first_rank,
    /// Points go to random ranks, and stand there in random order.
    scattered
  };

  /// What becomes of the entries in the rows and columns of Dirichlet nodes.
  enum class Elimination
  {
    removed,
    stored_as_zeros,
    columns_kept
  };

  int dimension = 2;
  int n_cells = 16;

  /// Two right triangles for each square, in 2D.
  bool triangles = false;

  /// A DelaunayMesh in place of the grid.
  bool is_unstructured = false;

  /// Taken at the centre of the box around each cell.
  Coefficient diffusion = [](const Position &) { return 1.; };

  /// A factor on the diffusion along x, for squares and cubes.
  double anisotropy = 1;
  Position velocity = {0, 0, 0};
  double reaction = 0;

  /// Coupled copies of the equation, with the unknowns of a point in consecutive rows.
  int n_components = 1;

  /// Where u = 0 on the boundary. Elsewhere the condition is natural.
  std::function<bool(const Position &)> is_dirichlet = [](const Position &) { return true; };
  double dirichlet_diagonal = 1;
  Elimination elimination = Elimination::removed;
  Distribution distribution = Distribution::slabs;

  TestSystem assemble() const;
};

} // namespace dealdd::test
