#include "mixed_problems.h"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_dgp.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_nedelec.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_raviart_thomas.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>

namespace benchmark
{
template <int dim>
std::unique_ptr<dealii::FiniteElement<dim>> make_mixed_element(const Workload &workload)
{
  using namespace dealii;
  const unsigned int p = workload.degree;
  if (workload.is_absorbing)
    return std::make_unique<FESystem<dim>>(FE_Nedelec<dim>(p - 1), 2);
  if (workload.equation == Workload::grad_div)
    return std::make_unique<FE_RaviartThomas<dim>>(p - 1);
  if (workload.equation == Workload::maxwell)
    return std::make_unique<FE_Nedelec<dim>>(p - 1);
  if (workload.equation == Workload::darcy)
    return std::make_unique<FESystem<dim>>(FE_RaviartThomas<dim>(p - 1), 1, FE_DGQ<dim>(p - 1), 1);
  if (workload.has_discontinuous_pressure)
    return std::make_unique<FESystem<dim>>(FE_Q<dim>(p), dim, FE_DGP<dim>(p - 1), 1);
  return std::make_unique<FESystem<dim>>(FE_Q<dim>(p), dim, FE_Q<dim>(p - 1), 1);
}

template <int dim>
MixedTerms<dim>::MixedTerms(const Workload &workload, const dealii::FiniteElement<dim> &fe)
  : matrix(fe.n_dofs_per_cell()), load(fe.n_dofs_per_cell()), workload(workload), fe(fe),
    weighted(matrix), fixed(matrix), convection(dim, matrix)
{}

template <int dim>
void MixedTerms<dim>::integrate(const typename dealii::DoFHandler<dim>::active_cell_iterator &cell)
{
  using namespace dealii;
  FEValues<dim> values(fe, QGauss<dim>(workload.degree + 1),
                       update_values | update_gradients | update_JxW_values);
  values.reinit(cell);
  const auto &field = values[FEValuesExtractors::Vector(0)];
  loads.assign(fe.n_components(), load);
  for (const unsigned int q : values.quadrature_point_indices())
    for (const unsigned int i : values.dof_indices()) {
      const double dx = values.JxW(q);
      for (unsigned int c = 0; c < fe.n_components(); ++c)
        loads[c][i] += values.shape_value_component(i, q, c) * dx;
      for (const unsigned int j : values.dof_indices()) {
        const double mass = field.value(i, q) * field.value(j, q) * dx;
        if (workload.has_vector_element()) {
          const double k = 2 * M_PI * workload.n_wavelengths;
          weighted(i, j) += dx * (workload.equation == Workload::maxwell
                                      ? field.curl(i, q) * field.curl(j, q)
                                      : field.divergence(i, q) * field.divergence(j, q));
          fixed(i, j) += (k > 0 ? -k * k : 1) * mass;
          continue;
        }
        weighted(i, j) +=
            workload.equation == Workload::darcy
                ? mass
                : 2 * field.symmetric_gradient(i, q) * field.symmetric_gradient(j, q) * dx;
        fixed(i, j) -= (field.divergence(i, q) * values.shape_value_component(j, q, dim) +
                        field.divergence(j, q) * values.shape_value_component(i, q, dim)) *
                       dx;
        for (int d = 0; d < dim; ++d)
          convection[d](i, j) += (field.value(i, q) * field.gradient(j, q))[d] * dx;
      }
    }
  if (workload.is_absorbing)
    integrate_absorbing_faces(cell);
}

template <int dim>
void MixedTerms<dim>::integrate_absorbing_faces(
    const typename dealii::DoFHandler<dim>::active_cell_iterator &cell)
{
  using namespace dealii;
  const double k = 2 * M_PI * workload.n_wavelengths;
  FEFaceValues<dim> values(fe, QGauss<dim - 1>(workload.degree + 1),
                           update_values | update_normal_vectors | update_JxW_values);
  const auto &field = values[FEValuesExtractors::Vector(0)];
  const unsigned int n = fe.n_dofs_per_cell();
  for (const unsigned int f : cell->face_indices()) {
    values.reinit(cell, f);
    FullMatrix<double> &term = absorption.emplace_back(n, n);
    for (const unsigned int q : values.quadrature_point_indices())
      for (unsigned int i = 0; i < n; i += 2)
        for (unsigned int j = 0; j < n; j += 2) {
          const Tensor<1, dim> u = field.value(i, q), v = field.value(j, q);
          const Tensor<1, dim> &normal = values.normal_vector(q);
          term(i + 1, j) += k * (u * v - (u * normal) * (v * normal)) * values.JxW(q);
          term(i, j + 1) = -term(i + 1, j);
        }
  }
  for (unsigned int i = 0; i < n; i += 2)
    for (unsigned int j = 0; j < n; j += 2) {
      weighted(i + 1, j + 1) = weighted(i, j);
      fixed(i + 1, j + 1) = fixed(i, j);
    }
}

template <int dim>
void MixedTerms<dim>::compute(const typename dealii::DoFHandler<dim>::active_cell_iterator &cell,
                              const double coefficient)
{
  if (loads.empty())
    integrate(cell);
  const dealii::Point<dim> x = cell->center();
  matrix.equ(coefficient, weighted, 1, fixed);
  for (unsigned int f = 0; f < absorption.size(); ++f)
    if (cell->at_boundary(f))
      matrix.add(1, absorption[f]);
  if (workload.reynolds_number > 0) {
    const double a = 2 * x[0] - 1, b = 2 * x[1] - 1;
    matrix.add(workload.reynolds_number * b * (1 - a * a), convection[0],
               -workload.reynolds_number * a * (1 - b * b), convection[1]);
  }

  constexpr std::array rates = {1., -0.7, 0.4};
  load = 0;
  for (unsigned int c = 0; c < fe.n_components(); ++c) {
    double exponent = 0;
    for (int d = 0; d < dim; ++d)
      exponent += rates[(d + c) % 3] * x[d];
    if ((c >= dim) == (workload.equation == Workload::darcy))
      load.add(std::exp(exponent), loads[c]);
  }
}

template std::unique_ptr<dealii::FiniteElement<2>> make_mixed_element<2>(const Workload &);
template std::unique_ptr<dealii::FiniteElement<3>> make_mixed_element<3>(const Workload &);
template class MixedTerms<2>;
template class MixedTerms<3>;
} // namespace benchmark
