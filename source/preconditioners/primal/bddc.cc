#include "lac/frontal/front_kernels.h"
#include "lac/lanes.h"
#include "preconditioners/interface_method.h"
#include "preconditioners/primal/partially_assembled.h"

#include <numeric>

namespace dealdd::internal
{
namespace
{
struct BddcSettings
{
  void bind(KeyBinder &keys)
  {
    keys.selection_or_auto(
        precision, "Solver/BDDC/Precision",
        {{"single", Precision::single}, {"double", Precision::full}},
        "`single` keeps the local factors in single precision, stores no Schur complements, and "
        "iterates on the whole matrix. Its factors take a third of the memory in 3D, and the "
        "solution is "
        "as accurate. `auto` takes it for large symmetric problems in 3D.");
  }

  std::optional<Precision> precision;
};

/// Whether the roots of the diagonal, and their inverses, lie well within single precision.
bool fits_single_precision(const AlgebraicProblem &problem)
{
  bool fits = true;
  for (int i = 0; i < problem.matrix.n_rows(); ++i)
    fits = fits && (!problem.is_free(i) ||
                    (problem.traits.diagonal[i] > 1e-40 && problem.traits.diagonal[i] < 1e60));
  return !on_any_rank(!fits, problem.comm());
}

Precision choose_precision(const AlgebraicProblem &problem)
{
  const std::optional<Precision> wanted = problem.read<BddcSettings>().precision;
  const bool is_possible =
      problem.traits.form() == MatrixForm::symmetric && fits_single_precision(problem);
  if (wanted == Precision::single && !is_possible)
    throw InputError(
        "Single precision needs a symmetric matrix that is definite, with diagonal entries between "
        "1e-40 and 1e60. Set \"Solver/BDDC/Precision\" to auto.");
  // In the plane, the complements are the lesser part, and iterating on them is much faster.
  const bool pays = problem.cells->dimension == 3 &&
                    problem.read<PrimalSettings>().constraints != ConstraintType::all &&
                    !problem.read<ComplementSettings>().form &&
                    global_sum<double>(problem.matrix.n_entries(), problem.comm()) > 1e6;
  return wanted.value_or(is_possible && pays ? Precision::single : Precision::full);
}

/// R^T D S~^-1 D^T R, with the partially assembled S~ (Dohrmann, "A preconditioner for
/// substructuring based on constrained energy minimization"). With convection, the local problems
/// are those of Robin-Robin. In single precision, the interior solves are inexact too.
class Bddc : public CellMethod
{
public:
  explicit Bddc(const AlgebraicProblem &problem)
    : CellMethod(problem, SchurForm::dense), inverse(problem, structures(), schur, false),
      torn(structures().n_torn())
  {
    // GMRES takes a step for each mode near resonance, which the coarse problem gets wrong.
    leaves_plateaus = problem.traits.is_complex || problem.traits.is_real_wave;
  }

  void compute() override
  {
    inverse.clear();
    schur.form = choose_precision(problem) == Precision::single
                     ? SchurForm::for_set_up
                     : problem.read<ComplementSettings>().form.value_or(SchurForm::dense);
    const bool is_plain = inverse.space.takes_whole_interface() || inverse.space.takes_wirebasket();
    const bool is_robin = problem.traits.form() == MatrixForm::general && !is_plain;
    if (is_robin) {
      schur.compute();
      const InterfaceFaces faces(problem, structures());
      inverse.space.choose(shift_by_flux(faces), &faces);
    } else
      inverse.space.choose(eliminate_interiors(!is_plain, true));
    inverse.compute();
    describe(is_robin    ? "Robin-Robin BDDC"
             : is_lean() ? "BDDC in single precision"
                         : "BDDC",
             inverse.description(), inverse.n_coarse_dofs());
  }

  KrylovResult correct(const KrylovKind &krylov_method, const KrylovControl &control,
                       Vector &correction, Vector &&r) const override
  {
    return is_lean() ? iterate_on_matrix(krylov_method, control, correction, std::move(r))
                     : CellMethod::correct(krylov_method, control, correction, std::move(r));
  }

  bool corrects_together() const override { return schur.takes_lanes() && !problem.is_singular(); }
  int n_ghost_rows() const override { return size_of(structures().rows.ghosts()); }

  std::vector<KrylovResult> correct_together(const std::vector<KrylovControl> &controls,
                                             const std::vector<double *> &columns) const override
  {
    return is_lean() ? together_on_matrix(controls, columns)
                     : together_on_interface(controls, columns);
  }

private:
  bool is_lean() const { return schur.form == SchurForm::for_set_up; }

  std::vector<KrylovResult> together_on_matrix(const std::vector<KrylovControl> &controls,
                                               const std::vector<double *> &columns) const
  {
    const int width = padded(size_of(columns));
    std::vector<int> rows(problem.matrix.n_rows());
    std::iota(rows.begin(), rows.end(), 0);
    Vector b(rows.size() * width);
    interleave({b.data(), width}, columns, rows);
    Vector g(static_cast<std::size_t>(structures().n_interface()) * width);
    Vector u(g.size());
    const KrylovSystem system = {problem.comm(),
                                 [&](double *y, const double *x) {
                                   problem.matrix.vmult({y, width}, {x, width});
                                   for (const int i : problem.traits.penalty_rows)
                                     std::fill_n(Lanes(y, width)[i], width, 0.);
                                 },
                                 [&](double *z, const double *r) {
                                   deinterleave(columns, {r, width}, rows);
                                   schur.condense_columns({g.data(), width}, columns);
                                   precondition_lanes({u.data(), width}, {g.data(), width});
                                   schur.recover_columns(columns, {u.data(), width});
                                   interleave({z, width}, columns, rows);
                                   for (const int i : problem.traits.constrained_rows)
                                     std::fill_n(Lanes(z, width)[i], width, 0.);
                                 }};
    Vector x;
    std::vector<KrylovResult> results =
        solve_by_cg_in_step(system, controls, x, std::move(b), width);
    deinterleave(columns, {x.data(), width}, rows);
    return results;
  }

  std::vector<KrylovResult> together_on_interface(const std::vector<KrylovControl> &controls,
                                                  const std::vector<double *> &columns) const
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
  kind.keys = keys_of<PrimalSettings, BddcSettings>();
  kind.needs = {Need::cell_matrices};
  kind.uses_coordinates = false;
  kind.make = make_method<Bddc>;
  return kind;
}
} // namespace dealdd::internal
