#pragma once

#include <dealdd/base/problem_data.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/component_mask.h>
#include <deal.II/fe/mapping.h>

namespace dealdd
{
/// The coordinates and vector components of the locally owned degrees of freedom. For a diagonal
/// block of a system, name its @p components; they are then counted from 0.
template <int dim>
ProblemData describe_dofs(const dealii::DoFHandler<dim> &dof_handler,
                          const dealii::ComponentMask &components = {});

/// The same on curved cells.
template <int dim>
ProblemData describe_dofs(const dealii::Mapping<dim> &mapping,
                          const dealii::DoFHandler<dim> &dof_handler,
                          const dealii::ComponentMask &components = {});

/**
 * Makes the piecewise linear functions on @p coarse_mesh the geometric coarse space of
 * @p problem, which has to hold coordinates. Every rank passes the whole coarse mesh. It need not
 * be nested in the fine one; an unknown outside it gets no coarse correction.
 */
template <int dim>
void set_coarse_mesh(ProblemData &problem, const dealii::Triangulation<dim> &coarse_mesh);
} // namespace dealdd
