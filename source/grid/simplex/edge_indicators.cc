#include "grid/simplex/edge_indicators.h"

#include "base/assertions.h"
#include "base/vertex_algebra.h"

#include <algorithm>

namespace dealdd::internal
{
template <int dim>
std::vector<double> edge_indicators(const SimplexPatch<dim> &patch, const EdgeMeasure measure,
                                    const std::vector<double> &variable,
                                    const std::vector<std::array<double, dim>> &velocities)
{
  DEALDD_ASSERT(measure == EdgeMeasure::length || variable.size() == patch.points.size(),
                "It needs a value at each point.");
  DEALDD_ASSERT(measure != EdgeMeasure::flux || velocities.size() == patch.points.size(),
                "It needs a value at each point.");
  const auto on_edge = [&](const int i, const int j) {
    const Vertex edge = to_vertex<dim>(patch.points[j]) - to_vertex<dim>(patch.points[i]);
    if (measure == EdgeMeasure::length)
      return length(edge);
    const double difference = std::abs(variable[j] - variable[i]);
    if (measure == EdgeMeasure::difference)
      return difference;
    if (measure == EdgeMeasure::gradient)
      return difference / length(edge);
    const double at_i = dot(to_vertex<dim>(velocities[i]), edge);
    const double at_j = dot(to_vertex<dim>(velocities[j]), edge);
    return difference * std::abs(at_i + at_j > 0 ? at_i : at_j) / length(edge);
  };

  std::vector<double> indicators(patch.simplices.size());
  for (std::size_t s = 0; s < indicators.size(); ++s)
    for (int i = 1; i <= dim; ++i)
      for (int j = 0; j < i; ++j)
        indicators[s] =
            std::max(indicators[s], on_edge(patch.simplices[s][i], patch.simplices[s][j]));
  return indicators;
}

template std::vector<double> edge_indicators<2>(const SimplexPatch<2> &, EdgeMeasure,
                                                const std::vector<double> &,
                                                const std::vector<std::array<double, 2>> &);
template std::vector<double> edge_indicators<3>(const SimplexPatch<3> &, EdgeMeasure,
                                                const std::vector<double> &,
                                                const std::vector<std::array<double, 3>> &);
} // namespace dealdd::internal
