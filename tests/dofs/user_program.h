#pragma once

#include "support/expectations.h"
#include "support/methods.h"

#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/dofs/subassembled_matrix.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/hp/fe_values.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_sparsity_pattern.h>
#include <deal.II/lac/trilinos_vector.h>
#include <deal.II/numerics/vector_tools_boundary.h>

namespace dealdd::test
{
using DistributedVector = dealii::TrilinosWrappers::MPI::Vector;

/// The unit square with one corner refined further.
inline void make_square(dealii::Triangulation<2> &mesh, const unsigned int n_refinements = 3)
{
  dealii::GridGenerator::hyper_cube(mesh, 0, 1, true);
  mesh.refine_global(n_refinements);
  for (const auto &cell : mesh.active_cell_iterators())
    if (!cell->is_artificial() && cell->center().norm() < 0.4)
      cell->set_refine_flag();
  mesh.execute_coarsening_and_refinement();
}

/// A program in the style of deal.II's tutorials, for (grad u, grad v) + (u, v) = (f, v) with any
/// element. Two components are coupled by (div u, div v).
struct UserProgram
{
  explicit UserProgram(const dealii::Triangulation<2> &mesh)
    : comm(dealdd::internal::communicator_of(mesh)), dofs(mesh)
  {}

  /// Once the unknowns are numbered. @p constrain adds to the hanging nodes' constraints.
  void make_constraints(const std::function<void()> &constrain = {})
  {
    owned = dofs.locally_owned_dofs();
    dealdd::reinit_constraints(constraints, dofs.locally_owned_dofs(),
                               dealii::DoFTools::extract_locally_relevant_dofs(dofs));
    dealii::DoFTools::make_hanging_node_constraints(dofs, constraints);
    if (constrain)
      constrain();
    else
      dealii::DoFTools::make_zero_boundary_constraints(dofs, 0, constraints);
    constraints.close();
  }

  template <typename Matrix, typename VectorType>
  void assemble_into(Matrix &target, VectorType &load)
  {
    using namespace dealii;
    hp::FEValues<2> hp_values(dofs.get_fe_collection(), hp::QCollection<2>(QGauss<2>(4)),
                              update_values | update_gradients | update_quadrature_points |
                                  update_JxW_values);
    local.clear();
    for (const auto &cell : dofs.active_cell_iterators()) {
      if (!is_mine(cell))
        continue;
      hp_values.reinit(cell);
      const FEValues<2> &values = hp_values.get_present_fe_values();
      const FiniteElement<2> &fe = cell->get_fe();
      FullMatrix<double> cell_matrix(fe.n_dofs_per_cell());
      dealii::Vector<double> cell_rhs(fe.n_dofs_per_cell());
      for (const unsigned int q : values.quadrature_point_indices())
        for (const unsigned int i : values.dof_indices()) {
          const unsigned int c = fe.system_to_component_index(i).first;
          cell_rhs(i) +=
              values.shape_value(i, q) * (1 + c + values.quadrature_point(q)[1]) * values.JxW(q);
          for (const unsigned int j : values.dof_indices())
            cell_matrix(i, j) += form(values, i, j, q) * values.JxW(q);
        }
      std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());
      cell->get_dof_indices(indices);
      constraints.distribute_local_to_global(cell_matrix, cell_rhs, indices, target, load);
      local.add(cell, cell_matrix);
    }
    target.compress(VectorOperation::add);
    load.compress(VectorOperation::add);
  }

  void assemble()
  {
    dealii::TrilinosWrappers::SparsityPattern pattern(owned, comm, 0);
    dealii::DoFTools::make_sparsity_pattern(dofs, pattern, constraints, false);
    pattern.compress();
    matrix.reinit(pattern);
    rhs.reinit(owned, comm);
    assemble_into(matrix, rhs);
  }

  bool is_mine(const dealii::DoFHandler<2>::active_cell_iterator &cell) const
  {
    return cell->is_locally_owned() && (!subdomain || cell->subdomain_id() == *subdomain);
  }

  static double form(const dealii::FEValues<2> &values, const unsigned int i, const unsigned int j,
                     const unsigned int q)
  {
    const unsigned int c = values.get_fe().system_to_component_index(i).first;
    const unsigned int d = values.get_fe().system_to_component_index(j).first;
    const double diagonal = values.shape_grad(i, q) * values.shape_grad(j, q) +
                            values.shape_value(i, q) * values.shape_value(j, q);
    const bool is_vector = values.get_fe().n_components() > 1 && c < 2 && d < 2;
    return (c == d ? diagonal : 0.) +
           (is_vector ? values.shape_grad(i, q)[c] * values.shape_grad(j, q)[d] : 0.);
  }

  MPI_Comm comm;
  dealii::DoFHandler<2> dofs;

  /// Of this rank, on a serial triangulation that all ranks hold.
  std::optional<dealii::types::subdomain_id> subdomain;
  dealii::IndexSet owned;
  dealii::AffineConstraints<double> constraints;
  dealii::TrilinosWrappers::SparseMatrix matrix;
  DistributedVector rhs;
  SubassembledMatrix<2> local{dofs, constraints};
};

inline Options options_of(const MethodVariant &variant)
{
  return make_options(variant.settings +
                      Settings{{"Decomposition/Subdomains", "6"}, {"Tolerance", "1e-10"}});
}

/// By the product of the matrix's own library.
template <typename Matrix, typename VectorType>
double relative_residual(const Matrix &matrix, const VectorType &solution, const VectorType &rhs)
{
  VectorType residual(rhs);
  matrix.vmult(residual, solution);
  residual -= rhs;
  return residual.l2_norm() / rhs.l2_norm();
}

template <typename Matrix, typename VectorType>
void expect_all_methods_to_solve(const Matrix &matrix, const SubassembledMatrix<2> &local,
                                 const VectorType &rhs)
{
  for (const MethodVariant &variant : method_variants())
    try {
      Precondition preconditioner;
      preconditioner.initialize(matrix, local, {options_of(variant), {}});
      VectorType solution(rhs);
      solution = 0;
      const SolverReport report = preconditioner.solve(solution, rhs);
      EXPECT_TRUE(report.converged) << variant << ": " << report.failure;
      EXPECT_LT(relative_residual(matrix, solution, rhs), 1.1e-10) << variant;
    } catch (const Error &error) {
      ADD_FAILURE() << variant << ": " << error.what();
    }
}

inline void expect_all_methods_to_solve(UserProgram &program)
{
  program.assemble();
  expect_all_methods_to_solve(program.matrix, program.local, program.rhs);
}
} // namespace dealdd::test
