#pragma once

#include <dealdd/base/error.h>
#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/equations/field.h>
#include <dealdd/equations/pseudo_time.h>

#include <memory>

namespace dealdd
{
namespace internal
{
template <int dim>
struct DiscreteFlow;
}

/**
 * Steady equations R(u) = 0, discretized by residual distribution on one mesh: what ScalarFlow and
 * EulerFlow share. doc/flows.md introduces them.
 *
 * The element has degree 1, and its unknowns are numbered as `distribute_dofs` leaves them.
 * Quadrilaterals and hexahedra are cut into simplices, whose corners include the hanging vertices,
 * so there are no constraints. A flow keeps a copy of the mesh: make a new one when that changes.
 *
 * All functions but order() are collective, and throw an InputError on all ranks that names the
 * argument or member at fault. A vector that is only read may have ghost entries.
 */
template <int dim>
class SteadyFlow
{
public:
  using VectorType = dealii::TrilinosWrappers::MPI::Vector;

  SteadyFlow(const SteadyFlow &) = delete;
  SteadyFlow &operator=(const SteadyFlow &) = delete;
  virtual ~SteadyFlow();

  /// Of the scheme: 1 for the N scheme, else 2.
  int order() const;

  /// Sizes @p solution, and sets it to the free stream, or to u = 0.
  void initialize(VectorType &solution) const;

  /// The same with the values of @p state at the vertices.
  void initialize(VectorType &solution, const Field<dim> &state) const;

  /// Sizes @p residual, and sets it to R(solution).
  void assemble_residual(const VectorType &solution, VectorType &residual) const;

  /**
   * Sets @p jacobian to the exact derivative of that residual by the entries of @p solution. The
   * matrix is sized anew unless it has the right pattern, so a preconditioner that was made for it
   * can go on with `reinit()`. tpetra_flow.h has the same for Tpetra.
   */
  void assemble_jacobian(const VectorType &solution,
                         dealii::TrilinosWrappers::SparseMatrix &jacobian) const;

  /**
   * Iterates from the guess in @p solution to the steady state. A solve that fails does not throw:
   * its report says why, and @p solution is the last state that was accepted.
   *
   * @p solution is up to date when @p monitor is called, which may call collective functions.
   */
  PseudoTimeReport solve(VectorType &solution, const PseudoTimeSettings &settings = {},
                         const PseudoTimeMonitor &monitor = {},
                         const PseudoTimePosition &start = {}) const;

  /// The L1 distance between the first components of @p solution, which is linear on each simplex,
  /// and of @p exact. Unlike the L2 error, it falls like the width of a shock.
  double l1_error(const VectorType &solution, const Field<dim> &exact) const;

protected:
  SteadyFlow(const dealii::DoFHandler<dim, dim> &dof_handler, unsigned int n_components);

private:
  friend struct internal::DiscreteFlow<dim>;
  std::unique_ptr<internal::DiscreteFlow<dim>> discrete;
};
} // namespace dealdd
