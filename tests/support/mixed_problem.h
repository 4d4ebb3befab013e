#pragma once

#include "support/coefficients.h"
#include "support/test_system.h"

namespace dealdd::test
{
/**
 * A weak form of the test's own on a randomly refined forest of the unit square or cube, assembled
 * as a user would. With the coefficient 1 and no convection, Stokes flow is Poiseuille's,
 * u = (y - y^2, 0, 0) and p = 2 - 2 x, and Darcy flow is uniform, u = (1, 0, 0) and p = 1 - x.
 */
struct MixedProblem
{
  enum class Equation
  {
    /// With Taylor-Hood elements, or with a discontinuous pressure.
    stokes,
    modal_stokes,
    darcy
  };

  struct Assembled : TestSystem
  {
    /// The greatest distance of the velocity from the exact one, at the centres of the cells.
    std::function<double(const Vector &solution)> velocity_error;
  };

  Equation equation = Equation::stokes;
  int dimension = 2;

  /// Of the velocity.
  unsigned int degree = 2;
  int n_global_refinements = 3;

  /// Each refines a fifth of the cells.
  int n_random_refinements = 1;
  unsigned int seed = 0;

  /// The viscosity, or the inverse of the permeability.
  Coefficient coefficient = [](const Position &) { return 1.; };

  /// Whether Stokes flow has its velocity given at x = 1 too, which leaves the mean pressure open.
  bool is_enclosed = false;

  /// The greatest speed of a vortex that carries the momentum.
  double convection = 0;

  /// A factor on the equation of the pressure.
  double sign_of_constraint = 1;

  Assembled assemble() const;
};
} // namespace dealdd::test
