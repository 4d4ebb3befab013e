#pragma once

#include "base/options/key_binder.h"
#include "lac/sparse/grounding.h"
#include "lac/sparse/null_space.h"
#include "solver/row_scaling.h"

namespace dealdd::internal
{
/// The user's matrix, with what is known of it once its rows are scaled.
struct LinearSystem
{
  const RowScaling &scaling;
  const MatrixTraits &traits;
  const NullSpace &null_space;

  /// Null if the rows are not weighted.
  const Grounding *grounding;

  const DistributedMatrix &given() const { return scaling.given; }
  MPI_Comm comm() const { return given().comm(); }
  int n_rows() const { return given().n_rows(); }
};

struct StoppingSettings
{
  void bind(KeyBinder &keys)
  {
    keys.selection(weighs_rows, "Solver/Stopping criterion",
                   {{"weighted", true}, {"residual", false}},
                   "`residual` asks for |b - A x| <= tolerance |b|, with and without the "
                   "constrained rows, as most papers do. A few "
                   "large rows can dominate that and hide an error elsewhere, so `weighted` also "
                   "asks for a small residual once each row is divided by its stiffness.");
  }

  bool weighs_rows;
};

/// What a residual says about an iterate.
struct Verdict
{
  /// |b - A x| / |b| as given.
  double relative_residual = 0;

  /// The greatest ratio of a measure to its goal. Up to 1, the iterate is good enough.
  double shortfall = 0;

  /// That of the unconstrained rows, over the load on them.
  double share_of_load = 0;

  /// That of the residual which the method is given, and of what round-off can leave of that.
  double norm = 0;
  double round_off_norm = 0;

  /// Whether it would be good enough without the rows whose residual is round-off.
  bool is_at_round_off = false;
};

/// Judges the iterates for one right-hand side. All functions are collective.
class ConvergenceTest
{
public:
  /// @p load is b - A x for the x that is zero but for its constrained values.
  ConvergenceTest(const LinearSystem &system, double tolerance, const double *b,
                  const double *load);

  /// Takes r = b - A x, and leaves there what the method can correct. Round-off is looked at only
  /// if @p x is given.
  Verdict judge(double *r, const double *x) const;

  /// Whether the free unknowns are zero.
  bool is_unloaded() const { return load_norm == 0; }

  double rhs_norm = 0;

  /// For a singular matrix: whether the part of the load in the kernel bars the tolerance. It is
  /// then left out of the measures.
  bool is_unbalanced = false;

  /// That part over the load.
  double share_in_kernel = 0;

  /// The greatest |z . load| / (|z| . |load|) over the kernel's basis.
  double imbalance = 0;

private:
  struct Norms
  {
    double given;
    double scaled;
    double weighted;
  };

  /// `residual(i)` is on the scale of the given matrix.
  template <typename Residual>
  Norms measure(const Residual &residual) const;

  double shortfall(const Norms &norms) const;
  /// The same on all ranks, also on one without rows.
  bool has_excess() const;

  void find_imbalance(const double *load);

  const LinearSystem &system;
  double tolerance;
  const double *b;

  /// 1 / max |b|, which keeps the squares of rows with a huge penalty in range.
  double unit = 1;
  double load_norm = 0;
  double weighted_load_norm = 0;

  /// The part of the load in the kernel, on the given scale; empty without a kernel.
  Vector excess;
};
} // namespace dealdd::internal
