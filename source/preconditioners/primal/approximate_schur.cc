#include "decomposition/interface/row_substructures.h"
#include "preconditioners/interface_method.h"

namespace dealdd::internal
{
namespace
{
struct ApproximateSchurSettings
{
  void bind(KeyBinder &keys)
  {
    keys.integer(n_inner_steps, "Solver/Approximate Schur/Inner steps", 4, 1, 1000,
                 "Steps of GMRES on the interface. The interiors get the local solver, for which "
                 "`auto` is block ILU here.");
  }

  int n_inner_steps;
};

/// Sala's algorithm 5.3.9: incomplete interior solves, and a few steps of GMRES on the Schur
/// complement that they give.
class ApproximateSchur : public InterfaceMethod
{
public:
  explicit ApproximateSchur(const AlgebraicProblem &problem)
    : InterfaceMethod(problem, make_vertex_substructures(problem), SchurForm::local_solves,
                      make_local_solvers(problem.local_matrices(), problem.options, "block ilu"))
  {
    control.max_iterations = control.restart =
        problem.read<ApproximateSchurSettings>().n_inner_steps;
  }

  void compute() override
  {
    schur.compute();
    describe("approximate Schur complement",
             std::to_string(control.max_iterations) + " inner steps", 0);
  }

  /// The interiors are not solved exactly, so the iteration is on the whole matrix.
  KrylovResult correct(const KrylovKind &krylov_method, const KrylovControl &outer,
                       Vector &correction, Vector &&r) const override
  {
    return iterate_on_matrix(krylov_method, outer, correction, std::move(r));
  }

private:
  void precondition(double *z, const double *r) const override
  {
    const int n = structures().n_interface();
    const LinearMap jacobi = [&](double *y, const double *x) {
      for (int k = 0; k < n; ++k)
        y[k] = schur.diagonal[k] != 0 ? x[k] / schur.diagonal[k] : x[k];
    };
    const Vector rhs(r, r + n);
    KrylovControl inner = control;
    inner.tolerance = 1e-13 * norm(rhs, problem.comm());
    Vector u;
    krylov_solve(gmres, {problem.comm(), schur_map(), jacobi}, inner, u, rhs);
    std::copy(u.begin(), u.end(), z);
  }

  const KrylovKind gmres = krylov_kind("gmres");
  KrylovControl control;
};
} // namespace

MethodKind describe_approximate_schur()
{
  MethodKind kind("approximate schur",
                  "Incomplete interior solves and inner steps, from the assembled matrix.");
  kind.keys = keys_of<ApproximateSchurSettings>();
  kind.is_variable = true;
  kind.make = make_method<ApproximateSchur>;
  return kind;
}
} // namespace dealdd::internal
