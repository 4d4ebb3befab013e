#pragma once

#include "workload.h"

#include <deal.II/distributed/tria_base.h>

#include <memory>

namespace benchmark
{
/// The boundary id is 0, but 1 on the free sides of a solid and on the surface of a rough medium.
template <int dim>
std::unique_ptr<dealii::parallel::TriangulationBase<dim>> make_mesh(const Workload &workload);
} // namespace benchmark
