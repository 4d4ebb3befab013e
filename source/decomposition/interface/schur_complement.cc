#include "decomposition/interface/schur_complement.h"

#include "lac/dense/dense_algebra.h"

namespace dealdd::internal
{
SchurComplement::SchurComplement(const AlgebraicProblem &problem, Substructures &structures,
                                 const SchurForm form,
                                 std::unique_ptr<LocalSolverFactory> interior_solvers)
  : shifts(structures.n_local()), matrix_form(problem.traits.form()), form(form),
    local_diagonals(structures.n_torn()), diagonal(structures.interface_numbering.size()),
    structures(structures), problem(problem), changing_structures(structures),
    is_exact(!interior_solvers),
    solvers(is_exact ? make_exact_solvers(problem.traits.form(), problem.is_singular())
                     : std::move(interior_solvers)),
    torn_input(structures.n_torn()), torn_output(structures.n_torn()), whole(structures.rows.size())
{
  int largest = 0;
  for (int s = 0; s < structures.n_local(); ++s)
    largest = std::max(largest, structures.interiors[s].size() + structures.interfaces[s].size());
  local_vector.resize(largest);
}

std::unique_ptr<LocalSchur> SchurComplement::eliminate_interior(const int s,
                                                                const SparseMatrix &matrix) const
{
  const Span<const int> interior = structures.interiors[s];
  if (is_exact) {
    if (auto local = make_frontal_schur(matrix, interior.size(), matrix_form, form, cache,
                                        problem.is_singular()))
      return local;
    if (form == SchurForm::for_set_up)
      throw NotPositiveDefinite();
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
  locals.clear();
  locals.resize(structures.n_local());
  solvers->is_positive = true;
  cache.forget_unused();
  solvers->forget_unused();
  structures.for_each_subdomain([&](const int s) {
    const SparseMatrix &matrix = structures.local_matrix(s);
    if (form != SchurForm::for_set_up)
      locals[s] = eliminate_interior(s, matrix);
    const int n_interior = structures.interiors[s].size();
    const Vector scales = problem.traits.is_saddle_point ? pivot_scales(matrix) : Vector();
    for (int k = 0; k < structures.interfaces[s].size(); ++k)
      local_diagonals[structures.interfaces.start[s] + k] =
          !scales.empty() ? scales[n_interior + k]
                          : entry_of(matrix.row(n_interior + k), n_interior + k);
    if (inspect)
      inspect(s, matrix);
  });

  for (int k = 0; k < structures.n_interface(); ++k)
    diagonal[k] = problem.traits.diagonal[structures.row_of_interface[k]];
  if (problem.traits.is_saddle_point)
    find_multipliers();
  structures.interface_exchange.update_ghosts(diagonal.data());
  is_symmetric =
      problem.traits.is_symmetric && !on_any_rank(!solvers->keeps_symmetry, structures.comm());
  is_positive = !problem.traits.is_saddle_point && !problem.traits.is_real_wave &&
                !on_any_rank(!solvers->is_positive, structures.comm());
}

void SchurComplement::find_multipliers()
{
  Vector sums(structures.n_interface());
  structures.assemble(sums.data(), local_diagonals.data());
  is_multiplier.assign(diagonal.size(), 0);
  for (int k = 0; k < structures.n_interface(); ++k)
    if (problem.traits.is_multiplier(structures.row_of_interface[k])) {
      is_multiplier[k] = 1;
      diagonal[k] = sums[k];
    }
  structures.interface_exchange.copy_to_ghosts(is_multiplier);
}

const LocalSchur &SchurComplement::local(const int s) const
{
  DEALDD_ASSERT_INDEX(s, locals.size());
  if (!locals[s])
    locals[s] = eliminate_interior(s, structures.local_matrix(s));
  return *locals[s];
}

DenseMatrix SchurComplement::shifted(const int s) const
{
  DenseMatrix matrix = local(s).dense();
  for (const auto &[row, column, value] : shifts[s])
    matrix(row, column) += value;
  return matrix;
}

DenseMatrix SchurComplement::energy(const int s) const
{
  DenseMatrix matrix = is_real_symmetric(matrix_form) ? shifted(s) : symmetric_part(shifted(s));
  for (int j = 0; j < matrix.n() && !is_multiplier.empty(); ++j)
    if (is_multiplier[structures.interfaces[s][j]] != 0) {
      for (int i = 0; i < matrix.m(); ++i)
        matrix(i, j) = matrix(j, i) = 0;
      matrix(j, j) = local_diagonals[structures.interfaces.start[s] + j];
    }
  return matrix;
}

bool SchurComplement::takes_lanes() const
{
  const auto is_fit = [](const auto &local) { return local->is_explicit && local->is_positive; };
  return !on_any_rank(!std::all_of(locals.begin(), locals.end(), is_fit), structures.comm()) &&
         !coupling;
}

void SchurComplement::apply_locally(const Lanes y, const ConstLanes u) const
{
  DEALDD_ASSERT(size_of(locals) == structures.n_local(), "Call compute() first.");
  for (int s = 0; s < structures.n_local(); ++s)
    locals[s]->apply(y.from(structures.interfaces.start[s]),
                     u.from(structures.interfaces.start[s]));
}

void SchurComplement::apply(const Lanes y, const ConstLanes u) const
{
  DEALDD_ASSERT(u.width == 1 || !coupling, "The coupling takes one vector.");
  const Lanes input = with_room(torn_input, structures.n_torn(), u.width);
  const Lanes output = with_room(torn_output, structures.n_torn(), u.width);
  structures.tear(input, u);
  apply_locally(output, input);
  structures.assemble(y, output);
  if (coupling)
    coupling->vmult_add(y.data, u.data);
}

void SchurComplement::condense(double *g, const double *r) const
{
  double *column = whole.data();
  std::copy_n(r, structures.rows.n_owned(), column);
  for (const int i : problem.traits.constrained_rows)
    column[i] = 0;
  condense_columns(g, {&column, 1});
}

void SchurComplement::recover(double *z, const double *u) const
{
  double *column = whole.data();
  recover_columns({&column, 1}, u);
  std::copy_n(column, structures.rows.n_owned(), z);
}

void SchurComplement::condense_columns(const Lanes g, const Span<double *const> columns) const
{
  DEALDD_ASSERT(size_of(locals) == structures.n_local(), "Call compute() first.");
  is_condensed = true;
  for (double *column : columns)
    structures.interior_exchange.update_ghosts(column);
  const Lanes torn = with_room(torn_output, structures.n_torn(), g.width);
  for (int s = 0; s < structures.n_local(); ++s) {
    const Span<const int> interior = structures.interiors[s];
    const int n_on_interface = structures.interfaces[s].size();
    const Lanes x = with_room(local_vector, interior.size() + n_on_interface, g.width);
    interleave(x, columns, interior);
    set_zero(x.from(interior.size()), n_on_interface);
    locals[s]->condense(x);
    deinterleave(columns, x, interior);
    copy(torn.from(structures.interfaces.start[s]), x.from(interior.size()), n_on_interface);
  }
  structures.assemble(g, torn);
  for (int k = 0; k < structures.n_interface(); ++k)
    for (int c = 0; c < columns.size(); ++c)
      g[k][c] += columns[c][structures.row_of_interface[k]];
}

void SchurComplement::recover_columns(const Span<double *const> columns, const ConstLanes u) const
{
  DEALDD_ASSERT(is_condensed, "Each recover() needs its own condense() before it.");
  is_condensed = false;
  const Lanes torn = with_room(torn_input, structures.n_torn(), u.width);
  structures.tear(torn, u);
  const Lanes x = {local_vector.data(), u.width};
  for (int s = 0; s < structures.n_local(); ++s) {
    const Span<const int> interior = structures.interiors[s];
    interleave(x, columns, interior);
    copy(x.from(interior.size()), torn.from(structures.interfaces.start[s]),
         structures.interfaces[s].size());
    locals[s]->recover(x);
    deinterleave(columns, x, interior);
  }
  for (double *column : columns)
    structures.interior_exchange.copy_to_owners(column);
  deinterleave(columns, u, {structures.row_of_interface.data(), structures.n_interface()});
}
} // namespace dealdd::internal
