#include "driver/equations/distribution_equation.h"
#include "driver/settings/boundary_conditions.h"
#include "equations/scalar/linear_system.h"

#include <dealdd/equations/scalar_flow.h>

namespace dealdd::internal
{
namespace
{
const std::string neumann_key = "Problem/Boundary conditions/Neumann";

std::vector<OptionDeclaration> conservation_law_keys()
{
  using D = OptionDeclaration;
  return {
      D::selection("Problem/Conservation law/Scheme", {"psi", "n", "lda", "lw", "supg"},
                   "`n` and `psi` make no new extrema; all but `n` are of second order."),
      D::text("Problem/Conservation law/Burgers direction", "",
              "A vector w, as `1, 0`. It adds the flux w u^2 / 2."),
  };
}

template <int dim>
class ConservationLawEquation : public DistributionEquation<dim>
{
public:
  ConservationLawEquation(const Settings &settings, const AdaptiveMesh<dim> &mesh)
    : DistributionEquation<dim>(settings, mesh, 1)
  {
    const std::vector<unsigned int> ids = boundary_ids(mesh.triangulation());
    raise_on_all_ranks(this->comm, [&] {
      read_coefficients(settings);
      for (const auto &[key, texts] : parse_boundary_conditions(
               settings, {dirichlet_key, neumann_key}, ids, mesh.boundary_names()))
        for (const auto &[id, text] : texts)
          (key == dirichlet_key ? data.dirichlet : data.neumann)[id] =
              this->make_field(settings, key, text);
    });
  }

  std::vector<std::string> component_names() const override { return {"u"}; }

  void solve(const dealii::DoFHandler<dim> &dof_handler, LinearSolver<dim> & /*solver*/,
             DistributedVector &solution, CycleRecord &record) override
  {
    const Stopwatch stopwatch;
    auto present = data;
    if (this->run.stays_at_first_order())
      present.scheme = ScalarScheme::narrow;
    const ScalarFlow<dim> flow(dof_handler, present);
    record.assembly_seconds = stopwatch.seconds();
    this->solve_flow(flow, dof_handler, solution, record, [] { return NamedValues(); });
  }

private:
  void read_coefficients(const Settings &settings)
  {
    const std::map<std::string, ScalarScheme> schemes = {{"n", ScalarScheme::narrow},
                                                         {"lda", ScalarScheme::low_diffusion},
                                                         {"lw", ScalarScheme::lax_wendroff},
                                                         {"supg", ScalarScheme::supg},
                                                         {"psi", ScalarScheme::psi}};
    const auto field = [&](const std::string &key) {
      return this->make_field(settings, key, settings.text(key));
    };
    data.scheme = schemes.at(settings.text("Problem/Conservation law/Scheme"));
    this->read_vector(settings, "Problem/Conservation law/Burgers direction",
                      data.burgers_direction);
    data.diffusion = field("Problem/Diffusion");
    data.reaction = field("Problem/Reaction");
    data.source = field("Problem/Source");
    if (settings.text("Problem/Velocity") != "0")
      data.velocity = field("Problem/Velocity");
  }

  typename ScalarFlow<dim>::AdditionalData data;
};
} // namespace

struct ConservationLawKind
{
  template <int dim>
  using Type = ConservationLawEquation<dim>;

  static EquationDescription description()
  {
    EquationDescription equation;
    equation.name = "conservation law";
    equation.description =
        "(v + u w) . grad u - div(a grad u) + c u = f, by [residual distribution](euler.md).";
    const std::string member = "ScalarFlow::AdditionalData::";
    equation.members = {
        {member + "velocity", "Problem/Velocity"}, {member + "diffusion", "Problem/Diffusion"},
        {member + "reaction", "Problem/Reaction"}, {member + "source", "Problem/Source"},
        {member + "dirichlet", dirichlet_key},     {member + "neumann", neumann_key}};
    for (const auto &entry : equation.members)
      equation.shared_keys.push_back(entry.second);
    // That is where it takes all coefficients anyway.
    equation.shared_keys.emplace_back("Problem/Diffusion at cell centers");
    equation.own_keys = conservation_law_keys();
    return with_distribution_keys(equation);
  }
};

template EquationDescription describe<ConservationLawKind>();
} // namespace dealdd::internal
