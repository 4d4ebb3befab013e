#pragma once

#include "decomposition/interface/substructures.h"
#include "lac/lanes.h"
#include "lac/local_solvers/local_schur.h"

namespace dealdd::internal
{
struct MatrixEntry
{
  int row;
  int column;
  double value;
};

/// S = sum R_i^T S_i R_i + C on the interface of some substructures. All work is collective, and
/// that on vectors does not allocate.
class SchurComplement
{
public:
  /// Without @p interior_solvers, the interiors are eliminated exactly.
  SchurComplement(const AlgebraicProblem &problem, Substructures &structures, SchurForm form,
                  std::unique_ptr<LocalSolverFactory> interior_solvers = nullptr);

  /// @p inspect sees each A_i while it is at hand. With SchurForm::for_set_up, each interior waits
  /// for the first call of local(), so that the S_i need not all exist at once.
  void compute(const std::function<void(int, const SparseMatrix &)> &inspect = {});

  /// Frees an S_i of the form SchurForm::for_set_up.
  void forget(const int s) { locals[s]->forget_complement(); }

  /// y = S u.
  void apply(Lanes y, ConstLanes u) const;

  /// y_i = S_i u_i on torn vectors.
  void apply_locally(Lanes y, ConstLanes u) const;

  /// g = r_B - A_BI A_II^-1 r_I. What it leaves behind serves the next call of recover().
  void condense(double *g, const double *r) const;

  /// The whole vector z with z_B = u that satisfies the interior equations.
  void recover(double *z, const double *u) const;

  /**
   * The same two for several vectors, in place: each column goes from the residual, which is zero
   * at constrained rows, through a state to z. The columns have room for the ghosts of the
   * substructures' rows. The interface vectors have at least as many lanes.
   */
  void condense_columns(Lanes g, Span<double *const> columns) const;
  void recover_columns(Span<double *const> columns, ConstLanes u) const;

  /// Whether a width above 1 is allowed. Collective.
  bool takes_lanes() const;

  const LocalSchur &local(int s) const;

  /// S_i as a preconditioner sees it: with its `shifts`.
  DenseMatrix shifted(int s) const;

  /// The symmetric part of that. Multipliers have none, and get a diagonal in its place.
  DenseMatrix energy(int s) const;

  int n_analyses() const { return cache.n_analyses() + solvers->n_analyses(); }

  /// Whether all interior solves are symmetric, and positive.
  bool is_symmetric = false;
  bool is_positive = false;

  /// By subdomain: terms that cancel in the sum of the S_i.
  std::vector<std::vector<MatrixEntry>> shifts;

  const MatrixForm matrix_form;

  /// For the next compute().
  SchurForm form;

  /// C, if there is one.
  std::optional<DistributedMatrix> coupling;

  /// The diagonals of the A_i, as a torn vector, and that of A, as an interface vector with ghosts.
  /// For a multiplier, pivot_scales() stand for them.
  Vector local_diagonals;
  Vector diagonal;

  /// By local interface number, for a saddle-point problem; else empty.
  std::vector<char> is_multiplier;

  const Substructures &structures;

private:
  std::unique_ptr<LocalSchur> eliminate_interior(int s, const SparseMatrix &matrix) const;

  void find_multipliers();

  AlgebraicProblem problem;
  Substructures &changing_structures;
  bool is_exact;
  std::unique_ptr<LocalSolverFactory> solvers;
  mutable MultifrontalCache cache;
  mutable std::vector<std::unique_ptr<LocalSchur>> locals;
  mutable bool is_condensed = false;
  mutable Vector torn_input;
  mutable Vector torn_output;
  mutable Vector whole;
  mutable Vector local_vector;
};

struct ComplementSettings
{
  void bind(KeyBinder &keys)
  {
    keys.selection_or_auto(form, "Solver/Substructuring/Local complements",
                           {{"dense", SchurForm::dense}, {"local solves", SchurForm::local_solves}},
                           "How each subdomain's Schur complement is applied. `auto` stores it "
                           "where that is cheaper, or where the method forms it anyway.");
  }

  std::optional<SchurForm> form;
};
} // namespace dealdd::internal
