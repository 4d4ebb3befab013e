#pragma once

#include <dealdd/base/cell_matrices.h>

#include <optional>
#include <utility>
#include <vector>

namespace dealdd
{
/**
 * What a matrix does not tell about its problem. Every member is optional. One that is given has
 * an entry for each locally owned row, in the order of the row map.
 */
struct ProblemData
{
  /// The number of coordinates of a point.
  unsigned int dimension = 0;

  /// The position of each unknown, `dimension` numbers a row.
  std::vector<double> coordinates;

  /// The vector component of each unknown. Coarse spaces keep components apart.
  std::vector<unsigned int> components;

  /// Vectors of small energy, such as rigid-body modes. A component on which all of them vanish
  /// gets a constant. What the matrix and its transpose map to zero in their span is its kernel.
  std::vector<std::vector<double>> near_null_space;

  /// Your own partition: any numbers below 2^31, the same on all ranks. A subdomain may span ranks.
  /// A method that partitions cells gives each the highest number among its rows.
  std::vector<unsigned int> subdomains;

  /// For the geometric coarse space: the coarse functions that do not vanish at each unknown, as
  /// pairs of a number that is the same on all ranks and a value.
  std::vector<std::vector<std::pair<long long, double>>> coarse_functions;

  /// The terms whose sum is the matrix. Unlike the other members, they are not copied: new values
  /// in them count at the next reinit() or compute().
  std::optional<CellMatrices> cells;
};

/// Makes the translations and rotations the near-null space, for a displacement in the first
/// `dimension` components. Other components keep their vectors. It needs the coordinates and the
/// components.
void set_rigid_body_modes(ProblemData &problem);
} // namespace dealdd
