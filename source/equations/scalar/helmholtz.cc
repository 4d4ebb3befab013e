#include <dealdd/equations/helmholtz.h>

#include "equations/locate.h"
#include "equations/scalar/helmholtz_integrator.h"
#include "equations/scalar/linear_system.h"

#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/dofs/dof_accessor.h>

namespace dealdd
{
using namespace dealii;
using namespace dealdd::internal;

namespace
{
template <int dim>
void assemble_helmholtz(const typename HelmholtzAssembler<dim>::AdditionalData &data,
                        const Mapping<dim> &mapping, const DoFHandler<dim> &dof_handler,
                        AffineConstraints<double> &constraints, GlobalSystem &system,
                        SubassembledMatrix<dim> *local)
{
  check_discretization<dim>("HelmholtzAssembler", dof_handler, 2,
                            {&data.dirichlet, &data.neumann, &data.impedance});
  make_constraints(mapping, dof_handler, data.dirichlet, constraints);
  allocate_system(dof_handler, constraints, system);
  HelmholtzIntegrator<dim> integrator(mapping, dof_handler, data);
  assemble_cells(integrator, dof_handler, constraints, system, local);
}

template <int dim>
void refill(const typename HelmholtzAssembler<dim>::AdditionalData &data,
            const Mapping<dim> &mapping, const DoFHandler<dim> &dof_handler,
            const AffineConstraints<double> &constraints, GlobalSystem &system,
            SubassembledMatrix<dim> *local)
{
  system.set_zero(dof_handler.locally_owned_dofs(), communicator_of(dof_handler));
  HelmholtzIntegrator<dim> integrator(mapping, dof_handler, data);
  assemble_cells(integrator, dof_handler, constraints, system, local);
}

template <int dim>
void add_delta(const Mapping<dim> &mapping, const DoFHandler<dim> &dof_handler,
               const AffineConstraints<double> &constraints, const Point<dim> &point,
               const std::complex<double> amplitude, GlobalVector &rhs)
{
  const FiniteElement<dim> &fe = dof_handler.get_fe();
  AssertDimension(fe.n_components(), 2);
  Vector<double> load(fe.n_dofs_per_cell());
  std::vector<types::global_dof_index> indices;
  for (const auto &cell : dof_handler.active_cell_iterators())
    if (const auto unit =
            cell->is_locally_owned() ? reference_point<dim>(mapping, cell, point) : std::nullopt) {
      FEValues<dim> values(mapping, fe, Quadrature<dim>(*unit), update_values);
      values.reinit(cell);
      for (const unsigned int i : values.dof_indices())
        load[i] =
            values.shape_value(i, 0) *
            (fe.system_to_component_index(i).first == 0 ? amplitude.real() : amplitude.imag());
      indices.resize(load.size());
      cell->get_dof_indices(indices);
      break;
    }

  MPI_Comm comm = communicator_of(dof_handler);
  const int finder = global_max(indices.empty() ? -1 : this_rank(comm), comm);
  if (finder < 0)
    throw InputError("The point source at " + point_text(point) + " is outside the mesh.");
  if (finder == this_rank(comm))
    rhs.add(constraints, load, indices);
  rhs.compress();
}
} // namespace

template <int dim>
void interleave_complex_dofs(DoFHandler<dim> &dof_handler)
{
  check_discretization<dim>("interleave_complex_dofs()", dof_handler, 2, {});
  const FiniteElement<dim> &fe = dof_handler.get_fe();
  const IndexSet owned = dof_handler.locally_owned_dofs();
  std::vector<types::global_dof_index> renumbered(owned.n_elements(), numbers::invalid_dof_index);
  std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());
  types::global_dof_index n_numbered = 0;
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    cell->get_dof_indices(indices);
    for (unsigned int i = 0; i < indices.size(); ++i) {
      const types::global_dof_index index = indices[fe.component_to_system_index(i % 2, i / 2)];
      if (owned.is_element(index) &&
          renumbered[owned.index_within_set(index)] == numbers::invalid_dof_index)
        renumbered[owned.index_within_set(index)] = owned.nth_index_in_set(n_numbered++);
    }
  }
  AssertDimension(n_numbered, owned.n_elements());
  dof_handler.renumber_dofs(renumbered);
}

template <int dim>
HelmholtzAssembler<dim>::HelmholtzAssembler(AdditionalData additional_data)
  : data(std::move(additional_data))
{
  require_diffusion(data.diffusion);
  require_complex(data.wave_number, "wave number");
  require_complex(data.source, "source");
  check_conditions(data.dirichlet, {&data.neumann, &data.impedance}, require_complex<dim>);
  for (auto &entry : data.dirichlet)
    entry.second = with_both_parts(entry.second);

  const auto [thinnest, thickest] =
      std::minmax_element(data.layer_thickness.begin(), data.layer_thickness.end());
  if (!(*thinnest >= 0 && data.layer_reflection > 0 && data.layer_reflection < 1))
    throw InputError("A perfectly matched layer needs a thickness that is not negative, and a "
                     "reflection between 0 and 1.");
  if (!data.incident_wave)
    return;
  if (data.incident_wave->direction.norm() == 0)
    throw InputError("The incident wave has no direction.");
  if (data.impedance.empty() && *thickest == 0)
    throw InputError("An incident wave comes in through an absorbing boundary or a perfectly "
                     "matched layer, and there is neither.");
  data.incident_wave->direction /= data.incident_wave->direction.norm();
}

template <int dim>
void HelmholtzAssembler<dim>::assemble(const Mapping<dim> &mapping,
                                       const DoFHandler<dim> &dof_handler,
                                       AffineConstraints<double> &constraints,
                                       TrilinosWrappers::SparseMatrix &matrix,
                                       TrilinosWrappers::MPI::Vector &rhs,
                                       SubassembledMatrix<dim> *local) const
{
  assemble_helmholtz(data, mapping, dof_handler, constraints, *global_system(matrix, rhs), local);
}

template <int dim>
void HelmholtzAssembler<dim>::assemble(const Mapping<dim> &mapping,
                                       const DoFHandler<dim> &dof_handler,
                                       AffineConstraints<double> &constraints, TpetraSystem &system,
                                       SubassembledMatrix<dim> *local) const
{
  assemble_helmholtz(data, mapping, dof_handler, constraints, *global_system(system), local);
}

template <int dim>
void HelmholtzAssembler<dim>::reassemble(const Mapping<dim> &mapping,
                                         const DoFHandler<dim> &dof_handler,
                                         const AffineConstraints<double> &constraints,
                                         TrilinosWrappers::SparseMatrix &matrix,
                                         TrilinosWrappers::MPI::Vector &rhs,
                                         SubassembledMatrix<dim> *local) const
{
  refill(data, mapping, dof_handler, constraints, *global_system(matrix, rhs), local);
}

template <int dim>
void HelmholtzAssembler<dim>::reassemble(const Mapping<dim> &mapping,
                                         const DoFHandler<dim> &dof_handler,
                                         const AffineConstraints<double> &constraints,
                                         TpetraSystem &system, SubassembledMatrix<dim> *local) const
{
  refill(data, mapping, dof_handler, constraints, *global_system(system), local);
}

template <int dim>
void HelmholtzAssembler<dim>::add_point_source(const Mapping<dim> &mapping,
                                               const DoFHandler<dim> &dof_handler,
                                               const AffineConstraints<double> &constraints,
                                               const Point<dim> &point,
                                               const std::complex<double> amplitude,
                                               TrilinosWrappers::MPI::Vector &rhs)
{
  add_delta(mapping, dof_handler, constraints, point, amplitude, *global_rhs(rhs));
}

template <int dim>
void HelmholtzAssembler<dim>::add_point_source(const Mapping<dim> &mapping,
                                               const DoFHandler<dim> &dof_handler,
                                               const AffineConstraints<double> &constraints,
                                               const Point<dim> &point,
                                               const std::complex<double> amplitude,
                                               TpetraSystem &system)
{
  add_delta(mapping, dof_handler, constraints, point, amplitude, *global_rhs(system));
}

template <int dim>
double HelmholtzAssembler<dim>::points_per_wavelength(const DoFHandler<dim> &dof_handler) const
{
  double greatest_phase = 0;
  raise_on_all_ranks(communicator_of(dof_handler), [&] {
    for (const auto &cell : dof_handler.get_triangulation().active_cell_iterators()) {
      if (!cell->is_locally_owned())
        continue;
      const double w = data.frequency_factor *
                       complex_value(data.wave_number, "wave number", cell->center()).real();
      const Tensor<2, dim> slowness = invert(diffusion_tensor(data.diffusion, cell->center()));
      for (const unsigned int l : cell->line_indices()) {
        const Tensor<1, dim> edge = cell->line(l)->vertex(1) - cell->line(l)->vertex(0);
        greatest_phase = std::max(greatest_phase, std::abs(w) * std::sqrt(edge * slowness * edge));
      }
    }
  });
  return 2 * numbers::PI * dof_handler.get_fe().degree /
         global_max(greatest_phase, communicator_of(dof_handler));
}

template void interleave_complex_dofs(DoFHandler<2> &);
template void interleave_complex_dofs(DoFHandler<3> &);
template class HelmholtzAssembler<2>;
template class HelmholtzAssembler<3>;
} // namespace dealdd
