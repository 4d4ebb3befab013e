#pragma once

#include <dealdd/equations/elliptic.h>

namespace dealdd::internal
{
/**
 * Without a Dirichlet or Robin condition or a reaction, there is a solution only if source and
 * boundary flux sum to zero. Quadrature spoils that, the more so for rough data. Restores the
 * balance in @p data, if a finer rule shows that quadrature can be to blame. Collective.
 */
template <int dim>
void balance_load(typename EllipticAssembler<dim>::AdditionalData &data,
                  const dealii::Mapping<dim, dim> &mapping,
                  const dealii::DoFHandler<dim, dim> &dof_handler);
} // namespace dealdd::internal
