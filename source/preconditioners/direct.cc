#include "preconditioners/method.h"

#include "base/memory.h"
#include "base/text/text.h"
#include "lac/direct/distributed_solver.h"

namespace dealdd::internal
{
namespace
{
struct DirectSettings
{
  void bind(KeyBinder &keys)
  {
    keys.real(most_gigabytes, "Solver/Direct solver/Memory limit", "0", 0, KeyBinder::unlimited,
              "In GB on a rank. `auto` takes the direct solver only if its estimate is below this. "
              "0 stands for what the machine has left.");
  }

  double most_gigabytes;
};

void decline_unless_affordable(const AlgebraicProblem &problem, const FactorizationCost &cost)
{
  MPI_Comm comm = problem.comm();
  if (cost.flops > problem.adjustments.most_flops_per_entry *
                       global_sum<double>(problem.matrix.n_entries(), comm))
    throw Declined("");
  const double limit = 1e9 * problem.read<DirectSettings>().most_gigabytes;
  const double available = limit > 0 ? limit : unused_memory_of_rank(comm);
  if (cost.most_bytes_on_a_rank > available)
    throw Declined("The direct solver would need " + brief(cost.most_bytes_on_a_rank / 1e9) +
                   " GB on a rank, which has " + brief(std::max(available, 0.) / 1e9) + " GB.");
}

std::vector<int> free_rows_of(const AlgebraicProblem &problem)
{
  std::vector<int> rows;
  for (int i = 0; i < problem.matrix.n_rows(); ++i)
    if (problem.is_free(i))
      rows.push_back(i);
  return rows;
}

/// MUMPS gets the free rows alone: its orderings take very long on many isolated ones.
class Direct : public Method
{
public:
  explicit Direct(const AlgebraicProblem &problem)
    : Method(problem), free_rows(free_rows_of(problem)), values(free_rows.size()),
      layout(problem.comm(), size_of(free_rows)),
      solver(make_parallel_solver(
          {problem.traits.form(), problem.is_singular() || problem.adjustments.expects_kernel},
          [this](const FactorizationCost &cost) {
            if (this->problem.is_automatic)
              decline_unless_affordable(this->problem, cost);
          }))
  {
    is_exact = true;
    // The analysis, which tells the cost, itself gathers the whole graph on the first rank.
    if (problem.is_automatic)
      decline_unless_affordable(
          problem, {0, 16 * global_sum<double>(problem.matrix.n_entries(), problem.comm())});
  }

  void compute() override
  {
    try {
      if (layout.global_size() > 0)
        solver->factorize(
            principal_submatrix(problem.matrix, free_rows, layout, [](int, int) { return true; }));
    } catch (const Declined &) {
      throw;
    } catch (const Error &error) {
      // Only a singular matrix would fail with other methods too.
      if (problem.is_automatic && dynamic_cast<const SingularMatrix *>(&error) == nullptr)
        throw Declined(error.what());
      throw Error(std::string("In the direct solve of the whole problem: ") + error.what());
    }
    is_positive = layout.global_size() == 0 || solver->is_positive();
    has_met_kernel =
        layout.global_size() > 0 && solver->n_null_pivots() > problem.null_space.dimension();
    report.is_symmetric = problem.traits.is_symmetric;
    report.n_subdomains = 1;
    report.description = !has_mumps ? "a factorization on every rank, since MUMPS is missing"
                         : report.is_symmetric        ? "MUMPS, symmetric"
                         : !problem.traits.is_complex ? "MUMPS, LU"
                         : DEALDD_HAS_COMPLEX_MUMPS != 0
                             ? "MUMPS, complex symmetric"
                             : "MUMPS, LU, since complex MUMPS is missing";
  }

  void apply(double *z, const double *r) const override
  {
    for (std::size_t k = 0; k < values.size(); ++k)
      values[k] = r[free_rows[k]];
    if (layout.global_size() > 0)
      solver->solve(values.data());
    std::fill_n(z, problem.matrix.n_rows(), 0.);
    for (std::size_t k = 0; k < values.size(); ++k)
      z[free_rows[k]] = values[k];
  }

  std::vector<GlobalIndex> subdomain_of_rows() const override
  {
    std::vector<GlobalIndex> subdomains(problem.matrix.n_rows());
    for (int i = 0; i < size_of(subdomains); ++i)
      subdomains[i] = problem.is_free(i) ? 0 : -1;
    return subdomains;
  }

private:
  std::vector<int> free_rows;
  mutable Vector values;
  Layout layout;
  std::unique_ptr<DistributedSolver> solver;
};
} // namespace

MethodKind describe_direct()
{
  MethodKind kind("direct", "MUMPS on the whole matrix.");
  kind.keys = keys_of<DirectSettings>();
  kind.make = make_method<Direct>;
  return kind;
}
} // namespace dealdd::internal
