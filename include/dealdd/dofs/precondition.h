#pragma once

#include <dealdd/base/error.h>
#include <dealdd/base/options.h>
#include <dealdd/base/problem_data.h>
#include <dealdd/base/reports.h>
#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/dofs/owned_entries.h>

#include DEALDD_OBSERVED_HEADER

#include <memory>

class Epetra_CrsMatrix;

namespace dealii
{
template <typename number>
class SparseMatrix;
template <typename number>
class BlockSparseMatrix;

namespace PETScWrappers
{
class MatrixBase;
class PreconditionBase;
namespace MPI
{
class BlockSparseMatrix;
}
} // namespace PETScWrappers
} // namespace dealii

namespace dealdd
{
namespace internal
{
class Solver;
struct Binding;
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
 * The matrix has to outlive its use here. It is viewed, not copied, unless it is PETSc's, has
 * blocks, or holds other numbers than doubles. Vectors are without ghost entries and distributed
 * like its rows. All functions but the last four are collective.
 */
class Precondition : public internal::Observed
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

#if DEALDD_WRAPS_EPETRA
  void initialize(const dealii::TrilinosWrappers::SparseMatrix &matrix,
                  const AdditionalData &data = {});
  void initialize(const dealii::TrilinosWrappers::BlockSparseMatrix &matrix,
                  const AdditionalData &data = {});
  void initialize(const Epetra_CrsMatrix &matrix, const AdditionalData &data = {});
#endif
#if DEALDD_WRAPS_TPETRA
  template <typename MemorySpace>
  void
  initialize(const dealii::LinearAlgebra::TpetraWrappers::SparseMatrix<double, MemorySpace> &matrix,
             const AdditionalData &data = {});
#endif
#if DEALDD_WRAPS_PETSC
  void initialize(const dealii::PETScWrappers::MatrixBase &matrix, const AdditionalData &data = {});
  void initialize(const dealii::PETScWrappers::MPI::BlockSparseMatrix &matrix,
                  const AdditionalData &data = {});
#endif

  /// Starts MPI if the program has not, and then ends it at the program's exit.
  void initialize(const dealii::SparseMatrix<double> &matrix, const AdditionalData &data = {});

  /// The same for `float` and `std::complex`, and for a block matrix as a whole.
  template <typename Number>
  void initialize(const dealii::SparseMatrix<Number> &matrix, const AdditionalData &data = {});
  template <typename Number>
  void initialize(const dealii::BlockSparseMatrix<Number> &matrix, const AdditionalData &data = {});

  /// With subdomain matrices, which most methods need, and which make `auto` faster.
  template <typename MatrixType, int dim>
  void initialize(const MatrixType &matrix, const SubassembledMatrix<dim> &local,
                  const AdditionalData &data = {})
  {
    initialize(matrix, {data.options, local.complete(data.problem, data.options)});
  }

  /**
   * From the cell matrices alone, for a program that assembles no matrix. They are summed here, so
   * this takes the memory of a sparse matrix all the same. A constrained row is that of the
   * identity, as in deal.II's matrix-free operators. New values count from the next reinit() on.
   */
  template <int dim>
  void initialize(const SubassembledMatrix<dim> &local, const AdditionalData &data = {});

  /// Follows new values in the same matrices. The partition and the symbolic work are kept.
  void reinit();

  template <typename VectorType>
  void vmult(VectorType &dst, const VectorType &src) const
  {
    apply(internal::owned_entries(dst), internal::owned_entries(src), false);
  }

  /// Available where the preconditioner is symmetric.
  template <typename VectorType>
  void Tvmult(VectorType &dst, const VectorType &src) const
  {
    apply(internal::owned_entries(dst), internal::owned_entries(src), true);
  }

  /**
   * Solves with this library's Krylov methods, from the guess in @p solution. A solve that misses
   * the tolerance does not throw: read the report.
   */
  template <typename VectorType>
  [[nodiscard]] SolverReport solve(VectorType &solution, const VectorType &rhs,
                                   const Monitor &monitor = {}) const
  {
    return solve_column(internal::owned_entries(solution), internal::owned_entries(rhs), monitor);
  }

  /// The same for several right-hand sides, which BDDC solves faster together than one by one. The
  /// time in each report is that of all.
  template <typename VectorType>
  [[nodiscard]] std::vector<SolverReport>
  solve_all(std::vector<VectorType> &solutions,
            const std::vector<VectorType> &right_hand_sides) const
  {
    std::vector<Entries> x;
    std::vector<Entries> b;
    x.reserve(solutions.size());
    b.reserve(right_hand_sides.size());
    for (VectorType &solution : solutions)
      x.push_back(internal::owned_entries(solution));
    for (const VectorType &rhs : right_hand_sides)
      b.push_back(internal::owned_entries(rhs));
    return solve_columns(x, b);
  }

  /// One of the SetupReport::n_coarse_dofs basis functions of `schwarz`, `bps` or `balancing`, for
  /// pictures. One on the interface is extended harmonically.
  template <typename VectorType>
  void get_coarse_function(VectorType &dst, const long long index) const
  {
    fill_coarse_function(internal::owned_entries(dst), index);
  }

  const SetupReport &setup_report() const;

  /// The subdomain of each locally owned row, counted from 0; -1 for a row that is in none.
  std::vector<int> subdomain_of_rows() const;

#if DEALDD_WRAPS_EPETRA
  /// For the solvers of `TrilinosWrappers`, with an Epetra matrix.
  operator const dealii::TrilinosWrappers::PreconditionBase &() const;
#endif

  /// For the solvers of `PETScWrappers`, with a PETSc matrix.
  operator const dealii::PETScWrappers::PreconditionBase &() const;

private:
  using Entries = internal::OwnedEntries;

  void bind(const std::function<void(internal::Binding &)> &describe_matrix,
            const AdditionalData &data);
  void apply(const Entries &dst, const Entries &src, bool transpose) const;
  SolverReport solve_column(const Entries &solution, const Entries &rhs,
                            const Monitor &monitor) const;
  std::vector<SolverReport> solve_columns(const std::vector<Entries> &solutions,
                                          const std::vector<Entries> &right_hand_sides) const;
  void fill_coarse_function(const Entries &dst, long long index) const;
  internal::Solver &initialized_solver() const;

  /// Throws on all ranks unless the matrix is still the same, and the vectors fit it.
  void check(std::ptrdiff_t first_size, std::ptrdiff_t second_size) const;

  std::unique_ptr<internal::Binding> binding;
};
} // namespace dealdd
