#include "driver/adaptation.h"

#include "driver/settings/keys.h"
#include "equations/residual_distribution/checkpoint.h"
#include "grid/forest/forest_leaves.h"
#include "grid/mesh_state.h"

#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/fe/fe.h>

namespace dealdd::internal
{
using namespace dealii;

namespace
{
/// Of a remeshing::StoredMesh.
constexpr int point_row_width = 3;
constexpr int simplex_row_width = 5;

AdaptationSettings read_marking(const Settings &settings)
{
  AdaptationSettings marking;
  marking.refine_fraction = settings.real("Adaptivity/Refine fraction");
  marking.coarsen_fraction = settings.real("Adaptivity/Coarsen fraction");
  marking.refine_above_mean = settings.real("Adaptivity/Refine above mean");
  marking.buffer_layers = settings.integer("Adaptivity/Buffer layers");
  marking.maximum_cells = settings.integer("Adaptivity/Maximum cells");
  // The first adaptation would, but only after a solve.
  check_settings(marking);
  return marking;
}

template <int dim>
std::optional<EdgeIndicatorSettings> read_indicator(const Settings &settings,
                                                    const Equation<dim> &equation)
{
  const std::map<std::string, EdgeMeasure> measures = {{"auto", EdgeMeasure::difference},
                                                       {"difference", EdgeMeasure::difference},
                                                       {"gradient", EdgeMeasure::gradient},
                                                       {"flux", EdgeMeasure::flux},
                                                       {"length", EdgeMeasure::length}};
  const std::string indicator_key = "Adaptivity/Indicator";
  const std::string variables_key = "Adaptivity/Variables";
  const std::string measure = settings.text(indicator_key);
  const std::vector<std::string> variables = split(to_lower(settings.text(variables_key)), ',');
  if (measure == "auto" && variables.empty())
    return std::nullopt;
  if (equation.element().degree != 1)
    throw settings.error(measure == "auto" ? variables_key : indicator_key,
                         "Indicators on edges need \"Problem/Degree\" 1.");

  const NamedValues sample =
      equation.probe_values(std::vector<double>(equation.element().n_components(), 1));
  std::vector<std::string> names;
  names.reserve(sample.size());
  for (const auto &entry : sample)
    names.push_back(entry.first);
  EdgeIndicatorSettings indicator;
  indicator.measure = measures.at(measure);
  for (const std::string &variable : variables.empty() ? std::vector{names.front()} : variables) {
    if (sample.count(variable) == 0)
      throw settings.error(variables_key, "This equation has no \"" + variable + "\", but " +
                                              join(names, ", ") + ".");
    indicator.variables.emplace_back([&equation, variable](const std::vector<double> &components) {
      return equation.probe_values(components).at(variable);
    });
  }

  const std::vector<std::string> components = equation.component_names();
  const auto velocity = std::find(components.begin(), components.end(), "velocity_x");
  if (indicator.measure == EdgeMeasure::flux && velocity == components.end())
    throw settings.error(indicator_key, "`flux` needs a flow, as the Euler equations have.");
  indicator.first_velocity_component = velocity - components.begin();
  return indicator;
}
} // namespace

std::vector<OptionDeclaration> adaptation_declarations()
{
  using D = OptionDeclaration;
  return {
      D::integer("Adaptivity/Cycles", 0, 0, 1000, "Adaptations after the first solve."),
      D::selection("Adaptivity/Indicator", {"auto", "difference", "gradient", "flux", "length"},
                   "`auto` is the equation's own. The others take the largest among the edges of a "
                   "cell: of the difference of a variable, of that over the length, of that times "
                   "the speed along the edge, or of the length. They need degree 1."),
      D::text("Adaptivity/Variables", "",
              "What those indicators measure, with commas between: `u`, or for the Euler equations "
              "`density`, `pressure`, `mach` and `entropy`. Of several, the one that is largest "
              "against its own mean counts. If empty, `u` or `density`."),
      D::real("Adaptivity/Refine fraction", "0.3", 0, 1,
              "The share of the cells, those with the largest indicators, that is refined."),
      D::real("Adaptivity/Refine above mean", "0", 0, 1e6,
              "Of that share, only the cells whose indicator exceeds the mean by this factor. 0 "
              "takes all."),
      D::integer("Adaptivity/Buffer layers", 0, 0, 100,
                 "A cell takes the largest indicator within this many layers of cells, so that a "
                 "shock that moves on the next mesh stays in refined ones."),
      D::real("Adaptivity/Coarsen fraction", "0.03", 0, 1,
              "The share of the cells, those with the smallest indicators, that is coarsened."),
      D::integer("Adaptivity/Maximum cells", 0, 0, D::largest_integer,
                 "Refinement stops where the mesh would have more. 0 sets no limit."),
      D::real("Adaptivity/Feature angle", "40", 0, 90,
              "Where the boundary of a simplex mesh turns by more degrees, it has a crease; "
              "elsewhere new vertices follow a smooth shape. 0 keeps the polygon."),
      D::integer("Adaptivity/Optimization sweeps", 3, 0, 100,
                 "Rounds of swapping and smoothing around the changes of a simplex mesh."),
  };
}

template <int dim>
Adaptation<dim>::Adaptation(const Settings &settings, AdaptiveMesh<dim> &mesh,
                            const Equation<dim> &equation)
  : n_cycles(settings.integer("Adaptivity/Cycles")), mesh(mesh), equation(equation),
    marking(read_marking(settings)), on_edges(read_indicator(settings, equation))
{
  const long long n_cells = mesh.triangulation().n_global_active_cells();
  if (n_cycles > 0 && marking.maximum_cells > 0 && n_cells > marking.maximum_cells)
    throw settings.error("Adaptivity/Maximum cells",
                         "The first mesh has " + std::to_string(n_cells) + " cells already.");
}

template <int dim>
dealii::Vector<float> Adaptation<dim>::indicators(const DoFHandler<dim> &dof_handler,
                                                  const DistributedVector &ghosted_solution) const
{
  return on_edges ? indicators_on_edges(dof_handler, ghosted_solution, *on_edges)
                  : equation.error_indicators(dof_handler, ghosted_solution);
}

template <int dim>
std::string Adaptation<dim>::adapt(DoFHandler<dim> &dof_handler, DistributedVector &solution,
                                   const dealii::Vector<float> &indicators)
{
  CellFields fields;
  if (mesh.reference_cell().is_simplex())
    raise_on_all_ranks(communicator_of(dof_handler), [&] { fields = equation.coefficients(); });
  const unsigned int n_off_shape =
      mesh.adapt(dof_handler, solution, indicators, marking, fields["coefficient"]);
  if (n_off_shape == 0)
    return "";
  return "Thin cells kept " + std::to_string(n_off_shape) +
         " new vertices from reaching the curved boundary.";
}

template <int dim>
void Adaptation<dim>::save(Checkpoint &checkpoint) const
{
  MeshState<dim> &state = MeshState<dim>::of(mesh);
  checkpoint.values["first-cells"] = std::to_string(state.n_first_cells);
  if (!mesh.reference_cell().is_simplex()) {
    checkpoint.tables["leaves"] = {leaf_row_width, list_leaves(mesh.triangulation())};
    return;
  }
  remeshing::StoredMesh stored = state.simplex_adaptation().save();
  checkpoint.tables["points"] = {point_row_width, std::move(stored.points)};
  checkpoint.tables["simplices"] = {simplex_row_width, std::move(stored.simplices)};
}

template <int dim>
void Adaptation<dim>::load(const Checkpoint &checkpoint, DoFHandler<dim> &dof_handler)
{
  MeshState<dim> &state = MeshState<dim>::of(mesh);
  const auto count = checkpoint.values.find("first-cells");
  if (count == checkpoint.values.end() || count->second != std::to_string(state.n_first_cells))
    throw InputError("The checkpoint is of another mesh: its run did not begin with " +
                     std::to_string(state.n_first_cells) + " cells.");
  const auto rows = [&](const std::string &name, const int width) -> const std::vector<double> & {
    const auto entry = checkpoint.tables.find(name);
    if (entry == checkpoint.tables.end() || entry->second.width != width)
      throw InputError("The checkpoint is of another mesh: it has no " + name + ".");
    return entry->second.numbers;
  };
  if (mesh.reference_cell().is_simplex()) {
    state.simplex_adaptation().load(
        {rows("points", point_row_width), rows("simplices", simplex_row_width)}, dof_handler);
  } else {
    restore_leaves(state.mesh.triangulation(), rows("leaves", leaf_row_width));
    dof_handler.distribute_dofs(equation.element());
  }
}

template class Adaptation<2>;
template class Adaptation<3>;
} // namespace dealdd::internal
