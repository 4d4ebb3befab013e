#include "solver/right_hand_sides.h"

#include "base/large_memory.h"

#include <deque>

namespace dealdd::internal
{
namespace
{
/// 0, or else the binary exponent of a right-hand side whose squares could overflow or vanish.
int extreme_exponent(const LinearSystem &system, const double *b)
{
  // A penalty makes the right-hand side large, but not the solution.
  double greatest = 0;
  for (int i = 0; i < system.n_rows(); ++i) {
    const double penalty = system.traits.is_constrained[i] != 0
                               ? system.traits.row_sizes[i] / std::abs(system.scaling.factor(i))
                               : 1.;
    greatest = std::max(greatest, std::abs(b[i]) / std::max(1., penalty));
  }
  greatest = global_max(greatest, system.comm());
  const int exponent = greatest > 0 && std::isfinite(greatest) ? std::ilogb(greatest) : 0;
  return std::abs(exponent) > 250 ? exponent : 0;
}

/// Runs CG for all iterations that go on, for as long as that is worth doing together.
void run_together(const DistributedMatrix &matrix, const Method &method,
                  std::deque<Iteration> &iterations)
{
  while (true) {
    std::vector<Iteration *> active;
    std::vector<KrylovControl> controls;
    std::vector<double *> columns;
    std::vector<const double *> x;
    std::vector<const double *> b;
    for (Iteration &iteration : iterations)
      if (iteration.awaits_cg()) {
        active.push_back(&iteration);
        controls.push_back(iteration.control());
        columns.push_back(iteration.r);
        x.push_back(iteration.x);
        b.push_back(iteration.b);
      }
    if (active.size() < 2)
      return;
    const std::vector<KrylovResult> results = method.correct_together(controls, columns);
    for (std::size_t c = 0; c < active.size(); ++c)
      active[c]->add_correction(results[c], columns[c]);
    matrix.residuals(columns, x, b);
    for (std::size_t c = 0; c < active.size(); ++c)
      active[c]->judge(results[c]);
  }
}
} // namespace

SolverReport iterate(const LinearSystem &system, Ladder &ladder, const KrylovSettings &settings,
                     double *x, const double *b, const Monitor &monitor)
{
  const int n = system.n_rows();
  const int exponent = extreme_exponent(system, b);
  Vector scaled;
  if (exponent != 0) {
    for (int i = 0; i < n; ++i)
      scaled.push_back(std::ldexp(b[i], -exponent));
    b = scaled.data();
    std::fill_n(x, n, 0.); // A guess of ordinary size would not survive the scaling.
  }
  Iteration iteration(system, ladder, settings, x, b, nullptr, monitor);
  iteration.finish();
  for (int i = 0; i < n && exponent != 0; ++i)
    x[i] = std::ldexp(x[i], exponent);
  return iteration.report;
}

std::vector<SolverReport> iterate_together(const LinearSystem &system, Ladder &ladder,
                                           const KrylovSettings &settings,
                                           const std::vector<double *> &x,
                                           const std::vector<const double *> &b)
{
  // More lanes would push a subdomain's vectors out of the second-level cache.
  constexpr std::size_t most_lanes = 24;
  std::vector<SolverReport> reports;
  if (!x.empty() && ladder.method()->corrects_together() &&
      std::none_of(b.begin(), b.end(),
                   [&](const double *column) { return extreme_exponent(system, column) != 0; })) {
    const std::size_t length = system.n_rows() + ladder.method()->n_ghost_rows();
    const auto residuals = allocate_factor(std::min(most_lanes, x.size()) * length);
    for (const int moves = ladder.n_moves();
         reports.size() < x.size() && ladder.n_moves() == moves;) {
      std::deque<Iteration> iterations;
      for (std::size_t j = reports.size(); j < x.size() && iterations.size() < most_lanes; ++j)
        iterations.emplace_back(system, ladder, settings, x[j], b[j],
                                residuals.get() + iterations.size() * length, nullptr);
      run_together(system.given(), *ladder.method(), iterations);
      for (Iteration &iteration : iterations) {
        iteration.finish();
        reports.push_back(iteration.report);
      }
    }
  }
  for (std::size_t j = reports.size(); j < x.size(); ++j)
    reports.push_back(iterate(system, ladder, settings, x[j], b[j], nullptr));
  return reports;
}
} // namespace dealdd::internal
