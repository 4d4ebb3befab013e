#include "preconditioners/interface_method.h"
#include "preconditioners/partially_assembled.h"

namespace dealdd::internal
{
namespace
{
/// R^T D S~^-1 D^T R, with the partially assembled S~ (Dohrmann, "A preconditioner for
/// substructuring based on constrained energy minimization").
class Bddc : public CellMethod
{
public:
  explicit Bddc(const AlgebraicProblem &problem)
    : CellMethod(problem, SchurForm::dense), inverse(problem, structures(), schur, false),
      torn(structures().n_torn())
  {}

  void compute() override
  {
    inverse.compute(eliminate_interiors(true));
    describe("BDDC", inverse.description, inverse.n_coarse_dofs());
  }

private:
  void precondition(double *z, const double *r) const override
  {
    inverse.scaling().distribute(torn.data(), r);
    inverse.solve(torn.data());
    inverse.scaling().average(z, torn.data());
  }

  PartiallyAssembled inverse;
  mutable Vector torn;
};
} // namespace

std::unique_ptr<Method> make_bddc(const AlgebraicProblem &problem)
{
  return std::make_unique<Bddc>(problem);
}
} // namespace dealdd::internal
