#include "preconditioners/schwarz/further_schwarz_level.h"

#include "lac/krylov/krylov.h"

namespace dealdd::internal
{
namespace
{
/// The coefficients of the coarse function that is nearest to @p fine, by the normal equations.
Vector nearest_coarse_vector(const DistributedMatrix &functions, const Vector &fine)
{
  const int n = functions.columns().n_owned();
  Vector rhs(n);
  functions.Tvmult(rhs.data(), fine.data());
  Vector between(fine.size());
  const KrylovSystem system = {functions.comm(),
                               [&](double *y, const double *x) {
                                 functions.vmult(between.data(), x);
                                 functions.Tvmult(y, between.data());
                               },
                               [n](double *z, const double *r) { std::copy_n(r, n, z); }};
  KrylovControl control;
  control.tolerance = 1e-10 * norm(rhs, functions.comm());
  control.max_iterations = 100;
  Vector coarse;
  krylov_solve(krylov_kind("cg"), system, control, coarse, std::move(rhs));
  return coarse;
}

Options options_of_next_level(const AlgebraicProblem &outer, const int n_levels,
                              const GlobalIndex n_outer_subdomains)
{
  const Options &given = outer.options.options;
  Options options;
  for (const char *key : {"Schwarz/Overlap", "Schwarz/Restricted", "Schwarz/Smoothing steps",
                          "Schwarz/Aggregates per subdomain", "Coarse solver/Type",
                          "Coarse solver/Group size", "Coarse solver/Redundant limit"})
    options.set(key, given.get(key));
  // The other spaces need cells or coordinates.
  if (const std::string space = given.get("Schwarz/Coarse space");
      space == "aggregation" || space == "gdsw")
    options.set("Schwarz/Coarse space", space);

  // Each level has about the same share of the subdomains of the one above.
  const auto n_above = static_cast<double>(n_outer_subdomains);
  const double group = std::min<double>(outer.read<CoarseSolverSettings>().group_size.value_or(64),
                                        std::pow(n_above, 1. / n_levels));
  // A correction in turn must not overshoot, and only this combination is sure not to.
  const bool is_additive = given.get("Schwarz/Combination") == "additive";
  return options.set("Method", "schwarz")
      .set("Schwarz/Levels", n_levels)
      .set("Schwarz/Combination", is_additive ? "additive" : "multigrid")
      .set("Decomposition/Subdomains", std::max(1L, std::lround(n_above / group)));
}
} // namespace

std::unique_ptr<InnerSolver> make_further_schwarz_level(const AlgebraicProblem &outer,
                                                        const int n_levels,
                                                        const GlobalIndex n_outer_subdomains,
                                                        DistributedMatrix matrix,
                                                        const DistributedMatrix &functions)
{
  ProblemData data;
  for (const Vector &vector : near_null_vectors(outer.data, outer.matrix.rows()))
    data.near_null_space.push_back(nearest_coarse_vector(functions, vector));
  try {
    return outer.make_inner_solver(std::move(matrix),
                                   options_of_next_level(outer, n_levels, n_outer_subdomains),
                                   std::move(data));
  } catch (const Error &error) {
    throw Error(std::string("In the coarse problem: ") + error.what());
  }
}
} // namespace dealdd::internal
