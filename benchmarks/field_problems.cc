#include "field_problems.h"
#include "cell_terms.h"
#include "coefficients.h"
#include "face_terms.h"
#include "mixed_problems.h"

#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>

#include <array>

namespace benchmark
{
namespace
{
template <int dim>
void allocate(Discretization<dim> &problem)
{
  using namespace dealii;
  const DoFHandler<dim> &dof_handler = problem.dof_handler;
  const IndexSet &owned = dof_handler.locally_owned_dofs();
  const IndexSet relevant = DoFTools::extract_locally_relevant_dofs(dof_handler);
  const bool is_continuous = problem.workload.has_cell_matrices();

  dealdd::reinit_constraints(problem.constraints, owned, relevant);
  if (problem.workload.mesh == Workload::shell)
    DoFTools::make_hanging_node_constraints(dof_handler, problem.constraints);
  if (problem.workload.equation == Workload::stokes)
    DoFTools::make_zero_boundary_constraints(
        dof_handler, 0, problem.constraints,
        dof_handler.get_fe().component_mask(FEValuesExtractors::Vector(0)));
  else if (is_continuous && !problem.workload.is_mixed())
    DoFTools::make_zero_boundary_constraints(dof_handler, 0, problem.constraints);
  problem.constraints.close();

  DynamicSparsityPattern pattern(relevant);
  if (is_continuous)
    DoFTools::make_sparsity_pattern(dof_handler, pattern, problem.constraints, false);
  else
    DoFTools::make_flux_sparsity_pattern(dof_handler, pattern);
  SparsityTools::distribute_sparsity_pattern(pattern, owned, MPI_COMM_WORLD, relevant);
  problem.system_matrix.reinit(owned, owned, pattern, MPI_COMM_WORLD);
  problem.system_rhs.reinit(owned, MPI_COMM_WORLD);
}

/// The center of a cell may lie on the side of a block, and then be rounded either way.
template <int dim>
dealii::Point<dim> just_off_center(dealii::Point<dim> center)
{
  for (int d = 0; d < dim; ++d)
    center[d] += 1e-10;
  return center;
}

template <int dim>
void add_cells(Discretization<dim> &problem)
{
  using namespace dealii;
  const Workload &workload = problem.workload;
  const FiniteElement<dim> &fe = problem.dof_handler.get_fe();
  const auto kind = fe.reference_cell();
  const Quadrature<dim> rule = workload.has_simplices()
                                   ? Quadrature<dim>(QGaussSimplex<dim>(fe.degree))
                                   : Quadrature<dim>(QGauss<dim>(fe.degree + 1));
  FEValues<dim> values(dealdd::internal::linear_mapping<dim>(kind), fe, rule,
                       update_values | update_gradients | update_JxW_values);
  const RandomBlocks<dim> coefficient(workload);

  const unsigned int n = fe.n_dofs_per_cell();
  CellTerms<dim> terms(workload, n);
  FullMatrix<double> matrix(n, n);
  std::vector<types::global_dof_index> indices(n);
  if (workload.has_cell_matrices())
    problem.cell_matrices.reserve(std::size_t{n} * n *
                                  problem.triangulation->n_locally_owned_active_cells());

  int integrated_level = -1;
  for (const auto &cell : problem.dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    if (workload.has_simplices() || cell->level() != integrated_level) {
      values.reinit(cell);
      terms.integrate(values);
      integrated_level = cell->level();
    }
    matrix.equ(coefficient.value(just_off_center(cell->center()), 0), terms.matrix);
    cell->get_dof_indices(indices);
    problem.constraints.distribute_local_to_global(matrix, terms.load, indices,
                                                   problem.system_matrix, problem.system_rhs);
    if (workload.has_cell_matrices())
      problem.cell_matrices.insert(problem.cell_matrices.end(), &matrix(0, 0),
                                   &matrix(0, 0) + n * n);
  }
}

template <int dim>
void add_mixed_cells(Discretization<dim> &problem)
{
  const RandomBlocks<dim> coefficient(problem.workload);
  MixedTerms<dim> terms(problem.workload, problem.dof_handler.get_fe());
  std::vector<dealii::types::global_dof_index> indices(terms.load.size());
  for (const auto &cell : problem.dof_handler.active_cell_iterators())
    if (cell->is_locally_owned()) {
      terms.compute(cell, coefficient.value(just_off_center(cell->center()), 0));
      cell->get_dof_indices(indices);
      problem.constraints.distribute_local_to_global(terms.matrix, terms.load, indices,
                                                     problem.system_matrix, problem.system_rhs);
      problem.cell_matrices.insert(problem.cell_matrices.end(), &terms.matrix(0, 0),
                                   &terms.matrix(0, 0) + terms.matrix.n_elements());
    }
}

template <int dim>
void add_faces(Discretization<dim> &problem)
{
  const unsigned int n = problem.dof_handler.get_fe().n_dofs_per_cell();
  std::vector<FaceTerms<dim>> terms;
  dealii::FullMatrix<double> own(n, n);
  std::vector<dealii::types::global_dof_index> rows(n), columns(n);
  for (const auto &cell : problem.dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    cell->get_dof_indices(rows);
    own = 0;
    for (const unsigned int f : cell->face_indices()) {
      if (terms.size() == f)
        terms.emplace_back(cell, f);
      own.add(cell->at_boundary(f) ? 2 : 1, terms[f].own);
      if (!cell->at_boundary(f)) {
        cell->neighbor(f)->get_dof_indices(columns);
        problem.system_matrix.add(rows, columns, terms[f].neighbor);
      }
    }
    problem.system_matrix.add(rows, own);
  }
}

/// exp(x - 0.7 y + 0.4 z), taken at the nodes. From one component to the next, the rates rotate.
template <int dim>
void multiply_by_source(Discretization<dim> &problem)
{
  constexpr std::array rates = {1., -0.7, 0.4};
  for (std::size_t row = 0; row < problem.components().size(); ++row) {
    double exponent = 0;
    for (int d = 0; d < dim; ++d)
      exponent += rates[(d + problem.components()[row]) % 3] * problem.coordinates()[row * dim + d];
    problem.system_rhs.begin()[row] *= std::exp(exponent);
  }
}
} // namespace

template <int dim>
void assemble_field_problem(Discretization<dim> &problem)
{
  allocate(problem);
  if (problem.workload.is_mixed())
    add_mixed_cells(problem);
  else
    add_cells(problem);
  if (problem.workload.equation == Workload::interior_penalty)
    add_faces(problem);
  problem.system_matrix.compress(dealii::VectorOperation::add);
  problem.system_rhs.compress(dealii::VectorOperation::add);
  if (!problem.workload.is_mixed())
    multiply_by_source(problem);
}

template void assemble_field_problem(Discretization<2> &);
template void assemble_field_problem(Discretization<3> &);
} // namespace benchmark
