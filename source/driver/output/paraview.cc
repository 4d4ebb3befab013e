#include "driver/output/paraview.h"

#include "base/collective.h"
#include "grid/forest/adapt.h"

#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/dofs/owned_entries.h>

#include <deal.II/numerics/data_out.h>

namespace dealdd::internal
{
using namespace dealii;

namespace
{
std::string stem(const PictureSeries &series, const std::size_t index)
{
  std::string digits = std::to_string(series.first_number + index);
  digits.insert(0, 4 - std::min<std::size_t>(4, digits.size()), '0');
  return series.stem + "-" + digits;
}

std::string piece_name(const PictureSeries &series, const int rank)
{
  return stem(series, series.positions.size() - 1) + "." + std::to_string(rank) + ".vtu";
}
} // namespace

template <int dim>
Vector<float> subdomain_of_cells(const DoFHandler<dim> &dof_handler,
                                 const std::vector<int> &subdomain_of_rows)
{
  AssertDimension(subdomain_of_rows.size(), dof_handler.n_locally_owned_dofs());
  DistributedVector owned(dof_handler.locally_owned_dofs(), communicator_of(dof_handler));
  std::copy(subdomain_of_rows.begin(), subdomain_of_rows.end(), owned_entries(owned).data);
  const DistributedVector ghosted = with_ghosts(dof_handler, owned);

  Vector<float> subdomains(dof_handler.get_triangulation().n_active_cells());
  Vector<double> votes(dof_handler.get_fe().n_dofs_per_cell());
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    cell->get_dof_values(ghosted, votes);
    double winner = -1;
    std::ptrdiff_t most = 0;
    for (const double vote : votes)
      if (vote >= 0 && vote != winner)
        if (const auto count = std::count(votes.begin(), votes.end(), vote); count > most) {
          winner = vote;
          most = count;
        }
    subdomains[cell->active_cell_index()] = static_cast<float>(winner);
  }
  return subdomains;
}

template <int dim>
void write_paraview(const OutputDirectory &directory, const PictureSeries &series,
                    const AdaptiveMesh<dim> &mesh, const DoFHandler<dim> &dof_handler,
                    const DistributedVector &ghosted_solution, const Equation<dim> &equation,
                    const CellFields &cell_fields)
{
  Assert(!series.positions.empty(), ExcMessage("Add the picture to its series first."));
  DataOut<dim> data_out;
  DataOutBase::VtkFlags flags;
  flags.compression_level = decltype(flags.compression_level)::best_speed;
  data_out.set_flags(flags);
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(ghosted_solution, equation.component_names(),
                           DataOut<dim>::type_dof_data);
  if (const DataPostprocessor<dim> *postprocessor = equation.postprocessor())
    data_out.add_data_vector(ghosted_solution, *postprocessor);
  for (const auto &[name, values] : cell_fields)
    data_out.add_data_vector(values, name, DataOut<dim>::type_cell_data);

  // deal.II writes simplices up to second order.
  const unsigned int degree = dof_handler.get_fe().degree;
  data_out.build_patches(mesh.mapping(),
                         mesh.reference_cell().is_simplex() ? std::min(degree, 2U) : degree,
                         DataOut<dim>::curved_inner_cells);

  // A rank without cells has no piece.
  MPI_Comm comm = communicator_of(dof_handler);
  const int has_cells = mesh.triangulation().n_locally_owned_active_cells() > 0 ? 1 : 0;
  std::vector<int> has_piece(n_ranks(comm));
  MPI_Allgather(&has_cells, 1, MPI_INT, has_piece.data(), 1, MPI_INT, comm);
  std::vector<std::string> pieces;
  for (int rank = 0; rank < n_ranks(comm); ++rank)
    if (has_piece[rank] == 1)
      pieces.push_back(piece_name(series, rank));

  raise_on_all_ranks(comm, [&] {
    const std::string piece = piece_name(series, this_rank(comm));
    if (has_cells == 1)
      directory.write(piece, [&](std::ostream &file) { data_out.write_vtu(file); });
    if (piece != pieces.front())
      return;
    directory.write(stem(series, series.positions.size() - 1) + ".pvtu",
                    [&](std::ostream &file) { data_out.write_pvtu_record(file, pieces); });
    std::vector<std::pair<double, std::string>> files;
    files.reserve(series.positions.size());
    for (const double position : series.positions)
      files.emplace_back(position, stem(series, files.size()) + ".pvtu");
    directory.write(series.stem + ".pvd",
                    [&](std::ostream &file) { DataOutBase::write_pvd_record(file, files); });
  });
}

template Vector<float> subdomain_of_cells(const DoFHandler<2> &, const std::vector<int> &);
template Vector<float> subdomain_of_cells(const DoFHandler<3> &, const std::vector<int> &);
template void write_paraview(const OutputDirectory &, const PictureSeries &,
                             const AdaptiveMesh<2> &, const DoFHandler<2> &,
                             const DistributedVector &, const Equation<2> &, const CellFields &);
template void write_paraview(const OutputDirectory &, const PictureSeries &,
                             const AdaptiveMesh<3> &, const DoFHandler<3> &,
                             const DistributedVector &, const Equation<3> &, const CellFields &);
} // namespace dealdd::internal
