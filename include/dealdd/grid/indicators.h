#pragma once

#include <dealdd/base/error.h>
#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/grid/edge_measure.h>

#include <deal.II/lac/vector.h>

#include <functional>
#include <vector>

namespace dealdd
{
/**
 * For each active cell, the largest difference of a component of @p solution between its corners,
 * and 0 where the cell is not owned. It is large in shocks however fine the cells are.
 *
 * @p solution may have ghost entries. Collective; throws an InputError on all ranks.
 */
template <int dim>
dealii::Vector<float> indicators_in_cells(const dealii::DoFHandler<dim, dim> &dof_handler,
                                          const dealii::TrilinosWrappers::MPI::Vector &solution,
                                          unsigned int component = 0);

/// What indicators_on_edges() measures.
struct EdgeIndicatorSettings
{
  /// From the components of the solution at a vertex.
  using Variable = std::function<double(const std::vector<double> &)>;

  EdgeMeasure measure = EdgeMeasure::difference;

  /// If there is none, the first component. Several are each divided by their mean indicator, and
  /// the largest counts.
  std::vector<Variable> variables;

  /// For EdgeMeasure::flux.
  unsigned int first_velocity_component = 1;
};

/// The same for the largest measure among the edges of a cell, after Sala. On a forest, the
/// diagonals that cut it into simplices count too. The element is as SteadyFlow needs it.
template <int dim>
dealii::Vector<float> indicators_on_edges(const dealii::DoFHandler<dim, dim> &dof_handler,
                                          const dealii::TrilinosWrappers::MPI::Vector &solution,
                                          const EdgeIndicatorSettings &settings = {});
} // namespace dealdd
