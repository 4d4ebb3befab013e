#pragma once

#include "lac/sparse/matrix_traits.h"
#include "lac/vector_operations.h"

namespace dealdd::internal
{
/// The free rows of a symmetric matrix [A B^T; B -C], sorted into primal unknowns and multipliers.
/// The functions that do work are collective.
class SaddlePointBlocks
{
public:
  /// Some rows of the whole matrix, in a numbering of their own.
  struct Field
  {
    std::vector<int> rows;
    Layout layout;

    /// By local column of the whole matrix: the global number here, or -1.
    std::vector<GlobalIndex> numbers;
  };

  SaddlePointBlocks(const DistributedMatrix &matrix, const MatrixTraits &traits);

  /// Without its zeros. Each row is multiplied by its entry of @p factors, if there are any.
  DistributedMatrix block(const Field &rows, const Field &columns,
                          const Vector &factors = {}) const;

  /// C + B D^-1 B^T, with the diagonal D of A. It is the Schur complement if A is diagonal.
  DistributedMatrix sparse_complement() const;

  /// The inverse of its diagonal, which is far cheaper. A multiplier that constrains other
  /// multipliers alone, as that of a mean pressure does, gets its negative pivot from those.
  Vector inverse_pivots() const;

  /// A bound on the entries of the whole.
  double most_entries_of_complement() const;

  /// |sum_j a_ij| / a_ii, which is 0 for a stiffness matrix, and about 1 for a mass matrix. Its
  /// lower quartile is taken, since a fixed neighbour raises it too.
  double share_of_mass() const;

  /// Whether A is so much like a mass matrix that its diagonal can stand for it.
  bool has_mass_matrix() const { return share_of_mass() > 0.25; }

  /// Whether the diagonal of A jumps between many neighbours, as it does with the viscosity.
  bool has_jumps() const;

  Field primal;
  Field multipliers;

private:
  Field select(bool wants_multipliers) const;
  std::vector<int> some_primal_rows() const;

  const DistributedMatrix &matrix;
  const MatrixTraits &traits;
};
} // namespace dealdd::internal
