#include "support/forest_problem.h"

#include "support/random_forest.h"

#include <dealdd/dofs/subassembled_matrix.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_q_hierarchical.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_sparsity_pattern.h>
#include <deal.II/lac/trilinos_vector.h>
#include <deal.II/numerics/vector_tools_boundary.h>

namespace dealdd::test
{
namespace
{
using namespace dealii;
using Boundary = ForestProblem::Boundary;

bool is_periodic(const ForestProblem &problem)
{
  return problem.boundary == Boundary::periodic || problem.boundary == Boundary::periodic_and_free;
}

template <int dim>
void make_mesh(const ForestProblem &problem, parallel::distributed::Triangulation<dim> &mesh)
{
  GridGenerator::hyper_cube(mesh, 0, 1, true);
  if (is_periodic(problem)) {
    std::vector<GridTools::PeriodicFacePair<typename Triangulation<dim>::cell_iterator>> pairs;
    GridTools::collect_periodic_faces(static_cast<Triangulation<dim> &>(mesh), 0, 1, 0, pairs);
    mesh.add_periodicity(pairs);
  }
  mesh.refine_global(problem.n_global_refinements);
  refine_at_random(mesh, problem.n_random_refinements, problem.seed);
}

template <int dim>
void make_constraints(const ForestProblem &problem, const DoFHandler<dim> &dofs,
                      AffineConstraints<double> &constraints)
{
  dealdd::reinit_constraints(constraints, dofs.locally_owned_dofs(),
                             DoFTools::extract_locally_relevant_dofs(dofs));
  DoFTools::make_hanging_node_constraints(dofs, constraints);
  const bool has_sides =
      problem.boundary == Boundary::dirichlet || problem.boundary == Boundary::periodic;
  for (types::boundary_id id = 0; id < 2 * dim; ++id)
    if (id >= 2 ? has_sides
                : problem.boundary == Boundary::dirichlet ||
                      (problem.boundary == Boundary::clamped && id == 0))
      VectorTools::interpolate_boundary_values(
          dofs, id, Functions::ConstantFunction<dim>(0.01, dofs.get_fe().n_components()),
          constraints);
  if (is_periodic(problem))
    DoFTools::make_periodicity_constraints(dofs, 0, 1, 0, constraints);
  constraints.close();
}

template <int dim>
void integrate(const ForestProblem &problem, const FEValues<dim> &values,
               FullMatrix<double> &matrix, dealii::Vector<double> &load)
{
  const FiniteElement<dim> &fe = values.get_fe();
  const double coefficient = problem.coefficient(position_of(values.get_cell()->center()));
  matrix = 0;
  load = 0;
  dealii::Vector<double> divergence(fe.n_dofs_per_cell());
  const double lambda = problem.has_constant_pressure ? 0. : problem.lambda_over_mu;
  for (const unsigned int q : values.quadrature_point_indices())
    for (const unsigned int i : values.dof_indices()) {
      const unsigned int a = fe.system_to_component_index(i).first;
      const Tensor<1, dim> &u = values.shape_grad(i, q);
      divergence(i) += u[a] * values.JxW(q);
      load(i) += values.shape_value(i, q) * values.JxW(q);
      for (const unsigned int j : values.dof_indices()) {
        const unsigned int b = fe.system_to_component_index(j).first;
        const Tensor<1, dim> &v = values.shape_grad(j, q);
        const double coupling = problem.is_elastic ? lambda * u[a] * v[b] + u[b] * v[a] : 0.;
        matrix(i, j) += coefficient * ((a == b ? u * v : 0.) + coupling) * values.JxW(q);
      }
    }
  const double factor =
      coefficient * (problem.lambda_over_mu - lambda) / values.get_cell()->measure();
  for (const unsigned int i : values.dof_indices())
    for (const unsigned int j : values.dof_indices())
      matrix(i, j) += factor * (divergence(i) * divergence(j));
}

template <int dim>
struct ForestDiscretization
{
  parallel::distributed::Triangulation<dim> mesh{MPI_COMM_WORLD};
  DoFHandler<dim> dofs{mesh};
  AffineConstraints<double> constraints;
  SubassembledMatrix<dim> local{dofs, constraints};
};

template <int dim>
TestSystem assemble_in(const ForestProblem &problem)
{
  const auto owner = std::make_shared<ForestDiscretization<dim>>();
  auto &[mesh, dofs, constraints, local] = *owner;
  make_mesh(problem, mesh);
  const auto scalar_fe = problem.is_hierarchical ? FE_Q_Hierarchical<dim>(problem.degree).clone()
                                                 : FE_Q<dim>(problem.degree).clone();
  const FESystem<dim> fe(*scalar_fe, problem.is_elastic ? dim : 1);

  dofs.distribute_dofs(fe);
  make_constraints(problem, dofs, constraints);

  TrilinosWrappers::SparsityPattern pattern(dofs.locally_owned_dofs(), MPI_COMM_WORLD, 0);
  DoFTools::make_sparsity_pattern(dofs, pattern, constraints, problem.seed % 2 == 1,
                                  mesh.locally_owned_subdomain());
  pattern.compress();
  const auto matrix = std::make_shared<TrilinosWrappers::SparseMatrix>(pattern);
  TrilinosWrappers::MPI::Vector rhs(dofs.locally_owned_dofs(), MPI_COMM_WORLD);

  if (problem.partition)
    local.set_partition(
        [&](const auto &cell) { return problem.partition(position_of(cell->center())); });
  FEValues<dim> values(fe, QGauss<dim>(problem.degree + 1),
                       update_values | update_gradients | update_JxW_values);
  FullMatrix<double> cell_matrix(fe.n_dofs_per_cell());
  dealii::Vector<double> cell_load(fe.n_dofs_per_cell());
  std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());
  for (const auto &cell : dofs.active_cell_iterators())
    if (cell->is_locally_owned()) {
      values.reinit(cell);
      integrate(problem, values, cell_matrix, cell_load);
      cell->get_dof_indices(indices);
      constraints.distribute_local_to_global(cell_matrix, cell_load, indices, *matrix, rhs);
      local.add(cell, cell_matrix);
    }
  matrix->compress(VectorOperation::add);
  rhs.compress(VectorOperation::add);

  TestSystem system = {{matrix, const_cast<Epetra_CrsMatrix *>(&matrix->trilinos_matrix())},
                       Vector(rhs.begin(), rhs.end()),
                       local.complete({}),
                       owner};
  if (problem.is_elastic && problem.tells_rigid_body_modes)
    set_rigid_body_modes(system.data);
  return system;
}
} // namespace

TestSystem ForestProblem::assemble() const
{
  return dimension == 2 ? assemble_in<2>(*this) : assemble_in<3>(*this);
}
} // namespace dealdd::test
