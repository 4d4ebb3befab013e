#pragma once

#include <dealdd/base/cell_matrices.h>
#include <dealdd/base/options.h>
#include <dealdd/base/problem_data.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/component_mask.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/full_matrix.h>

#include <complex>
#include <functional>

namespace dealdd
{
namespace internal
{
template <int dim>
class MeshFaces;
template <int dim>
class CellResolver;
} // namespace internal

class Precondition;

/**
 * The cell matrices of a weak form, from which substructuring methods assemble the matrix of each
 * subdomain, with natural conditions on its interface.
 *
 * @code
 * dealdd::SubassembledMatrix<dim> local(dof_handler, constraints);
 * local.add(cell, cell_matrix); // beside constraints.distribute_local_to_global()
 * preconditioner.initialize(system_matrix, local);
 * @endcode
 *
 * Constraints are resolved cell by cell: a cell's matrix moves from its hanging and periodic nodes
 * to their masters. Inhomogeneities change the right-hand side alone, and need no care.
 *
 * Robin-Robin and optimized Schwarz integrate over the faces between subdomains, and read velocity
 * and coefficients off the cell matrices. For that, this object has to live during their set-up.
 */
template <int dim>
class SubassembledMatrix
{
public:
  using CellIterator = typename dealii::DoFHandler<dim>::active_cell_iterator;

  /// Both have to outlive this object. The constraints are closed before the first add().
  SubassembledMatrix(const dealii::DoFHandler<dim> &dof_handler,
                     const dealii::AffineConstraints<double> &constraints);

  /// For a complex matrix. The weights of the constraints have to be real.
  SubassembledMatrix(const dealii::DoFHandler<dim> &dof_handler,
                     const dealii::AffineConstraints<std::complex<double>> &constraints);

  /**
   * Once for each locally owned cell. It is not
   * thread-safe: with `WorkStream`, call it in the copier. @p coefficient serves the scaling by
   * coefficient; by default the size of the matrix's diagonal stands for it.
   */
  void add(const CellIterator &cell, const dealii::FullMatrix<double> &cell_matrix,
           double coefficient = 0);

  /// The same for `float` and `std::complex<double>`.
  template <typename Number>
  void add(const CellIterator &cell, const dealii::FullMatrix<Number> &cell_matrix,
           double coefficient = 0);

  /// For the term of a boundary face that is not in its cell's matrix. It is a matrix on all
  /// unknowns of the @p cell, and comes after add() for that cell.
  void add_face(const CellIterator &cell, const dealii::FullMatrix<double> &face_matrix);
  void add_face(const CellIterator &cell,
                const dealii::FullMatrix<std::complex<double>> &face_matrix);

  /// Your own subdomains, for the cells added from now on: any numbers below 2^31, the same on all
  /// ranks. A method that partitions rows gives each the lowest number among its cells.
  void set_partition(std::function<unsigned int(const CellIterator &)> subdomain_of);

  /// Keeps only these @p components of the cells added from now on, for a diagonal block of a
  /// system that is numbered block by block. @p first_index is the block's first in that numbering.
  void select_block(const dealii::ComponentMask &components,
                    dealii::types::global_dof_index first_index = 0);

  /// Forgets all cells, before assembling new values for Precondition::reinit().
  void clear();

  /// @p problem with these cell matrices and their faces, and with what it lacks of
  /// describe_dofs(): for Preconditioner::set_problem_data(). Collective.
  ProblemData complete(ProblemData problem) const;

  /// The same, but without coordinates where these options have no use for them.
  ProblemData complete(ProblemData problem, const Options &options) const;

  /// The time that add() has taken since the last set-up, which will count it.
  double seconds() const;

private:
  friend Precondition;

  template <typename Number>
  void add_to_cell(const CellIterator &cell, const dealii::FullMatrix<Number> &matrix);
  CellMatrices::Cell describe(const CellIterator &cell) const;

  const dealii::DoFHandler<dim> *dof_handler;
  std::shared_ptr<internal::CellResolver<dim>> resolver;
  std::function<unsigned int(const CellIterator &)> partition;
  dealii::ComponentMask block;
  long long block_start = 0;
  CellMatrices cells;
  std::shared_ptr<internal::MeshFaces<dim>> faces;

  /// By active cell index: its place among `cells`, or -1. It is filled for add_face() alone.
  std::vector<int> places;
  int n_placed = 0;
};
} // namespace dealdd
