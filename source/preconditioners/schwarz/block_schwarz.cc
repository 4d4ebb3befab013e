#include "preconditioners/schwarz/block_schwarz.h"

#include "lac/sparse/saddle_point_blocks.h"

#include <numeric>

namespace dealdd::internal
{
namespace
{
/// What is known of the rows of one field. Its components are counted from 0 again.
ProblemData data_of_field(const AlgebraicProblem &problem, const std::vector<int> &rows)
{
  const ProblemData &whole = problem.data;
  ProblemData part;
  part.dimension = whole.dimension;
  for (const int i : rows)
    for (unsigned int axis = 0; axis < whole.dimension; ++axis)
      part.coordinates.push_back(problem.points()(i, static_cast<int>(axis)));

  for (const Vector &vector : whole.near_null_space) {
    Vector values(rows.size());
    gather(values.data(), vector.data(), rows);
    if (maximum_norm(values.data(), size_of(values), problem.comm()) > 0)
      part.near_null_space.push_back(std::move(values));
  }

  if (!on_any_rank(!whole.components.empty(), problem.comm()))
    return part;
  std::vector<int> numbers(count_components(whole, problem.comm()), 0);
  for (const int i : rows)
    numbers[whole.components[i]] = 1;
  MPI_Allreduce(MPI_IN_PLACE, numbers.data(), size_of(numbers), MPI_INT, MPI_MAX, problem.comm());
  std::exclusive_scan(numbers.begin(), numbers.end(), numbers.begin(), 0);
  for (const int i : rows)
    part.components.push_back(numbers[whole.components[i]]);
  return part;
}

/**
 * For [A B^T; B -C], the inverse of its upper triangular factor [A B^T; 0 -S], in which one step of
 * multilevel Schwarz stands for the inverse of A.
 *
 * The Schur complement S = C + B A^-1 B^T is dense. But with the diagonal D of A, it is like
 * T = C + B D^-1 B^T if A is a mass matrix, as in Darcy flow. If A is a stiffness matrix, as in
 * Stokes flow, S is like the mass matrix of the pressure over the viscosity, and so is the diagonal
 * of T. Between the two, as in a time step, their inverses are added.
 */
class BlockSchwarz : public Method
{
public:
  explicit BlockSchwarz(const AlgebraicProblem &given) : Method(given) {}

  void compute() override
  {
    primal_solver.reset();
    complement_solver.reset();
    const SaddlePointBlocks blocks(problem.matrix, problem.traits);
    primal_rows = blocks.primal.rows;
    multiplier_rows = blocks.multipliers.rows;
    gradient = blocks.block(blocks.primal, blocks.multipliers);
    primal.resize(primal_rows.size());
    multipliers.resize(multiplier_rows.size());

    const double mass = blocks.share_of_mass();
    const bool is_mass_matrix = blocks.has_mass_matrix();
    complement_share = is_mass_matrix ? 1. : mass > 1e-7 ? mass : 0.;
    if (complement_share > 0) {
      if (blocks.most_entries_of_complement() >
          20 * global_sum<double>(problem.matrix.n_entries(), problem.comm()))
        throw Error("One of its unknowns takes part in so many constraints that they would all be "
                    "coupled.");
      complement_solver = light_solver(blocks.sparse_complement(), multiplier_rows, true);
    }
    weights = is_mass_matrix ? Vector(multiplier_rows.size(), 0.) : blocks.inverse_pivots();
    primal_solver =
        light_solver(blocks.block(blocks.primal, blocks.primal), primal_rows, !is_mass_matrix);

    is_positive = false;
    report.n_subdomains = n_ranks(problem.comm());
    report.description =
        "A block triangular method; primal unknowns by (" + primal_solver->description() + "); " +
        std::to_string(blocks.multipliers.layout.global_size()) + " multipliers by " +
        (complement_solver ? "(" + complement_solver->description() + ")" : "a diagonal matrix");
  }

  void apply(double *z, const double *r) const override
  {
    std::fill_n(z, problem.matrix.n_rows(), 0.);
    gather(multipliers.data(), r, multiplier_rows);
    if (complement_solver)
      complement_solver->apply(multipliers.data());
    for (int k = 0; k < size_of(multipliers); ++k) {
      const int i = multiplier_rows[k];
      multipliers[k] = complement_share * multipliers[k] + weights[k] * r[i];
      z[i] = -multipliers[k];
    }
    gather(primal.data(), r, primal_rows);
    gradient.vmult_add(primal.data(), multipliers.data());
    primal_solver->apply(primal.data());
    scatter(z, primal.data(), primal_rows);
  }

  std::vector<GlobalIndex> subdomain_of_rows() const override
  {
    return ranks_as_subdomains(problem);
  }

private:
  std::unique_ptr<InnerSolver> light_solver(DistributedMatrix block, const std::vector<int> &rows,
                                            const bool is_described) const
  {
    try {
      return problem.make_inner_solver(std::move(block),
                                       Options().set("Method", "multilevel schwarz"),
                                       is_described ? data_of_field(problem, rows) : ProblemData());
    } catch (const Error &error) {
      throw Error(std::string("In a block of the saddle-point matrix: ") + error.what());
    }
  }

  std::vector<int> primal_rows;
  std::vector<int> multiplier_rows;

  /// B^T.
  DistributedMatrix gradient;
  std::unique_ptr<InnerSolver> primal_solver;

  /// S^-1 is taken as this share of T^-1, plus the weights on its diagonal.
  std::unique_ptr<InnerSolver> complement_solver;
  double complement_share = 0;
  Vector weights;

  mutable Vector primal;
  mutable Vector multipliers;
};
} // namespace

std::unique_ptr<Method> make_block_schwarz(const AlgebraicProblem &problem)
{
  return std::make_unique<BlockSchwarz>(problem);
}

std::vector<GlobalIndex> ranks_as_subdomains(const AlgebraicProblem &problem)
{
  std::vector<GlobalIndex> labels(problem.matrix.n_rows(), this_rank(problem.comm()));
  for (const int i : problem.traits.constrained_rows)
    labels[i] = -1;
  return labels;
}
} // namespace dealdd::internal
