#include <dealdd/grid/indicators.h>

#include "base/lists.h"
#include "base/vertex_algebra.h"
#include "grid/forest/simplex_view.h"
#include "grid/member_errors.h"
#include "grid/simplex/edge_indicators.h"
#include "grid/solution_vectors.h"

#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/fe/fe.h>

#include <numeric>

namespace dealdd
{
using namespace internal;
using DistributedVector = dealii::TrilinosWrappers::MPI::Vector;

template <int dim>
dealii::Vector<float> indicators_in_cells(const dealii::DoFHandler<dim> &dof_handler,
                                          const DistributedVector &solution,
                                          const unsigned int component)
{
  const DistributedVector ghosted = ghosted_copy(dof_handler, solution);
  raise_on_all_ranks(communicator_of(dof_handler), [&] {
    const dealii::FiniteElement<dim> &fe = dof_handler.get_fe();
    if (fe.n_dofs_per_vertex() != fe.n_components())
      throw member_error("dof_handler", "Its element has to be a continuous Lagrange element.");
    require_range("component", component, 0, fe.n_components() - 1);
  });

  dealii::Vector<float> indicators(dof_handler.get_triangulation().n_active_cells());
  std::vector<double> values;
  for (const auto &cell : dof_handler.active_cell_iterators())
    if (cell->is_locally_owned()) {
      values.clear();
      for (const unsigned int v : cell->vertex_indices())
        values.push_back(ghosted[cell->vertex_dof_index(v, component)]);
      const auto [low, high] = std::minmax_element(values.begin(), values.end());
      indicators[cell->active_cell_index()] = static_cast<float>(*high - *low);
    }
  return indicators;
}

template <int dim>
dealii::Vector<float> indicators_on_edges(const dealii::DoFHandler<dim> &dof_handler,
                                          const DistributedVector &solution,
                                          const EdgeIndicatorSettings &settings)
{
  const DistributedVector ghosted = ghosted_copy(dof_handler, solution);
  std::vector<int> cell_of_simplex;
  const SimplexPatch<dim> patch = simplex_view(dof_handler, &cell_of_simplex);

  std::vector<std::vector<double>> fields(std::max<std::size_t>(1, settings.variables.size()));
  std::vector<std::array<double, dim>> velocities(patch.points.size());
  raise_on_all_ranks(patch.comm, [&] {
    std::vector<double> components(dof_handler.get_fe().n_components());
    const bool needs_velocity = settings.measure == EdgeMeasure::flux;
    if (needs_velocity && std::size_t{settings.first_velocity_component} + dim > components.size())
      throw member_error("EdgeIndicatorSettings::first_velocity_component",
                         "The flux needs a velocity, and the solution has none there.");
    for (const EdgeIndicatorSettings::Variable &variable : settings.variables)
      if (!variable)
        throw member_error("EdgeIndicatorSettings::variables", "One is an empty function.");

    for (int v = 0; v < size_of(patch.points); ++v) {
      const std::size_t first =
          v < patch.n_owned
              ? dof_handler.locally_owned_dofs().nth_index_in_set(v * components.size())
              : patch.ghosts[v - patch.n_owned] * components.size();
      for (std::size_t c = 0; c < components.size(); ++c)
        components[c] = ghosted(first + c);
      for (std::size_t i = 0; i < fields.size(); ++i)
        fields[i].push_back(settings.variables.empty() ? components[0]
                                                       : settings.variables[i](components));
      for (const std::vector<double> &field : fields)
        if (!std::isfinite(field.back()))
          throw member_error("EdgeIndicatorSettings::variables",
                             "One is not finite at " +
                                 place_text(to_vertex<dim>(patch.points[v]), dim) + ".");
      if (needs_velocity)
        std::copy_n(&components[settings.first_velocity_component], dim, velocities[v].begin());
    }
  });

  dealii::Vector<float> result(dof_handler.get_triangulation().n_active_cells());
  for (const std::vector<double> &field : fields) {
    const std::vector<double> values =
        edge_indicators<dim>(patch, settings.measure, field, velocities);
    const double mean = global_sum(std::accumulate(values.begin(), values.end(), 0.), patch.comm) /
                        global_sum<double>(size_of(values), patch.comm);
    const double scale = fields.size() > 1 && mean > 0 ? 1 / mean : 1;
    for (std::size_t s = 0; s < values.size(); ++s)
      result[cell_of_simplex[s]] =
          std::max(result[cell_of_simplex[s]], static_cast<float>(scale * values[s]));
  }
  return result;
}

template dealii::Vector<float> indicators_in_cells(const dealii::DoFHandler<2> &,
                                                   const DistributedVector &, unsigned int);
template dealii::Vector<float> indicators_in_cells(const dealii::DoFHandler<3> &,
                                                   const DistributedVector &, unsigned int);
template dealii::Vector<float> indicators_on_edges(const dealii::DoFHandler<2> &,
                                                   const DistributedVector &,
                                                   const EdgeIndicatorSettings &);
template dealii::Vector<float> indicators_on_edges(const dealii::DoFHandler<3> &,
                                                   const DistributedVector &,
                                                   const EdgeIndicatorSettings &);
} // namespace dealdd
