#include "grid/mesh.h"

#include "base/collective.h"
#include "base/memory.h"
#include "base/text/text.h"
#include "grid/generators/c_grid_manifold.h"
#include "grid/generators/naca.h"
#include "grid/io/input_file.h"
#include "grid/io/mesh_reader.h"

#include <deal.II/distributed/tria.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/manifold_lib.h>

#include <optional>

namespace dealdd::internal
{
using namespace dealii;

namespace
{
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

/// The list of a mesh of simplices, or nothing for hypercubes. @p failure begins each error.
template <int dim>
std::optional<CellList> classify(const Triangulation<dim> &serial, const std::string &failure)
{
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

void transform(CellList &simplices, const Transformation &transformation)
{
  for (Vertex &x : simplices.vertices)
    x = transformation(x);
  try {
    check_simplices(simplices);
  } catch (const InputError &error) {
    throw member_error(transformation_member, error.what());
  }
}

/// @p n_holders ranks share the cells, and each has @p memory bytes.
void check_size(const double n_first_cells, const unsigned int refinements, const unsigned int dim,
                const int n_holders, const double memory)
{
  const double n_cells = n_first_cells * std::pow(2.0, 1.0 * dim * refinements);
  const std::string subject =
      refinements == 0 ? "The mesh"
                       : "With " + std::to_string(refinements) + " global refinements, the mesh";
  constexpr double limit = std::numeric_limits<int>::max();
  if (n_cells > limit)
    throw InputError(subject + " would have more than " + brief(limit) + " cells.");
  // Less than a triangulation takes for any kind of cell.
  const double bytes_of_cell = dim == 2 ? 250 : 500;
  require_memory(subject + " of " + brief(n_cells) + " cells", bytes_of_cell * n_cells / n_holders,
                 memory);
}

template <int dim>
void generate(const MeshSettings &settings, Triangulation<dim> &mesh)
{
  // deal.II checks the subdivisions in its debug build only.
  const std::vector<std::string> arguments = split(settings.arguments, ':');
  if (starts_with(settings.generator, "subdivided_hyper_") && !arguments.empty()) {
    const std::vector<std::string> counts = split(arguments[0], ',');
    const bool is_cube = settings.generator.find("cube") != std::string::npos;
    double n_cells = 1;
    for (const std::string &count : counts)
      n_cells *= std::pow(std::max(0.0, to_real(count).value_or(1)), is_cube ? dim : 1);
    if (n_cells < 1 || (!is_cube && counts.size() != dim))
      throw InputError("It needs at least one subdivision in each of " + std::to_string(dim) +
                       " directions.");
    check_size(n_cells, 0, dim, 1, memory_of_process());
  }
  try {
    GridGenerator::generate_from_name_and_arguments(mesh, settings.generator, settings.arguments);
  } catch (const std::exception &error) {
    // deal.II describes the arguments by a pattern, which few can read.
    const std::string message = plain_message(error);
    const std::string opening = "Tuple of <";
    const std::size_t at = message.find(opening);
    if (at == std::string::npos)
      throw;
    throw InputError("\"AdaptiveMesh::AdditionalData::arguments\" has to give the " +
                     std::to_string(std::atoi(&message[at + opening.size()])) +
                     " arguments that GridGenerator::" + settings.generator +
                     " takes after the mesh, the optional ones too, with colons between them. A "
                     "point is written as \"0, 0\".");
  }
}

/// Fills @p serial with the coarse mesh, but returns a list instead if that has simplices.
template <int dim>
std::optional<CellList> load(const MeshSettings &settings, Triangulation<dim> &serial,
                             std::map<std::string, unsigned int> &names)
{
  const std::string failure = settings.file.empty()
                                  ? "Cannot generate the mesh \"" + settings.generator +
                                        "\" from the arguments \"" + settings.arguments + "\": "
                                  : "Cannot use the mesh file \"" + settings.file + "\": ";
  try {
    std::optional<CellList> list;
    if (!settings.file.empty())
      list = read_mesh_file(settings.file, serial);
    else if (settings.generator == "aerofoil" || settings.generator == "wing")
      names = create_c_grid(CGrid(settings.generator, settings.arguments, dim), serial);
    else if (settings.generator == "naca")
      list = generate_naca(settings.arguments, dim);
    else
      generate(settings, serial);
    if (list) {
      names = list->boundary_names;
      if (list->has_simplices())
        return list;
      create_hypercubes(*list, serial);
    }
  } catch (const InputError &error) {
    throw InputError((settings.file.empty() ? failure : "") + error.what());
  } catch (const std::exception &error) {
    throw InputError(failure + plain_message(error));
  }

  return classify(serial, failure);
}

/// The same for a mesh of the caller's.
template <int dim>
std::optional<CellList> adopt(const Triangulation<dim> &coarse_mesh, Triangulation<dim> &serial)
{
  const std::string failure = "Cannot use \"coarse_mesh\": ";
  if (coarse_mesh.n_levels() > 1)
    throw InputError(failure + "it is refined already.");
  if (dynamic_cast<const parallel::TriangulationBase<dim> *>(&coarse_mesh) != nullptr)
    throw InputError(failure + "it has to be a serial triangulation.");
  if (coarse_mesh.n_levels() == 1)
    copy_coarse_mesh(coarse_mesh, serial);
  return classify(serial, failure);
}
} // namespace

template <int dim>
Mesh<dim>::Mesh(const MeshSettings &settings, MPI_Comm comm, const Triangulation<dim> *coarse_mesh)
{
  Triangulation<dim> serial;
  std::optional<CellList> simplices;
  const double memory = memory_of_rank(comm);
  raise_on_all_ranks(comm, [&] {
    if (settings.transformation && settings.mapping_degree > 1)
      throw member_error(transformation_member,
                         "It moves vertices only: the mapping degree must be 1.");
    simplices =
        coarse_mesh != nullptr ? adopt(*coarse_mesh, serial) : load(settings, serial, names);
    if (simplices) {
      check_size(static_cast<double>(simplices->n_cells()), settings.global_refinements, dim,
                 n_ranks(comm), memory);
      for (unsigned int i = 0; i < settings.global_refinements; ++i)
        simplices = refine_simplices(*simplices);
    } else {
      const double n_pieces = !settings.simplices ? 1 : (dim == 2 ? 2 : 6);
      check_size(n_pieces * serial.n_active_cells(), settings.global_refinements, dim,
                 n_ranks(comm), memory);
      if (!settings.simplices)
        return;
      check_size(serial.n_active_cells(), settings.global_refinements, dim, 1, memory);
      // Refining first puts the new vertices on curved boundaries.
      serial.refine_global(settings.global_refinements);
      simplices = cut_into_simplices(list_cells(serial));
    }
    check_simplices(*simplices);
    if (settings.transformation)
      transform(*simplices, settings.transformation);
    if (settings.mapping_degree > 1)
      throw member_error("AdaptiveMesh::AdditionalData::mapping_degree",
                         "Simplices have straight edges: the mapping degree must be 1.");
  });

  if (simplices) {
    serial.clear();
    distributed = distribute_simplices<dim>(*simplices, comm);
    if (this_rank(comm) == 0)
      first_list = *simplices;
  } else {
    distributed = std::make_unique<parallel::distributed::Triangulation<dim>>(comm);
    copy_coarse_mesh(serial, *distributed);
    serial.clear();
    distributed->refine_global(settings.global_refinements);
    if (settings.transformation)
      transformed = std::make_unique<TransformedForest<dim>>(*distributed, settings.transformation);
  }
  kind = simplices ? ReferenceCells::get_simplex<dim>() : ReferenceCells::get_hypercube<dim>();
  cell_mapping = kind.template get_default_mapping<dim>(settings.mapping_degree);
}

template class Mesh<2>;
template class Mesh<3>;
} // namespace dealdd::internal
