#pragma once

#include "discretization.h"

namespace benchmark
{
/// Fills the constraints, the system and the cell matrices of a @p problem whose unknowns are
/// numbered. The boxes of a level are congruent, so only one of them is integrated.
template <int dim>
void assemble_field_problem(Discretization<dim> &problem);
} // namespace benchmark
