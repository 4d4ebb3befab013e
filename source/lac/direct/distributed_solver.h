#pragma once

#include "base/libraries.h"
#include "lac/sparse/distributed_matrix.h"
#include "lac/sparse/matrix_form.h"

#include <memory>

namespace dealdd::internal
{
/// The inverse of a DistributedMatrix. All functions are collective.
class DistributedSolver
{
public:
  virtual ~DistributedSolver() = default;

  /// Keeps its analysis as long as the pattern stays the same. The matrix is not needed afterwards.
  virtual void factorize(const DistributedMatrix &matrix) = 0;

  /// In place.
  virtual void solve(double *x) const = 0;

  /// False if a symmetric matrix has turned out to be indefinite.
  virtual bool is_positive() const = 0;

  /// Of a matrix that may be singular: the dimension of the kernel, as far as pivots tell it.
  virtual int n_null_pivots() const { return 0; }
};

/// What is known of the matrix. One that may be singular gets a generalized inverse.
struct MatrixKind
{
  MatrixForm form;
  bool may_be_singular;
};

/// What a factorization will take, by its analysis. It is the same on all ranks.
struct FactorizationCost
{
  double flops;
  double most_bytes_on_a_rank;
};

/// It may throw, to keep the first factorization from starting.
using CostCheck = std::function<void(const FactorizationCost &)>;

/// Every rank factorizes its own copy of the whole matrix.
std::unique_ptr<DistributedSolver> make_redundant_solver(MatrixKind kind, CostCheck check = {});

constexpr bool has_mumps = DEALDD_HAS_MUMPS != 0;

/// It exists only if has_mumps.
std::unique_ptr<DistributedSolver> make_mumps_solver(MatrixKind kind, CostCheck check);

/// MUMPS, or where this build lacks it the redundant solver.
inline std::unique_ptr<DistributedSolver> make_parallel_solver(const MatrixKind kind,
                                                               CostCheck check = {})
{
  if constexpr (has_mumps)
    return make_mumps_solver(kind, std::move(check));
  else
    return make_redundant_solver(kind, std::move(check));
}
} // namespace dealdd::internal
