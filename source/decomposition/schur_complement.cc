#include "decomposition/schur_complement.h"

namespace dealdd::internal
{
SchurComplement::SchurComplement(const AlgebraicProblem &problem, Substructures &structures,
                                 const SchurForm form,
                                 std::unique_ptr<LocalSolverFactory> interior_solvers)
  : local_diagonals(structures.n_torn()), diagonal(structures.interface_numbering.size()),
    structures(structures), problem(problem), changing_structures(structures), form(form),
    is_exact(!interior_solvers),
    solvers(is_exact ? make_exact_solvers(problem.traits.is_symmetric, problem.is_singular())
                     : std::move(interior_solvers)),
    torn_input(structures.n_torn()), torn_output(structures.n_torn()),
    whole(structures.rows.size()), states(structures.interiors.items.size())
{
  int largest = 0;
  for (int s = 0; s < structures.n_local(); ++s)
    largest = std::max(largest, structures.interiors[s].size() + structures.interfaces[s].size());
  local_vector.resize(largest);
}

std::unique_ptr<LocalSchur> SchurComplement::eliminate_interior(const int s,
                                                                const SparseMatrix &matrix)
{
  const Span<const int> interior = structures.interiors[s];
  if (is_exact && problem.traits.is_symmetric)
    try {
      return make_cholesky_schur(matrix, interior.size(), form, cache, problem.is_singular());
    } catch (const NotPositiveDefinite &) {
      solvers->is_positive = false;
    }
  std::vector<GlobalIndex> global_rows;
  for (const int row : interior)
    global_rows.push_back(structures.rows.to_global(row));
  return make_general_schur(matrix, global_rows, form, *solvers);
}

void SchurComplement::compute(const std::function<void(int, const SparseMatrix &)> &inspect)
{
  changing_structures.update_values();
  coupling = structures.coupling();
  locals.resize(structures.n_local());
  solvers->is_positive = true;
  structures.for_each_subdomain([&](const int s) {
    const SparseMatrix &matrix = structures.local_matrix(s);
    locals[s].reset();
    locals[s] = eliminate_interior(s, matrix);
    const int n_interior = structures.interiors[s].size();
    for (int k = 0; k < structures.interfaces[s].size(); ++k)
      local_diagonals[structures.interfaces.start[s] + k] =
          entry_of(matrix.row(n_interior + k), n_interior + k);
    if (inspect)
      inspect(s, matrix);
  });
  cache.forget_unused();
  solvers->forget_unused();

  for (int k = 0; k < structures.n_interface(); ++k)
    diagonal[k] = problem.traits.diagonal[structures.row_of_interface[k]];
  structures.interface_exchange.update_ghosts(diagonal.data());
  is_symmetric =
      problem.traits.is_symmetric && !on_any_rank(!solvers->keeps_symmetry, structures.comm());
  is_positive = !on_any_rank(!solvers->is_positive, structures.comm());
}

void SchurComplement::apply_locally(double *y, const double *u) const
{
  for (int s = 0; s < structures.n_local(); ++s)
    locals[s]->apply(y + structures.interfaces.start[s], u + structures.interfaces.start[s]);
}

void SchurComplement::apply(double *y, const double *u) const
{
  structures.tear(torn_input.data(), u);
  apply_locally(torn_output.data(), torn_input.data());
  structures.assemble(y, torn_output.data());
  if (coupling)
    coupling->vmult_add(y, u);
}

void SchurComplement::condense(double *g, const double *r) const
{
  const int n_owned = structures.rows.n_owned();
  std::copy_n(r, n_owned, whole.data());
  structures.interior_exchange.update_ghosts(whole.data());
  double *x = local_vector.data();
  for (int s = 0; s < structures.n_local(); ++s) {
    const Span<const int> interior = structures.interiors[s];
    for (int k = 0; k < interior.size(); ++k)
      x[k] = whole[interior[k]];
    std::fill_n(x + interior.size(), structures.interfaces[s].size(), 0.);
    locals[s]->condense(x);
    std::copy_n(x, interior.size(), states.data() + structures.interiors.start[s]);
    std::copy_n(x + interior.size(), structures.interfaces[s].size(),
                torn_output.data() + structures.interfaces.start[s]);
  }
  structures.assemble(g, torn_output.data());
  for (int k = 0; k < structures.n_interface(); ++k)
    g[k] += r[structures.row_of_interface[k]];
}

void SchurComplement::recover(double *z, const double *u) const
{
  structures.tear(torn_input.data(), u);
  std::fill(whole.begin(), whole.end(), 0.);
  double *x = local_vector.data();
  for (int s = 0; s < structures.n_local(); ++s) {
    const Span<const int> interior = structures.interiors[s];
    std::copy_n(states.data() + structures.interiors.start[s], interior.size(), x);
    std::copy_n(torn_input.data() + structures.interfaces.start[s], structures.interfaces[s].size(),
                x + interior.size());
    locals[s]->recover(x);
    for (int k = 0; k < interior.size(); ++k)
      whole[interior[k]] = x[k];
  }
  structures.interior_exchange.add_to_owners(whole.data());
  std::copy_n(whole.data(), structures.rows.n_owned(), z);
  for (int k = 0; k < structures.n_interface(); ++k)
    z[structures.row_of_interface[k]] = u[k];
}

SchurForm chosen_form(const Options &options, const SchurForm automatic)
{
  const std::string form = options.get("Substructuring/Local complements");
  return form == "auto" ? automatic : form == "dense" ? SchurForm::dense : SchurForm::local_solves;
}
} // namespace dealdd::internal
