#pragma once

#include "equations/euler/element_kernel.h"
#include "equations/euler/euler_problem.h"

// The loops of EulerProblem over its kernels, for the files that run them.
namespace dealdd::internal::euler
{
template <int dim>
template <typename Visitor>
void EulerProblem<dim>::for_each_element(const Stage stage, const Visitor &visit) const
{
  Discretization discretization = flow.discretization;
  if (stage == Stage::first_order)
    discretization.scheme = Scheme::narrow;
  for (const auto &element : mesh.elements)
    visit(element.vertices, [&](const auto &z) {
      using T = std::decay_t<decltype(z[0][0])>;
      auto shares = ElementKernel<T, dim>::distribute(discretization, element.normals, z);
      for (State<T, dim> &share : shares)
        scale_equations(share);
      return shares;
    });
}

template <int dim>
template <typename Visitor>
void EulerProblem<dim>::for_each_face(const Visitor &visit) const
{
  for (std::size_t f = 0; f < mesh.faces.size(); ++f)
    visit(mesh.faces[f].vertices, [&](const auto &z) {
      using T = std::decay_t<decltype(z[0][0])>;
      auto shares = face_shares<T, dim>(flow.discretization, faces[f], z);
      for (State<T, dim> &share : shares)
        scale_equations(share);
      return shares;
    });
}
} // namespace dealdd::internal::euler
