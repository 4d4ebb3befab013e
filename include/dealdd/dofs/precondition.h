#pragma once

#include <dealdd/base/error.h>
#include <dealdd/base/options.h>
#include <dealdd/base/problem_data.h>
#include <dealdd/base/reports.h>

#include <deal.II/base/subscriptor.h>

#include <memory>

class Epetra_CrsMatrix;

namespace dealii::TrilinosWrappers
{
class SparseMatrix;
}

namespace dealdd
{
namespace internal
{
class Solver;
}

/**
 * Any method of this library as a preconditioner for deal.II's solvers, or as a whole solver.
 *
 * @code
 * dealdd::Precondition preconditioner;
 * preconditioner.initialize(system_matrix);
 * solver.solve(system_matrix, solution, system_rhs, preconditioner);
 * @endcode
 *
 * The matrix is viewed, not copied, and has to outlive its use here. Vectors are without ghost
 * entries and distributed like its rows. All functions but the last two are collective.
 */
class Precondition : public dealii::Subscriptor
{
public:
  struct AdditionalData
  {
    Options options;

    /// describe_dofs() fills this from a `DoFHandler`.
    ProblemData problem;
  };

  Precondition();
  ~Precondition() override;

  void initialize(const dealii::TrilinosWrappers::SparseMatrix &matrix,
                  const AdditionalData &data = {});
  void initialize(const Epetra_CrsMatrix &matrix, const AdditionalData &data = {});

  /// Follows new values in the same matrix. The partition and the symbolic work are kept.
  void reinit();

  template <typename VectorType>
  void vmult(VectorType &dst, const VectorType &src) const
  {
    apply(dst.begin(), dst.end() - dst.begin(), src.begin(), src.end() - src.begin(), false);
  }

  /// Available where the preconditioner is symmetric.
  template <typename VectorType>
  void Tvmult(VectorType &dst, const VectorType &src) const
  {
    apply(dst.begin(), dst.end() - dst.begin(), src.begin(), src.end() - src.begin(), true);
  }

  /**
   * Solves with this library's Krylov methods, from the guess in @p solution. A solve that misses
   * the tolerance does not throw: read the report.
   */
  template <typename VectorType>
  [[nodiscard]] SolverReport solve(VectorType &solution, const VectorType &rhs,
                                   const Monitor &monitor = {}) const
  {
    return solve(solution.begin(), solution.end() - solution.begin(), rhs.begin(),
                 rhs.end() - rhs.begin(), monitor);
  }

  const SetupReport &setup_report() const;

  /// The subdomain of each locally owned row, counted from 0; -1 for a row that is in none.
  std::vector<int> subdomain_of_rows() const;

private:
  void apply(double *dst, std::ptrdiff_t dst_size, const double *src, std::ptrdiff_t src_size,
             bool transpose) const;
  SolverReport solve(double *solution, std::ptrdiff_t solution_size, const double *rhs,
                     std::ptrdiff_t rhs_size, const Monitor &monitor) const;
  internal::Solver &initialized_solver() const;

  std::unique_ptr<internal::Solver> solver;
};
} // namespace dealdd
