#include "grid/simplex/simplex_adaptation.h"

#include "base/messages.h"

#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/dofs/owned_entries.h>

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/fe/fe.h>

namespace dealdd::internal
{
using namespace dealii;
using DistributedVector = TrilinosWrappers::MPI::Vector;

namespace
{
template <typename T>
void broadcast(std::vector<T> &items, MPI_Comm comm)
{
  long long size = static_cast<long long>(items.size());
  MPI_Bcast(&size, 1, MPI_LONG_LONG, 0, comm);
  items.resize(size);
  // MPI counts in int.
  constexpr long long most = (1LL << 30) / sizeof(T);
  for (long long done = 0; done < size; done += most)
    MPI_Bcast(&items[done], static_cast<int>(std::min(most, size - done) * sizeof(T)), MPI_BYTE, 0,
              comm);
}

struct CellReport
{
  int number;
  float indicator;
  float coefficient;

  /// A bit for each corner whose values follow: those that the rank has not sent before.
  unsigned int new_corners;
};

template <int dim>
Message report_cells(const DoFHandler<dim> &dof_handler, const Vector<float> &indicators,
                     const Vector<float> &coefficients, const DistributedVector &solution)
{
  Message message;
  std::vector<bool> is_sent(dof_handler.get_triangulation().n_vertices());
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    const unsigned int c = cell->active_cell_index();
    CellReport report = {static_cast<int>(cell->id().get_coarse_cell_id()), indicators[c],
                         coefficients.size() > 0 ? coefficients[c] : 0, 0};
    for (const unsigned int v : cell->vertex_indices())
      report.new_corners |= is_sent[cell->vertex_index(v)] ? 0 : 1U << v;
    message.write(report);
    for (const unsigned int v : cell->vertex_indices())
      if (!is_sent[cell->vertex_index(v)]) {
        is_sent[cell->vertex_index(v)] = true;
        for (unsigned int i = 0; i < dof_handler.get_fe().n_components(); ++i)
          message.write<double>(solution(cell->vertex_dof_index(v, i)));
      }
  }
  return message;
}

template <int dim>
DistributedVector interpolate(const DoFHandler<dim> &dof_handler, const CellList &list,
                              const std::vector<double> &values)
{
  const FiniteElement<dim> &fe = dof_handler.get_fe();
  const IndexSet &owned = dof_handler.locally_owned_dofs();
  DistributedVector solution(owned, communicator_of(dof_handler));
  const OwnedEntries values_on_rank = owned_entries(solution);
  std::vector<types::global_dof_index> dofs(fe.n_dofs_per_cell());
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    const unsigned int *corners = list.cell(cell->id().get_coarse_cell_id());
    cell->get_dof_indices(dofs);
    for (unsigned int i = 0; i < dofs.size(); ++i) {
      if (!owned.is_element(dofs[i]))
        continue;
      const auto at = [&](const unsigned int v) {
        return values[std::size_t{corners[v]} * fe.n_components() +
                      fe.system_to_component_index(i).first];
      };
      const Point<dim> x = fe.unit_support_point(i);
      double sum = 0;
      double first_weight = 1;
      for (unsigned int d = 0; d < dim; ++d) {
        sum += x[d] * at(d + 1);
        first_weight -= x[d];
      }
      values_on_rank.data[owned.index_within_set(dofs[i])] = sum + first_weight * at(0);
    }
  }
  return solution;
}
} // namespace

template <int dim>
SimplexAdaptation<dim>::SimplexAdaptation(Mesh<dim> &mesh,
                                          const remeshing::RemeshingSettings &settings)
  : mesh(mesh), comm(communicator_of(mesh.triangulation()))
{
  raise_on_all_ranks(comm, [&] {
    if (this_rank(comm) == 0)
      remesher.emplace(mesh.initial_simplices(), settings);
  });
}

template <int dim>
DistributedVector
SimplexAdaptation<dim>::adapt(DoFHandler<dim> &dof_handler, const Vector<float> &indicators,
                              const Marking &marking, const Vector<float> &coefficients,
                              const DistributedVector &ghosted_solution)
{
  AssertDimension(indicators.size(), mesh.triangulation().n_active_cells());
  AssertDimension(ghosted_solution.size(), dof_handler.n_dofs());
  Assert(coefficients.size() == 0 || coefficients.size() == indicators.size(),
         ExcDimensionMismatch(coefficients.size(), indicators.size()));
  Messages reports;
  reports[0] = report_cells(dof_handler, indicators, coefficients, ghosted_solution);
  reports = deliver(std::move(reports), comm);

  std::vector<double> values;
  raise_on_all_ranks(comm, [&] {
    if (!remesher)
      return;
    const remeshing::EditableMesh &whole = remesher->current();
    const std::size_t n = dof_handler.get_fe().n_components();
    values.resize(n * whole.points.size());
    std::vector<float> all_indicators(whole.cells().count());
    std::vector<float> all_coefficients(whole.cells().count());
    for (auto &[rank, message] : reports)
      while (!message.at_end()) {
        const auto report = message.template read<CellReport>();
        AssertIndexRange(static_cast<std::size_t>(report.number), all_indicators.size());
        all_indicators[report.number] = report.indicator;
        all_coefficients[report.number] = report.coefficient;
        for (int v = 0; v <= dim; ++v)
          for (std::size_t i = 0; (report.new_corners >> v & 1U) != 0 && i < n; ++i)
            values[whole.cells()[report.number][v] * n + i] = message.template read<double>();
      }
    remesher->adapt(all_indicators, marking, all_coefficients, values);
  });

  const CellList list = distribute(dof_handler, values);
  return interpolate(dof_handler, list, values);
}

template <int dim>
CellList SimplexAdaptation<dim>::distribute(DoFHandler<dim> &dof_handler,
                                            std::vector<double> &values)
{
  CellList list{dim, dim + 1, {}, {}, {}, {}};
  std::vector<unsigned int> owners;
  raise_on_all_ranks(comm, [&] {
    if (!remesher)
      return;
    list = remesher->cell_list();
    check_simplices(list);
    owners = remesher->partition(n_ranks(comm));
  });
  std::vector<std::pair<CellList::Face, unsigned int>> ids(list.boundary_ids.begin(),
                                                           list.boundary_ids.end());
  broadcast(list.vertices, comm);
  broadcast(list.corners, comm);
  broadcast(ids, comm);
  broadcast(owners, comm);
  broadcast(values, comm);
  list.boundary_ids.insert(ids.begin(), ids.end());

  const std::unique_ptr<FiniteElement<dim>> fe = dof_handler.get_fe().clone();
  const auto old_cells = mesh.replace(distribute_simplices<dim>(list, comm, std::move(owners)));
  dof_handler.clear();
  dof_handler.reinit(mesh.triangulation());
  dof_handler.distribute_dofs(*fe);
  return list;
}

template <int dim>
void SimplexAdaptation<dim>::load(const remeshing::StoredMesh &share, DoFHandler<dim> &dof_handler)
{
  Messages shares;
  shares[0].write_array(share.points);
  shares[0].write_array(share.simplices);
  remeshing::StoredMesh whole;
  for (auto &[rank, message] : deliver(std::move(shares), comm))
    for (std::vector<double> *numbers : {&whole.points, &whole.simplices}) {
      const auto part = message.template read_array<double>();
      numbers->insert(numbers->end(), part.begin(), part.end());
    }
  raise_on_all_ranks(comm, [&] {
    if (remesher)
      remesher->load(whole);
  });
  std::vector<double> no_values;
  distribute(dof_handler, no_values);
}

template class SimplexAdaptation<2>;
template class SimplexAdaptation<3>;
} // namespace dealdd::internal
