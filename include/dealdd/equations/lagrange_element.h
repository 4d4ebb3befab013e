#pragma once

#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/fe/fe.h>

#include <memory>

namespace dealdd
{
/**
 * The continuous Lagrange element of any degree on a hypercube or a simplex.
 *
 * That is `FE_Q` or `FE_SimplexP`, but on simplices from degree 3, which deal.II 9.4 lacks, it is
 * an element of this library. It gives values and gradients through `FEValues` and `FEFaceValues`
 * on conforming meshes. It orders the nodes of an edge or face cell by cell, so do not use it with
 * functions that read unit support points, such as `VectorTools::interpolate`. describe_dofs()
 * and this library's assemblers know the order.
 */
template <int dim>
std::unique_ptr<dealii::FiniteElement<dim>> make_lagrange_element(const CellKind<dim> &cell,
                                                                  unsigned int degree);
} // namespace dealdd
