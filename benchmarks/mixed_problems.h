#pragma once

#include "discretization.h"

/// Stokes, Darcy and Maxwell: the workloads whose elements are not Lagrange's alone.
namespace benchmark
{
template <int dim>
std::unique_ptr<dealii::FiniteElement<dim>> make_mixed_element(const Workload &workload);

/// The matrix of a cell with this coefficient, and its load.
template <int dim>
class MixedTerms
{
public:
  MixedTerms(const Workload &workload, const dealii::FiniteElement<dim> &fe);

  /// The mesh has to be uniform.
  void compute(const typename dealii::DoFHandler<dim>::active_cell_iterator &cell,
               double coefficient);

  dealii::FullMatrix<double> matrix;
  dealii::Vector<double> load;

private:
  void integrate(const typename dealii::DoFHandler<dim>::active_cell_iterator &cell);

  /// i k times the product of the tangential parts. The imaginary rows also get their other terms.
  void
  integrate_absorbing_faces(const typename dealii::DoFHandler<dim>::active_cell_iterator &cell);

  const Workload &workload;
  const dealii::FiniteElement<dim> &fe;

  /// The term with the coefficient, and that without.
  dealii::FullMatrix<double> weighted, fixed;

  /// By face of the cell.
  std::vector<dealii::FullMatrix<double>> absorption;

  /// For a unit flow along each axis, and for a unit source in each component.
  std::vector<dealii::FullMatrix<double>> convection;
  std::vector<dealii::Vector<double>> loads;
};
} // namespace benchmark
