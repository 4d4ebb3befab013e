#include "preconditioners/dual/dual_method.h"
#include "preconditioners/primal/partially_assembled.h"

namespace dealdd::internal
{
namespace
{
/// Farhat, Lesoinne, Le Tallec, Pierson and Rixen's dual-primal FETI.
class FetiDp : public DualMethod
{
public:
  explicit FetiDp(const AlgebraicProblem &problem)
    : DualMethod(problem), inverse(problem, structures(), schur, true)
  {}

  void compute() override
  {
    inverse.space.choose(eliminate_interiors(!inverse.space.takes_wirebasket()));
    inverse.compute();
    finish("FETI-DP", inverse.description(), inverse.n_coarse_dofs());
  }

private:
  const Scaling &scaling() const override { return inverse.scaling(); }
  void solve_torn(Vector &torn) const override { inverse.solve(torn.data()); }

  PartiallyAssembled inverse;
};
} // namespace

MethodKind describe_feti_dp()
{
  MethodKind kind("feti-dp", "The dual method with primal constraints.");
  kind.keys = keys_of<DualSettings, PrimalSettings>();
  kind.needs = {Need::cell_matrices, Need::symmetry};
  kind.is_variable = true;
  kind.uses_coordinates = false;
  kind.make = make_method<FetiDp>;
  return kind;
}
} // namespace dealdd::internal
