#include <dealdd/grid/adaptive_mesh.h>

#include "base/collective.h"
#include "grid/forest/adapt.h"
#include "grid/forest/buffer_layers.h"
#include "grid/io/gmsh_program.h"
#include "grid/member_errors.h"
#include "grid/mesh_state.h"
#include "grid/solution_vectors.h"

#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/dofs/owned_entries.h>

#include <deal.II/fe/fe.h>

namespace dealdd
{
using namespace internal;

namespace
{
const std::string mesh_member = "AdaptiveMesh::AdditionalData::";

template <int dim>
Transformation on_vertices(std::function<dealii::Point<dim>(const dealii::Point<dim> &)> move)
{
  if (!move)
    return {};
  return [move](const Vertex &x) {
    dealii::Point<dim> place;
    for (unsigned int d = 0; d < dim; ++d)
      place[d] = x[d];
    const Vertex image = to_vertex<dim>(move(place));
    if (!std::isfinite(image[0] + image[1] + image[2]))
      throw member_error(transformation_member, "It is not finite at " + place_text(x, dim) + ".");
    return image;
  };
}

template <int dim>
MeshSettings mesh_settings(const typename AdaptiveMesh<dim>::AdditionalData &data,
                           const bool has_coarse_mesh, MPI_Comm comm)
{
  raise_on_all_ranks(comm, [&] {
    require_range(mesh_member + "mapping_degree", data.mapping_degree, 1, 20);
    require_range(mesh_member + "feature_angle", data.feature_angle, 0, 90);
    require_range(mesh_member + "optimization_sweeps", data.optimization_sweeps, 0, 100);
    if (has_coarse_mesh && !data.file.empty())
      throw member_error(mesh_member + "file", "There is a coarse mesh already.");
  });
  return {data.generator,
          data.arguments,
          meshed_file(data.file, dim, data.gmsh_directory, comm),
          data.simplices,
          data.global_refinements,
          data.mapping_degree,
          on_vertices<dim>(data.transformation)};
}

template <int dim>
void require_cell_values(const std::string &name, const dealii::Vector<float> &values,
                         const dealii::Triangulation<dim> &mesh)
{
  if (values.size() != mesh.n_active_cells())
    throw member_error(name, "It has " + std::to_string(values.size()) +
                                 " entries, and there are " +
                                 std::to_string(mesh.n_active_cells()) + " active cells.");
}

template <int dim>
void check_indicators(const dealii::Vector<float> &indicators,
                      const dealii::Triangulation<dim> &mesh)
{
  require_cell_values("indicators", indicators, mesh);
  for (const auto &cell : mesh.active_cell_iterators())
    if (const float value = indicators[cell->active_cell_index()];
        cell->is_locally_owned() && !(value >= 0))
      throw member_error("indicators", "They may not be negative, but one is " + brief(value) +
                                           " at " +
                                           place_text(to_vertex<dim>(cell->center()), dim) + ".");
}

template <int dim>
void check_for_remeshing(const dealii::DoFHandler<dim> &dof_handler)
{
  const dealii::FiniteElement<dim> &fe = dof_handler.get_fe();
  if (fe.n_dofs_per_vertex() != fe.n_components() || !fe.has_support_points())
    throw member_error("dof_handler", "On simplices, it needs a continuous Lagrange element.");
  if (dof_handler.get_triangulation().n_subscriptions() > 1)
    throw member_error("dof_handler",
                       "Simplices get a new triangulation, so nothing else may be attached to the "
                       "old one. Destroy any other DoFHandler or DataOut first.");
}
} // namespace

void internal::check_settings(const AdaptationSettings &settings)
{
  const std::string member = "AdaptationSettings::";
  require_range(member + "refine_fraction", settings.refine_fraction, 0, 1);
  require_range(member + "coarsen_fraction", settings.coarsen_fraction, 0, 1);
  require_range(member + "refine_above_mean", settings.refine_above_mean, 0);
  require_range(member + "buffer_layers", settings.buffer_layers, 0, 100);
  require_range(member + "maximum_cells", static_cast<double>(settings.maximum_cells), 0);
  if (settings.refine_fraction + settings.coarsen_fraction > 1)
    throw member_error(member + "refine_fraction",
                       "With the \"" + member + "coarsen_fraction\" of " +
                           brief(settings.coarsen_fraction) + ", it adds up to more than 1.");
}

template <int dim>
MeshState<dim>::MeshState(const typename AdaptiveMesh<dim>::AdditionalData &data,
                          const dealii::Triangulation<dim> *coarse_mesh, MPI_Comm comm)
  : mesh(mesh_settings<dim>(data, coarse_mesh != nullptr, comm), comm, coarse_mesh),
    n_first_cells(mesh.triangulation().n_global_active_cells()), remeshing_settings{
                                                                     data.feature_angle,
                                                                     data.optimization_sweeps}
{}

template <int dim>
AdaptiveMesh<dim>::AdaptiveMesh(const AdditionalData &data, MPI_Comm comm)
  : state(std::make_unique<MeshState<dim>>(data, nullptr, comm))
{}

template <int dim>
AdaptiveMesh<dim>::AdaptiveMesh(const dealii::Triangulation<dim> &coarse_mesh,
                                const AdditionalData &data, MPI_Comm comm)
  : state(std::make_unique<MeshState<dim>>(data, &coarse_mesh, comm))
{}

template <int dim>
AdaptiveMesh<dim>::~AdaptiveMesh() = default;

template <int dim>
const dealii::parallel::TriangulationBase<dim> &AdaptiveMesh<dim>::triangulation() const
{
  return state->mesh.triangulation();
}

template <int dim>
const dealii::Mapping<dim> &AdaptiveMesh<dim>::mapping() const
{
  return state->mesh.mapping();
}

template <int dim>
const CellKind<dim> &AdaptiveMesh<dim>::reference_cell() const
{
  return state->mesh.reference_cell();
}

template <int dim>
const std::map<std::string, dealii::types::boundary_id> &AdaptiveMesh<dim>::boundary_names() const
{
  return state->mesh.boundary_names();
}

template <int dim>
dealii::types::boundary_id AdaptiveMesh<dim>::boundary_id(const std::string &name) const
{
  std::vector<std::string> known;
  for (const auto &[other, id] : boundary_names()) {
    if (other == name)
      return id;
    known.push_back(other);
  }
  throw InputError("The mesh has no boundary \"" + name + "\". " +
                   (known.empty() ? "Its boundaries have no names."
                                  : "Its names are " + join(known, ", ") + "."));
}

template <int dim>
unsigned int AdaptiveMesh<dim>::adapt(dealii::DoFHandler<dim> &dof_handler,
                                      dealii::TrilinosWrappers::MPI::Vector &solution,
                                      const dealii::Vector<float> &indicators,
                                      const AdaptationSettings &settings,
                                      const dealii::Vector<float> &coefficients)
{
  MPI_Comm comm = internal::communicator_of(triangulation());
  const bool has_simplices = reference_cell().is_simplex();
  raise_on_all_ranks(comm, [&] {
    check_settings(settings);
    require_distributed_dofs(dof_handler);
    if (&dof_handler.get_triangulation() != &triangulation())
      throw member_error("dof_handler", "It is attached to another mesh.");
    check_indicators(indicators, triangulation());
    if (coefficients.size() > 0)
      require_cell_values("coefficients", coefficients, triangulation());
    if (has_simplices)
      check_for_remeshing(dof_handler);
  });

  const auto ghosted = ghosted_copy(dof_handler, solution);
  const dealii::Vector<float> widened =
      with_buffer_layers(triangulation(), indicators, settings.buffer_layers);
  const Marking marking = {settings.refine_fraction, settings.coarsen_fraction,
                           settings.refine_above_mean, settings.maximum_cells};
  const auto transferred =
      has_simplices
          ? state->simplex_adaptation().adapt(dof_handler, widened, marking, coefficients, ghosted)
          : internal::adapt(state->mesh.triangulation(), dof_handler, widened, marking, ghosted);
  solution.reinit(dof_handler.locally_owned_dofs(), comm);
  const internal::OwnedEntries values = internal::owned_entries(transferred);
  std::copy_n(values.data, values.size, internal::owned_entries(solution).data);
  return has_simplices ? global_max(state->simplex_adaptation().n_off_shape(), comm) : 0;
}

template class AdaptiveMesh<2>;
template class AdaptiveMesh<3>;
} // namespace dealdd
