#include "coarse/coarse_solver.h"

#include "lac/sparse/matrix_traits.h"

namespace dealdd::internal
{
namespace
{
constexpr const char *type_key = "Solver/Coarse solver/Type";

Choices<CoarseSolverType> coarse_solver_types()
{
  return {{"redundant", CoarseSolverType::redundant},
          {"mumps", CoarseSolverType::mumps},
          {"bddc", CoarseSolverType::further_level}};
}
} // namespace

void CoarseSolverSettings::bind(KeyBinder &keys)
{
  keys.selection_or_auto(
      type, type_key, coarse_solver_types(),
      "`redundant` factorizes a copy of the coarse matrix on every rank; `mumps` factorizes it "
      "once, in parallel. `bddc` gives BDDC and FETI-DP a further level, and is `auto` for other "
      "methods. `auto` goes by its size.");
  keys.integer_or_auto(group_size, "Solver/Coarse solver/Group size", 2, KeyBinder::unlimited,
                       "The number of subdomains that form one subdomain of a further level. "
                       "`auto` is 64, but 8 for BDDC and FETI-DP in 3D.");
  keys.integer(redundant_limit, "Solver/Coarse solver/Redundant limit", 50000, 0,
               KeyBinder::unlimited,
               "The largest coarse problem that `auto` solves redundantly. In 3D, BDDC and FETI-DP "
               "take a further level from half of it.");
}

std::string CoarseSolver::type() const
{
  return name_in(coarse_solver_types(), chosen_type);
}

void CoarseSolver::factorize(const DistributedMatrix &matrix, const bool has_small_pivots)
{
  n_rows = matrix.rows().global_size();
  if (!has_mumps && settings.type == CoarseSolverType::mumps)
    throw lacks_library("The coarse solver \"mumps\"", "MUMPS", type_key);
  // The long rows of a 3D problem fill so much that ranks gain by sharing the factorization.
  const double n_entries = global_sum<double>(matrix.n_entries(), matrix.comm());
  const bool is_dense = n_entries > 4e6 && n_entries > 300. * static_cast<double>(n_rows);
  const bool is_small = n_rows <= settings.redundant_limit &&
                        !(is_dense && n_ranks(matrix.comm()) > 1) &&
                        !(has_small_pivots && n_entries > 1.5e6);
  const bool is_automatic = !settings.type || settings.type == CoarseSolverType::further_level;
  const CoarseSolverType wanted = !is_automatic            ? *settings.type
                                  : is_small || !has_mumps ? CoarseSolverType::redundant
                                                           : CoarseSolverType::mumps;
  // Coarse functions that are complex themselves, or not in pairs, spoil that form.
  const bool loses_form = kind.form == MatrixForm::complex_symmetric &&
                          wanted == CoarseSolverType::mumps &&
                          !has_complex_form(matrix, std::vector<char>(matrix.columns().size(), 0));
  if (loses_form)
    kind.form = MatrixForm::general;
  if (!solver || wanted != chosen_type || loses_form) {
    solver = wanted == CoarseSolverType::redundant ? make_redundant_solver(kind)
                                                   : make_parallel_solver(kind);
    chosen_type = wanted;
  }
  try {
    if (n_rows > 0)
      solver->factorize(matrix);
  } catch (const Error &error) {
    throw Error(std::string("In the coarse problem: ") + error.what());
  }
}
} // namespace dealdd::internal
