#include "support/mixed_problem.h"

#include "base/collective.h"
#include "support/random_forest.h"

#include <dealdd/dofs/subassembled_matrix.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_dgp.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_raviart_thomas.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_sparsity_pattern.h>
#include <deal.II/lac/trilinos_vector.h>
#include <deal.II/numerics/vector_tools_boundary.h>

namespace dealdd::test
{
namespace
{
using namespace dealii;
using Equation = MixedProblem::Equation;

template <int dim>
class MixedDiscretization
{
public:
  explicit MixedDiscretization(const MixedProblem &problem)
    : problem(problem), is_darcy(problem.equation == Equation::darcy)
  {
    GridGenerator::hyper_cube(mesh, 0, 1, true);
    mesh.refine_global(problem.n_global_refinements);
    refine_at_random(mesh, problem.n_random_refinements, problem.seed);
    const unsigned int p = problem.degree;
    if (is_darcy)
      dofs.distribute_dofs(FESystem<dim>(FE_RaviartThomas<dim>(p - 1), 1, FE_DGQ<dim>(p - 1), 1));
    else if (problem.equation == Equation::stokes)
      dofs.distribute_dofs(FESystem<dim>(FE_Q<dim>(p), dim, FE_Q<dim>(p - 1), 1));
    else
      dofs.distribute_dofs(FESystem<dim>(FE_Q<dim>(p), dim, FE_DGP<dim>(p - 1), 1));
    constrain();
    assemble();
  }

  double velocity_error(const Vector &values) const
  {
    TrilinosWrappers::MPI::Vector solution(rhs);
    std::copy(values.begin(), values.end(), solution.begin());
    constraints.distribute(solution);
    TrilinosWrappers::MPI::Vector ghosted(dofs.locally_owned_dofs(), relevant, MPI_COMM_WORLD);
    ghosted = solution;
    FEValues<dim> at_center(dofs.get_fe(), QGauss<dim>(1), update_values);
    std::vector<Tensor<1, dim>> u(1);
    double error = 0;
    for (const auto &cell : dofs.active_cell_iterators())
      if (cell->is_locally_owned()) {
        at_center.reinit(cell);
        at_center[velocity].get_function_values(ghosted, u);
        u[0][0] -= is_darcy ? 1 : profile(cell->center());
        error = std::max(error, u[0].norm());
      }
    return internal::global_max(error, MPI_COMM_WORLD);
  }

  parallel::distributed::Triangulation<dim> mesh{MPI_COMM_WORLD};
  DoFHandler<dim> dofs{mesh};
  AffineConstraints<double> constraints;
  SubassembledMatrix<dim> local{dofs, constraints};
  TrilinosWrappers::SparseMatrix matrix;
  TrilinosWrappers::MPI::Vector rhs;

private:
  static double profile(const Point<dim> &x) { return x[1] * (1 - x[1]); }

  void constrain()
  {
    relevant = DoFTools::extract_locally_relevant_dofs(dofs);
    dealdd::reinit_constraints(constraints, dofs.locally_owned_dofs(), relevant);
    DoFTools::make_hanging_node_constraints(dofs, constraints);
    const VectorFunctionFromScalarFunctionObject<dim> flow(profile, 0, dim + 1);
    for (types::boundary_id id = 0; id < 2 * dim && !is_darcy; ++id)
      if (id != 1 || problem.is_enclosed)
        VectorTools::interpolate_boundary_values(dofs, id, flow, constraints,
                                                 dofs.get_fe().component_mask(velocity));
    constraints.close();
  }

  void integrate(const FEValues<dim> &values, FullMatrix<double> &cell_matrix) const
  {
    const Point<dim> x = values.get_cell()->center();
    const double coefficient = problem.coefficient(position_of(x));
    Tensor<1, dim> wind;
    wind[0] = problem.convection * (2 * x[1] - 1) * 4 * x[0] * (1 - x[0]);
    wind[1] = problem.convection * (1 - 2 * x[0]) * 4 * x[1] * (1 - x[1]);
    const unsigned int n = cell_matrix.m();
    std::vector<Tensor<1, dim>> u(n);
    std::vector<Tensor<2, dim>> gradient(n);
    Vector p(n);
    cell_matrix = 0;
    for (const unsigned int q : values.quadrature_point_indices()) {
      for (unsigned int i = 0; i < n; ++i) {
        u[i] = values[velocity].value(i, q);
        gradient[i] = values[velocity].gradient(i, q);
        p[i] = values.shape_value_component(i, q, dim);
      }
      for (unsigned int i = 0; i < n; ++i)
        for (unsigned int j = 0; j < n; ++j)
          cell_matrix(i, j) +=
              (coefficient * (is_darcy ? u[i] * u[j] : scalar_product(gradient[i], gradient[j])) +
               u[i] * (gradient[j] * wind) - trace(gradient[i]) * p[j] -
               problem.sign_of_constraint * p[i] * trace(gradient[j])) *
              values.JxW(q);
    }
  }

  void assemble()
  {
    TrilinosWrappers::SparsityPattern pattern(dofs.locally_owned_dofs(), MPI_COMM_WORLD, 0);
    DoFTools::make_sparsity_pattern(dofs, pattern, constraints, false);
    pattern.compress();
    matrix.reinit(pattern);
    rhs.reinit(dofs.locally_owned_dofs(), MPI_COMM_WORLD);

    const FiniteElement<dim> &fe = dofs.get_fe();
    FEValues<dim> values(fe, QGauss<dim>(problem.degree + 1),
                         update_values | update_gradients | update_JxW_values);
    FEFaceValues<dim> on_face(fe, QGauss<dim - 1>(problem.degree + 1),
                              update_values | update_quadrature_points | update_normal_vectors |
                                  update_JxW_values);
    FullMatrix<double> cell_matrix(fe.n_dofs_per_cell());
    dealii::Vector<double> load(fe.n_dofs_per_cell());
    std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());
    for (const auto &cell : dofs.active_cell_iterators()) {
      if (!cell->is_locally_owned())
        continue;
      values.reinit(cell);
      integrate(values, cell_matrix);
      load = 0;
      for (const unsigned int f : cell->face_indices())
        if (is_darcy && cell->at_boundary(f)) {
          on_face.reinit(cell, f);
          for (const unsigned int q : on_face.quadrature_point_indices())
            for (const unsigned int i : on_face.dof_indices())
              load(i) -= (1 - on_face.quadrature_point(q)[0]) *
                         (on_face[velocity].value(i, q) * on_face.normal_vector(q)) *
                         on_face.JxW(q);
        }
      cell->get_dof_indices(indices);
      constraints.distribute_local_to_global(cell_matrix, load, indices, matrix, rhs);
      local.add(cell, cell_matrix);
    }
    matrix.compress(VectorOperation::add);
    rhs.compress(VectorOperation::add);
  }

  const MixedProblem problem;
  const bool is_darcy;
  const FEValuesExtractors::Vector velocity{0};
  IndexSet relevant;
};

template <int dim>
MixedProblem::Assembled assemble_mixed(const MixedProblem &problem)
{
  const auto owner = std::make_shared<MixedDiscretization<dim>>(problem);
  return {{{owner, const_cast<Epetra_CrsMatrix *>(&owner->matrix.trilinos_matrix())},
           Vector(owner->rhs.begin(), owner->rhs.end()),
           owner->local.complete({}),
           owner},
          [owner](const Vector &solution) { return owner->velocity_error(solution); }};
}
} // namespace

MixedProblem::Assembled MixedProblem::assemble() const
{
  return dimension == 2 ? assemble_mixed<2>(*this) : assemble_mixed<3>(*this);
}
} // namespace dealdd::test
