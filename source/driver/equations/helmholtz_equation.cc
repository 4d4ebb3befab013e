#include "base/collective.h"
#include "driver/equations/resonance.h"
#include "driver/settings/boundary_conditions.h"
#include "driver/settings/keys.h"
#include "driver/settings/wave_settings.h"
#include "equations/scalar/flux_jumps.h"
#include "equations/scalar/linear_system.h"
#include "lac/lanes.h"

#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/equations/helmholtz.h>
#include <dealdd/equations/lagrange_element.h>

#include <deal.II/fe/fe_system.h>

namespace dealdd::internal
{
using namespace dealii;

namespace
{
std::vector<OptionDeclaration> helmholtz_keys()
{
  using D = OptionDeclaration;
  return {
      D::text("Problem/Wave number", "1",
              "w, as a field. The time factor is exp(+i omega t), so that losses have a negative "
              "imaginary part."),

      D::text("Problem/Boundary conditions/Absorbing", "",
              "IDS, for n . a grad u + i w sqrt(a) u = 0. It lets waves leave."),
      D::text("Problem/Boundary conditions/Impedance", "",
              "`IDS: Z` for n . a grad u + i w sqrt(a) u / Z = 0. Z is relative to that of the "
              "medium."),

      D::text("Problem/Helmholtz/Point sources", "",
              "`x, y: amplitude`, with `|` between entries. The amplitude is 1 if it is left out."),
      D::boolean("Problem/Helmholtz/Separate sources", false,
                 "Solves for each point source in turn, on one set-up."),
      D::text("Problem/Helmholtz/Incident wave", "",
              "`direction: amplitude`, as `1, 0: 1`. The plane wave comes in through absorbing "
              "boundaries and layers, and is part of the solution."),
      D::text("Problem/Helmholtz/Frequency factors", "1",
              "A sweep: w is multiplied by each of these numbers in turn."),
      D::text("Problem/Helmholtz/Layer thickness", "0",
              "Of perfectly matched layers inside the box around the mesh: one number, or one for "
              "the lower and upper end in x, then y and z."),
      D::real("Problem/Helmholtz/Layer reflection", "1e-6", 1e-30, 0.5,
              "What an exact layer reflects of a wave that comes head-on."),
  };
}

template <int dim>
class Modulus : public DataPostprocessorScalar<dim>
{
public:
  Modulus() : DataPostprocessorScalar<dim>("modulus", update_values) {}

  void evaluate_vector_field(const DataPostprocessorInputs::Vector<dim> &input,
                             std::vector<dealii::Vector<double>> &output) const override
  {
    for (std::size_t q = 0; q < output.size(); ++q)
      output[q][0] = input.solution_values[q].l2_norm();
  }
};

template <int dim>
class HelmholtzEquation : public Equation<dim>
{
public:
  HelmholtzEquation(const Settings &settings, const AdaptiveMesh<dim> &mesh)
    : mesh(mesh), comm(communicator_of(mesh.triangulation())), waves(settings),
      fe(*make_lagrange_element<dim>(mesh.reference_cell(), settings.integer("Problem/Degree")), 2),
      ids(boundary_ids(mesh.triangulation()))
  {
    raise_on_all_ranks(comm, [&] {
      read_coefficients(settings);
      read_boundary_conditions(settings);
      const HelmholtzAssembler<dim> checked(data);
    });
  }

  const FiniteElement<dim> &element() const override { return fe; }
  std::vector<std::string> component_names() const override { return {"real", "imaginary"}; }
  const Field<dim> *exact_solution() const override { return exact ? &*exact : nullptr; }
  const DataPostprocessor<dim> *postprocessor() const override { return &modulus; }

  NamedValues probe_values(const std::vector<double> &parts) const override
  {
    return {
        {"real", parts[0]}, {"imaginary", parts[1]}, {"modulus", std::hypot(parts[0], parts[1])}};
  }

  void solve(const DoFHandler<dim> &dof_handler, LinearSolver<dim> &solver,
             DistributedVector &solution, CycleRecord &record) override
  {
    DoFHandler<dim> paired(mesh.triangulation());
    paired.distribute_dofs(fe);
    interleave_complex_dofs(paired);
    const std::vector<int> places = places_in(paired, dof_handler);
    DistributedVector u(paired.locally_owned_dofs(), comm);
    scatter(owned_entries(u).data, owned_entries(solution).data, places);

    AssembledSystem<dim> system(paired, solver);
    const std::size_t n_sources = waves.separates_sources ? waves.point_sources.size() : 1;
    const std::size_t n_steps = waves.frequency_factors.size() * n_sources;
    for (std::size_t step = 0; step < n_steps; ++step) {
      if (step % n_sources == 0) {
        data.frequency_factor = waves.frequency_factors[step / n_sources];
        if (!set_up(paired, solver, system, record, step == 0))
          return add_likely_cause(record);
      }
      if (step > 0)
        u = 0;
      const DistributedVector load = with_point_sources(paired, system, step % n_sources);
      if (system.solve(solver, u, load, record))
        check_for_resonance(paired, system, u, load, record);
      else
        add_likely_cause(record);

      gather(owned_entries(solution).data, owned_entries(u).data, places);
      if (n_steps > 1)
        this->on_step({{{"frequency_factor", data.frequency_factor},
                        {"source", static_cast<double>(step % n_sources)}},
                       static_cast<double>(step),
                       true,
                       record.solver,
                       {}});
      if (!record.solver.converged)
        return;
    }
  }

  /// Kelly's for both parts. The boundary conditions count as met.
  dealii::Vector<float> error_indicators(const DoFHandler<dim> &dof_handler,
                                         const DistributedVector &ghosted_solution) const override
  {
    typename EllipticAssembler<dim>::AdditionalData elliptic;
    elliptic.diffusion = data.diffusion;
    for (const unsigned int id : ids)
      elliptic.dirichlet[id] = 0.;
    dealii::Vector<float> indicators(mesh.triangulation().n_active_cells());
    raise_on_all_ranks(comm, [&] {
      for (unsigned int part = 0; part < 2; ++part) {
        const dealii::Vector<float> of_part = flux_jump_indicators<dim>(
            elliptic, mesh.mapping(), dof_handler, ghosted_solution, part);
        for (unsigned int cell = 0; cell < indicators.size(); ++cell)
          indicators[cell] = std::hypot(indicators[cell], of_part[cell]);
      }
    });
    return indicators;
  }

  CellFields coefficients() const override
  {
    return {{"coefficient", diffusion_of_cells(mesh, data.diffusion)},
            {"wave_number", cell_values(mesh, data.wave_number, 2)}};
  }

private:
  /// Where each owned unknown of @p original stands among those of @p renumbered.
  static std::vector<int> places_in(const DoFHandler<dim> &renumbered,
                                    const DoFHandler<dim> &original)
  {
    const IndexSet &owned = original.locally_owned_dofs();
    std::vector<int> places(owned.n_elements());
    std::vector<types::global_dof_index> from(original.get_fe().n_dofs_per_cell());
    std::vector<types::global_dof_index> to(from.size());
    auto twin = renumbered.begin_active();
    for (auto cell = original.begin_active(); cell != original.end(); ++cell, ++twin)
      if (cell->is_locally_owned()) {
        cell->get_dof_indices(from);
        twin->get_dof_indices(to);
        for (std::size_t i = 0; i < from.size(); ++i)
          if (owned.is_element(from[i]))
            places[owned.index_within_set(from[i])] =
                renumbered.locally_owned_dofs().index_within_set(to[i]);
      }
    return places;
  }

  bool set_up(const DoFHandler<dim> &dof_handler, LinearSolver<dim> &solver,
              AssembledSystem<dim> &system, CycleRecord &record, const bool is_first)
  {
    const HelmholtzAssembler<dim> assembler(data);
    resolution = assembler.points_per_wavelength(dof_handler);
    if (const double wanted = fe.degree == 1 ? 10 : fe.degree == 2 ? 6 : 4; resolution < wanted)
      record.warnings->add({"The shortest wavelength has " + brief(resolution) +
                            " points, and elements of this degree want " + brief(wanted) +
                            ". Refine the mesh, or raise the degree."});
    system.timed(record, [&] {
      if (is_first)
        assembler.assemble(mesh.mapping(), dof_handler, system.constraints, system.matrix,
                           system.rhs, system.local);
      else
        assembler.reassemble(mesh.mapping(), dof_handler, system.constraints, system.matrix,
                             system.rhs, system.local);
    });
    return is_first ? solver.set_up(system.preconditioner, dof_handler, system.matrix, system.local,
                                    record)
                    : solver.set_up_again(system.preconditioner, record);
  }

  DistributedVector with_point_sources(const DoFHandler<dim> &dof_handler,
                                       const AssembledSystem<dim> &system,
                                       const std::size_t chosen) const
  {
    DistributedVector load = system.rhs;
    for (std::size_t k = 0; k < waves.point_sources.size(); ++k)
      if (const auto &[position, amplitude] = waves.point_sources[k];
          k == chosen || !waves.separates_sources)
        HelmholtzAssembler<dim>::add_point_source(mesh.mapping(), dof_handler, system.constraints,
                                                  to_point(position), amplitude, load);
    return load;
  }

  bool is_closed() const
  {
    return data.impedance.empty() && data.wave_number.function().n_components == 1 &&
           data.layer_thickness == decltype(data.layer_thickness){};
  }

  void add_likely_cause(CycleRecord &record) const
  {
    if (is_closed())
      record.solver.failure +=
          std::string(
              " The cavity is closed and has no losses, so a likely cause is a resonance. ") +
          remedy;
  }

  /// Within the mesh's error of an eigenvalue, the amplitude tells of the mesh and not of the
  /// cavity.
  void check_for_resonance(const DoFHandler<dim> &dof_handler, const AssembledSystem<dim> &system,
                           const DistributedVector &u, const DistributedVector &load,
                           CycleRecord &record) const
  {
    if (!is_closed())
      return;
    const double error = std::max(dispersion_error(fe.degree, resolution), 1e-10);
    const auto distance = distance_to_resonance(system, u, load,
                                                inertia_of(u, mesh, dof_handler, system.constraints,
                                                           data.wave_number, data.frequency_factor),
                                                std::min(2 * error, 0.1));
    if (!distance)
      return;
    const std::string message = "The closed cavity is at a resonance, as far as this mesh can "
                                "tell: w^2 is within a share of " +
                                brief(*distance) +
                                " of an eigenvalue, and the mesh shifts those by about " +
                                brief(error) + ". So the amplitude means nothing. " + remedy;
    // On a coarse mesh, a chance neighbour among many eigenvalues is the likelier cause.
    if (*distance > 2e-3)
      return record.warnings->add({message});
    record.solver.converged = false;
    record.solver.failure = message;
  }

  static Point<dim> to_point(const std::array<double, 3> &coordinates)
  {
    Point<dim> point;
    for (unsigned int d = 0; d < dim; ++d)
      point[d] = coordinates[d];
    return point;
  }

  static Field<dim> complex_field(const Settings &settings, const std::string &text)
  {
    Field<dim> field(text, settings.directory());
    require_complex(field, "value");
    return field;
  }

  void read_coefficients(const Settings &settings)
  {
    const auto complex = [&](const std::string &text) { return complex_field(settings, text); };
    data.diffusion = settings.parse("Problem/Diffusion", [&](const std::string &text) {
      return Field<dim>(text, settings.directory());
    });
    data.wave_number = settings.parse("Problem/Wave number", complex);
    data.source = settings.parse("Problem/Source", complex);
    if (!settings.text("Problem/Exact solution").empty())
      exact = with_both_parts(settings.parse("Problem/Exact solution", complex));
    std::copy(waves.layer_thickness.begin(), waves.layer_thickness.end(),
              data.layer_thickness.begin());
    data.layer_reflection = waves.layer_reflection;
    if (waves.incident_wave)
      data.incident_wave = {to_point(waves.incident_wave->vector), waves.incident_wave->amplitude};
  }

  void read_boundary_conditions(const Settings &settings)
  {
    const std::string section = "Problem/Boundary conditions/";
    const std::map<std::string, typename HelmholtzAssembler<dim>::BoundaryData *> targets = {
        {section + "Dirichlet", &data.dirichlet},
        {section + "Neumann", &data.neumann},
        {section + "Impedance", &data.impedance},
        {section + "Absorbing", &data.impedance}};
    std::vector<std::string> keys;
    keys.reserve(targets.size());
    for (const auto &target : targets)
      keys.push_back(target.first);
    for (const auto &[key, texts] : parse_boundary_conditions(
             settings, keys, ids, mesh.boundary_names(), {section + "Absorbing"}))
      try {
        for (const auto &[id, text] : texts)
          (*targets.at(key))[id] =
              complex_field(settings, key == section + "Absorbing" ? "1" : text);
      } catch (const InputError &error) {
        throw settings.error(key, error.what());
      }
  }

  static constexpr const char *remedy =
      "Change the wave number, give it an imaginary part, or let a boundary absorb.";

  const AdaptiveMesh<dim> &mesh;
  MPI_Comm comm;
  WaveSettings waves;
  FESystem<dim> fe;
  std::vector<unsigned int> ids;
  typename HelmholtzAssembler<dim>::AdditionalData data;
  std::optional<Field<dim>> exact;
  Modulus<dim> modulus;

  /// Points a wavelength at the present frequency.
  double resolution = 0;
};
} // namespace

struct HelmholtzKind
{
  template <int dim>
  using Type = HelmholtzEquation<dim>;

  static EquationDescription description()
  {
    EquationDescription equation;
    equation.name = "helmholtz";
    equation.description =
        "-div(a grad u) - w^2 u = f, whose fields but a may be `real part; imaginary part`.";
    equation.shared_keys = {"Problem/Degree",
                            "Problem/Diffusion",
                            "Problem/Source",
                            "Problem/Exact solution",
                            "Problem/Boundary conditions/Dirichlet",
                            "Problem/Boundary conditions/Neumann",
                            "Output/Matrix Market"};
    equation.own_keys = helmholtz_keys();
    equation.is_complex = true;
    return equation;
  }
};

template EquationDescription describe<HelmholtzKind>();
} // namespace dealdd::internal
