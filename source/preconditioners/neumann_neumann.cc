#include "preconditioners/interface_method.h"
#include "preconditioners/neumann_level.h"

namespace dealdd::internal
{
namespace
{
class NeumannNeumann : public CellMethod
{
public:
  NeumannNeumann(const AlgebraicProblem &problem, const bool is_balanced)
    : CellMethod(problem, SchurForm::dense), is_balanced(is_balanced),
      level(problem, structures(), schur, is_balanced)
  {}

  void compute() override
  {
    level.compute(eliminate_interiors(true));
    describe(is_balanced ? "balancing Neumann-Neumann" : "Neumann-Neumann",
             level.scaling.type + " scaling", level.n_coarse_dofs());
  }

private:
  const CoarseLevel *coarse_level() const override
  {
    return is_balanced ? &*level.coarse_level : nullptr;
  }
  void precondition(double *z, const double *r) const override { level.apply(z, r); }

  bool is_balanced;
  NeumannLevel level;
};
} // namespace

std::unique_ptr<Method> make_neumann_neumann(const AlgebraicProblem &problem)
{
  return std::make_unique<NeumannNeumann>(problem, false);
}

std::unique_ptr<Method> make_balancing(const AlgebraicProblem &problem)
{
  return std::make_unique<NeumannNeumann>(problem, true);
}
} // namespace dealdd::internal
