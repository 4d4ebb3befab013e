#include <dealdd/equations/elliptic.h>

#include "equations/scalar/balanced_load.h"
#include "equations/scalar/elliptic_integrator.h"
#include "equations/scalar/linear_system.h"

#include <dealdd/dofs/deal_ii_versions.h>

namespace dealdd
{
using namespace dealii;
using namespace dealdd::internal;

namespace
{
template <int dim>
void assemble_elliptic(const typename EllipticAssembler<dim>::AdditionalData &data,
                       const Mapping<dim> &mapping, const DoFHandler<dim> &dof_handler,
                       AffineConstraints<double> &constraints, GlobalSystem &system,
                       SubassembledMatrix<dim> *local)
{
  check_discretization<dim>("EllipticAssembler", dof_handler, 1,
                            {&data.dirichlet, &data.neumann, &data.robin});
  make_constraints(mapping, dof_handler, data.dirichlet, constraints);
  allocate_system(dof_handler, constraints, system);

  auto balanced = data;
  balance_load(balanced, mapping, dof_handler);
  EllipticIntegrator<dim> integrator(mapping, dof_handler.get_fe(), balanced);
  assemble_cells(integrator, dof_handler, constraints, system, local);
}
} // namespace

template <int dim>
EllipticAssembler<dim>::EllipticAssembler(AdditionalData additional_data)
  : data(std::move(additional_data))
{
  require_diffusion(data.diffusion);
  require_scalar(data.reaction, "reaction");
  require_scalar(data.source, "source");
  check_conditions(data.dirichlet, {&data.neumann, &data.robin}, require_scalar<dim>);
}

template <int dim>
void EllipticAssembler<dim>::assemble(const DoFHandler<dim> &dof_handler,
                                      AffineConstraints<double> &constraints,
                                      TrilinosWrappers::SparseMatrix &matrix,
                                      TrilinosWrappers::MPI::Vector &rhs,
                                      SubassembledMatrix<dim> *local) const
{
  assemble(linear_mapping<dim>(dof_handler.get_fe().reference_cell()), dof_handler, constraints,
           matrix, rhs, local);
}

template <int dim>
void EllipticAssembler<dim>::assemble(const Mapping<dim> &mapping,
                                      const DoFHandler<dim> &dof_handler,
                                      AffineConstraints<double> &constraints,
                                      TrilinosWrappers::SparseMatrix &matrix,
                                      TrilinosWrappers::MPI::Vector &rhs,
                                      SubassembledMatrix<dim> *local) const
{
  assemble_elliptic(data, mapping, dof_handler, constraints, *global_system(matrix, rhs), local);
}

template <int dim>
void EllipticAssembler<dim>::assemble(const Mapping<dim> &mapping,
                                      const DoFHandler<dim> &dof_handler,
                                      AffineConstraints<double> &constraints, TpetraSystem &system,
                                      SubassembledMatrix<dim> *local) const
{
  assemble_elliptic(data, mapping, dof_handler, constraints, *global_system(system), local);
}

template class EllipticAssembler<2>;
template class EllipticAssembler<3>;
} // namespace dealdd
