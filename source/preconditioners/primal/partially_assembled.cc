#include "preconditioners/primal/partially_assembled.h"

#include "coarse/interface_functions.h"
#include "lac/dense/dense_algebra.h"
#include "preconditioners/primal/further_level.h"

namespace dealdd::internal
{
PartiallyAssembled::PartiallyAssembled(const AlgebraicProblem &problem,
                                       const CellSubstructures &structures, SchurComplement &schur,
                                       const bool needs_exact_inverse)
  : space(problem, structures, schur), problem(problem), structures(structures), schur(schur),
    needs_exact_inverse(needs_exact_inverse),
    coarse_solver(problem.options, {problem.traits.form(), false})
{}

std::string PartiallyAssembled::description() const
{
  return space.description +
         (further_level ? "; coarse solve by " + further_level->description() : "");
}

void PartiallyAssembled::clear()
{
  locals.clear();
  further_level.reset();
}

void PartiallyAssembled::compute(const MemberBlocks &terms)
{
  DEALDD_ASSERT(size_of(bases) == structures.classes.size(), "Choose the primal space first.");
  clear();
  const std::vector<GlobalIndex> first_primal = number_primal_unknowns();

  std::vector<DenseMatrix> coarse_terms;
  structures.for_each_subdomain(
      [&](const int s) { coarse_terms.push_back(factorize(s, first_primal, terms)); });
  primal_exchange = GhostExchange(primal_numbering);
  coarse_vector.resize(primal_numbering.size());
  coarse_column.resize(primal_numbering.n_owned());
  factorize_coarse_problem(std::move(coarse_terms));
}

/// Returns the number of the first primal unknown of each class, at its first row.
std::vector<GlobalIndex> PartiallyAssembled::number_primal_unknowns()
{
  const InterfaceClasses &classes = structures.classes;
  int n_owned = 0;
  std::vector<GlobalIndex> first(structures.interface_numbering.size(), -1);
  for (int c = 0; c < classes.size(); ++c)
    if (classes.leads(c))
      first[classes.dofs[c][0]] = std::exchange(n_owned, n_owned + bases[c].n_primal());
  primal_numbering = LocalNumbering(Layout(problem.comm(), n_owned));
  for (GlobalIndex &number : first)
    number += number >= 0 ? primal_numbering.layout().first() : 0;
  structures.interface_exchange.combine_copies(first, Greater());
  return first;
}

/// Returns the subdomain's term of the coarse matrix.
DenseMatrix PartiallyAssembled::factorize(const int s, const std::vector<GlobalIndex> &first_primal,
                                          const MemberBlocks &terms)
{
  const InterfaceClasses &classes = structures.classes;
  const int start = structures.interfaces.start[s];
  DenseMatrix matrix = schur.shifted(s);
  const bool is_lean = schur.form == SchurForm::for_set_up;
  if (is_lean)
    schur.forget(s);
  for (int m = classes.members.start[s]; m < classes.members.start[s + 1] && !terms.empty(); ++m)
    matrix.add_diagonal_block(classes.members.items[m].offset - start, terms[m]);
  Local &local = locals.emplace_back();
  for (const auto &member : classes.members[s]) {
    const PrimalBasis &basis = bases[member.interface_class];
    basis.transform(matrix, member.offset - start);
    for (int a = 0; a < basis.n_primal(); ++a) {
      local.pivots.push_back(member.offset - start + basis.pivots[a]);
      local.primal.push_back(
          primal_numbering.to_local(first_primal[classes.dofs[member.interface_class][0]] + a));
    }
  }

  DenseMatrix coarse_term;
  local.factors = DenseElimination(matrix, schur.matrix_form, local.pivots, &coarse_term,
                                   is_lean ? Precision::single : Precision::full);
  return coarse_term;
}

CellMatrices::Cell PartiallyAssembled::as_cell(const int s) const
{
  Box box;
  for (const int row : structures.to_rows(structures.interfaces[s]))
    box.include(structures.data.points(), row);
  return {box.lower, box.upper};
}

Vector PartiallyAssembled::primal_values(const Vector &u) const
{
  const InterfaceClasses &classes = structures.classes;
  Vector values;
  for (int c = 0; c < classes.size(); ++c)
    for (int a = 0; a < bases[c].n_primal() && classes.leads(c); ++a)
      values.push_back(bases[c].value(a, on_class(u, classes, c)));
  return values;
}

std::vector<std::pair<GlobalIndex, double>> PartiallyAssembled::pins() const
{
  const InterfaceClasses &classes = structures.classes;
  Vector stiffness;
  for (int c = 0; c < classes.size(); ++c)
    for (int a = 0; a < bases[c].n_primal() && classes.leads(c); ++a)
      stiffness.push_back(schur.diagonal[classes.dofs[c][bases[c].pivots[a]]]);

  std::vector<Vector> motions;
  for (const Vector &z : problem.null_space.vectors()) {
    Vector u(structures.interface_numbering.size());
    for (int k = 0; k < structures.n_interface(); ++k)
      u[k] = z[structures.row_of_interface[k]];
    structures.interface_exchange.update_ghosts(u.data());
    Vector &motion = motions.emplace_back(primal_values(u));
    for (std::size_t a = 0; a < motion.size(); ++a)
      motion[a] *= std::sqrt(stiffness[a]);
  }
  std::vector<std::pair<GlobalIndex, double>> springs;
  for (const int a : NullSpace(std::move(motions), problem.comm()).rows_to_pin())
    springs.emplace_back(primal_numbering.to_global(a), stiffness[a]);
  return springs;
}

void PartiallyAssembled::factorize_coarse_problem(std::vector<DenseMatrix> terms)
{
  const bool goes_on =
      wants_further_level(problem, n_coarse_dofs(), structures.subdomains.global_size());
  const bool is_definite = problem.traits.form() == MatrixForm::symmetric;
  MatrixBuilder builder(primal_numbering.layout(), primal_numbering.layout());
  CellMatrices cells(problem.data.dimension);
  std::vector<std::pair<GlobalIndex, double>> springs = pins();
  for (int s = 0; s < structures.n_local(); ++s) {
    std::vector<GlobalIndex> indices;
    for (const int number : locals[s].primal)
      indices.push_back(primal_numbering.to_global(number));
    // Round-off must not pass for the pivot of a multiplier.
    for (int a = 0; a < size_of(indices) && problem.traits.is_saddle_point; ++a)
      if (const int k = structures.interfaces.start[s] + locals[s].pivots[a];
          schur.is_multiplier[structures.interfaces.items[k]] != 0 &&
          std::abs(terms[s](a, a)) < 1e-9 * schur.local_diagonals[k])
        terms[s](a, a) = 0;
    for (auto &[index, stiffness] : springs)
      if (const int a =
              static_cast<int>(std::find(indices.begin(), indices.end(), index) - indices.begin());
          a < size_of(indices))
        terms[s](a, a) += std::exchange(stiffness, 0.);
    // A term can be all round-off, in which a further level would find no scale.
    for (int a = 0; a < size_of(indices) && goes_on && is_definite; ++a)
      terms[s](a, a) +=
          1e-13 * schur.local_diagonals[structures.interfaces.start[s] + locals[s].pivots[a]];
    add_block(builder, indices, terms[s]);
    if (goes_on && !indices.empty())
      cells.add(indices, transpose(terms[s]).column(0), as_cell(s));
    terms[s] = {}; // Memory is at its peak while the coarse problem is built.
  }

  if (goes_on) {
    const Vector constant = primal_values(Vector(structures.interface_numbering.size(), 1.));
    further_level = make_further_level(problem, builder.build(), cells, constant);
  } else {
    coarse_solver.factorize(builder.build(), !is_definite && space.takes_wirebasket());
    if (is_definite && !coarse_solver.is_positive())
      throw Error(std::string("In the coarse problem: ") + NotPositiveDefinite().what());
  }
}

void PartiallyAssembled::solve_coarse_problem(const Lanes x) const
{
  primal_exchange.add_to_owners(x);
  for (int lane = 0; lane < x.width; ++lane) {
    for (int k = 0; k < size_of(coarse_column); ++k)
      coarse_column[k] = x[k][lane];
    // What an inner iteration misses of its tolerance shows in the residual of the whole problem.
    if (further_level && needs_exact_inverse)
      further_level->solve(coarse_column.data());
    else if (further_level)
      further_level->apply(coarse_column.data());
    else
      coarse_solver.solve(coarse_column.data());
    for (int k = 0; k < size_of(coarse_column); ++k)
      x[k][lane] = coarse_column[k];
  }
  primal_exchange.update_ghosts(x);
}

void PartiallyAssembled::solve_locally(const int s, double *x) const
{
  locals[s].factors.forward(x);
  locals[s].factors.backward(x);
}

void PartiallyAssembled::solve(const Lanes torn) const
{
  DEALDD_ASSERT(size_of(locals) == structures.n_local(), "Call compute() first.");
  const Lanes coarse = with_room(coarse_vector, primal_numbering.size(), torn.width);
  set_zero(coarse, primal_numbering.size());
  for (int s = 0; s < structures.n_local(); ++s) {
    const Local &local = locals[s];
    const Lanes values = torn.from(structures.interfaces.start[s]);
    for (const auto &member : structures.classes.members[s])
      bases[member.interface_class].apply_transposed(torn.from(member.offset));
    local.factors.forward(values);
    for (int a = 0; a < size_of(local.pivots); ++a)
      add(coarse[local.primal[a]], 1, values[local.pivots[a]], torn.width);
  }

  solve_coarse_problem(coarse);

  // Backwards, since the factors read last are the likeliest to be in the cache.
  for (int s = structures.n_local() - 1; s >= 0; --s) {
    const Local &local = locals[s];
    const Lanes values = torn.from(structures.interfaces.start[s]);
    for (int a = 0; a < size_of(local.pivots); ++a)
      std::copy_n(coarse[local.primal[a]], torn.width, values[local.pivots[a]]);
    local.factors.backward(values);
    for (const auto &member : structures.classes.members[s])
      bases[member.interface_class].apply(torn.from(member.offset));
  }
}
} // namespace dealdd::internal
