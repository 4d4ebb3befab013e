#include "discretization.h"
#include "coefficients.h"
#include "field_problems.h"
#include "meshes.h"
#include "mixed_problems.h"
#include "numbering.h"
#include "workloads.h"

#include "base/cell_store.h"
#include "equations/scalar/flux_jumps.h"
#include "grid/forest/adapt.h"

#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/dofs/describe_dofs.h>
#include <dealdd/dofs/precondition.h>
#include <dealdd/dofs/subassembled_matrix.h>
#include <dealdd/equations/convection_diffusion.h>
#include <dealdd/equations/helmholtz.h>
#include <dealdd/equations/lagrange_element.h>

#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_system.h>

#include <cmath>

namespace benchmark
{
template <int dim>
Discretization<dim>::Discretization(const Workload &workload)
  : System(workload), triangulation(make_mesh<dim>(workload)), dof_handler(*triangulation)
{
  std::unique_ptr<dealii::FiniteElement<dim>> fe = dealdd::make_lagrange_element<dim>(
      workload.has_simplices() ? dealii::ReferenceCells::get_simplex<dim>()
                               : dealii::ReferenceCells::get_hypercube<dim>(),
      workload.degree);
  if (workload.equation == Workload::interior_penalty)
    fe = std::make_unique<dealii::FE_DGQ<dim>>(workload.degree);
  if (workload.n_components() > 1)
    fe = std::make_unique<dealii::FESystem<dim>>(*fe, workload.n_components());
  if (workload.is_mixed())
    fe = make_mixed_element<dim>(workload);
  dof_handler.distribute_dofs(*fe);
  if (workload.equation == Workload::waves)
    dealdd::interleave_complex_dofs(dof_handler);

  if (workload.blocks_per_side > 0)
    equation.diffusion = std::make_shared<RandomBlocks<dim>>(workload);
  equation.diffusion_at_cell_centers = true;
  equation.source = 1.0;
  equation.dirichlet[0] = 0.0;
  for (int cycle = 0; cycle < 3 && workload.mesh == Workload::adaptive; ++cycle)
    adapt();

  renumber(dof_handler, workload.numbering);
  dealdd::ProblemData dofs = dealdd::describe_dofs(dof_handler);
  row_coordinates = std::move(dofs.coordinates);
  row_components = std::move(dofs.components);

  if (workload.is_field_problem)
    assemble_field_problem(*this);
  else
    keep_cell_matrices();
  make_right_hand_sides();
}

template <int dim>
void Discretization<dim>::for_each_cell_entry(const EntryVisitor &visit) const
{
  const unsigned int n = dof_handler.get_fe().n_dofs_per_cell();
  std::vector<dealii::types::global_dof_index> indices(n);
  struct Term
  {
    unsigned int dof;
    long long row;
    double weight;
  };
  std::vector<Term> terms;
  const double *values = cell_matrices.data();
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    cell->get_dof_indices(indices);
    terms.clear();
    for (unsigned int i = 0; i < n; ++i)
      if (const auto *masters = constraints.get_constraint_entries(indices[i]))
        for (const auto &[master, weight] : *masters)
          terms.push_back({i, static_cast<long long>(master), weight});
      else
        terms.push_back({i, static_cast<long long>(indices[i]), 1});
    for (const Term &a : terms)
      for (const Term &b : terms)
        visit(a.row, b.row, a.weight * b.weight * values[a.dof * n + b.dof]);
    values += n * n;
  }

  for (const auto index : dof_handler.locally_owned_dofs())
    if (constraints.is_constrained(index))
      visit(index, index, system_matrix.diag_element(index));
}

template <int dim>
void Discretization<dim>::adapt()
{
  using namespace dealdd;
  SubassembledMatrix<dim> local(dof_handler, constraints);
  EllipticAssembler<dim>(equation).assemble(dof_handler, constraints, system_matrix, system_rhs,
                                            &local);
  Precondition preconditioner;
  preconditioner.initialize(system_matrix, local, {Options().set("Tolerance", 1e-6), {}});
  dealii::TrilinosWrappers::MPI::Vector solution;
  solution.reinit(system_rhs);
  if (const SolverReport report = preconditioner.solve(solution, system_rhs); !report.converged)
    throw Error(report.failure);
  constraints.distribute(solution);

  const auto ghosted = internal::with_ghosts(dof_handler, solution);
  const auto kind = dof_handler.get_fe().reference_cell();
  const auto &mapping = dealdd::internal::linear_mapping<dim>(kind);
  internal::adapt(*triangulation, dof_handler,
                  internal::flux_jump_indicators<dim>(equation, mapping, dof_handler, ghosted),
                  {0.25, 0}, ghosted);
}

template <int dim>
void Discretization<dim>::assemble(dealdd::SubassembledMatrix<dim> &local)
{
  using namespace dealdd;
  const auto kind = dof_handler.get_fe().reference_cell();
  const auto &mapping = dealdd::internal::linear_mapping<dim>(kind);
  if (workload.equation == Workload::elliptic)
    EllipticAssembler<dim>(equation).assemble(dof_handler, constraints, system_matrix, system_rhs,
                                              &local);
  else if (workload.equation == Workload::recirculation) {
    typename ConvectionDiffusionAssembler<dim>::AdditionalData flow;
    flow.diffusion = 1e-4;
    flow.velocity = "2 * (2 * y - 1) * (1 - (2 * x - 1)^2); -2 * (2 * x - 1) * (1 - (2 * y - 1)^2)";
    flow.dirichlet[0] = "x > 1 - 1e-9";
    ConvectionDiffusionAssembler<dim>(flow).assemble(mapping, dof_handler, constraints,
                                                     system_matrix, system_rhs, &local);
  } else {
    typename HelmholtzAssembler<dim>::AdditionalData medium;
    medium.wave_number =
        dim == 2 ? "y > 0.7 - 0.15 * x ? 1 : (y > 0.25 + 0.2 * x ? 2 / 3 : 1 / 2)" : "1";
    medium.frequency_factor = 2 * M_PI * workload.n_wavelengths;
    medium.impedance[0] = 1.0;
    if (workload.has_rough_medium()) {
      medium.wave_number = std::make_shared<RoughLayers<dim>>(workload.blocks_per_side);
      medium.dirichlet[1] = 0.0;
    }
    const HelmholtzAssembler<dim> assembler(medium);
    assembler.assemble(mapping, dof_handler, constraints, system_matrix, system_rhs, &local);
    dealii::Point<dim> source;
    for (int d = 0; d < dim; ++d)
      source[d] = d != 1 ? 0.43 : workload.has_rough_medium() ? 0.99 : 0.9;
    assembler.add_point_source(mapping, dof_handler, constraints, source, 1., system_rhs);
  }
}

/// Also assembles the system. Without constraints, a SubassembledMatrix stores what it is given.
template <int dim>
void Discretization<dim>::keep_cell_matrices()
{
  const dealii::AffineConstraints<double> none;
  dealdd::SubassembledMatrix<dim> local(dof_handler, none);
  assemble(local);
  const dealdd::ProblemData data = local.complete({}, dealdd::Options());
  if (!data.cells)
    return;
  const auto &store = data.cells->store();
  const std::size_t n = dof_handler.get_fe().n_dofs_per_cell();
  cell_matrices.reserve(store.rows.size() * n * n);
  for (int cell = 0; cell < store.rows.size(); ++cell) {
    const double *first = store.values.matrix(cell);
    cell_matrices.insert(cell_matrices.end(), first, first + n * n);
  }
}

/// The sources cos(j pi x) cos(k pi y), taken at the nodes, in the order of j + 5 k.
template <int dim>
void Discretization<dim>::make_right_hand_sides()
{
  columns = std::make_unique<Epetra_MultiVector>(matrix().RowMap(), workload.n_right_hand_sides);
  const std::vector<double> &points = coordinates();
  for (int column = 0; column < columns->NumVectors(); ++column) {
    const int j = column % 5, k = column / 5;
    for (std::size_t i = 0; i < points.size() / dim; ++i)
      (*columns)[column][i] = system_rhs.begin()[i] * std::cos(j * M_PI * points[dim * i]) *
                              std::cos(k * M_PI * points[dim * i + 1]);
  }
}

std::unique_ptr<System> assemble(const Workload &workload)
{
  if (workload.dimension == 2)
    return std::make_unique<Discretization<2>>(workload);
  return std::make_unique<Discretization<3>>(workload);
}
} // namespace benchmark
