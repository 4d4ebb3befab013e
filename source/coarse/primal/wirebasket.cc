#include "coarse/primal/wirebasket.h"

#include "coarse/primal/wave_fluxes.h"
#include "decomposition/interface/face_complements.h"
#include "lac/dense/dense_algebra.h"
#include "lac/dense/dense_cholesky.h"

namespace dealdd::internal
{
namespace
{
double frobenius_norm(const DenseMatrix &a)
{
  return std::sqrt(dot(a.column(0), a.column(0), a.m() * a.n()));
}

DenseMatrix inverse_of(const DenseMatrix &a)
{
  return solve(a, DenseMatrix::identity(a.m()));
}

/// L with L L^T = A, for a matrix that is positive but for round-off.
DenseMatrix root_of(const DenseMatrix &a)
{
  Vector diagonal(a.m());
  for (int i = 0; i < a.m(); ++i)
    diagonal[i] = std::abs(a(i, i));
  return DenseCholesky::shifted(a, 0, diagonal.data()).factor();
}

/// Roughly the positive factor of the polar decomposition, by Newton's iteration for the other.
DenseMatrix modulus_of(const DenseMatrix &a, DenseMatrix inverse)
{
  DenseMatrix u = a;
  for (int step = 0; step < 20; ++step) {
    const double scale = std::sqrt(frobenius_norm(inverse) / frobenius_norm(u));
    DenseMatrix next(a.m(), a.n());
    next.add(scale / 2, u);
    next.add(0.5 / scale, transpose(inverse));
    u = std::move(next);
    // No singular value is below 1.
    if (frobenius_norm(u) < 1.03 * std::sqrt(a.m()))
      break;
    inverse = inverse_of(u);
  }
  DenseMatrix modulus = transposed_product(u, a);
  modulus.add(1, product_with_transpose(a, u));
  DenseMatrix mean(a.m(), a.n());
  mean.add(0.5, symmetric_part(modulus));
  return mean;
}

/// The energy of a jump across a face: H, of what averaging makes of it, and B, the least that the
/// two subdomains can have with it.
struct JumpEnergies
{
  DenseMatrix averaged;
  DenseMatrix least;
};

/// c = H v for the eigenvalues of H v = lambda B v above 1 + tolerance.
DenseMatrix definite_constraints(const JumpEnergies &energies, const double tolerance)
{
  const DenseMatrix averaged = symmetric_part(energies.averaged);
  const DenseMatrix least = symmetric_part(energies.least);
  DenseMatrix margin = least;
  margin.add(-1 / (1 + tolerance), averaged);
  if (DenseCholesky(margin).is_regular())
    return {averaged.m(), 0};
  const DenseMatrix root = root_of(averaged);
  return product(root, eigenvectors_between(solve(root, transpose(solve(root, least))), -1e100,
                                            1 / (1 + tolerance)));
}

/// Without signs to rely on, the singular vectors of B^-1 - H^-1 in the norm of |H| take the place
/// of the eigenvectors. They catch local resonances. One eigenproblem finds what spans both them
/// and the @p loads of the waves. The result is real even if the energies are complex.
DenseMatrix indefinite_constraints(const JumpEnergies &energies, const DenseMatrix &loads,
                                   const bool is_complex, const double tolerance)
{
  const auto real = [&](const DenseMatrix &a) { return is_complex ? real_part_of(a) : a; };
  const DenseMatrix inverse = inverse_of(energies.averaged);
  const DenseMatrix root = root_of(real(modulus_of(energies.averaged, inverse)));
  const DenseMatrix factor = is_complex ? real_form(root) : root;
  const DenseMatrix signs = transposed_product(factor, product(inverse, factor));
  // A kernel of a subdomain makes B singular, and its square would drown all else in round-off.
  DenseMatrix regular = energies.least;
  regular.add(1e-4, energies.averaged);
  DenseMatrix defect = transposed_product(factor, solve(std::move(regular), factor));
  defect.add(-1, signs);
  DenseMatrix demand(factor.m(), factor.m());
  demand.add(0.5 / (tolerance * tolerance),
             sum({transposed_product(defect, defect), product_with_transpose(defect, defect)}));
  if (loads.n() > 0) {
    const DenseMatrix responses = solve(root, loads);
    const DenseMatrix squares = product_with_transpose(responses, responses);
    demand.add(1, is_complex ? real_form(squares) : squares);
  }
  // Gradients and curls have opposite signs, and a constraint that mixes them can make a local
  // problem resonate. Adding the mirror image parts them, and doubles the rest.
  demand.add(1, product_with_transpose(product(signs, demand), signs));
  return product(root, eigenvectors_between(real(demand), 2, 1e200));
}

/// Sets the deluxe @p weights. Both energies are parallel sums, X (X + Y)^-1 Y.
JumpEnergies weigh_face(const std::vector<DenseMatrix> &held,
                        const std::vector<DenseMatrix> &released, std::vector<DenseMatrix> &weights)
{
  const int n = held[0].m();
  const int n_closed = released[0].m();
  // Starting from the softer side loses no digits.
  const int soft = frobenius_norm(held[0]) < frobenius_norm(held[1]) ? 0 : 1;
  weights.assign(2, DenseMatrix::identity(n));
  weights[soft] = solve(sum(held), held[soft]);
  weights[1 - soft].add(-1, weights[soft]);
  return {product(held[soft], weights[1 - soft]),
          product(released[soft].block(0, 0, n, n_closed),
                  solve(sum(released), released[1 - soft].block(0, 0, n_closed, n)))};
}
} // namespace

Wirebasket::Wirebasket(const CellSubstructures &structures, const SchurComplement &schur,
                       const double tolerance)
  : constraints(no_constraints(structures.classes)), weights(structures.classes.size())
{
  const InterfaceClasses &classes = structures.classes;
  const std::vector<DenseMatrix> loads =
      schur.matrix_form == MatrixForm::symmetric
          ? std::vector<DenseMatrix>()
          : wave_fluxes(structures, schur.matrix_form == MatrixForm::complex_symmetric);
  FaceComplements complements(structures, schur);
  const auto treat_face = [&](const int c) {
    std::vector<DenseMatrix> held = std::move(complements.held[c]);
    std::vector<DenseMatrix> released = std::move(complements.released[c]);
    if (held[0].m() != held[1].m()) {
      const int lossless = held[0].m() < held[1].m() ? 0 : 1;
      held[lossless] = real_form(held[lossless]);
      released[lossless] = real_form(released[lossless]);
    }
    const JumpEnergies energies = weigh_face(held, released, weights[c]);
    if (schur.matrix_form == MatrixForm::symmetric)
      return definite_constraints(energies, tolerance);
    if (schur.matrix_form != MatrixForm::complex_symmetric)
      return indefinite_constraints(energies, loads[c], false, tolerance);
    return real_form(indefinite_constraints(energies, loads[c],
                                            held[0].m() == classes.dofs[c].size(), tolerance));
  };
  raise_on_all_ranks(structures.comm(), [&] {
    for (int c = 0; c < classes.size(); ++c)
      if (classes.leads(c) && is_face(classes, c))
        in_subdomain(classes.sharers[c][0].label, [&] { constraints[c] = treat_face(c); });
  });
  classes.broadcast(constraints);
}
} // namespace dealdd::internal
