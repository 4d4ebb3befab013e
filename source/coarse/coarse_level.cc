#include "coarse/coarse_level.h"

namespace dealdd::internal
{
CoarseLevel::CoarseLevel(const Options &options, const bool is_symmetric,
                         const std::string &combination, LinearMap apply_operator,
                         LinearMap one_level)
  : is_additive(combination == "additive"), apply_operator(std::move(apply_operator)),
    one_level(std::move(one_level)), coarse_solver(options, is_symmetric)
{
  if (is_additive)
    sequence = {Level::local, Level::coarse};
  else if (combination == "hybrid")
    sequence = {Level::coarse, Level::local, Level::coarse};
  else
    sequence = {Level::local, Level::coarse, Level::local};
}

void CoarseLevel::compute(DistributedMatrix functions, const DistributedMatrix &coarse_matrix)
{
  prolongation = std::move(functions);
  coarse_solver.factorize(coarse_matrix);
  coarse_vector.resize(coarse_matrix.n_rows());
  correction.resize(prolongation.n_rows());
  residual.resize(is_additive ? 0 : prolongation.n_rows());
}

void CoarseLevel::add_correction(const Level level, double *z, const double *r) const
{
  if (level == Level::coarse) {
    prolongation.Tvmult(coarse_vector.data(), r);
    coarse_solver.solve(coarse_vector.data());
    prolongation.vmult_add(z, coarse_vector.data());
  } else {
    one_level(correction.data(), r);
    add(z, 1, correction.data(), prolongation.n_rows());
  }
}

void CoarseLevel::apply(double *z, const double *r) const
{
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
