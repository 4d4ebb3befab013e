#include "grid/gmsh.h"

#include "base/text.h"
#include "grid/input_file.h"

#include <dealdd/base/error.h>

#include <cmath>
#include <set>
#include <unordered_map>

namespace dealdd::internal
{
namespace
{
struct ElementType
{
  unsigned int dimension;
  unsigned int n_corners;
  unsigned int n_nodes;
};

class GmshReader
{
public:
  GmshReader(const std::string &path, const unsigned int dimension)
    : path(path), text(read_file(path, "mesh file"))
  {
    mesh.dimension = dimension;
  }

  CellList read()
  {
    read_format();
    while (text.find_first_not_of(blanks, position) != std::string::npos) {
      const std::string section = word();
      if (section[0] != '$')
        fail("a section should begin here.");
      const std::string end = "$End" + section.substr(1);
      if (section == "$PhysicalNames")
        read_names();
      else if (section == "$Entities")
        read_entities();
      else if (section == "$Nodes")
        read_nodes();
      else if (section == "$Elements")
        read_elements();
      else if (section == "$PartitionedEntities")
        fail("the mesh is partitioned. Save it in one piece.");
      else
        position = std::min(text.find(end, position), text.size());
      if (word() != end)
        fail(end + " should stand here.");
    }
    if (mesh.corners.empty())
      throw InputError("The mesh file \"" + path + "\" has no cells of dimension " +
                       std::to_string(mesh.dimension) +
                       ". Check \"Dimension\", and that the cells are in a physical group.");
    if (mesh.dimension == 2)
      require_plane();
    orient(mesh);
    return std::move(mesh);
  }

private:
  static constexpr const char *blanks = " \t\r\n";

  [[noreturn]] void fail(const std::string &cause) const
  {
    const auto line = 1 + std::count(text.data(), text.data() + position, '\n');
    throw InputError("Mesh file \"" + path + "\", line " + std::to_string(line) + ": " + cause);
  }

  std::string up_to(const char *separators)
  {
    const std::size_t begin = text.find_first_not_of(blanks, position);
    if (begin == std::string::npos)
      fail("the file ends too early.");
    position = std::min(text.find_first_of(separators, begin), text.size());
    return text.substr(begin, position - begin);
  }

  std::string word() { return up_to(blanks); }

  template <typename Number>
  Number number(std::optional<Number> (*convert)(const std::string &))
  {
    const std::string digits = word();
    const auto value = convert(digits);
    if (!value)
      fail("\"" + digits.substr(0, 40) + "\" is not the number that should stand here.");
    return *value;
  }

  long long integer() { return number(to_integer); }

  void skip(long long n_words)
  {
    for (; n_words > 0; --n_words)
      word();
  }

  unsigned int physical_tag()
  {
    const long long tag = integer();
    constexpr long long largest = std::numeric_limits<int>::max();
    if (tag < -largest || tag > largest)
      fail("the physical tag is too large.");
    // The sign is an orientation.
    return std::abs(tag);
  }

  void read_format()
  {
    if (word() != "$MeshFormat")
      fail("a Gmsh file begins with $MeshFormat.");
    const std::string version = word();
    has_blocks = version == "4.1";
    if (!has_blocks && version[0] != '2')
      fail("the format is " + version.substr(0, 10) + ". Save the mesh in format 4.1 or 2.2.");
    if (integer() != 0)
      fail("the file is binary. Save the mesh as ASCII.");
    skip(2);
  }

  void read_names()
  {
    for (long long n = integer(); n > 0; --n) {
      const long long dimension = integer();
      const unsigned int tag = physical_tag();
      std::string name = trim(up_to("\n"));
      name.erase(std::remove(name.begin(), name.end(), '"'), name.end());
      if (dimension == mesh.dimension - 1)
        mesh.boundary_names[name] = tag;
    }
  }

  void read_entities()
  {
    const std::array<long long, 4> counts = {integer(), integer(), integer(), integer()};
    for (unsigned int d = 0; d < 4; ++d)
      for (long long n = counts[d]; n > 0; --n) {
        const long long entity = integer();
        skip(d == 0 ? 3 : 6);
        for (long long n_tags = integer(); n_tags > 0; --n_tags)
          if (const unsigned int tag = physical_tag(); d == mesh.dimension - 1)
            tags_of_entity[entity].push_back(tag);
        if (d > 0)
          skip(integer());
      }
  }

  void read_node(const long long tag)
  {
    if (!vertex_of_node.emplace(tag, mesh.vertices.size()).second)
      fail("node " + std::to_string(tag) + " was given before.");
    mesh.vertices.push_back({number(to_real), number(to_real), number(to_real)});
  }

  void read_nodes()
  {
    long long n = integer();
    skip(has_blocks ? 3 : 0);
    for (; n > 0; --n) {
      if (!has_blocks) {
        read_node(integer());
        continue;
      }
      const long long dimension = integer();
      skip(1);
      const bool is_parametric = integer() != 0;
      std::vector<long long> tags;
      for (long long n_nodes = integer(); n_nodes > 0; --n_nodes)
        tags.push_back(integer());
      for (const long long tag : tags) {
        read_node(tag);
        skip(is_parametric ? dimension : 0);
      }
    }
  }

  ElementType element_type()
  {
    static const std::map<long long, ElementType> types = {
        {15, {0, 1, 1}}, {1, {1, 2, 2}},   {8, {1, 2, 3}},  {2, {2, 3, 3}}, {9, {2, 3, 6}},
        {3, {2, 4, 4}},  {10, {2, 4, 9}},  {16, {2, 4, 8}}, {4, {3, 4, 4}}, {11, {3, 4, 10}},
        {5, {3, 8, 8}},  {12, {3, 8, 27}}, {17, {3, 8, 20}}};
    const long long code = integer();
    const auto type = types.find(code);
    if (type == types.end())
      fail("elements of type " + std::to_string(code) +
           " are not supported: only triangles, quadrilaterals, tetrahedra and hexahedra of first "
           "or second order are.");
    if (type->second.dimension > mesh.dimension)
      fail("the mesh has three dimensions, but \"Dimension\" is 2.");
    return type->second;
  }

  void read_element(const ElementType &type, const std::vector<unsigned int> &tags)
  {
    std::vector<unsigned int> corners(type.n_corners);
    for (unsigned int &corner : corners) {
      const long long node = integer();
      const auto vertex = vertex_of_node.find(node);
      if (vertex == vertex_of_node.end())
        fail("there is no node " + std::to_string(node) + ".");
      corner = vertex->second;
    }
    skip(type.n_nodes - type.n_corners);

    if (type.dimension == mesh.dimension)
      add_cell(corners);
    else if (type.dimension == mesh.dimension - 1)
      for (const unsigned int tag : tags)
        if (const auto id = mesh.boundary_ids.emplace(CellList::face(corners), tag).first->second;
            id != tag)
          fail("a face is in the physical groups " + std::to_string(id) + " and " +
               std::to_string(tag) + ", but can have one boundary id only.");
  }

  void add_cell(std::vector<unsigned int> corners)
  {
    if (mesh.n_corners != 0 && mesh.n_corners != corners.size())
      fail("the mesh mixes kinds of cells, which is not supported.");
    mesh.n_corners = corners.size();
    // Format 2.2 repeats a cell for each of its physical groups.
    if (!has_blocks && !known_cells.insert(corners).second)
      return;
    // Gmsh goes round a quadrilateral, deal.II row by row.
    if (!mesh.has_simplices())
      for (unsigned int v = 2; v < corners.size(); v += 4)
        std::swap(corners[v], corners[v + 1]);
    mesh.corners.insert(mesh.corners.end(), corners.begin(), corners.end());
  }

  void read_elements()
  {
    long long n = integer();
    skip(has_blocks ? 3 : 0);
    for (; n > 0; --n) {
      skip(1);
      if (has_blocks) {
        const std::vector<unsigned int> &tags = tags_of_entity[integer()];
        const ElementType type = element_type();
        for (long long n_elements = integer(); n_elements > 0; --n_elements) {
          skip(1);
          read_element(type, tags);
        }
        continue;
      }
      const ElementType type = element_type();
      std::vector<unsigned int> tags;
      if (const long long n_tags = integer(); n_tags > 0) {
        tags.push_back(physical_tag());
        skip(n_tags - 1);
      }
      read_element(type, tags);
    }
  }

  void require_plane() const
  {
    CellList::Vertex extent = {0, 0, 0};
    for (const unsigned int v : mesh.corners)
      for (unsigned int d = 0; d < 3; ++d)
        extent[d] =
            std::max(extent[d], std::abs(mesh.vertices[v][d] - mesh.vertices[mesh.corners[0]][d]));
    if (extent[2] > 1e-8 * std::max(extent[0], extent[1]))
      throw InputError("The mesh in \"" + path + "\" does not lie in a plane of constant z.");
  }

  std::string path;
  std::string text;
  std::size_t position = 0;

  /// Format 4.1 lists nodes and elements in a block for each geometric entity.
  bool has_blocks = false;
  std::map<long long, std::vector<unsigned int>> tags_of_entity;
  std::unordered_map<long long, unsigned int> vertex_of_node;
  std::set<std::vector<unsigned int>> known_cells;
  CellList mesh;
};
} // namespace

CellList read_gmsh(const std::string &path, const unsigned int dimension)
{
  return GmshReader(path, dimension).read();
}
} // namespace dealdd::internal
