#include "preconditioners/method.h"

#include "lac/distributed_solver.h"

namespace dealdd::internal
{
namespace
{
/// The free block, with the identity for the constrained rows, whose scale so plays no part.
DistributedMatrix free_block(const AlgebraicProblem &problem)
{
  SparseMatrix rows;
  for (int i = 0; i < problem.matrix.n_rows(); ++i) {
    const RowView row = problem.matrix.row(i);
    if (problem.is_free(i)) {
      for (int k = 0; k < row.size; ++k)
        if (problem.is_free(row.columns[k]))
          rows.append(row.columns[k], row.values[k]);
    } else
      rows.append(i, 1.);
    rows.close_row();
  }
  return {problem.matrix.rows(), problem.matrix.columns(), std::move(rows)};
}

class Direct : public Method
{
public:
  explicit Direct(const AlgebraicProblem &problem)
    : problem(problem), solver(make_mumps_solver({problem.traits.is_symmetric, false}))
  {}

  void compute() override
  {
    try {
      solver->factorize(free_block(problem));
    } catch (const Error &error) {
      throw Error(std::string("In the direct solve of the whole problem: ") + error.what());
    }
    is_positive = solver->is_positive();
    report.is_symmetric = problem.traits.is_symmetric;
    report.n_subdomains = 1;
    report.description = report.is_symmetric ? "MUMPS, symmetric" : "MUMPS, LU";
  }

  void apply(double *z, const double *r) const override
  {
    for (int i = 0; i < problem.matrix.n_rows(); ++i)
      z[i] = problem.is_free(i) ? r[i] : 0.;
    solver->solve(z);
  }

  std::vector<GlobalIndex> subdomain_of_rows() const override
  {
    std::vector<GlobalIndex> subdomains(problem.matrix.n_rows());
    for (int i = 0; i < size_of(subdomains); ++i)
      subdomains[i] = problem.is_free(i) ? 0 : -1;
    return subdomains;
  }

private:
  AlgebraicProblem problem;
  std::unique_ptr<DistributedSolver> solver;
};
} // namespace

std::unique_ptr<Method> make_direct(const AlgebraicProblem &problem)
{
  return std::make_unique<Direct>(problem);
}
} // namespace dealdd::internal
