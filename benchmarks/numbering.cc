#include "numbering.h"

#include <dealdd/dofs/describe_dofs.h>

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <random>

namespace benchmark
{
namespace
{
/// The new place of each owned node.
using Places = std::vector<dealii::types::global_dof_index>;

/// An edge or face element has one row for all components. In a mixed one, each row is a node.
template <int dim>
unsigned int rows_per_node(const dealii::FiniteElement<dim> &fe)
{
  if (fe.n_base_elements() > 1)
    return 1;
  return fe.is_primitive() ? fe.n_components() : fe.n_components() / dim;
}

/// x runs fastest.
template <int dim>
Places lexicographic_places(const dealii::DoFHandler<dim> &dof_handler, const std::size_t n_nodes)
{
  const std::vector<double> points = dealdd::describe_dofs(dof_handler).coordinates;
  const std::size_t stride = dim * rows_per_node(dof_handler.get_fe());
  std::vector<std::array<long long, dim + 1>> keys(n_nodes);
  for (std::size_t node = 0; node < n_nodes; ++node) {
    // Rounded, so that the nodes of a plane compare equal.
    for (int d = 0; d < dim; ++d)
      keys[node][dim - 1 - d] = std::llround(1e7 * points[node * stride + d]);
    keys[node][dim] = node;
  }
  std::sort(keys.begin(), keys.end());
  Places places(n_nodes);
  for (std::size_t place = 0; place < n_nodes; ++place)
    places[keys[place][dim]] = place;
  return places;
}

/// DoFRenumbering's would part the components of a node, and sees no coupling across faces.
template <int dim>
Places cuthill_mckee_places(const dealii::DoFHandler<dim> &dof_handler, const std::size_t n_nodes)
{
  const dealii::IndexSet &owned = dof_handler.locally_owned_dofs();
  dealii::DynamicSparsityPattern pattern(owned.size(), owned.size(), owned);
  if (dof_handler.get_fe().n_dofs_per_vertex() == 0)
    dealii::DoFTools::make_flux_sparsity_pattern(dof_handler, pattern);
  else
    dealii::DoFTools::make_sparsity_pattern(dof_handler, pattern);

  const unsigned int n_components = rows_per_node(dof_handler.get_fe());
  dealii::DynamicSparsityPattern graph(n_nodes);
  for (std::size_t node = 0; node < n_nodes; ++node) {
    const auto row = owned.nth_index_in_set(node * n_components);
    for (unsigned int k = 0; k < pattern.row_length(row); ++k)
      if (const auto column = pattern.column_number(row, k); owned.is_element(column))
        graph.add(node, owned.index_within_set(column) / n_components);
  }
  Places places(n_nodes);
  if (n_nodes > 0)
    dealii::SparsityTools::reorder_Cuthill_McKee(graph, places);
  return places;
}

/// Unlike std::shuffle, the same with every standard library.
Places random_places(const std::size_t n_nodes)
{
  Places places(n_nodes);
  std::iota(places.begin(), places.end(), 0);
  std::mt19937_64 engine(3);
  for (std::size_t n = n_nodes; n > 1; --n)
    std::swap(places[n - 1], places[engine() % n]);
  return places;
}
} // namespace

template <int dim>
void renumber(dealii::DoFHandler<dim> &dof_handler, const Workload::Numbering numbering)
{
  if (numbering == Workload::natural)
    return;
  const dealii::IndexSet owned = dof_handler.locally_owned_dofs();
  const unsigned int n_components = rows_per_node(dof_handler.get_fe());
  const std::size_t n_nodes = owned.n_elements() / n_components;
  const Places places =
      numbering == Workload::lexicographic   ? lexicographic_places(dof_handler, n_nodes)
      : numbering == Workload::cuthill_mckee ? cuthill_mckee_places(dof_handler, n_nodes)
                                             : random_places(n_nodes);
  std::vector<dealii::types::global_dof_index> numbers(owned.n_elements());
  for (std::size_t i = 0; i < numbers.size(); ++i)
    numbers[i] = owned.nth_index_in_set(places[i / n_components] * n_components + i % n_components);
  dof_handler.renumber_dofs(numbers);
}

template void renumber(dealii::DoFHandler<2> &, Workload::Numbering);
template void renumber(dealii::DoFHandler<3> &, Workload::Numbering);
} // namespace benchmark
