#pragma once

#include "driver/equation.h"
#include "driver/output_directory.h"

namespace dealdd::internal
{
/// For each locally owned cell, the subdomain that holds most of its unknowns. Collective.
template <int dim>
dealii::Vector<float> subdomain_of_cells(const dealii::DoFHandler<dim> &dof_handler,
                                         const std::vector<int> &subdomain_of_rows);

/// A piece from each rank, their index, and the series of all cycles so far. Collective.
template <int dim>
void write_paraview(const OutputDirectory &directory, unsigned int cycle, const Mesh<dim> &mesh,
                    const dealii::DoFHandler<dim> &dof_handler,
                    const DistributedVector &ghosted_solution,
                    const std::vector<std::string> &component_names, const CellFields &cell_fields);
} // namespace dealdd::internal
