#include "grid/su2.h"

#include "base/text.h"
#include "grid/input_file.h"

#include <dealdd/base/error.h>

#include <sstream>

namespace dealdd::internal
{
namespace
{
class Su2Reader
{
public:
  Su2Reader(const std::string &path, const unsigned int dimension)
    : path(path), file(read_file(path, "mesh file"))
  {
    mesh.dimension = dimension;
  }

  CellList read()
  {
    while (next_line()) {
      const std::string key = trim(line.substr(0, line.find('=')));
      if (key == "NDIME") {
        if (const long long dimension = count(key); dimension != mesh.dimension)
          fail("the mesh has " + std::to_string(dimension) + " dimensions, but \"Dimension\" is " +
               std::to_string(mesh.dimension) + ".");
      } else if (key == "NZONE") {
        if (count(key) != 1)
          fail("the mesh has several zones, which is not supported.");
      } else if (key == "NELEM")
        read_cells();
      else if (key == "NPOIN")
        read_points();
      else if (key == "NMARK")
        read_markers();
      else if (key == "NPERIODIC" || key == "FFD_NBOX")
        break; // What follows is no part of the mesh.
      else if (line.find('=') == std::string::npos)
        fail("a keyword such as NELEM= or NPOIN= should stand here.");
    }
    if (mesh.corners.empty())
      throw InputError("The mesh file \"" + path + "\" has no cells.");
    if (highest_point >= mesh.vertices.size()) {
      line_number = line_of_highest_point;
      fail("there is no point " + std::to_string(highest_point) + ".");
    }
    orient(mesh);
    return std::move(mesh);
  }

private:
  [[noreturn]] void fail(const std::string &cause) const
  {
    throw InputError("Mesh file \"" + path + "\", line " + std::to_string(line_number) + ": " +
                     cause);
  }

  /// Skips comments and blank lines.
  bool next_line()
  {
    while (std::getline(file, line)) {
      ++line_number;
      line = trim(line.substr(0, line.find('%')));
      position = 0;
      if (!line.empty())
        return true;
    }
    return false;
  }

  void require_line()
  {
    if (!next_line())
      fail("the file ends too early.");
  }

  template <typename Number>
  Number number(std::optional<Number> (*convert)(const std::string &))
  {
    const std::size_t begin = line.find_first_not_of(" \t", position);
    if (begin == std::string::npos)
      fail("a number is missing.");
    position = std::min(line.find_first_of(" \t", begin), line.size());
    const std::string digits = line.substr(begin, position - begin);
    const auto value = convert(digits);
    if (!value)
      fail("\"" + digits.substr(0, 40) + "\" is not the number that should stand here.");
    return *value;
  }

  unsigned int index()
  {
    const long long value = number(to_integer);
    if (value < 0 || value >= CellList::none)
      fail(std::to_string(value) + " is out of range.");
    return value;
  }

  void skip_keyword(const std::string &key)
  {
    position = line.find('=');
    if (position == std::string::npos || trim(line.substr(0, position)) != key)
      fail(key + "= should stand here.");
    ++position;
  }

  unsigned int count(const std::string &key)
  {
    skip_keyword(key);
    return index();
  }

  /// The corners on the next line, in the order of the file.
  std::vector<unsigned int> read_element(const unsigned int dimension)
  {
    // VTK's codes, with dimension and corners.
    static const std::map<unsigned int, std::pair<unsigned int, unsigned int>> types = {
        {3, {1, 2}}, {5, {2, 3}}, {9, {2, 4}}, {10, {3, 4}}, {12, {3, 8}}};
    require_line();
    const unsigned int code = index();
    const auto type = types.find(code);
    if (type == types.end())
      fail("elements of type " + std::to_string(code) +
           " are not supported: only triangles, quadrilaterals, tetrahedra and hexahedra are.");
    if (type->second.first != dimension)
      fail("an element of dimension " + std::to_string(dimension) + " should stand here.");
    std::vector<unsigned int> corners(type->second.second);
    for (unsigned int &corner : corners)
      if (corner = index(); corner >= highest_point) {
        highest_point = corner;
        line_of_highest_point = line_number;
      }
    return corners;
  }

  void read_cells()
  {
    for (unsigned int n = count("NELEM"); n > 0; --n) {
      std::vector<unsigned int> corners = read_element(mesh.dimension);
      if (mesh.n_corners != 0 && mesh.n_corners != corners.size())
        fail("the mesh mixes kinds of cells, which is not supported.");
      mesh.n_corners = corners.size();
      // SU2 goes round a quadrilateral, deal.II row by row.
      if (!mesh.has_simplices())
        for (unsigned int v = 2; v < corners.size(); v += 4)
          std::swap(corners[v], corners[v + 1]);
      mesh.corners.insert(mesh.corners.end(), corners.begin(), corners.end());
    }
  }

  void read_points()
  {
    for (unsigned int n = count("NPOIN"); n > 0; --n) {
      require_line();
      CellList::Vertex &vertex = mesh.vertices.emplace_back();
      for (unsigned int axis = 0; axis < mesh.dimension; ++axis)
        vertex[axis] = number(to_real);
    }
  }

  void read_markers()
  {
    for (unsigned int n = count("NMARK"); n > 0; --n) {
      require_line();
      skip_keyword("MARKER_TAG");
      const unsigned int id =
          mesh.boundary_names.emplace(trim(line.substr(position)), mesh.boundary_names.size() + 1)
              .first->second;
      require_line();
      for (unsigned int n_faces = count("MARKER_ELEMS"); n_faces > 0; --n_faces) {
        const CellList::Face face = CellList::face(read_element(mesh.dimension - 1));
        if (mesh.boundary_ids.emplace(face, id).first->second != id)
          fail("a face has two markers, but can have one boundary id only.");
      }
    }
  }

  std::string path;
  std::istringstream file;
  std::string line;
  std::size_t position = 0;
  long long line_number = 0;

  /// The points may come after the elements that name them.
  unsigned int highest_point = 0;
  long long line_of_highest_point = 0;
  CellList mesh;
};
} // namespace

CellList read_su2(const std::string &path, const unsigned int dimension)
{
  return Su2Reader(path, dimension).read();
}
} // namespace dealdd::internal
