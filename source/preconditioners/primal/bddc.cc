#include "lac/frontal/front_kernels.h"
#include "lac/lanes.h"
#include "preconditioners/interface_method.h"
#include "preconditioners/primal/partially_assembled.h"

namespace dealdd::internal
{
namespace
{
/// R^T D S~^-1 D^T R, with the partially assembled S~ (Dohrmann, "A preconditioner for
/// substructuring based on constrained energy minimization"). With convection, the local problems
/// are those of Robin-Robin.
class Bddc : public CellMethod
{
public:
  explicit Bddc(const AlgebraicProblem &problem)
    : CellMethod(problem, SchurForm::dense), inverse(problem, structures(), schur, false),
      torn(structures().n_torn())
  {
    // GMRES takes a step for each mode near resonance, which the coarse problem gets wrong.
    leaves_plateaus = problem.traits.is_complex;
  }

  void compute() override
  {
    if (problem.traits.form() == MatrixForm::general) {
      schur.compute();
      const InterfaceFaces faces(problem, structures());
      inverse.space.choose(shift_by_flux(faces), &faces);
    } else
      inverse.space.choose(eliminate_interiors(true));
    inverse.compute();
    describe(problem.traits.form() == MatrixForm::general ? "Robin-Robin BDDC" : "BDDC",
             inverse.description(), inverse.n_coarse_dofs());
  }

  bool corrects_together() const override { return schur.takes_lanes() && !problem.is_singular(); }
  int n_ghost_rows() const override { return size_of(structures().rows.ghosts()); }

  std::vector<KrylovResult> correct_together(const std::vector<KrylovControl> &controls,
                                             const std::vector<double *> &columns) const override
  {
    const int width = padded(size_of(columns));
    Vector g(static_cast<std::size_t>(structures().n_interface()) * width);
    schur.condense_columns({g.data(), width}, columns);
    const KrylovSystem system = {problem.comm(),
                                 [&](double *y, const double *u) {
                                   schur.apply({y, width}, {u, width});
                                 },
                                 [&](double *z, const double *r) {
                                   precondition_lanes({z, width}, {r, width});
                                 }};
    Vector u;
    std::vector<KrylovResult> results =
        solve_by_cg_in_step(system, controls, u, std::move(g), width);
    schur.recover_columns(columns, {u.data(), width});
    return results;
  }

private:
  void precondition(double *z, const double *r) const override { precondition_lanes(z, r); }

  void precondition_lanes(const Lanes z, const ConstLanes r) const
  {
    const Lanes values = with_room(torn, structures().n_torn(), r.width);
    inverse.scaling().distribute(values, r);
    inverse.solve(values);
    inverse.scaling().average(z, values);
  }

  PartiallyAssembled inverse;
  mutable Vector torn;
};
} // namespace

MethodKind describe_bddc()
{
  MethodKind kind("bddc", "Balancing by primal constraints, which can adapt to any coefficient.");
  kind.keys = keys_of<PrimalSettings>();
  kind.needs = {Need::cell_matrices};
  kind.uses_coordinates = false;
  kind.make = make_method<Bddc>;
  return kind;
}
} // namespace dealdd::internal
