#pragma once

#include "base/text/text.h"

#include <array>
#include <cmath>

namespace dealdd::internal
{
/// A point or a direction. In 2D, the last entry is 0.
using Vertex = std::array<double, 3>;

inline Vertex operator+(const Vertex &a, const Vertex &b)
{
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}

inline Vertex operator-(const Vertex &a, const Vertex &b)
{
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

inline Vertex operator*(const double factor, const Vertex &a)
{
  return {factor * a[0], factor * a[1], factor * a[2]};
}

inline double dot(const Vertex &a, const Vertex &b)
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

inline Vertex cross(const Vertex &a, const Vertex &b)
{
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

inline double length(const Vertex &a)
{
  return std::sqrt(dot(a, a));
}

inline Vertex unit(const Vertex &a)
{
  return 1 / length(a) * a;
}

inline double angle_between(const Vertex &a, const Vertex &b)
{
  return std::atan2(length(cross(a, b)), dot(a, b));
}

/// Twice the signed area of a triangle in the plane.
inline double determinant(const Vertex &a, const Vertex &b, const Vertex &c)
{
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/// Six times the signed volume of a tetrahedron.
inline double determinant(const Vertex &a, const Vertex &b, const Vertex &c, const Vertex &d)
{
  return dot(cross(b - a, c - a), d - a);
}

/// Orders points in an oblique direction, in which rounding does not decide on a grid of boxes.
inline double height(const Vertex &x)
{
  return x[0] + 1.137 * x[1] + 1.291 * x[2];
}

/// From anything with @p dim entries.
template <int dim, typename Point>
Vertex to_vertex(const Point &x)
{
  return {x[0], x[1], dim == 3 ? x[dim - 1] : 0};
}

inline std::string place_text(const Vertex &x, const unsigned int dimension)
{
  return "(" + brief(x[0]) + ", " + brief(x[1]) + (dimension == 3 ? ", " + brief(x[2]) : "") + ")";
}
} // namespace dealdd::internal
