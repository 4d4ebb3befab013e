#pragma once

#include "decomposition/interface/scaling.h"
#include "decomposition/transmission/interface_faces.h"

/// The primal constraints of BDDC and FETI-DP: by class, columns c for which c^T u is the same in
/// all sharers. All of this is collective, and gives all ranks that know a class the same result.
namespace dealdd::internal
{
using Constraints = std::vector<DenseMatrix>;

Constraints no_constraints(const InterfaceClasses &classes);

/// Every row of every vertex.
Constraints corner_constraints(const InterfaceClasses &classes);

/// Adds the near-null vectors on each edge and face that is not marked, weighted by the diagonal of
/// the matrix.
void add_averages(Constraints &constraints, const CellSubstructures &structures,
                  const SchurComplement &schur, const std::vector<char> &is_marked);

/**
 * Adds, on each marked edge and face E, the constraints that bound the energy of the jump there by
 * @p threshold times the energy in its sharers. They are c = H v for H v = lambda G^-1 v with
 * lambda above the threshold, where
 *   H = sum_l D_l^T (sum_(m != l) S_m,EE) D_l  and  G = sum_l (S_l^-1)_EE
 * (Pechstein and Dohrmann, "A unified framework for adaptive BDDC").
 */
void add_adaptive_constraints(Constraints &constraints, const CellSubstructures &structures,
                              const SchurComplement &schur, const Scaling &scaling,
                              const std::vector<std::vector<DenseMatrix>> &schur_blocks,
                              const std::vector<char> &is_marked, double threshold);

/// Adds, on each marked edge and face of a solid or a flow, what it contributes to the net flux out
/// of each sharer. Averaging then keeps the volume of every subdomain.
void add_fluxes(Constraints &constraints, const CellSubstructures &structures,
                const std::vector<char> &is_marked);

/// Adds the plane waves that each edge and face can tell apart (Farhat, Avery, Tezaur and Li's
/// FETI-DPH), or their fluxes.
void add_plane_waves(Constraints &constraints, const AlgebraicProblem &problem,
                     const CellSubstructures &structures, bool as_fluxes);

/// Adds the patterns on each edge and face that a flow carries on with little loss. Local problems
/// would pass them on by one subdomain an iteration, and for ever along a closed streamline.
void add_convected_modes(Constraints &constraints, const CellSubstructures &structures,
                         const InterfaceFaces &faces);

/// Adds corners until no motion in a kernel is left free: against any neighbour across a face, so
/// that the coarse problem is regular, and against all together, so that the local one is.
void add_corners_for_regularity(Constraints &constraints, const CellSubstructures &structures,
                                const std::vector<DenseMatrix> &kernels);
} // namespace dealdd::internal
