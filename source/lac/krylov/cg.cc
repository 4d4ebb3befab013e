#include "lac/krylov/methods.h"
#include "lac/lapack.h"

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
} // namespace

void conjugate_gradients(const KrylovSystem &system, Progress &progress, Vector &x, Vector &r)
{
  const std::size_t n = x.size();
  Vector z(n);
  Vector p(n, 0.);
  Vector alphas;
  Vector betas;
  double previous_rz = 0;
  while (progress.goes_on()) {
    system.precondition(z.data(), r.data());
    const double rz = dot(r, z, system.comm);
    const double beta = alphas.empty() ? 0. : rz / previous_rz;
    previous_rz = rz;
    for (std::size_t i = 0; i < n; ++i)
      p[i] = z[i] + beta * p[i];

    Vector &ap = z;
    system.apply(ap.data(), p.data());
    const double pap = dot(p, ap, system.comm);
    if (!progress.can_divide_by(pap) || !progress.can_divide_by(rz))
      break;
    if (pap < 0 || rz < 0) {
      progress.stop(KrylovResult::Status::indefinite);
      return;
    }
    alphas.push_back(rz / pap);
    betas.push_back(beta);
    add(x, alphas.back(), p);
    add(r, -alphas.back(), ap);
    progress.step(system.residual_norm(r));
  }
  estimate_spectrum(alphas, betas, progress.result);
}
} // namespace dealdd::internal
