#pragma once

#include <vector>

namespace dealdd::internal
{
/// What the shape functions of an edge or face element leave on a face of a cell: n x u, or n . u.
struct FaceTrace
{
  /// Positions among the rows of the cell, and which of several vector fields each belongs to.
  std::vector<int> rows;
  std::vector<int> fields;

  /// Of a quadrature rule, three numbers each.
  std::vector<double> points;

  /// By row, point and one of three components: the trace times the weight of the point.
  std::vector<double> values;
};

/// The real parts of a and b in the form a (D u, D v) + b (u, v) that a cell matrix is nearest to.
struct CellMedium
{
  double stiffness = 0;
  double mass = 0;
  double volume = 0;
};

/// The geometry behind the cells of a CellStore. Of complex rows, it names the real parts.
class TraceSource
{
public:
  virtual ~TraceSource() = default;

  /// On those faces between cells whose rows are all candidates.
  virtual std::vector<FaceTrace> traces_of(int cell,
                                           const std::vector<char> &is_candidate) const = 0;

  virtual CellMedium medium_of(int cell, const double *matrix) const = 0;
};
} // namespace dealdd::internal
