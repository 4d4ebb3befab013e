#include "base/large_memory.h"
#include "base/lists.h"
#include "lac/dense/lapack.h"
#include "lac/krylov/progress.h"
#include "lac/simd.h"

#include <algorithm>

namespace dealdd::internal
{
namespace
{
/// The Lanczos matrix has the diagonal 1/alpha_k + beta_k/alpha_(k-1), and sqrt(beta_k)/alpha_(k-1)
/// beside it (Saad, "Iterative Methods for Sparse Linear Systems").
void estimate_spectrum(const Vector &alphas, const Vector &betas, KrylovResult &result)
{
  const int n = static_cast<int>(alphas.size());
  if (n == 0)
    return;
  Vector diagonal = {1 / alphas[0]};
  Vector off_diagonal;
  for (int k = 1; k < n; ++k) {
    diagonal.push_back(1 / alphas[k] + betas[k] / alphas[k - 1]);
    off_diagonal.push_back(std::sqrt(betas[k]) / alphas[k - 1]);
  }
  int info = 0;
  dsterf_(&n, diagonal.data(), off_diagonal.data(), &info);
  if (info == 0 && diagonal.front() > 0) {
    result.smallest_eigenvalue = diagonal.front();
    result.largest_eigenvalue = diagonal.back();
  }
}

/// The scalars of one CG iteration.
class Recurrence
{
public:
  explicit Recurrence(Progress &progress) : progress(progress) {}

  /// beta, from r^T z.
  double direction_factor(const double new_rz)
  {
    beta = alphas.empty() ? 0. : new_rz / rz;
    rz = new_rz;
    return beta;
  }

  /// alpha, from p^T A p; 0 if the iteration has to stop.
  double step_length(const double pap)
  {
    if (!progress.can_divide_by(pap) || !progress.can_divide_by(rz))
      return 0;
    if (pap < 0 || rz < 0) {
      progress.stop(KrylovResult::Status::indefinite);
      alphas.clear();
      return 0;
    }
    betas.push_back(beta);
    return alphas.emplace_back(rz / pap);
  }

  void finish() { estimate_spectrum(alphas, betas, progress.result); }

private:
  Progress &progress;
  Vector alphas;
  Vector betas;
  double beta = 0;
  double rz = 0;
};

Vector lane_dots(const Vector &x, const Vector &y, const std::size_t width, MPI_Comm comm)
{
  if (width == 1)
    return {dot(x, y, comm)};
  Vector sums(width, 0.);
  for (std::size_t i = 0; i < x.size(); i += width)
    for (std::size_t lane = 0; lane < width; lane += 4)
      add_pack(&sums[lane], pack_at(&x[i + lane]) * pack_at(&y[i + lane]));
  MPI_Allreduce(MPI_IN_PLACE, sums.data(), static_cast<int>(width), MPI_DOUBLE, MPI_SUM, comm);
  return sums;
}

/// result = x + sign * factors * y, with a factor for each lane.
void add_by_lane(Vector &result, const Vector &x, const double sign, Vector factors,
                 const Vector &y)
{
  scale(factors, sign);
  if (const double factor = factors[0]; factors.size() == 1)
    for (std::size_t i = 0; i < x.size(); ++i)
      result[i] = x[i] + factor * y[i];
  else
    for (std::size_t i = 0; i < x.size(); i += factors.size())
      for (std::size_t lane = 0; lane < factors.size(); lane += 4)
        store_pack(&result[i + lane],
                   pack_at(&x[i + lane]) + pack_at(&factors[lane]) * pack_at(&y[i + lane]));
}

Vector residual_norms(const KrylovSystem &system, const Vector &r, const int width)
{
  if (width == 1)
    return {system.residual_norm(r)};
  Vector norms = lane_dots(r, r, width, system.comm);
  for (double &square : norms)
    square = std::sqrt(square);
  return norms;
}

/// One iteration in each of the first lanes. A lane that has stopped gets factors of zero.
void iterate_in_lanes(const KrylovSystem &system, const Span<Progress> progress, Vector &x,
                      Vector &r, const int width)
{
  std::vector<Recurrence> recurrences(progress.begin(), progress.end());
  const auto goes_on = [&] {
    return std::any_of(progress.begin(), progress.end(), std::mem_fn(&Progress::goes_on));
  };
  const auto by_lane = [&](const Vector &u, const Vector &v, double (Recurrence::*factor)(double)) {
    Vector factors = lane_dots(u, v, width, system.comm);
    for (int c = 0; c < width; ++c)
      factors[c] =
          c < progress.size() && progress[c].goes_on() ? (recurrences[c].*factor)(factors[c]) : 0.;
    return factors;
  };

  Vector z = large_vector<double>(r.size());
  Vector p = large_vector<double>(r.size());
  while (goes_on()) {
    system.precondition(z.data(), r.data());
    add_by_lane(p, z, 1, by_lane(r, z, &Recurrence::direction_factor), p);
    Vector &ap = z;
    system.apply(ap.data(), p.data());
    const Vector alphas = by_lane(p, ap, &Recurrence::step_length);
    if (!goes_on())
      break;
    add_by_lane(x, x, 1, alphas, p);
    add_by_lane(r, r, -1, alphas, ap);
    const Vector norms = residual_norms(system, r, width);
    for (int c = 0; c < progress.size(); ++c)
      if (progress[c].goes_on())
        progress[c].step(norms[c]);
  }
  for (Recurrence &recurrence : recurrences)
    recurrence.finish();
}
} // namespace

KrylovKind describe_cg()
{
  KrylovKind kind("cg", "Conjugate gradients, for a positive definite matrix and preconditioner.");
  kind.needs = {Need::symmetry};
  kind.iterate = [](const KrylovSystem &system, Progress &progress, Vector &x, Vector &r) {
    iterate_in_lanes(system, {&progress, 1}, x, r, 1);
  };
  return kind;
}

std::vector<KrylovResult> solve_by_cg_in_step(const KrylovSystem &system,
                                              const std::vector<KrylovControl> &controls, Vector &x,
                                              Vector b, const int width)
{
  const Vector norms = residual_norms(system, b, width);
  std::vector<Progress> progress;
  for (std::size_t c = 0; c < controls.size(); ++c)
    progress.emplace_back(controls[c], norms[c]);
  x.assign(b.size(), 0.);
  iterate_in_lanes(system, {progress.data(), size_of(progress)}, x, b, width);
  std::vector<KrylovResult> results;
  results.reserve(progress.size());
  for (const Progress &lane : progress)
    results.push_back(lane.result);
  return results;
}
} // namespace dealdd::internal
