#include "base/given_faces.h"

#include "base/cell_operator.h"
#include "base/vertex_algebra.h"

#include <dealdd/base/error.h>

#include <cmath>

namespace dealdd::internal
{
namespace
{
using Face = CellMatrices::Face;

void require(const bool condition, const char *cause)
{
  if (!condition)
    throw InputError(cause);
}

template <typename Range>
bool is_finite(const Range &numbers)
{
  return std::all_of(numbers.begin(), numbers.end(),
                     [](const auto &number) { return std::isfinite(std::abs(number)); });
}

double area_of(const std::vector<Vertex> &corners)
{
  if (corners.size() == 2)
    return length(corners[1] - corners[0]);
  // Half the cross product of the diagonals, which is the greatest of the three pairings. A
  // triangle takes its last corner twice.
  double area = 0;
  for (int i = 0; i < 3; ++i) {
    const Vertex a = corners[i] - corners.back();
    const Vertex b = corners[(i + 1) % 3] - corners[(i + 2) % 3];
    area = std::max(area, length(cross(a, b)) / 2);
  }
  return area;
}

FaceTraits shape_of(const Face &face, const int dimension)
{
  const int n = size_of(face.corners);
  require(dimension == 2 ? n == 2 : n == 3 || n == 4,
          "it needs two corners in 2D, and three or four in 3D.");
  const double normal_length = length(face.normal);
  require(normal_length > 0 && std::isfinite(normal_length) &&
              (dimension == 3 || face.normal[2] == 0),
          "it needs a finite normal that is not zero, and has no third component in 2D.");
  require(face.degree >= 1, "the degree has to be at least 1.");
  require(face.depth >= 0 && std::isfinite(face.depth), "the depth is negative or not finite.");

  FaceTraits traits = {};
  for (int d = 0; d < 3; ++d)
    traits.normal[d] = face.normal[d] / normal_length;
  double shortest = HUGE_VAL;
  double height = 0;
  for (int v = 0; v < n; ++v) {
    require(is_finite(face.corners[v]), "a corner is not finite.");
    for (int d = 0; d < 3; ++d)
      traits.center[d] += face.corners[v][d] / n;
    for (int w = 0; w < v; ++w) {
      const Vertex side = face.corners[v] - face.corners[w];
      shortest = std::min(shortest, length(side));
      traits.diameter = std::max(traits.diameter, length(side));
      height = std::max(height, std::abs(dot(side, traits.normal)));
    }
  }
  traits.area = area_of(face.corners);
  require(shortest > 0 && traits.area > 0, "its corners coincide or lie on a line.");
  // Loosely, as a face may be curved.
  require(height <= traits.diameter / 2, "the normal is not perpendicular to it.");
  traits.degree = static_cast<int>(face.degree);
  traits.spacing = shortest / face.degree;
  traits.depth = face.depth > 0 ? face.depth : shortest;
  return traits;
}

/// The places of the face's rows among the cell's.
std::vector<int> places_of(const Face &face, const Span<const long long> cell_rows)
{
  require(!face.rows.empty(), "it has no rows.");
  std::vector<int> places;
  for (const long long row : face.rows) {
    const int place = std::find(cell_rows.begin(), cell_rows.end(), row) - cell_rows.begin();
    if (place == cell_rows.size())
      throw InputError("the row " + std::to_string(row) + " is not among those of the cell.");
    if (std::count(places.begin(), places.end(), place) > 0)
      throw InputError("the row " + std::to_string(row) + " comes twice.");
    places.push_back(place);
  }
  return places;
}

void check_integrals(const std::vector<double> &matrix, const std::size_t n,
                     const std::string &name)
{
  if (matrix.size() != n * n)
    throw InputError("the " + name + " matrix needs " + std::to_string(n * n) + " entries for " +
                     std::to_string(n) + " rows, not " + std::to_string(matrix.size()) + ".");
  if (!is_finite(matrix))
    throw InputError("the " + name + " matrix is not finite.");
  const double noise = 1e-6 * mean_diagonal(matrix.data(), static_cast<int>(n));
  for (std::size_t i = 0; i < n; ++i)
    for (std::size_t j = 0; j <= i; ++j)
      if (matrix[i * n + i] < -noise || std::abs(matrix[i * n + j] - matrix[j * n + i]) > noise)
        throw InputError("the " + name + " matrix has to be symmetric, and not negative on its " +
                         "diagonal.");
}

void check_coefficients(const Face &face, const int dimension, const bool is_complex)
{
  const int n = size_of(face.diffusion);
  require(n == 1 || n == dimension || n == dimension * dimension,
          "the diffusion takes one entry, one for each direction, or a whole tensor.");
  require(is_finite(face.diffusion) && is_finite(face.velocity) &&
              std::isfinite(std::abs(face.reaction)),
          "a coefficient is not finite.");
  if (is_complex)
    return;
  const auto is_real = [](const std::complex<double> &number) { return number.imag() == 0; };
  require(is_real(face.reaction) &&
              std::all_of(face.diffusion.begin(), face.diffusion.end(), is_real),
          "a coefficient has an imaginary part, but the matrix is not in the complex form.");
  const int stride = n > dimension ? dimension + 1 : 1;
  for (int i = 0; i < n; i += stride)
    require(face.diffusion[i].real() >= 0, "the diffusion is negative.");
}

CellFace checked(Face face, const CellStore &store, const int cell, const bool is_complex)
{
  FaceTraits traits = shape_of(face, store.dimension);
  std::vector<int> places = places_of(face, store.rows[cell]);
  check_integrals(face.mass, places.size(), "mass");
  check_integrals(face.stiffness, places.size(), "stiffness");
  require(mean_diagonal(face.mass.data(), size_of(places)) > 0, "the mass matrix is zero.");
  check_coefficients(face, store.dimension, is_complex);
  CellOperator(face, store.dimension).describe(traits);
  return {traits, std::move(places), std::move(face.mass), std::move(face.stiffness)};
}

/// The flux of x - center through the faces of a convex cell is positive.
bool point_inwards(const std::vector<CellFace> &faces)
{
  Vertex center = {};
  for (const CellFace &face : faces)
    for (int d = 0; d < 3; ++d)
      center[d] += face.traits.center[d] / size_of(faces);
  double flux = 0;
  double scale = 0;
  for (const CellFace &face : faces) {
    flux += face.traits.area * dot(face.traits.center - center, face.traits.normal);
    scale += face.traits.area * face.traits.diameter;
  }
  return flux < -0.05 * scale;
}
} // namespace

std::vector<CellFace> given_faces(const CellStore &store, const int cell,
                                  const std::vector<char> &is_candidate, const bool is_complex)
{
  require(store.dimension >= 2, "Faces need CellMatrices of the dimension 2 or 3.");
  // Each rank counts its cells from 0, so a row tells more.
  const auto name = [&] {
    return "the cell " + std::to_string(cell) + " (whose first row is " +
           std::to_string(store.rows[cell][0]) + ")";
  };
  std::vector<Face> given;
  try {
    given = store.given_faces(cell);
  } catch (const std::exception &error) {
    // `auto` would take another error for a method that failed, and go on.
    throw InputError("The function of set_faces() failed for " + name() + ": " + error.what());
  }
  std::vector<CellFace> faces;
  for (Face &face : given)
    try {
      faces.push_back(checked(std::move(face), store, cell, is_complex));
    } catch (const InputError &error) {
      throw InputError("Face " + std::to_string(faces.size()) + " of " + name() + ": " +
                       error.what());
    }
  if (point_inwards(faces))
    throw InputError("The normals of " + name() + " have to point out of it.");

  const auto is_elsewhere = [&](const CellFace &face) {
    return std::any_of(face.rows.begin(), face.rows.end(),
                       [&](const int row) { return is_candidate[row] == 0; });
  };
  faces.erase(std::remove_if(faces.begin(), faces.end(), is_elsewhere), faces.end());
  return faces;
}
} // namespace dealdd::internal
