#include "grid/forest/simplex_view.h"

#include "grid/forest/transition_patterns.h"
#include "grid/member_errors.h"

#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe.h>

namespace dealdd::internal
{
using namespace dealii;

namespace
{
/// Works with the triangulation's vertex numbers, and changes to the patch's as it stores.
template <int dim>
class ViewBuilder
{
public:
  using Cell = typename DoFHandler<dim>::active_cell_iterator;
  using Simplex = std::array<int, dim + 1>;

  explicit ViewBuilder(const DoFHandler<dim> &dof_handler)
    : n_components(dof_handler.get_fe().n_components()),
      local_numbers(dof_handler.get_triangulation().n_vertices(), -1),
      precedence(local_numbers.size())
  {
    const IndexSet &owned = dof_handler.locally_owned_dofs();
    if (dof_handler.get_fe().degree != 1 ||
        dof_handler.get_fe().n_dofs_per_vertex() != n_components)
      throw member_error("dof_handler", "It needs a continuous Lagrange element of degree 1.");
    if (!owned.is_contiguous())
      throw renumbered();
    patch.comm = communicator_of(dof_handler);
    patch.n_owned = static_cast<int>(owned.n_elements() / n_components);
    patch.points.resize(patch.n_owned);
    first_owned = owned.is_empty() ? 0 : owned.nth_index_in_set(0) / n_components;

    for (const Point<dim> &x : dof_handler.get_triangulation().get_vertices())
      points.push_back(to_vertex<dim>(x));
    // Every cell that touches a vertex on an owned cell is owned or a ghost.
    for (const Cell &cell : dof_handler.active_cell_iterators())
      if (!cell->is_artificial())
        describe_vertices(cell);
  }

  void add(const Cell &cell)
  {
    if (cell->reference_cell().is_simplex())
      add_simplex(cell);
    else
      add_hypercube(cell);
  }

  SimplexPatch<dim> patch;

private:
  static InputError renumbered()
  {
    return member_error("dof_handler",
                        "Its unknowns have to stay as distribute_dofs() numbers them.");
  }

  void describe_vertices(const Cell &cell)
  {
    if (cell->level() > 0 && cell->parent()->n_children() != 1U << dim)
      throw member_error("dof_handler", "Its mesh may not be refined anisotropically.");
    const bool is_hexahedron = cell->n_vertices() == 8;
    for (const unsigned int v : cell->vertex_indices()) {
      for (unsigned int c = 0; c < n_components; ++c)
        if (cell->vertex_dof_index(v, c) !=
            cell->vertex_dof_index(v, 0) / n_components * n_components + c)
          throw renumbered();
      const Vertex &x = points[cell->vertex_index(v)];
      Precedence &entry = precedence[cell->vertex_index(v)];
      entry.global_number = cell->vertex_dof_index(v, 0) / n_components;
      entry.height = height(x);
      for (unsigned int d = 0; is_hexahedron && d < 3; ++d) {
        const Vertex a = points[cell->vertex_index(v ^ (1U << d))] - x;
        const Vertex b = points[cell->vertex_index(v ^ (1U << (d + 1) % 3))] - x;
        entry.is_obtuse |= dot(a, b) < obtuse_cosine * length(a) * length(b);
      }
    }
    if constexpr (dim == 3)
      for (const unsigned int f : cell->face_indices())
        if (cell->face(f)->has_children())
          precedence[cell->face(f)->child(0)->vertex_index(3)].is_hanging_face_center = true;
  }

  int local_number(const int vertex)
  {
    int &number = local_numbers[vertex];
    if (number >= 0)
      return number;
    const GlobalIndex global = precedence[vertex].global_number;
    if (global >= first_owned && global < first_owned + patch.n_owned)
      number = static_cast<int>(global - first_owned);
    else {
      number = static_cast<int>(patch.points.size());
      patch.points.emplace_back();
      patch.ghosts.push_back(global);
    }
    std::copy_n(points[vertex].begin(), dim, patch.points[number].begin());
    return number;
  }

  void store(Simplex simplex)
  {
    for (int &vertex : simplex)
      vertex = local_number(vertex);
    patch.simplices.push_back(simplex);
  }

  /// Of the last simplex, if all its corners but one are on that face of the cell.
  template <typename Predicate>
  void store_boundary_face(const Simplex &simplex, const unsigned int id, const Predicate &is_on)
  {
    if (std::count_if(simplex.begin(), simplex.end(), is_on) != dim)
      return;
    auto &face = patch.boundary_faces.emplace_back();
    face.simplex = static_cast<int>(patch.simplices.size()) - 1;
    face.id = id;
    auto corner = face.vertices.begin();
    for (const int vertex : simplex)
      if (is_on(vertex))
        *corner++ = local_number(vertex);
  }

  void add_simplex(const Cell &cell)
  {
    Simplex simplex;
    for (unsigned int v = 0; v <= dim; ++v)
      simplex[v] = cell->vertex_index(v);
    store(simplex);
    for (const unsigned int f : cell->face_indices())
      if (const auto face = cell->face(f); face->has_children())
        throw member_error("dof_handler", "A mesh of simplices may have no hanging nodes.");
      else if (face->at_boundary())
        store_boundary_face(simplex, face->boundary_id(), [&](const unsigned int vertex) {
          return face->vertex_index(0) == vertex || face->vertex_index(1) == vertex ||
                 face->vertex_index(dim - 1) == vertex;
        });
  }

  static Lattice lattice_of(const Cell &cell)
  {
    using Info = GeometryInfo<dim>;
    Lattice lattice;
    lattice.fill(-1);
    for (const unsigned int v : cell->vertex_indices())
      lattice[lattice_position(v)] = cell->vertex_index(v);
    const auto between = [&](const unsigned int a, const unsigned int b) -> int & {
      return lattice[(lattice_position(a) + lattice_position(b)) / 2];
    };
    for (const unsigned int l : cell->line_indices())
      if (const auto line = cell->line(l); line->has_children())
        between(Info::line_to_cell_vertices(l, 0), Info::line_to_cell_vertices(l, 1)) =
            line->child(0)->vertex_index(1);
    if constexpr (dim == 3)
      for (const unsigned int f : cell->face_indices())
        if (const auto face = cell->face(f); face->has_children())
          between(Info::face_to_cell_vertices(f, 0), Info::face_to_cell_vertices(f, 3)) =
              face->child(0)->vertex_index(3);
    return lattice;
  }

  void add_hypercube(const Cell &cell)
  {
    const Lattice lattice = lattice_of(cell);
    pieces.clear();
    bool is_valid = false;
    if constexpr (dim == 2)
      is_valid = cut_quadrilateral(lattice, points, pieces);
    else
      is_valid = cut_hexahedron(lattice, points, precedence, pieces);
    if (!is_valid)
      throw InputError("The cell at " + place_text(to_vertex<dim>(cell->center()), dim) +
                       " is too distorted to be cut into simplices.");

    const bool is_at_boundary = cell->at_boundary();
    for (const Simplex &simplex : pieces) {
      store(simplex);
      for (unsigned int f = 0; is_at_boundary && f < 2 * dim; ++f)
        if (cell->at_boundary(f))
          store_boundary_face(simplex, cell->face(f)->boundary_id(),
                              [&](const int vertex) { return is_on_face(lattice, vertex, f); });
    }
  }

  /// 140 degrees, an angle that regular meshes do not have.
  static constexpr double obtuse_cosine = -0.766;

  unsigned int n_components;
  GlobalIndex first_owned = 0;
  std::vector<Vertex> points;
  std::vector<int> local_numbers;
  std::vector<Precedence> precedence;
  std::vector<Simplex> pieces;
};
} // namespace

template <int dim>
SimplexPatch<dim> simplex_view(const DoFHandler<dim> &dof_handler,
                               std::vector<int> *cell_of_simplex)
{
  SimplexPatch<dim> patch;
  std::vector<int> cells;
  raise_on_all_ranks(communicator_of(dof_handler), [&] {
    ViewBuilder<dim> builder(dof_handler);
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (cell->is_locally_owned()) {
        builder.add(cell);
        cells.resize(builder.patch.simplices.size(), cell->active_cell_index());
      }
    patch = std::move(builder.patch);
  });
  if (cell_of_simplex != nullptr)
    *cell_of_simplex = std::move(cells);
  return patch;
}

template SimplexPatch<2> simplex_view(const DoFHandler<2> &, std::vector<int> *);
template SimplexPatch<3> simplex_view(const DoFHandler<3> &, std::vector<int> *);
} // namespace dealdd::internal
