#pragma once

#include "system.h"

#include <dealdd/equations/elliptic.h>

#include <deal.II/distributed/tria_base.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_vector.h>

namespace benchmark
{
/// A System with all that a deal.II program knows about it.
template <int dim>
class Discretization : public System
{
public:
  explicit Discretization(const Workload &workload);

  const Epetra_CrsMatrix &matrix() const override { return system_matrix.trilinos_matrix(); }
  const Epetra_MultiVector &rhs() const override { return *columns; }
  void for_each_cell_entry(const EntryVisitor &visit) const override;

  std::unique_ptr<dealii::parallel::TriangulationBase<dim>> triangulation;
  dealii::DoFHandler<dim> dof_handler;
  typename dealdd::EllipticAssembler<dim>::AdditionalData equation;
  dealii::AffineConstraints<double> constraints;
  dealii::TrilinosWrappers::SparseMatrix system_matrix;
  dealii::TrilinosWrappers::MPI::Vector system_rhs;

  /// The matrices of the locally owned cells, one after the other, for timing their subassembly.
  std::vector<double> cell_matrices;

private:
  void adapt();
  void assemble(dealdd::SubassembledMatrix<dim> &local);
  void keep_cell_matrices();
  void make_right_hand_sides();

  std::unique_ptr<Epetra_MultiVector> columns;
};
} // namespace benchmark
