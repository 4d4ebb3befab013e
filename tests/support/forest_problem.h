#pragma once

#include "support/coefficients.h"
#include "support/test_system.h"

namespace dealdd::test
{
/// A weak form of the test's own on a randomly refined p4est forest of the unit square or cube,
/// assembled as a user would, with a SubassembledMatrix.
struct ForestProblem
{
  enum class Boundary
  {
    /// With values that are not zero.
    dirichlet,
    /// Dirichlet at x = 0, and natural elsewhere.
    clamped,
    /// Periodic in x, and Dirichlet elsewhere.
    periodic,
    /// Periodic in x and natural elsewhere, and all natural. The load of these two is not balanced.
    periodic_and_free,
    free
  };

  int dimension = 2;
  int degree = 1;
  bool is_hierarchical = false;
  int n_global_refinements = 3;

  /// Each refines a fifth of the cells.
  int n_random_refinements = 2;
  unsigned int seed = 0;

  /// Linear elasticity with the coefficient as its shear modulus, or else diffusion.
  bool is_elastic = false;
  double lambda_over_mu = 1;
  /// Whether lambda acts on the mean divergence of each cell alone, which does not lock.
  bool has_constant_pressure = false;
  bool tells_rigid_body_modes = true;
  Coefficient coefficient = [](const Position &) { return 1.; };
  Boundary boundary = Boundary::dirichlet;

  /// The subdomain of the cell with this centre, if the test partitions.
  std::function<unsigned int(const Position &)> partition;

  TestSystem assemble() const;
};
} // namespace dealdd::test
