#pragma once

#include "lac/dense/dense_matrix.h"
#include "lac/frontal/multifrontal.h"
#include "lac/lanes.h"
#include "lac/local_solvers/local_solver.h"

namespace dealdd::internal
{
/// S = A_BB - A_BI A_II^-1 A_IB for a matrix on one rank whose interior rows come first. None of
/// the functions on vectors allocates.
class LocalSchur
{
public:
  virtual ~LocalSchur() = default;

  /// y = S u. A width above 1 needs a stored S of a positive matrix.
  virtual void apply(Lanes y, ConstLanes u) const = 0;

  /// Turns [f_I, f_B] into [state, f_B - A_BI A_II^-1 f_I].
  virtual void condense(Lanes x) const = 0;

  /// Turns [state, u_B] into [A_II^-1 (f_I - A_IB u_B), anything].
  virtual void recover(Lanes x) const = 0;

  /// S itself, which takes a solve for each column unless it is stored.
  DenseMatrix dense() const { return diagonal_block(0, n_interface); }
  virtual DenseMatrix diagonal_block(int first, int size) const;

  /// Leaves condense() and recover() alone usable.
  virtual void forget_complement() {}

  /// Whether S is stored.
  bool is_explicit = false;

  /// Whether A_II is known to be positive definite.
  bool is_positive = false;

protected:
  LocalSchur(const int n_interior, const int n_interface)
    : n_interior(n_interior), n_interface(n_interface)
  {}

  int n_interior;
  int n_interface;
};

enum class SchurForm
{
  /// Whichever reads less memory in a product.
  cheaper,
  dense,
  local_solves,
  /// Dense until forget_complement(), with the interior factors in single precision.
  for_set_up
};

/// By one factorization with the interface last. Null if a symmetric interior is not positive, or
/// if another needs pivoting.
std::unique_ptr<LocalSchur> make_frontal_schur(const SparseMatrix &matrix, int n_interior,
                                               MatrixForm matrix_form, SchurForm form,
                                               MultifrontalCache &cache, bool may_be_singular);

/// By any solver for the interior, also an inexact one.
std::unique_ptr<LocalSchur> make_general_schur(const SparseMatrix &matrix,
                                               Span<const GlobalIndex> interior_rows,
                                               SchurForm form, LocalSolverFactory &solvers);
} // namespace dealdd::internal
