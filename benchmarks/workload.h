#pragma once

#include <string>

namespace benchmark
{
struct Workload
{
  enum Mesh
  {
    uniform,
    /// Three times adapted to the solution.
    adaptive,
    /// Delaunay triangles.
    unstructured,
    /// From Gmsh, with edges of about 1 / cells_per_side.
    tetrahedra,
    /// Twice refined around a sphere.
    shell,
    /// Uniform, and 0.02 thick in z.
    plate
  };

  enum Equation
  {
    elliptic,
    recirculation,
    /// Complex, with the real and the imaginary part of an unknown in consecutive rows.
    waves,
    /// In 3D, clamped at x = 0.
    elasticity,
    /// The symmetric method for Poisson's equation, with discontinuous elements.
    interior_penalty,
    /// No slip, but for an open side at x = 1.
    stokes,
    /// The mixed form, with the pressure 0 on the boundary.
    darcy,
    /// curl curl + 1, or with wavelengths curl curl - k^2; natural conditions, unless they absorb.
    maxwell,
    /// -grad div + 1, with natural conditions.
    grad_div
  };

  enum Medium
  {
    isotropic,
    /// 9 x 17 x 64 blocks, each 100 times stronger in z.
    reservoir,
    /// w w^T + 1e-4 I, with w at 0.5 rad to x in the x-y plane.
    fibres,
    /// 15 % of the blocks are 1e4 times stiffer.
    composite,
    /// Poisson's ratio is 0.4999, not 0.3.
    rubber,
    /// The same with a pressure that is linear in each cell, and condensed. It does not lock.
    mixed_rubber
  };

  /// Of the nodes of each rank. The components of a node stay together.
  enum Numbering
  {
    natural,
    lexicographic,
    cuthill_mckee,
    random
  };

  /// On the plate, rounding stops every solver short of 1e-8.
  double tolerance() const { return equation == waves || mesh == plate ? 1e-6 : 1e-8; }

  /// For waves, the blocks are layers.
  bool has_rough_medium() const { return equation == waves && blocks_per_side > 0; }

  bool is_anisotropic() const { return medium == reservoir || medium == fibres; }
  bool has_simplices() const { return mesh == unstructured || mesh == tetrahedra; }
  bool has_cell_matrices() const { return equation != interior_penalty; }
  bool has_vector_element() const { return equation == maxwell || equation == grad_div; }
  bool is_mixed() const { return equation == stokes || equation == darcy || has_vector_element(); }
  bool is_complex() const { return equation == waves || is_absorbing; }
  bool is_symmetric() const { return equation != recirculation && reynolds_number == 0; }
  bool is_positive_definite() const
  {
    return is_symmetric() && equation != stokes && equation != darcy && n_wavelengths == 0;
  }
  int n_components() const { return equation == elasticity ? 3 : equation == waves ? 2 : 1; }

  const char *name;
  int dimension;
  unsigned int degree;
  unsigned int cells_per_side;

  /// The coefficient is random and constant on each block. With no blocks, it is 1.
  unsigned int blocks_per_side;

  Mesh mesh = uniform;
  int n_right_hand_sides = 1;
  Equation equation = elliptic;

  /// Across the domain, where they are shortest.
  double n_wavelengths = 0;

  /// Has a source without symmetry, and is assembled by assemble_field_problem().
  bool is_field_problem = false;
  Medium medium = isotropic;
  Numbering numbering = natural;

  /// For Stokes. A Reynolds number adds a vortex whose greatest speed is that.
  bool has_discontinuous_pressure = false;
  bool is_enclosed = false;
  double reynolds_number = 0;

  /// For Maxwell, which is then complex. The parts are in consecutive rows at the lowest order.
  bool is_absorbing = false;

  /// The folder that keeps Gmsh's meshes from one run to the next.
  std::string mesh_cache = "build/benchmarks/meshes";
};
} // namespace benchmark
