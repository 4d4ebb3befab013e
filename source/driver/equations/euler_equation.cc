#include "driver/equations/distribution_equation.h"
#include "driver/output/surface_output.h"
#include "driver/settings/boundary_conditions.h"
#include "equations/scalar/linear_system.h"

#include <dealdd/equations/euler_postprocessor.h>

namespace dealdd::internal
{
namespace
{

std::vector<OptionDeclaration> euler_keys()
{
  using D = OptionDeclaration;
  return {
      D::real("Problem/Euler/Mach number", "0.5", 1e-4, 100,
              "Of the free stream, whose density and pressure are 1. Where boundaries give other "
              "states, set it to what is typical of them."),
      D::real("Problem/Euler/Angle of attack", "0", -180, 180,
              "In degrees, from the x axis towards the lift axis."),
      D::selection("Problem/Euler/Scheme", {"lw-psi", "n", "lda", "lw", "blended"},
                   "`n` is of first order, the others of second. `lw-psi` and `blended` turn to "
                   "`n` in shocks; `lda` and `lw` oscillate there."),
      D::real("Problem/Euler/Ratio of specific heats", "1.4", 1.001, 3, "gamma."),
      D::real("Problem/Euler/Outflow pressure", "1", 1e-6, 1e6,
              "On `Outflow` boundaries, over the free stream's."),
      D::selection("Problem/Euler/Lift axis", {"auto", "y", "z"}, "`auto` is y in 2D and z in 3D."),
      D::real("Problem/Euler/Reference area", "1", 1e-100, 1e100,
              "Of the coefficients; in 2D, the chord. With a symmetry plane, that of the half."),
      D::real("Problem/Euler/Reference length", "1", 1e-100, 1e100, "Of the moment's coefficient."),
      D::text("Problem/Euler/Moment center", "", "A point. If empty, x = 0.25 on the x axis."),
      D::text("Problem/Euler/Sections", "0.2, 0.44, 0.65, 0.8, 0.9, 0.95",
              "In 3D, the shares of the walls' span at which the pressure is plotted."),

      D::text("Problem/Boundary conditions/Slip wall", "",
              "IDS, for `euler`. Lift, drag and moment are those of these walls."),
      D::text("Problem/Boundary conditions/Symmetry", "", "IDS of slip walls that bear no load."),
      D::text("Problem/Boundary conditions/Far field", "",
              "IDS through which the waves of the free stream enter. `Dirichlet` does the same "
              "for a state `IDS: density; velocity; pressure`."),
      D::text("Problem/Boundary conditions/Inflow", "",
              "IDS with the free stream's total pressure, total enthalpy and direction; or with "
              "all of it, if it is supersonic."),
      D::text("Problem/Boundary conditions/Outflow", "",
              "IDS with `Euler/Outflow pressure`, where the flow leaves slower than sound."),
  };
}

template <int dim>
class EulerEquation : public DistributionEquation<dim>
{
public:
  EulerEquation(const Settings &settings, const AdaptiveMesh<dim> &mesh)
    : DistributionEquation<dim>(settings, mesh, EulerFlow<dim>::n_components)
  {
    const std::vector<unsigned int> ids = boundary_ids(mesh.triangulation());
    raise_on_all_ranks(this->comm, [&] {
      read_flow(settings);
      read_boundary_conditions(settings, ids, mesh.boundary_names());
    });
    derived = std::make_unique<EulerPostprocessor<dim>>(data);
  }

  std::vector<std::string> component_names() const override
  {
    return EulerFlow<dim>::component_names();
  }

  const dealii::DataPostprocessor<dim> *postprocessor() const override { return derived.get(); }

  NamedValues probe_values(const std::vector<double> &components) const override
  {
    NamedValues values = Equation<dim>::probe_values(components);
    values["mach"] = derived->mach_number(components);
    values["entropy"] = derived->entropy(components);
    return values;
  }

  void solve(const dealii::DoFHandler<dim> &dof_handler, LinearSolver<dim> & /*solver*/,
             DistributedVector &solution, CycleRecord &record) override
  {
    const Stopwatch stopwatch;
    auto present = data;
    if (this->run.stays_at_first_order())
      present.scheme = EulerScheme::narrow;
    const EulerFlow<dim> flow(dof_handler, present);
    record.assembly_seconds = stopwatch.seconds();

    this->solve_flow(flow, dof_handler, solution, record, [&] {
      if (!has_walls)
        return NamedValues();
      const Loads loads = flow.loads(solution);
      return NamedValues{{"lift", loads.lift}, {"drag", loads.drag}, {"moment", loads.moment}};
    });
    if (!has_walls)
      return;
    const std::vector<SurfaceFace> surface = flow.surface(solution);
    const int span_axis = 3 - static_cast<int>(data.lift_axis);
    this->run.write_result("surface", "csv", [&] { return surface_csv(surface); });
    this->run.write_result("surface", "svg",
                           [&] { return surface_plot(surface, span_axis, sections); });
  }

private:
  void read_flow(const Settings &settings)
  {
    const std::string section = "Problem/Euler/";
    const std::map<std::string, EulerScheme> schemes = {{"n", EulerScheme::narrow},
                                                        {"lda", EulerScheme::low_diffusion},
                                                        {"lw", EulerScheme::lax_wendroff},
                                                        {"blended", EulerScheme::blended},
                                                        {"lw-psi", EulerScheme::split}};
    data.scheme = schemes.at(settings.text(section + "Scheme"));
    data.gamma = settings.real(section + "Ratio of specific heats");
    data.mach_number = settings.real(section + "Mach number");
    data.angle_of_attack = settings.real(section + "Angle of attack");
    data.outflow_pressure = settings.real(section + "Outflow pressure");

    const std::string axis = settings.text(section + "Lift axis");
    if (axis == "z" && dim == 2)
      throw settings.error(section + "Lift axis", "There is no z in 2D.");
    data.lift_axis = axis == "y" ? 1 : dim - 1;
    data.reference_area = settings.real(section + "Reference area");
    data.reference_length = settings.real(section + "Reference length");
    this->read_vector(settings, section + "Moment center", data.moment_center);

    sections = settings.parse(section + "Sections", this->parse_numbers);
    for (const double share : sections)
      if (share <= 0 || share >= 1)
        throw settings.error(section + "Sections", "Each lies between 0 and 1.");
  }

  void read_boundary_conditions(const Settings &settings, const std::vector<unsigned int> &ids,
                                const std::map<std::string, unsigned int> &names)
  {
    const std::string section = "Problem/Boundary conditions/";
    std::map<std::string, EulerBoundary> kinds = {{section + "Slip wall", EulerBoundary::slip_wall},
                                                  {section + "Symmetry", EulerBoundary::symmetry},
                                                  {section + "Far field", EulerBoundary::far_field},
                                                  {section + "Inflow", EulerBoundary::inflow},
                                                  {section + "Outflow", EulerBoundary::outflow}};
    std::vector<std::string> bare_keys;
    bare_keys.reserve(kinds.size());
    for (const auto &entry : kinds)
      bare_keys.push_back(entry.first);
    std::vector<std::string> keys = bare_keys;
    keys.push_back(dirichlet_key);
    kinds[dirichlet_key] = EulerBoundary::far_field;

    for (const auto &[key, texts] :
         parse_boundary_conditions(settings, keys, ids, names, bare_keys))
      for (const auto &[id, text] : texts) {
        data.boundaries[id] = kinds.at(key);
        has_walls = has_walls || kinds.at(key) == EulerBoundary::slip_wall;
        if (key == dirichlet_key)
          data.boundary_states[id] = this->make_field(settings, key, text);
      }

    // The library would refuse this too, but knows neither the names nor the keys.
    for (const unsigned int id : ids)
      if (data.boundaries.count(id) == 0) {
        std::string name = std::to_string(id);
        for (const auto &entry : names)
          name += entry.second == id ? " (" + entry.first + ")" : "";
        throw InputError("The boundary " + name +
                         " has no condition. Name it under \"Problem/Boundary conditions\" as Slip "
                         "wall, Symmetry, Far field, Inflow, Outflow or Dirichlet.");
      }
  }

  typename EulerFlow<dim>::AdditionalData data;
  std::unique_ptr<EulerPostprocessor<dim>> derived;
  std::vector<double> sections;
  bool has_walls = false;
};
} // namespace

struct EulerKind
{
  template <int dim>
  using Type = EulerEquation<dim>;

  static EquationDescription description()
  {
    EquationDescription equation;
    equation.name = "euler";
    equation.description = "Steady flow of a perfect gas, by [residual distribution](euler.md).";
    equation.shared_keys = {dirichlet_key};
    equation.own_keys = euler_keys();
    equation.members = {{"EulerFlow::AdditionalData::boundary_states", dirichlet_key}};
    return with_distribution_keys(equation);
  }
};

template EquationDescription describe<EulerKind>();
} // namespace dealdd::internal
