#include "coarse/coarse_level.h"

namespace dealdd::internal
{
namespace
{
/// A function in the kernel has a row of round-off, which pivots cannot tell from a small one.
DistributedMatrix raised_above_round_off(const DistributedMatrix &coarse_matrix,
                                         const DistributedMatrix &functions, const Vector &diagonal,
                                         const double shift)
{
  Vector scale(functions.columns().size(), 0.);
  for (int i = 0; i < functions.n_rows(); ++i) {
    const RowView row = functions.row(i);
    for (int k = 0; k < row.size; ++k)
      scale[row.columns[k]] += diagonal[i] * row.values[k] * row.values[k];
  }
  functions.exchange().add_to_owners(scale.data());
  const Layout &layout = coarse_matrix.rows();
  MatrixBuilder builder(layout, layout);
  builder.add(coarse_matrix);
  for (int j = 0; j < layout.local_size(); ++j)
    builder.add(layout.first() + j, layout.first() + j, shift * scale[j]);
  return builder.build();
}
} // namespace

CoarseLevel::CoarseLevel(const AlgebraicProblem &problem, const Combination combination,
                         LinearMap apply_operator, LinearMap one_level)
  : is_additive(combination == Combination::additive), is_singular(problem.is_singular()),
    is_symmetric(problem.traits.is_symmetric), apply_operator(std::move(apply_operator)),
    one_level(std::move(one_level)), coarse_solver(problem.options, {problem.traits.form(), true})
{
  if (is_additive)
    sequence = {Level::local, Level::coarse};
  else if (combination == Combination::hybrid)
    sequence = {Level::coarse, Level::local, Level::coarse};
  else
    sequence = {Level::local, Level::coarse, Level::local};
}

void CoarseLevel::compute(DistributedMatrix functions, const DistributedMatrix &coarse_matrix,
                          const Vector &diagonal)
{
  DEALDD_ASSERT_SIZE(coarse_matrix.n_rows(), functions.columns().n_owned());
  DEALDD_ASSERT_RELATION(functions.n_rows(), <=, diagonal.size());
  prolongation = std::move(functions);
  further_level.reset();
  if (make_further_level && size() > 0)
    further_level = make_further_level(
        raised_above_round_off(coarse_matrix, prolongation, diagonal, 1e-11), prolongation);
  else
    factorize(coarse_matrix, diagonal);
  coarse_vector.resize(coarse_matrix.n_rows());
  correction.resize(prolongation.n_rows());
  residual.resize(is_additive ? 0 : prolongation.n_rows());
}

void CoarseLevel::factorize(const DistributedMatrix &coarse_matrix, const Vector &diagonal)
{
  try {
    if (is_singular)
      coarse_solver.factorize(raised_above_round_off(coarse_matrix, prolongation, diagonal, 1e-13));
    else
      coarse_solver.factorize(coarse_matrix);
  } catch (const Error &) {
    if (is_symmetric)
      throw;
    // Cholesky drops the functions that depend on others, and LU does not.
    coarse_solver.factorize(raised_above_round_off(coarse_matrix, prolongation, diagonal, 1e-10));
  }
}

Vector CoarseLevel::function(const GlobalIndex index) const
{
  const Layout &layout = prolongation.columns().layout();
  if (index < 0 || index >= layout.global_size())
    throw InputError("There is no coarse function " + std::to_string(index) + " among the " +
                     std::to_string(layout.global_size()) + ", which count from 0.");
  Vector unit(layout.local_size(), 0.);
  if (layout.owns(index))
    unit[index - layout.first()] = 1;
  Vector values(prolongation.n_rows());
  prolongation.vmult(values.data(), unit.data());
  return values;
}

void CoarseLevel::add_correction(const Level level, double *z, const double *r) const
{
  if (level == Level::coarse) {
    prolongation.Tvmult(coarse_vector.data(), r);
    if (further_level)
      further_level->apply(coarse_vector.data());
    else
      coarse_solver.solve(coarse_vector.data());
    prolongation.vmult_add(z, coarse_vector.data());
  } else {
    one_level(correction.data(), r);
    add(z, 1, correction.data(), prolongation.n_rows());
  }
}

void CoarseLevel::apply(double *z, const double *r) const
{
  DEALDD_ASSERT(prolongation.comm() != MPI_COMM_NULL, "Call compute() first.");
  std::fill_n(z, prolongation.n_rows(), 0.);
  add_correction(sequence[0], z, r);
  for (std::size_t k = 1; k < sequence.size(); ++k) {
    if (!is_additive) {
      apply_operator(residual.data(), z);
      for (std::size_t i = 0; i < residual.size(); ++i)
        residual[i] = r[i] - residual[i];
    }
    add_correction(sequence[k], z, is_additive ? r : residual.data());
  }
}
} // namespace dealdd::internal
