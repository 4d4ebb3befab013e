#pragma once

#include "workload.h"

#include <deal.II/dofs/dof_handler.h>

namespace benchmark
{
/// Permutes the nodes of each rank. The components of a node are consecutive, before and after.
template <int dim>
void renumber(dealii::DoFHandler<dim> &dof_handler, Workload::Numbering numbering);
} // namespace benchmark
