#pragma once

#include <array>
#include <complex>
#include <vector>

namespace dealdd::internal
{
/**
 * A face of a cell, and the operator -div(nu grad u) + a . grad u + eta u that the cell's matrix
 * stands for, seen from there. Stabilization counts as diffusion.
 */
struct FaceTraits
{
  std::array<double, 3> center;
  std::array<double, 3> normal;
  int degree;
  double area;
  double diameter;

  /// The distance between nodes along the face, and the cell's extent across it.
  double spacing;
  double depth;

  /// n . nu n.
  std::complex<double> diffusion;

  /// Apart from `outflow`, a wave exp(i k s) along the face drives the flux
  /// sqrt(constant + i drift k + quadratic k^2).
  std::complex<double> constant;
  double drift;
  std::complex<double> quadratic;

  /// a . n.
  double normal_velocity;

  /// The weak form's symmetric part holds `outflow` u v / 2 on the face. It is a . n for the usual
  /// form of convection, 0 for the skew-symmetric one and -a . n for the conservative one.
  double outflow;
};

/// For one vector component; of a complex problem, for the real part.
struct CellFace
{
  FaceTraits traits;
  std::vector<int> rows;

  /// The integrals of u v and of the product of the tangential gradients, on these rows.
  std::vector<double> mass;
  std::vector<double> stiffness;
};

/// Integrates on demand, as few cells of a mesh lie at an interface.
class FaceSource
{
public:
  virtual ~FaceSource() = default;

  /**
   * The faces of a cell, within the mesh, whose rows all have the flag @p is_candidate. Rows are
   * counted within the cell, whose stored @p matrix is given.
   */
  virtual std::vector<CellFace> faces_of(int cell, const double *matrix,
                                         const std::vector<char> &is_candidate,
                                         bool is_complex) const = 0;
};
} // namespace dealdd::internal
