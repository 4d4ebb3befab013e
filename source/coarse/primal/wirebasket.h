#pragma once

#include "coarse/primal/primal_constraints.h"

namespace dealdd::internal
{
/**
 * The primal space for edge and face elements. A gradient has almost no energy, so averaging must
 * not turn it into a field with a curl, as it would where it treats a face and its rim apart. So
 * every unknown with more than two sharers is primal: the wire basket. Each face has deluxe
 * weights, and the constraints that an eigenproblem for its two subdomains, joined along the rim,
 * asks for.
 */
struct Wirebasket
{
  /// The local eigenvalues that remain differ from 1 by at most @p tolerance. Collective.
  Wirebasket(const CellSubstructures &structures, const SchurComplement &schur, double tolerance);

  Constraints constraints;

  /// On the leaders, by face and sharer, as Scaling::set_deluxe() takes them.
  std::vector<std::vector<DenseMatrix>> weights;
};
} // namespace dealdd::internal
