#include "preconditioners/primal/further_level.h"

#include "base/cell_store.h"
#include "decomposition/cells/vector_elements.h"

namespace dealdd::internal
{
namespace
{
/// The dense complement of a larger group would cost more in 3D than it saves.
int group_size(const AlgebraicProblem &problem)
{
  return problem.read<CoarseSolverSettings>().group_size.value_or(
      problem.cells->dimension == 3 ? 8 : 64);
}

Options options_for_level(const AlgebraicProblem &outer, const GlobalIndex n_cells)
{
  const std::string adaptive = has_vector_element(outer.data, outer.comm()) ? "auto" : "adaptive";
  const int group = group_size(outer);
  const bool adapts = outer.traits.form() == MatrixForm::symmetric &&
                      outer.read<PrimalSettings>().constraints != ConstraintType::all;
  const bool keeps_doubles = outer.options.options.get("BDDC/Precision") == "double";
  return Options()
      .set("BDDC/Precision", keeps_doubles ? "double" : "auto")
      .set("Method", "bddc")
      .set("Tolerance", 1e-12)
      .set("Stopping criterion", "residual")
      .set("Decomposition/Subdomains", (n_cells + group - 1) / group)
      .set("Dual-primal/Constraints", adapts ? adaptive : "all")
      .set("Dual-primal/Condition number", outer.read<PrimalSettings>().condition_number)
      .set("Coarse solver/Redundant limit", outer.read<CoarseSolverSettings>().redundant_limit)
      .set("Coarse solver/Group size", group);
}
} // namespace

bool wants_further_level(const AlgebraicProblem &problem, const GlobalIndex n_coarse_dofs,
                         const GlobalIndex n_subdomains)
{
  const auto settings = problem.read<CoarseSolverSettings>();
  const int limit = settings.redundant_limit / (problem.cells->dimension == 3 ? 2 : 1);
  // An exact level in 3D takes more time and memory than MUMPS.
  if (!settings.type && has_mumps && problem.cells->dimension == 3 &&
      problem.traits.form() != MatrixForm::symmetric)
    return false;
  const bool is_asked_for =
      settings.type ? settings.type == CoarseSolverType::further_level : n_coarse_dofs > limit;
  return is_asked_for && n_coarse_dofs > 0 && n_subdomains > group_size(problem);
}

std::unique_ptr<InnerSolver> make_further_level(const AlgebraicProblem &outer,
                                                DistributedMatrix matrix, const CellMatrices &cells,
                                                const Vector &near_null_vector)
{
  ProblemData data;
  data.cells = cells;
  // The coarse problem of an edge or face element has its gradients or its curls too.
  if (has_vector_element(outer.data, outer.comm())) {
    cells.store().has_vertex_unknowns = false;
    cells.store().vector_rows_per_face = 1;
  }
  data.near_null_space = {near_null_vector};
  const auto n_cells = global_sum<GlobalIndex>(cells.store().rows.size(), matrix.comm());
  try {
    return outer.make_inner_solver(std::move(matrix), options_for_level(outer, n_cells),
                                   std::move(data));
  } catch (const Error &error) {
    throw Error(std::string("In the coarse problem: ") + error.what());
  }
}
} // namespace dealdd::internal
