#pragma once

#include "system.h"

#include <dealdd/equations/elliptic.h>

#include <deal.II/distributed/tria.h>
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
  const Epetra_MultiVector &rhs() const override { return system_rhs.trilinos_vector(); }

  dealii::parallel::distributed::Triangulation<dim> triangulation;
  dealii::DoFHandler<dim> dof_handler;
  typename dealdd::EllipticAssembler<dim>::AdditionalData equation;
  dealii::AffineConstraints<double> constraints;
  dealii::TrilinosWrappers::SparseMatrix system_matrix;
  dealii::TrilinosWrappers::MPI::Vector system_rhs;
};
} // namespace benchmark
