#pragma once

#include "support/coefficients.h"
#include "support/test_system.h"

namespace dealdd::test
{
/**
 * (a D u, D v) + (b u, v) with the curl or the divergence for D, assembled as a user would. The
 * load is that of a linear field, which every element holds on cells with parallel sides.
 */
struct VectorProblem
{
  enum class Element
  {
    nedelec,
    nedelec_sz,
    raviart_thomas
  };

  enum class Mesh
  {
    cube,
    /// Two cells thick.
    plate,
    /// With a hole, curved, and with cells in all orientations.
    ring
  };

  enum class Boundary
  {
    natural,
    /// The exact field does not meet this one.
    conducting,
    /// i k times the tangential mass, for b = -k^2, with the real and the imaginary part as two
    /// elements.
    absorbing
  };

  struct Assembled : TestSystem
  {
    /// The greatest distance from the exact field, at the centres of the cells.
    std::function<double(const Vector &solution)> error;
  };

  Element element = Element::nedelec;
  Mesh mesh = Mesh::cube;
  Boundary boundary = Boundary::natural;
  int dimension = 3;

  /// From 1.
  unsigned int order = 1;
  unsigned int cells_per_side = 8;

  /// With one point too few, some gradients have no energy.
  bool is_underintegrated = false;

  /// Each refines a fifth of the cells.
  int n_random_refinements = 0;
  unsigned int seed = 0;

  Coefficient stiffness = [](const Position &) { return 1.; };
  Coefficient mass = [](const Position &) { return 1.; };

  /// The imaginary part of b, with an absorbing boundary.
  Coefficient conductivity = [](const Position &) { return 0.; };

  /// Across the unit length. Unless it is 0, b is -k^2 times `mass`.
  double n_wavelengths = 0;

  Assembled assemble() const;
};
} // namespace dealdd::test
