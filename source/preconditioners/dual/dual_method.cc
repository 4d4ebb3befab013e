#include "preconditioners/dual/dual_method.h"

namespace dealdd::internal
{
DualMethod::DualMethod(const AlgebraicProblem &problem)
  : CellMethod(problem, SchurForm::dense), is_lumped(problem.read<DualSettings>().is_lumped),
    inner_iteration(problem.read<KrylovSettings>())
{
  iterates_on_multipliers = true;
}

void DualMethod::finish(const std::string &name, const std::string &parts,
                        const GlobalIndex n_coarse_dofs)
{
  if (is_lumped)
    interface_blocks = structures().torn_interface_blocks();
  describe(name, (is_lumped ? "lumped preconditioner, " : "Dirichlet preconditioner, ") + parts,
           n_coarse_dofs);
}

void DualMethod::take_jump(Vector &w) const
{
  Vector mean(structures().n_interface());
  Vector torn = w;
  scaling().average(mean.data(), torn.data());
  structures().tear(torn.data(), mean.data());
  add(w, -1, torn);
}

void DualMethod::take_fluxes(Vector &y) const
{
  Vector sum(structures().n_interface());
  Vector shares(y.size());
  structures().assemble(sum.data(), y.data());
  scaling().distribute(shares.data(), sum.data());
  add(y, -1, shares);
}

Vector DualMethod::aligned_jump(Vector w) const
{
  align(w);
  take_jump(w);
  return w;
}

Vector DualMethod::balanced_fluxes(Vector y) const
{
  take_fluxes(y);
  balance(y);
  return y;
}

double DualMethod::primal_residual(const Vector &jump) const
{
  Vector forces(jump.size());
  Vector residual(structures().n_interface());
  schur.apply_locally(forces.data(), aligned_jump(jump).data());
  structures().assemble(residual.data(), forces.data());
  return norm(residual, problem.comm());
}

KrylovResult DualMethod::solve_on_interface(const KrylovKind &krylov_method,
                                            const KrylovControl &control, Vector &u,
                                            const Vector &g) const
{
  const int n = structures().n_torn();
  Vector load(n);
  scaling().distribute(load.data(), g.data());
  balance(load);

  KrylovSystem system;
  system.comm = problem.comm();
  system.apply = [&](double *jump, const double *fluxes) {
    Vector w(fluxes, fluxes + n);
    solve_torn(w);
    std::copy_n(aligned_jump(std::move(w)).data(), n, jump);
  };
  system.precondition = [&](double *fluxes, const double *residual) {
    const Vector jump = aligned_jump({residual, residual + n});
    Vector y(n);
    if (is_lumped)
      for (int k = 0; k < n; ++k)
        y[k] = dot(interface_blocks.row(k), jump.data());
    else
      schur.apply_locally(y.data(), jump.data());
    std::copy_n(balanced_fluxes(std::move(y)).data(), n, fluxes);
  };
  system.measure = [this](const Vector &jump) { return primal_residual(jump); };

  Vector jump(n);
  Vector fluxes;
  system.apply(jump.data(), load.data());
  const KrylovResult result = krylov_solve(krylov_method, system, control, fluxes, jump);

  add(load, -1, fluxes);
  solve_torn(load);
  align(load);
  u.resize(g.size());
  scaling().average(u.data(), load.data());
  return result;
}

void DualMethod::precondition(double *z, const double *r) const
{
  const Vector g(r, r + structures().n_interface());
  KrylovControl control;
  control.tolerance = std::max(inner_iteration.tolerance, 1e-13) * norm(g, problem.comm());
  control.max_iterations = inner_iteration.max_iterations;
  Vector u;
  solve_on_interface(cg, control, u, g);
  std::copy(u.begin(), u.end(), z);
}
} // namespace dealdd::internal
