#include "base/collective.h"
#include "base/stopwatch.h"
#include "driver/boundary_conditions.h"
#include "driver/equation.h"
#include "driver/linear_solver.h"
#include "equations/evaluate.h"
#include "equations/flux_jumps.h"
#include "equations/linear_system.h"

#include <dealdd/equations/elliptic.h>
#include <dealdd/equations/lagrange_element.h>

namespace dealdd::internal
{
using namespace dealii;

namespace
{
template <int dim>
class EllipticEquation : public Equation<dim>
{
public:
  EllipticEquation(const Settings &settings, const Mesh<dim> &mesh)
    : mesh(mesh),
      fe(make_lagrange_element<dim>(mesh.reference_cell(), settings.integer("Problem/Degree")))
  {
    const std::vector<unsigned int> ids = boundary_ids(mesh.triangulation());
    raise_on_all_ranks(mesh.triangulation().get_communicator(), [&] {
      read_coefficients(settings);
      read_boundary_conditions(settings, ids);
    });
  }

  const FiniteElement<dim> &element() const override { return *fe; }
  std::vector<std::string> component_names() const override { return {"u"}; }
  const Field<dim> *exact_solution() const override { return exact ? &*exact : nullptr; }

  void solve(const DoFHandler<dim> &dof_handler, LinearSolver<dim> &solver,
             DistributedVector &solution, CycleRecord &record) override
  {
    const Stopwatch assembly;
    AffineConstraints<double> constraints;
    TrilinosWrappers::SparseMatrix matrix;
    DistributedVector rhs;
    SubassembledMatrix<dim> cell_matrices(dof_handler, constraints);
    SubassembledMatrix<dim> *local = solver.wants_cell_matrices() ? &cell_matrices : nullptr;
    EllipticAssembler<dim>(data).assemble(mesh.mapping(), dof_handler, constraints, matrix, rhs,
                                          local);
    record.assembly_seconds = assembly.seconds() - cell_matrices.seconds();

    // Eliminated rows have a zero right-hand side.
    double *entry = solution.begin();
    for (const types::global_dof_index row : dof_handler.locally_owned_dofs()) {
      if (constraints.is_constrained(row))
        *entry = 0;
      ++entry;
    }
    solver.solve(dof_handler, matrix, local, solution, rhs, record);
    constraints.distribute(solution);
  }

  dealii::Vector<float> error_indicators(const DoFHandler<dim> &dof_handler,
                                         const DistributedVector &ghosted_solution) const override
  {
    return flux_jump_indicators<dim>(data, mesh.mapping(), dof_handler, ghosted_solution);
  }

  /// Of a tensor, the mean of the diagonal.
  CellFields coefficients() const override
  {
    const Function<dim> &a = data.diffusion.function();
    const unsigned int stride = a.n_components > dim ? dim + 1 : 1;
    dealii::Vector<float> values(mesh.triangulation().n_active_cells());
    for (const auto &cell : mesh.triangulation().active_cell_iterators())
      if (cell->is_locally_owned())
        for (unsigned int c = 0; c < a.n_components; c += stride)
          values[cell->active_cell_index()] +=
              static_cast<float>(a.value(cell->center(), c) / (a.n_components == 1 ? 1 : dim));
    return {{"coefficient", values}};
  }

private:
  static Field<dim> scalar_field(const Settings &settings, const std::string &text)
  {
    Field<dim> field(text, settings.directory());
    require_scalar(field, "value");
    return field;
  }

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

  const Mesh<dim> &mesh;
  std::unique_ptr<FiniteElement<dim>> fe;
  typename EllipticAssembler<dim>::AdditionalData data;
  std::optional<Field<dim>> exact;
};
} // namespace

template <int dim>
std::unique_ptr<Equation<dim>> make_elliptic_equation(const Settings &settings,
                                                      const Mesh<dim> &mesh)
{
  return std::make_unique<EllipticEquation<dim>>(settings, mesh);
}

template std::unique_ptr<Equation<2>> make_elliptic_equation(const Settings &, const Mesh<2> &);
template std::unique_ptr<Equation<3>> make_elliptic_equation(const Settings &, const Mesh<3> &);
} // namespace dealdd::internal
