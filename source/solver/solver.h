#pragma once

#include "base/stopwatch.h"
#include "decomposition/cells/cells.h"
#include "lac/sources/matrix_source.h"
#include "solver/convergence_test.h"
#include "solver/ladder.h"
#include "solver/solver_options.h"

namespace dealdd::internal
{
/// An InnerSolverFactory.
std::unique_ptr<InnerSolver> make_inner_solver(DistributedMatrix matrix, const Options &options,
                                               ProblemData data);

/**
 * What the interfaces for deal.II and for Tpetra share: a Method for the free rows, completed by
 * the constrained ones and kept out of the kernel. All functions that do work are collective.
 */
class Solver
{
public:
  /// Reads no values.
  Solver(std::unique_ptr<MatrixSource> source, Options options, ProblemData data);
  Solver(const Solver &) = delete;
  Solver &operator=(const Solver &) = delete;

  /// The time in the report counts from the start of @p stopwatch.
  void compute(const Stopwatch &stopwatch = {});

  /**
   * Under a Krylov method of the user's, the preconditioner has to stay fixed. So unless the method
   * is sure to work, `auto` solves a system of its own first, and moves up if that fails. This
   * happens once after each compute(), and at the latest in the first apply().
   */
  void test_preconditioner();

  /// solve() needs no test. Who gives cell matrices mostly calls it, and who has will do so again.
  /// For a definite matrix only the speed is in doubt, which can wait.
  void test_unless_solve_is_expected()
  {
    if (!data.cells && !has_solved && !is_plainly_definite())
      test_preconditioner();
  }

  /// z = M r, also in place.
  void apply(double *z, const double *r, bool transpose = false);

  /// These may change the method, if `auto` chose it.
  SolverReport solve(double *x, const double *b, const Monitor &monitor);
  std::vector<SolverReport> solve_all(const std::vector<double *> &x,
                                      const std::vector<const double *> &b);

  bool has_transpose() const { return report().is_symmetric && !traits.couples_one_way; }

  int n_rows() const { return source->matrix().n_rows(); }
  MPI_Comm comm() const { return source->matrix().comm(); }

  /// These throw unless compute() has succeeded. The report stays at its address.
  const Method &method() const;
  const SetupReport &report() const;

private:
  /// Returns whether what a method's constructor relies on has stayed the same.
  bool read_matrix();
  void start_ladder();
  void build(const MethodChoice &choice, std::unique_ptr<Method> &method);
  void update_report();
  LinearSystem linear_system();
  Vector random_vector() const;
  void test_rate(const ExactSolveCosts &costs);
  void test_convergence();
  bool is_plainly_definite() const { return traits.is_symmetric && method().is_positive; }

  /// Whether `auto` keeps multilevel Schwarz for so many right-hand sides. It moves up if not.
  bool stays_light(int n_waiting);
  void note_steps(const SolverReport &report);

  std::unique_ptr<MatrixSource> source;
  Options options;
  std::set<std::string> keys_read;
  SolverSettings settings;
  KrylovSettings krylov;
  StoppingSettings stopping;
  ProblemData data;
  bool has_partition_of_rows;
  bool has_added_rotations = false;

  /// The traits and the kernel are those of the scaled matrix.
  RowScaling scaling;
  MatrixTraits traits;
  NullSpace null_space;
  std::optional<Grounding> grounding;

  std::unique_ptr<Cells> cells;
  std::optional<Ladder> ladder;
  bool is_tested = false;
  bool has_solved = false;
  bool is_applied = false;
  LightSteps light_steps;

  SetupReport setup_report;
  Vector input;
};
} // namespace dealdd::internal
