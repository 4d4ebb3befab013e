#pragma once

#include "dofs/mesh_faces.h"

#include <deal.II/fe/component_mask.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/full_matrix.h>

namespace dealdd::internal
{
/// Moves the matrix K of a cell from its hanging and periodic unknowns to their masters, as C^T K
/// C.
template <int dim>
class CellResolver
{
public:
  using Complex = std::complex<double>;

  /// One of the two is null.
  CellResolver(const dealii::AffineConstraints<double> *real_constraints,
               const dealii::AffineConstraints<Complex> *complex_constraints)
    : real_constraints(real_constraints), complex_constraints(complex_constraints)
  {}

  /**
   * Sets `rows` and `terms` for the components @p block, whose rows are counted from @p
   * block_start. Returns the matrix on those rows, which is valid until the next call. A complex
   * matrix comes in its real form, on twice the rows.
   */
  template <typename Number>
  const double *resolve(const typename dealii::DoFHandler<dim>::active_cell_iterator &cell,
                        const dealii::FullMatrix<Number> &matrix,
                        const dealii::ComponentMask &block, long long block_start);

  bool is_constrained(const dealii::types::global_dof_index index) const
  {
    // After a change of the mesh, the constraints may know nothing of the index.
    const auto holds = [index](const auto &constraints) {
      const dealii::IndexSet &lines = constraints.get_local_lines();
      return (lines.size() == 0 || (index < lines.size() && lines.is_element(index))) &&
             constraints.is_constrained(index);
    };
    return real_constraints != nullptr ? holds(*real_constraints) : holds(*complex_constraints);
  }

  /// The kinds of numbers in the matrices so far.
  struct Numbers
  {
    bool has_real = false;
    bool has_complex = false;
    bool has_float = false;
  };
  Numbers numbers;

  std::vector<long long> rows;

  /// The entries of C, or none if it is the identity.
  std::vector<ConstraintTerm> terms;

private:
  template <typename Number>
  void find_terms(const dealii::AffineConstraints<Number> &constraints,
                  const dealii::FiniteElement<dim> &fe, const dealii::ComponentMask &block,
                  long long block_start);

  const dealii::AffineConstraints<double> *real_constraints;
  const dealii::AffineConstraints<Complex> *complex_constraints;
  std::vector<dealii::types::global_dof_index> indices;
  std::vector<double> values;
};
} // namespace dealdd::internal
