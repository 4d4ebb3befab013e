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

/// -1 for a Trilinos vector with ghost entries, which stand among the owned ones.
template <typename VectorType>
auto n_owned_entries(const VectorType &vector, int /*preferred*/)
    -> decltype(vector.trilinos_vector(), std::ptrdiff_t())
{
  return vector.has_ghost_elements() ? -1 : vector.end() - vector.begin();
}

template <typename VectorType>
std::ptrdiff_t n_owned_entries(const VectorType &vector, long /*otherwise*/)
{
  return vector.end() - vector.begin();
}
} // namespace internal

template <int dim>
class SubassembledMatrix;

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

  /// With subdomain matrices, which most methods need, and which make `auto` faster.
  template <int dim>
  void initialize(const dealii::TrilinosWrappers::SparseMatrix &matrix,
                  const SubassembledMatrix<dim> &local, const AdditionalData &data = {})
  {
    initialize(matrix, {data.options, local.complete(data.problem, data.options)});
  }

  /// Follows new values in the same matrices. The partition and the symbolic work are kept.
  void reinit();

  template <typename VectorType>
  void vmult(VectorType &dst, const VectorType &src) const
  {
    apply(dst.begin(), internal::n_owned_entries(dst, 0), src.begin(),
          internal::n_owned_entries(src, 0), false);
  }

  /// Available where the preconditioner is symmetric.
  template <typename VectorType>
  void Tvmult(VectorType &dst, const VectorType &src) const
  {
    apply(dst.begin(), internal::n_owned_entries(dst, 0), src.begin(),
          internal::n_owned_entries(src, 0), true);
  }

  /**
   * Solves with this library's Krylov methods, from the guess in @p solution. A solve that misses
   * the tolerance does not throw: read the report.
   */
  template <typename VectorType>
  [[nodiscard]] SolverReport solve(VectorType &solution, const VectorType &rhs,
                                   const Monitor &monitor = {}) const
  {
    return solve(solution.begin(), internal::n_owned_entries(solution, 0), rhs.begin(),
                 internal::n_owned_entries(rhs, 0), monitor);
  }

  /// The same for several right-hand sides, which BDDC solves faster together than one by one. The
  /// time in each report is that of all.
  template <typename VectorType>
  [[nodiscard]] std::vector<SolverReport>
  solve_all(std::vector<VectorType> &solutions,
            const std::vector<VectorType> &right_hand_sides) const
  {
    std::vector<std::pair<double *, std::ptrdiff_t>> x;
    std::vector<std::pair<const double *, std::ptrdiff_t>> b;
    x.reserve(solutions.size());
    b.reserve(right_hand_sides.size());
    for (VectorType &solution : solutions)
      x.emplace_back(solution.begin(), internal::n_owned_entries(solution, 0));
    for (const VectorType &rhs : right_hand_sides)
      b.emplace_back(rhs.begin(), internal::n_owned_entries(rhs, 0));
    return solve_columns(x, b);
  }

  /// One of the SetupReport::n_coarse_dofs basis functions of `schwarz`, `bps` or `balancing`, for
  /// pictures. One on the interface is extended harmonically.
  template <typename VectorType>
  void get_coarse_function(VectorType &dst, const long long index) const
  {
    get_coarse_function(dst.begin(), internal::n_owned_entries(dst, 0), index);
  }

  const SetupReport &setup_report() const;

  /// The subdomain of each locally owned row, counted from 0; -1 for a row that is in none.
  std::vector<int> subdomain_of_rows() const;

private:
  void apply(double *dst, std::ptrdiff_t dst_size, const double *src, std::ptrdiff_t src_size,
             bool transpose) const;
  SolverReport solve(double *solution, std::ptrdiff_t solution_size, const double *rhs,
                     std::ptrdiff_t rhs_size, const Monitor &monitor) const;
  std::vector<SolverReport> solve_columns(
      const std::vector<std::pair<double *, std::ptrdiff_t>> &solutions,
      const std::vector<std::pair<const double *, std::ptrdiff_t>> &right_hand_sides) const;
  void get_coarse_function(double *dst, std::ptrdiff_t size, long long index) const;
  internal::Solver &initialized_solver() const;

  /// Throws on all ranks unless the matrix is still the same, and the vectors fit it.
  void check(std::ptrdiff_t first_size, std::ptrdiff_t second_size) const;

  std::unique_ptr<internal::Solver> solver;

  /// deal.II's matrix, if one was given, and the Epetra matrix that was in it.
  const dealii::TrilinosWrappers::SparseMatrix *wrapper = nullptr;
  const Epetra_CrsMatrix *viewed = nullptr;
};
} // namespace dealdd
