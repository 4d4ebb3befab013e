#include "grid/mesh.h"

#include "base/collective.h"
#include "base/text.h"
#include "grid/gmsh.h"
#include "grid/input_file.h"

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_in.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/manifold_lib.h>
#include <deal.II/grid/tria_description.h>

#include <filesystem>
#include <optional>
#include <sstream>

namespace dealdd::internal
{
using namespace dealii;

namespace
{
template <typename FaceIterator>
CellList::Face key_of(const FaceIterator &face, const std::vector<unsigned int> &renumbering = {})
{
  std::vector<unsigned int> corners(face->n_vertices());
  for (unsigned int v = 0; v < corners.size(); ++v)
    corners[v] = renumbering.empty() ? face->vertex_index(v) : renumbering[face->vertex_index(v)];
  return CellList::face(corners);
}

template <int dim>
CellList list_cells(const Triangulation<dim> &mesh)
{
  CellList list;
  list.dimension = dim;
  list.n_corners = mesh.begin_active()->n_vertices();
  for (const Point<dim> &x : mesh.get_vertices())
    list.vertices.push_back({x[0], x[1], dim == 3 ? x[dim - 1] : 0});
  for (const auto &cell : mesh.active_cell_iterators()) {
    for (const unsigned int v : cell->vertex_indices())
      list.corners.push_back(cell->vertex_index(v));
    for (const unsigned int f : cell->face_indices())
      if (cell->at_boundary(f))
        list.boundary_ids[key_of(cell->face(f))] = cell->face(f)->boundary_id();
  }
  return list;
}

/// Some cells of a list in deal.II's terms, with the vertices that they use.
template <int dim>
struct Piece
{
  template <typename Predicate>
  Piece(const CellList &list, const Predicate &is_wanted)
  {
    std::vector<unsigned int> local_vertex(list.vertices.size(), CellList::none);
    for (unsigned int c = 0; c < list.n_cells(); ++c) {
      if (!is_wanted(c))
        continue;
      cell_in_list.push_back(c);
      CellData<dim> &cell = cells.emplace_back(list.n_corners);
      for (unsigned int i = 0; i < list.n_corners; ++i) {
        const unsigned int v = list.cell(c)[i];
        if (local_vertex[v] == CellList::none) {
          local_vertex[v] = vertices.size();
          vertex_in_list.push_back(v);
          Point<dim> &x = vertices.emplace_back();
          for (unsigned int d = 0; d < dim; ++d)
            x[d] = list.vertices[v][d];
        }
        cell.vertices[i] = local_vertex[v];
      }
    }
  }

  void set_boundary_ids(const CellList &list, Triangulation<dim> &mesh) const
  {
    for (const auto &cell : mesh.active_cell_iterators())
      for (const unsigned int f : cell->face_indices())
        if (!cell->is_artificial() && cell->at_boundary(f))
          if (const auto entry = list.boundary_ids.find(key_of(cell->face(f), vertex_in_list));
              entry != list.boundary_ids.end())
            cell->face(f)->set_boundary_id(entry->second);
  }

  std::vector<Point<dim>> vertices;
  std::vector<CellData<dim>> cells;
  std::vector<unsigned int> vertex_in_list;
  std::vector<types::coarse_cell_id> cell_in_list;
};

template <int dim>
void create_hypercubes(const CellList &list, Triangulation<dim> &mesh)
{
  Piece<dim> whole(list, [](unsigned int) { return true; });
  GridTools::consistently_order_cells(whole.cells);
  mesh.create_triangulation(whole.vertices, whole.cells, SubCellData());
  whole.set_boundary_ids(list, mesh);
}

/// Each rank takes its part of the list, and the cells that touch it.
template <int dim>
void copy_coarse_mesh(const Triangulation<dim> &from, Triangulation<dim> &to)
{
  to.copy_triangulation(from);
  // A transfinite manifold is tied to one triangulation, and so is its copy.
  for (const types::manifold_id id : from.get_manifold_ids())
    if (id != numbers::flat_manifold_id &&
        dynamic_cast<const TransfiniteInterpolationManifold<dim> *>(&from.get_manifold(id)) !=
            nullptr) {
      TransfiniteInterpolationManifold<dim> manifold;
      manifold.initialize(to);
      to.set_manifold(id, manifold);
    }
}

void check_size(const double n_cells, const unsigned int refinements, const unsigned int dim)
{
  constexpr double limit = std::numeric_limits<int>::max();
  if (n_cells * std::pow(2.0, dim * refinements) > limit)
    throw InputError("With " + std::to_string(refinements) +
                     " global refinements, the mesh would have more than " + brief(limit) +
                     " cells.");
}

template <int dim>
void generate(const MeshSettings &settings, Triangulation<dim> &mesh)
{
  // deal.II checks the subdivisions in its debug build only.
  const std::vector<std::string> arguments = split(settings.arguments, ':');
  if (settings.generator.rfind("subdivided_hyper_", 0) == 0 && !arguments.empty()) {
    const std::vector<std::string> counts = split(arguments[0], ',');
    const bool is_cube = settings.generator.find("cube") != std::string::npos;
    double n_cells = 1;
    for (const std::string &count : counts)
      n_cells *= std::pow(std::max(0.0, to_real(count).value_or(1)), is_cube ? dim : 1);
    if (n_cells < 1 || (!is_cube && counts.size() != dim))
      throw InputError("It needs at least one subdivision in each of " + std::to_string(dim) +
                       " directions.");
    check_size(n_cells, 0, dim);
  }
  GridGenerator::generate_from_name_and_arguments(mesh, settings.generator, settings.arguments);
}

template <int dim>
void read_with_deal(const std::string &path, const std::string &suffix, Triangulation<dim> &mesh)
{
  using In = GridIn<dim>;
  const std::map<std::string, void (*)(In &, std::istream &)> readers = {
      {".vtk", [](In &in, std::istream &file) { in.read_vtk(file); }},
      {".vtu", [](In &in, std::istream &file) { in.read_vtu(file); }},
      {".unv", [](In &in, std::istream &file) { in.read_unv(file); }},
      {".ucd", [](In &in, std::istream &file) { in.read_ucd(file); }},
      {".inp", [](In &in, std::istream &file) { in.read_abaqus(file); }},
      {".dbmesh", [](In &in, std::istream &file) { in.read_dbmesh(file); }},
      {".xda", [](In &in, std::istream &file) { in.read_xda(file); }},
      {".dat", [](In &in, std::istream &file) { in.read_tecplot(file); }},
      {".mphtxt", [](In &in, std::istream &file) { in.read_comsol_mphtxt(file); }}};
  const std::string text = read_file(path, "mesh file");
  In in(mesh);
  if (suffix == ".e" || suffix == ".exo") {
    in.read_exodusii(path);
    return;
  }
  const auto reader = readers.find(suffix);
  if (reader == readers.end()) {
    std::string known = ".msh, .e, .exo";
    for (const auto &entry : readers)
      known += ", " + entry.first;
    throw InputError("The name of the mesh file \"" + path + "\" must end in one of " + known +
                     ".");
  }
  // UCD and Abaqus both use ".inp"; only Abaqus has starred keywords.
  const bool is_ucd = suffix == ".inp" && to_lower(text).find("*node") == std::string::npos;
  std::istringstream file(text);
  (is_ucd ? readers.at(".ucd") : reader->second)(in, file);
}

/// Fills @p serial with the coarse mesh, but returns a list instead if that has simplices.
template <int dim>
std::optional<CellList> load(const MeshSettings &settings, Triangulation<dim> &serial,
                             std::map<std::string, unsigned int> &names)
{
  const std::string suffix = to_lower(std::filesystem::path(settings.file).extension().string());
  const std::string failure = settings.file.empty()
                                  ? "Cannot generate the mesh \"" + settings.generator +
                                        "\" from the arguments \"" + settings.arguments + "\": "
                                  : "Cannot use the mesh file \"" + settings.file + "\": ";
  try {
    if (settings.file.empty())
      generate(settings, serial);
    else if (suffix != ".msh")
      read_with_deal(settings.file, suffix, serial);
    else {
      CellList list = read_gmsh(settings.file, dim);
      names = list.boundary_names;
      if (list.has_simplices())
        return list;
      create_hypercubes(list, serial);
    }
  } catch (const InputError &error) {
    throw InputError((settings.file.empty() ? failure : "") + error.what());
  } catch (const std::exception &error) {
    throw InputError(failure + plain_message(error));
  }

  if (serial.n_active_cells() == 0)
    throw InputError(failure + "there are no cells.");
  if (serial.all_reference_cells_are_simplex()) {
    CellList list = list_cells(serial);
    orient(list);
    return list;
  }
  if (!serial.all_reference_cells_are_hyper_cube())
    throw InputError(failure + "the cells must be all hypercubes or all simplices.");
  for (const auto &cell : serial.active_cell_iterators())
    if (!(cell->measure() > 0))
      throw InputError(failure + "a cell is inverted or flat.");
  return std::nullopt;
}
} // namespace

template <int dim>
std::unique_ptr<parallel::TriangulationBase<dim>> distribute_simplices(const CellList &list,
                                                                       MPI_Comm comm)
{
  const std::vector<unsigned int> owners = partition_cells(list, n_ranks(comm));
  const unsigned int rank = this_rank(comm);
  std::vector<bool> is_near(list.vertices.size());
  for (std::size_t i = 0; i < list.corners.size(); ++i)
    if (owners[i / list.n_corners] == rank)
      is_near[list.corners[i]] = true;
  Piece<dim> piece(list, [&](const unsigned int c) {
    return std::any_of(list.cell(c), list.cell(c) + list.n_corners,
                       [&](const unsigned int v) { return is_near[v]; });
  });

  TriangulationDescription::Description<dim, dim> description;
  description.comm = comm;
  description.settings = TriangulationDescription::default_setting;
  description.smoothing = Triangulation<dim>::none;
  description.coarse_cells = std::move(piece.cells);
  description.coarse_cell_vertices = std::move(piece.vertices);
  description.coarse_cell_index_to_coarse_cell_id = piece.cell_in_list;
  description.cell_infos.resize(1);
  for (const types::coarse_cell_id c : piece.cell_in_list) {
    auto &info = description.cell_infos[0].emplace_back();
    info.id = CellId(c, std::vector<std::uint8_t>()).to_binary<dim>();
    info.subdomain_id = info.level_subdomain_id = owners[c];
    info.manifold_id = numbers::flat_manifold_id;
    info.manifold_line_ids.fill(numbers::flat_manifold_id);
    info.manifold_quad_ids.fill(numbers::flat_manifold_id);
  }

  auto mesh = std::make_unique<parallel::fullydistributed::Triangulation<dim>>(comm);
  mesh->create_triangulation(description);
  piece.set_boundary_ids(list, *mesh);
  return mesh;
}

template <int dim>
Mesh<dim>::Mesh(const MeshSettings &settings, MPI_Comm comm)
{
  Triangulation<dim> serial;
  std::optional<CellList> simplices;
  raise_on_all_ranks(comm, [&] {
    simplices = load(settings, serial, names);
    if (simplices) {
      check_size(static_cast<double>(simplices->n_cells()), settings.global_refinements, dim);
      for (unsigned int i = 0; i < settings.global_refinements; ++i)
        simplices = refine_simplices(*simplices);
    } else {
      const double n_pieces = !settings.simplices ? 1 : (dim == 2 ? 2 : 6);
      check_size(n_pieces * serial.n_active_cells(), settings.global_refinements, dim);
      if (!settings.simplices)
        return;
      // Refining first puts the new vertices on curved boundaries.
      serial.refine_global(settings.global_refinements);
      simplices = cut_into_simplices(list_cells(serial));
    }
    check_simplices(*simplices);
    if (settings.mapping_degree > 1)
      throw InputError("Simplices have straight edges: the mapping degree must be 1.");
  });

  if (simplices) {
    serial.clear();
    distributed = distribute_simplices<dim>(*simplices, comm);
  } else {
    distributed = std::make_unique<parallel::distributed::Triangulation<dim>>(comm);
    copy_coarse_mesh(serial, *distributed);
    serial.clear();
    distributed->refine_global(settings.global_refinements);
  }
  kind = simplices ? ReferenceCells::get_simplex<dim>() : ReferenceCells::get_hypercube<dim>();
  cell_mapping = kind.get_default_mapping<dim, dim>(settings.mapping_degree);
}

template std::unique_ptr<parallel::TriangulationBase<2>> distribute_simplices<2>(const CellList &,
                                                                                 MPI_Comm);
template std::unique_ptr<parallel::TriangulationBase<3>> distribute_simplices<3>(const CellList &,
                                                                                 MPI_Comm);
template class Mesh<2>;
template class Mesh<3>;
} // namespace dealdd::internal
