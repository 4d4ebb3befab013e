#include "lac/krylov/krylov.h"

#include "base/large_memory.h"
#include "lac/krylov/progress.h"

namespace dealdd::internal
{
const std::vector<KrylovKind> &krylov_kinds()
{
  static const std::vector<KrylovKind> kinds = {
      {"auto", "CG where matrix and preconditioner are symmetric and positive, FGMRES around an "
               "inner iteration, and else GMRES."},
      DEALDD_PART(KrylovKind, describe_cg),
      DEALDD_PART(KrylovKind, describe_gmres),
      DEALDD_PART(KrylovKind, describe_fgmres),
      DEALDD_PART(KrylovKind, describe_bicgstab),
      DEALDD_PART(KrylovKind, describe_tfqmr),
      DEALDD_PART(KrylovKind, describe_fixed_point),
  };
  return kinds;
}

void KrylovSettings::bind(KeyBinder &keys)
{
  keys.part(kind, krylov_kinds(), "The outer iteration.");
  keys.real(tolerance, "Solver/Tolerance", "1e-8", 0, 1,
            "The goal for |b - A x| / |b|, and for what else `Stopping criterion` asks.");
  keys.integer(max_iterations, "Solver/Maximum iterations", 1000, 0, KeyBinder::unlimited,
               "The solve fails after this many.");
  keys.integer(restart, "Solver/Restart", 100, 1, 100000, "The largest basis of GMRES and FGMRES.");
}

KrylovResult krylov_solve(const KrylovKind &method, const KrylovSystem &system,
                          const KrylovControl &control, Vector &x, Vector b)
{
  DEALDD_ASSERT(method.iterate != nullptr, "A method has to be chosen for auto.");
  x = large_vector<double>(b.size());
  Progress progress(control,
                    system.true_residual ? system.true_residual(x) : system.residual_norm(b));
  progress.solution = [&x] { return x; };
  if (system.true_residual)
    progress.scale_by(system.true_residual, system.residual_norm(b));
  if (progress.goes_on())
    method.iterate(system, progress, x, b);
  return progress.result;
}
} // namespace dealdd::internal
