#include "driver/equations/elliptic_equation.h"
#include "grid/forest/adapt.h"

#include <dealdd/dofs/deal_ii_versions.h>

namespace dealdd::internal
{
using namespace dealii;

namespace
{
std::vector<OptionDeclaration> convection_keys()
{
  using D = OptionDeclaration;
  return {
      D::boolean("Problem/SUPG", true, "Whether convection is stabilized along the streamlines."),

      D::real("Problem/Time/Step", "0", 0, 1e300,
              "dt of backward Euler, for convection-diffusion; 0 is steady. The data do not depend "
              "on the time."),
      D::integer("Problem/Time/Number of steps", 1, 1, D::largest_integer,
                 "All use one preconditioner."),
      D::text("Problem/Time/Initial value", "0", "A field."),
      D::integer("Problem/Time/Output interval", 1, 1, D::largest_integer,
                 "The steps from one picture to the next."),
  };
}

/// Each cycle runs the whole time series, on a mesh that is adapted to its end.
template <int dim>
class ConvectionDiffusionEquation : public EllipticEquation<dim>
{
public:
  ConvectionDiffusionEquation(const Settings &settings, const AdaptiveMesh<dim> &mesh)
    : EllipticEquation<dim>(settings, mesh),
      n_steps(settings.integer("Problem/Time/Number of steps")),
      output_interval(settings.integer("Problem/Time/Output interval"))
  {
    raise_on_all_ranks(communicator_of(mesh.triangulation()), [&] {
      data.time_step = settings.real("Problem/Time/Step");
      data.is_stabilized = settings.boolean("Problem/SUPG");
      const EllipticAssembler<dim> checked(data);
      settings.parse("Problem/Velocity", [&](const std::string &text) {
        data.velocity = Field<dim>(text, settings.directory());
        const ConvectionDiffusionAssembler<dim> with_velocity(data);
      });
      initial_value = settings.parse("Problem/Time/Initial value", [&](const std::string &text) {
        return this->scalar_field(settings, text);
      });
      if (data.time_step == 0 && n_steps > 1)
        throw settings.error("Problem/Time/Number of steps",
                             "A steady problem has none. Set \"Problem/Time/Step\".");
    });
  }

  void solve(const DoFHandler<dim> &dof_handler, LinearSolver<dim> &solver,
             DistributedVector &solution, CycleRecord &record) override
  {
    AssembledSystem<dim> system(dof_handler, solver);
    ConvectionDiffusionAssembler<dim> assembler(data);
    system.timed(record, [&] {
      assembler.assemble(mesh.mapping(), dof_handler, system.constraints, system.matrix, system.rhs,
                         system.local);
    });
    if (!solver.set_up(system.preconditioner, dof_handler, system.matrix, system.local, record))
      return;
    if (data.time_step == 0)
      return this->solve_steady(system, solver, solution, record);

    interpolate_initial_value(dof_handler, solution);
    DistributedVector rhs;
    for (unsigned int step = 1; step <= n_steps; ++step) {
      system.timed(record, [&] {
        rhs = system.rhs;
        assembler.add_previous_step(with_ghosts(dof_handler, solution), system.constraints, rhs);
      });
      const bool has_converged = system.solve(solver, solution, rhs, record);
      const double time = step * data.time_step;
      this->on_step({{{"time", time}},
                     time,
                     step % output_interval == 0 || step == n_steps,
                     record.solver,
                     {}});
      if (!has_converged) {
        record.solver.failure =
            "In time step " + std::to_string(step) + ": " + record.solver.failure;
        return;
      }
    }
  }

private:
  using EllipticEquation<dim>::data;
  using EllipticEquation<dim>::mesh;

  /// It need not meet the boundary conditions, which hold from the first step on.
  void interpolate_initial_value(const DoFHandler<dim> &dof_handler,
                                 DistributedVector &solution) const
  {
    const std::vector<double> coordinates = describe_dofs(mesh.mapping(), dof_handler).coordinates;
    raise_on_all_ranks(communicator_of(dof_handler), [&] {
      const OwnedEntries values = owned_entries(solution);
      for (std::size_t row = 0; row < coordinates.size() / dim; ++row) {
        Point<dim> point;
        for (unsigned int d = 0; d < dim; ++d)
          point[d] = coordinates[row * dim + d];
        values.data[row] = finite_value(initial_value, "initial value", point);
      }
    });
    AffineConstraints<double> hanging_nodes;
    make_constraints<dim>(mesh.mapping(), dof_handler, {}, hanging_nodes);
    hanging_nodes.distribute(solution);
  }

  unsigned int n_steps;
  unsigned int output_interval;
  Field<dim> initial_value;
};
} // namespace

struct ConvectionDiffusionKind
{
  template <int dim>
  using Type = ConvectionDiffusionEquation<dim>;

  static EquationDescription description()
  {
    EquationDescription equation;
    equation.name = "convection-diffusion";
    equation.description = "u / dt + v . grad u - div(a grad u) + c u = f.";
    equation.shared_keys = elliptic_keys();
    equation.shared_keys.emplace_back("Problem/Velocity");
    equation.own_keys = convection_keys();
    return equation;
  }
};

template EquationDescription describe<ConvectionDiffusionKind>();
} // namespace dealdd::internal
