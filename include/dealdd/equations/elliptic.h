#pragma once

#include <dealdd/base/error.h>
#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/equations/field.h>

#include <deal.II/base/types.h>

#include <functional>
#include <map>

namespace dealii
{
template <typename Number>
class AffineConstraints;
}

namespace dealdd
{
template <int dim>
class SubassembledMatrix;
struct TpetraSystem;

/**
 * Assembles @f$ -\nabla\cdot(a\nabla u) + c\,u = f @f$ with @f$ u = u_D @f$ on the Dirichlet
 * boundary and @f$ n\cdot a\nabla u + \alpha\,u = g @f$ on the rest, for a scalar Lagrange element
 * on hypercubes or simplices.
 *
 * @code
 * dealdd::EllipticAssembler<dim>::AdditionalData data;
 * data.diffusion = "1 + x^2";
 * data.source = 1.0;
 * data.dirichlet[0] = 0.0;
 * dealdd::EllipticAssembler<dim>(data).assemble(dof_handler, constraints, matrix, rhs);
 * // solve, then constraints.distribute(solution)
 * @endcode
 */
template <int dim>
class EllipticAssembler
{
public:
  using BoundaryData = std::map<dealii::types::boundary_id, Field<dim>>;

  struct AdditionalData
  {
    /// a: a positive scalar, or a symmetric positive definite tensor, given by its diagonal (`dim`
    /// components) or row by row (`dim * dim`).
    Field<dim> diffusion = 1.0;

    /// Takes a once a cell, which keeps jumps on the faces of the mesh.
    bool diffusion_at_cell_centers = false;

    Field<dim> reaction; ///< c
    Field<dim> source;   ///< f

    BoundaryData dirichlet; ///< u_D. Where two parts meet, the lower id holds.
    BoundaryData neumann;   ///< g, zero where it is not given
    BoundaryData robin;     ///< alpha, zero where it is not given

    /// Is told, on all ranks, if assemble() changes the load by more than a share of 1e-4.
    std::function<void(const std::string &)> on_warning = {};
  };

  explicit EllipticAssembler(AdditionalData data);

  /**
   * Sizes and fills constraints, matrix and right-hand side, and @p local if it is given, which has
   * to refer to the same constraints. Hanging and Dirichlet nodes are eliminated: their
   * rows hold a diagonal entry alone and a zero right-hand side.
   *
   * A pure Neumann problem has a solution only if source and flux balance. Where the error of the
   * quadrature spoils that, they are rescaled to balance, by at most a tenth.
   *
   * Collective. Throws an InputError on all ranks for a diffusion that is not positive, a value
   * that is not finite, or a boundary id that the mesh lacks.
   */
  void assemble(const dealii::DoFHandler<dim, dim> &dof_handler,
                dealii::AffineConstraints<double> &constraints,
                dealii::TrilinosWrappers::SparseMatrix &matrix,
                dealii::TrilinosWrappers::MPI::Vector &rhs,
                SubassembledMatrix<dim> *local = nullptr) const;

  /// The same on curved cells.
  void assemble(const dealii::Mapping<dim, dim> &mapping,
                const dealii::DoFHandler<dim, dim> &dof_handler,
                dealii::AffineConstraints<double> &constraints,
                dealii::TrilinosWrappers::SparseMatrix &matrix,
                dealii::TrilinosWrappers::MPI::Vector &rhs,
                SubassembledMatrix<dim> *local = nullptr) const;

  /// The same for Tpetra. It gives @p system a new matrix and new vectors.
  void assemble(const dealii::Mapping<dim, dim> &mapping,
                const dealii::DoFHandler<dim, dim> &dof_handler,
                dealii::AffineConstraints<double> &constraints, TpetraSystem &system,
                SubassembledMatrix<dim> *local = nullptr) const;

private:
  AdditionalData data;
};
} // namespace dealdd
