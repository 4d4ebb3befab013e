#pragma once

#include <dealdd/dofs/precondition.h>

#include <chrono>

/**
 * What measures an edited tutorial. It is set up by the environment:
 *
 * - `PROBE_SOLVER` is `original` or `dealdd`;
 * - `PROBE_REFINEMENTS` is added to the tutorial's own number;
 * - `PROBE_OPTIONS` has a `KEY=VALUE` of dealdd on each line.
 *
 * In the working directory, each rank appends a line of JSON to `SOLVER-RANK.log` for each solve
 * and each result, and writes the results to `SOLVER-RANK-NUMBER.vector`.
 */
namespace probe
{
bool uses_dealdd();
unsigned int more_refinements();

/// Its life counts towards the time of the next solve.
class Timer
{
public:
  Timer() = default;
  Timer(const Timer &) = delete;
  Timer &operator=(const Timer &) = delete;
  ~Timer();

private:
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
};

/// Its life is a solve.
class Solve
{
public:
  explicit Solve(const long long n_unknowns) : n_unknowns(n_unknowns) {}
  Solve(const Solve &) = delete;
  Solve &operator=(const Solve &) = delete;
  ~Solve();

private:
  long long n_unknowns;
  std::unique_ptr<Timer> timer = std::make_unique<Timer>();
};

void exchange_result(const dealdd::internal::OwnedEntries &entries, bool is_up_to_a_constant);

/// Writes the vector. With dealdd, it then takes the original's values: a difference in the last
/// digits can break a tie between two cells' errors, and the next mesh would be another.
template <typename VectorType>
void result(VectorType &vector, const bool is_up_to_a_constant)
{
  exchange_result(dealdd::internal::owned_entries(vector), is_up_to_a_constant);
}

/// Takes further options from the environment, and notes the method and its iterations.
class Precondition : public dealdd::Precondition
{
public:
  ~Precondition() override;

  template <typename Matrix>
  void initialize(const Matrix &matrix, AdditionalData data = {})
  {
    add_options(data.options);
    dealdd::Precondition::initialize(matrix, data);
  }

  template <typename Matrix, int dim>
  void initialize(const Matrix &matrix, const dealdd::SubassembledMatrix<dim> &local,
                  AdditionalData data = {})
  {
    add_options(data.options);
    dealdd::Precondition::initialize(matrix, local, data);
  }

  template <typename VectorType>
  void vmult(VectorType &dst, const VectorType &src) const
  {
    ++n_applications;
    dealdd::Precondition::vmult(dst, src);
  }

  template <typename VectorType>
  dealdd::SolverReport solve(VectorType &solution, const VectorType &rhs)
  {
    const dealdd::SolverReport report = dealdd::Precondition::solve(solution, rhs);
    n_applications = report.iterations;
    return report;
  }

private:
  static void add_options(dealdd::Options &options);

  /// None are counted under a Krylov method of PETSc.
  mutable unsigned int n_applications = 0;
};
} // namespace probe
