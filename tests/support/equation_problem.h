#pragma once

#include "support/test_system.h"

#include <map>

namespace dealdd::test
{
/// The library's assemblers on the unit square or cube, with fields as texts. The sides have the
/// ids 0 and 1 in x, 2 and 3 in y, 4 and 5 in z.
struct EquationProblem
{
  using Sides = std::map<unsigned int, std::string>;

  struct Assembled : TestSystem
  {
    /// The L2 distance of a solution from `exact`, within the box that leaves out this margin.
    std::function<double(const Vector &solution, double margin)> error;

    /// The right-hand side of the time step after a solution.
    std::function<Vector(const Vector &solution)> next_rhs;
  };

  /// The same condition on all sides.
  Sides everywhere(const std::string &text) const;

  int dimension = 2;
  unsigned int degree = 1;
  std::vector<unsigned int> n_cells = {8, 8, 8};
  bool has_simplices = false;

  /// Moves the lines y = constant of a mesh of hypercubes.
  std::function<double(double)> grading;

  /// Each refines a fifth of the cells; then all are refined.
  int n_random_refinements = 0;
  int n_global_refinements = 0;
  unsigned int seed = 0;

  std::string diffusion = "1";
  std::string source = "0";
  std::string exact = "0";
  Sides dirichlet;
  Sides neumann;

  /// For convection-diffusion.
  std::string velocity = "0";
  std::string reaction = "0";
  double time_step = 0;
  bool is_stabilized = true;

  /// A wave number makes it a Helmholtz problem.
  std::string wave_number;
  Sides impedance;
  double layer_thickness = 0;
  std::vector<double> incident_direction;
  std::vector<double> point_source;

  Assembled assemble() const;
};

/// A * (a random vector): a right-hand side whose solution holds all frequencies.
void excite_all_modes(TestSystem &system);
} // namespace dealdd::test
