#include "base/text/text.h"
#include "coarse/multilevel/hierarchy.h"
#include "preconditioners/schwarz/block_schwarz.h"
#include "preconditioners/schwarz/schwarz.h"

namespace dealdd::internal
{
namespace
{
/// Sala's smoothed aggregation (3.2) on any number of levels. A rank is one subdomain, and a sweep
/// of Gauss-Seidel stands for its local solve, so nothing large is factorized.
class MultilevelSchwarz : public Method
{
public:
  explicit MultilevelSchwarz(const AlgebraicProblem &given)
    : Method(given), most_levels(problem.read<LevelSettings>().n_levels.value_or(unlimited)),
      finest(problem), coarse_solver(problem.options, {MatrixForm::symmetric, false})
  {
    if (most_levels < 2)
      refuse("needs two levels at least. Raise \"Solver/Schwarz/Levels\", or take \"schwarz\".");
    if (finest.shape.coarse_size() > NodeShape::greatest_size)
      refuse("takes at most " + std::to_string(NodeShape::greatest_size) +
             " components and further near-null vectors, and there are " +
             std::to_string(finest.shape.coarse_size()) + ".");
  }

  void compute() override
  {
    const double unit = choose_unit();
    if (hierarchy)
      hierarchy->update(finest, unit);
    else
      hierarchy.emplace(finest, unit, most_levels, coarse_solver);
    const NodeMatrix &coarsest = hierarchy->matrix(hierarchy->n_levels() - 1);
    if (problem.is_automatic && hierarchy->has_stalled())
      refuse("cannot coarsen this matrix.");
    // The shift keeps the pivot of a kernel above round-off.
    coarse_solver.factorize(coarsest.expanded(problem.is_singular() ? 1e-10 : 1e-13));
    is_positive = hierarchy->is_positive();
    if (problem.is_automatic && !is_positive)
      refuse("found that the matrix is indefinite.");
    load_by_nodes.assign(finest.places().empty() ? 0 : hierarchy->matrix(0).n_unknowns(), 0.);
    solution_by_nodes.resize(load_by_nodes.size());
    describe();
  }

  void apply(double *z, const double *r) const override
  {
    const int n = problem.matrix.n_rows();
    if (const std::vector<int> &places = finest.places(); places.empty())
      built().apply(z, r);
    else {
      for (int i = 0; i < n; ++i)
        load_by_nodes[places[i]] = problem.is_free(i) ? r[i] : 0.;
      built().apply(solution_by_nodes.data(), load_by_nodes.data());
      gather(z, solution_by_nodes.data(), {places.data(), n});
    }
    for (const int i : problem.traits.constrained_rows)
      z[i] = 0;
  }

  std::vector<GlobalIndex> subdomain_of_rows() const override
  {
    return ranks_as_subdomains(problem);
  }

private:
  static constexpr int unlimited = std::numeric_limits<int>::max();

  const Hierarchy &built() const
  {
    if (!hierarchy)
      throw Error("The levels have not been computed.");
    return *hierarchy;
  }

  [[noreturn]] void refuse(const std::string &reason) const
  {
    if (problem.is_automatic)
      throw Declined("Multilevel Schwarz " + reason);
    throw InputError("The method \"multilevel schwarz\" " + reason);
  }

  /// Brings the entries into the middle of the range of single precision.
  double choose_unit() const
  {
    double least = HUGE_VAL;
    double greatest = 0;
    for (int i = 0; i < problem.matrix.n_rows(); ++i)
      if (problem.is_free(i)) {
        least = std::min(least, problem.traits.diagonal[i]);
        greatest = std::max(greatest, problem.traits.diagonal[i]);
      }
    least = global_min(least, problem.comm());
    greatest = global_max(greatest, problem.comm());
    if (least <= 0)
      refuse("needs a positive definite matrix, and this one has a diagonal entry of " +
             brief(least) + ". Set \"Solver/Method\" to auto.");
    if (greatest > 1e50 * least)
      refuse("works in single precision, which cannot hold diagonal entries from " + brief(least) +
             " to " + brief(greatest) + ".");
    return greatest > 0 ? std::ldexp(1., -(std::ilogb(least) + std::ilogb(greatest)) / 2) : 1.;
  }

  void describe()
  {
    const Hierarchy &levels = built();
    report.is_symmetric = true;
    report.n_subdomains = n_ranks(problem.comm());
    report.n_coarse_dofs = levels.matrix(1).n_global_unknowns();
    std::vector<std::string> sizes(levels.n_levels());
    for (int level = 0; level < levels.n_levels(); ++level)
      sizes[level] = std::to_string(levels.matrix(level).n_global_unknowns());
    report.description = "Schwarz on " + std::to_string(levels.n_levels()) + " levels of " +
                         join(sizes, ", ") + " unknowns, with Gauss-Seidel on each rank; " +
                         "smoothed aggregates";
    if (!finest.shape.is_scalar())
      report.description +=
          " with " + std::to_string(finest.shape.coarse_size()) + " near-null vectors";
    if (finest.is_far_thinner(levels.matrix(0)))
      report.description += ", from the large entries alone";
    if (levels.n_kept() > 0)
      report.description += ", kept on " + std::to_string(levels.n_kept()) + " levels";
    report.description += ", " + coarse_solver.type();
  }

  int most_levels;
  FinestLevel finest;
  CoarseSolver coarse_solver;
  std::optional<Hierarchy> hierarchy;
  mutable Vector load_by_nodes;
  mutable Vector solution_by_nodes;
};
} // namespace

MethodKind describe_multilevel_schwarz()
{
  MethodKind kind("multilevel schwarz",
                  "Smoothed aggregation on many levels with inexact local solves, from a positive "
                  "definite assembled matrix. It takes the least memory.");
  kind.needs = {Need::symmetry};
  kind.make = [](const AlgebraicProblem &problem) {
    return problem.traits.is_saddle_point ? make_block_schwarz(problem)
                                          : make_method<MultilevelSchwarz>(problem);
  };
  return kind;
}
} // namespace dealdd::internal
