#pragma once

#include "driver/equations/assembled_system.h"
#include "driver/settings/boundary_conditions.h"
#include "equations/scalar/flux_jumps.h"
#include "equations/scalar/linear_system.h"

#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/equations/convection_diffusion.h>
#include <dealdd/equations/lagrange_element.h>

namespace dealdd::internal
{
/// The shared keys that EllipticEquation reads.
inline std::vector<std::string> elliptic_keys()
{
  return {"Problem/Degree",
          "Problem/Diffusion",
          "Problem/Diffusion at cell centers",
          "Problem/Reaction",
          "Problem/Source",
          "Problem/Exact solution",
          "Problem/Boundary conditions/Dirichlet",
          "Problem/Boundary conditions/Neumann",
          "Problem/Boundary conditions/Robin",
          "Output/Matrix Market"};
}

/// In a header, because convection-diffusion builds on it.
template <int dim>
class EllipticEquation : public Equation<dim>
{
public:
  EllipticEquation(const Settings &settings, const AdaptiveMesh<dim> &mesh)
    : mesh(mesh),
      fe(make_lagrange_element<dim>(mesh.reference_cell(), settings.integer("Problem/Degree")))
  {
    const std::vector<unsigned int> ids = boundary_ids(mesh.triangulation());
    raise_on_all_ranks(communicator_of(mesh.triangulation()), [&] {
      read_coefficients(settings);
      read_boundary_conditions(settings, ids);
    });
  }

  const dealii::FiniteElement<dim> &element() const override { return *fe; }
  std::vector<std::string> component_names() const override { return {"u"}; }
  const Field<dim> *exact_solution() const override { return exact ? &*exact : nullptr; }

  void solve(const dealii::DoFHandler<dim> &dof_handler, LinearSolver<dim> &solver,
             DistributedVector &solution, CycleRecord &record) override
  {
    AssembledSystem<dim> system(dof_handler, solver);
    auto reporting = data;
    reporting.on_warning = [&](const std::string &text) { record.warnings->add({text}); };
    system.timed(record, [&] {
      EllipticAssembler<dim>(reporting).assemble(mesh.mapping(), dof_handler, system.constraints,
                                                 system.matrix, system.rhs, system.local);
    });
    if (solver.set_up(system.preconditioner, dof_handler, system.matrix, system.local, record))
      solve_steady(system, solver, solution, record);
  }

  dealii::Vector<float> error_indicators(const dealii::DoFHandler<dim> &dof_handler,
                                         const DistributedVector &ghosted_solution) const override
  {
    dealii::Vector<float> indicators;
    raise_on_all_ranks(communicator_of(dof_handler), [&] {
      indicators = flux_jump_indicators<dim>(data, mesh.mapping(), dof_handler, ghosted_solution);
    });
    return indicators;
  }

  CellFields coefficients() const override
  {
    return {{"coefficient", diffusion_of_cells(mesh, data.diffusion)}};
  }

protected:
  void solve_steady(const AssembledSystem<dim> &system, const LinearSolver<dim> &solver,
                    DistributedVector &solution, CycleRecord &record) const
  {
    if (!system.solve(solver, solution, system.rhs, record) && data.dirichlet.empty() &&
        data.robin.empty())
      record.solver.failure += " No boundary has a Dirichlet or Robin condition.";
  }

  static Field<dim> scalar_field(const Settings &settings, const std::string &text)
  {
    Field<dim> field(text, settings.directory());
    require_scalar(field, "value");
    return field;
  }

  const AdaptiveMesh<dim> &mesh;
  typename ConvectionDiffusionAssembler<dim>::AdditionalData data;

private:
  void read_coefficients(const Settings &settings)
  {
    const auto scalar = [&](const std::string &text) { return scalar_field(settings, text); };
    data.diffusion = settings.parse("Problem/Diffusion", [&](const std::string &text) {
      return Field<dim>(text, settings.directory());
    });
    data.diffusion_at_cell_centers = settings.boolean("Problem/Diffusion at cell centers");
    data.reaction = settings.parse("Problem/Reaction", scalar);
    data.source = settings.parse("Problem/Source", scalar);
    if (!settings.text("Problem/Exact solution").empty())
      exact = settings.parse("Problem/Exact solution", scalar);
  }

  void read_boundary_conditions(const Settings &settings, const std::vector<unsigned int> &ids)
  {
    const std::string dirichlet = "Problem/Boundary conditions/Dirichlet";
    const std::string neumann = "Problem/Boundary conditions/Neumann";
    const std::string robin = "Problem/Boundary conditions/Robin";
    for (const auto &[key, texts] : parse_boundary_conditions(settings, {dirichlet, neumann, robin},
                                                              ids, mesh.boundary_names()))
      try {
        for (const auto &[id, text] : texts) {
          if (key != robin) {
            (key == dirichlet ? data.dirichlet : data.neumann)[id] = scalar_field(settings, text);
            continue;
          }
          const std::vector<std::string> parts = split(text, ';');
          if (parts.size() != 2)
            throw InputError("An entry has the form \"IDS: alpha; g\".");
          data.robin[id] = scalar_field(settings, parts[0]);
          data.neumann[id] = scalar_field(settings, parts[1]);
        }
      } catch (const InputError &error) {
        throw settings.error(key, error.what());
      }
  }

  std::unique_ptr<dealii::FiniteElement<dim>> fe;
  std::optional<Field<dim>> exact;
};

extern template class EllipticEquation<2>;
extern template class EllipticEquation<3>;
} // namespace dealdd::internal
