#include "solver/convergence_test.h"

#include <array>

namespace dealdd::internal
{
namespace
{
constexpr double epsilon = std::numeric_limits<double>::epsilon();

/// The weighted measure takes the worst case for each row, so it gets this factor on the tolerance.
/// Without contrast it then asks for less than the plain one, and costs no iteration.
constexpr double allowance = 30;

/// A residual below this share of |A| |x| + |b| is what rounding x and forming A x can leave.
constexpr double round_off = 8 * epsilon;

template <std::size_t n>
void take_roots_of_sums(std::array<double, n> &squares, MPI_Comm comm)
{
  MPI_Allreduce(MPI_IN_PLACE, squares.data(), n, MPI_DOUBLE, MPI_SUM, comm);
  for (double &square : squares)
    square = std::sqrt(square);
}
} // namespace

ConvergenceTest::ConvergenceTest(const LinearSystem &system, const double tolerance,
                                 const double *b, const double *load)
  : system(system), tolerance(std::max(tolerance, epsilon)), b(b)
{
  if (const double greatest = maximum_norm(b, system.n_rows(), system.comm()); greatest > 0)
    unit = std::ldexp(1., -std::ilogb(greatest));
  std::array<double, 3> norms = {};
  for (int i = 0; i < system.n_rows(); ++i) {
    const double scaled =
        system.traits.is_constrained[i] != 0 ? 0. : system.scaling.factor(i) * load[i];
    norms[0] += std::pow(unit * b[i], 2);
    norms[1] += scaled * scaled;
    norms[2] += std::pow(scaled / system.traits.row_sizes[i], 2);
  }
  take_roots_of_sums(norms, system.comm());
  rhs_norm = norms[0] / unit;
  load_norm = norms[1];
  weighted_load_norm = norms[2];
  if (has_excess())
    find_imbalance(load);
}

bool ConvergenceTest::has_excess() const
{
  return system.null_space.dimension() > 0 && load_norm > 0;
}

void ConvergenceTest::find_imbalance(const double *load)
{
  excess.assign(system.n_rows(), 0.);
  for (const Vector &z : system.null_space.vectors()) {
    double sum = 0;
    double absolute_sum = 0;
    for (int i = 0; i < system.n_rows(); ++i) {
      sum += z[i] * system.scaling.factor(i) * load[i];
      absolute_sum += std::abs(z[i] * system.scaling.factor(i) * load[i]);
    }
    sum = global_sum(sum, system.comm());
    if (sum != 0)
      imbalance = std::max(imbalance, std::abs(sum) / global_sum(absolute_sum, system.comm()));
    for (int i = 0; i < system.n_rows(); ++i)
      excess[i] += sum * z[i] / system.scaling.factor(i);
  }
  const Norms norms = measure([this](const int i) { return excess[i]; });
  share_in_kernel = norms.scaled / load_norm;
  is_unbalanced = std::max(share_in_kernel, norms.given / rhs_norm) > 0.5 * tolerance;
}

template <typename Residual>
ConvergenceTest::Norms ConvergenceTest::measure(const Residual &residual) const
{
  std::array<double, 3> norms = {};
  for (int i = 0; i < system.n_rows(); ++i) {
    const double value = residual(i);
    norms[0] += std::pow(unit * value, 2);
    if (system.traits.is_constrained[i] != 0)
      continue;
    const double scaled = system.scaling.factor(i) * value;
    norms[1] += scaled * scaled;
    if (system.grounding != nullptr)
      norms[2] += std::pow(scaled / (*system.grounding)[i], 2);
  }
  take_roots_of_sums(norms, system.comm());
  return {norms[0] / unit, norms[1], norms[2]};
}

double ConvergenceTest::shortfall(const Norms &norms) const
{
  const auto ratio = [](const double value, const double goal) {
    return value == 0 ? 0. : std::isfinite(value) ? value / goal : HUGE_VAL;
  };
  return std::max({ratio(norms.given, tolerance * rhs_norm),
                   ratio(norms.scaled, tolerance * load_norm),
                   ratio(norms.weighted, allowance * tolerance * weighted_load_norm)});
}

Verdict ConvergenceTest::judge(double *r, const double *x) const
{
  Verdict verdict;
  double given_norm = 0;
  if (has_excess()) {
    given_norm = measure([r](const int i) { return r[i]; }).given;
    add(r, -1, excess.data(), system.n_rows());
  }
  Norms norms = measure([r](const int i) { return r[i]; });
  if (!has_excess())
    given_norm = norms.given;
  else if (!is_unbalanced)
    norms.given = given_norm;
  verdict.relative_residual = rhs_norm > 0 ? given_norm / rhs_norm : 0.;
  verdict.shortfall = shortfall(norms);
  verdict.norm = norms.scaled;
  verdict.share_of_load = load_norm > 0 ? norms.scaled / load_norm : 0.;

  if (x != nullptr && verdict.shortfall > 1) {
    Vector sizes(system.n_rows());
    const double *values = system.given().with_ghosts(x);
    for (int i = 0; i < system.n_rows(); ++i) {
      const RowView row = system.given().row(i);
      sizes[i] = std::abs(b[i]);
      for (int k = 0; k < row.size; ++k)
        sizes[i] += std::abs(row.values[k] * values[row.columns[k]]);
    }
    verdict.round_off_norm = round_off * measure([&](const int i) { return sizes[i]; }).scaled;
    verdict.is_at_round_off = std::isfinite(verdict.round_off_norm) &&
                              shortfall(measure([&](const int i) {
                                return std::abs(r[i]) <= round_off * sizes[i] ? 0. : r[i];
                              })) <= 1;
  }

  for (int i = 0; i < system.n_rows() && system.scaling.is_active(); ++i)
    r[i] *= system.scaling.factor(i);
  for (const int i : system.traits.constrained_rows)
    r[i] = 0;
  system.null_space.project_out(r);
  return verdict;
}
} // namespace dealdd::internal
