#include "preconditioners/interface_method.h"

#include "decomposition/cells/local_kernel.h"
#include "decomposition/partition/cell_partition.h"

namespace dealdd::internal
{
namespace
{
bool has_pairs(const Substructures &structures)
{
  const std::vector<int> &rows = structures.row_of_interface;
  for (int k = 0; k < structures.n_interface(); k += 2)
    if (k + 1 == structures.n_interface() || rows[k] % 2 != 0 || rows[k + 1] != rows[k] + 1)
      return false;
  return true;
}
} // namespace

InterfaceMethod::InterfaceMethod(const AlgebraicProblem &problem,
                                 std::unique_ptr<Substructures> substructures, const SchurForm form,
                                 std::unique_ptr<LocalSolverFactory> interior_solvers)
  : Method(problem), owned_structures(std::move(substructures)),
    interface_residual(owned_structures->n_interface()),
    interface_correction(owned_structures->n_interface()),
    schur(problem, *owned_structures, problem.read<ComplementSettings>().form.value_or(form),
          std::move(interior_solvers))
{}

void InterfaceMethod::apply(double *z, const double *r) const
{
  schur.condense(interface_residual.data(), r);
  precondition(interface_correction.data(), interface_residual.data());
  schur.recover(z, interface_correction.data());
}

KrylovResult InterfaceMethod::correct(const KrylovKind &krylov_method, const KrylovControl &control,
                                      Vector &correction, Vector &&r) const
{
  schur.condense(interface_residual.data(), r.data());
  const KrylovResult result =
      solve_on_interface(krylov_method, control, interface_correction, interface_residual);
  correction.resize(r.size());
  schur.recover(correction.data(), interface_correction.data());
  return result;
}

KrylovResult InterfaceMethod::solve_on_interface(const KrylovKind &krylov_method,
                                                 const KrylovControl &control, Vector &u,
                                                 const Vector &g) const
{
  const NullSpace kernel =
      problem.null_space.restricted_to(structures().row_of_interface, structures().n_interface());
  const LinearMap preconditioner =
      kernel.around([this](double *z, const double *r) { precondition(z, r); });
  KrylovSystem system = {problem.comm(), schur_map(), preconditioner};
  // Parts that are not stored together may be cut apart where rows are partitioned.
  system.is_complex =
      problem.traits.is_complex && !on_any_rank(!has_pairs(structures()), problem.comm());
  return krylov_solve(krylov_method, system, control, u, g);
}

void InterfaceMethod::get_coarse_function(double *values, const GlobalIndex index) const
{
  if (coarse_level() == nullptr)
    return Method::get_coarse_function(values, index);
  std::fill_n(values, problem.matrix.n_rows(), 0.);
  schur.condense(interface_residual.data(), values);
  schur.recover(values, coarse_level()->function(index).data());
}

LinearMap InterfaceMethod::schur_map() const
{
  return [this](double *y, const double *u) { schur.apply(y, u); };
}

void InterfaceMethod::describe(const std::string &name, const std::string &parts,
                               const GlobalIndex n_coarse_dofs)
{
  report.n_subdomains = structures().n_global;
  report.n_coarse_dofs = n_coarse_dofs;
  report.is_symmetric = schur.is_symmetric && !report.is_variable;
  is_positive = schur.is_positive;
  report.description = name + " on " + subdomains_by(structures().partitioner) + "; " + parts;
}

CellMethod::CellMethod(const AlgebraicProblem &problem, const SchurForm automatic_form,
                       const Partition *partition)
  : InterfaceMethod(problem,
                    partition != nullptr
                        ? std::make_unique<CellSubstructures>(problem, *partition)
                        : std::make_unique<CellSubstructures>(problem, partition_cells(problem)),
                    automatic_form)
{}

std::vector<DenseMatrix> CellMethod::eliminate_interiors(const bool wants_kernels,
                                                         const bool may_be_indefinite)
{
  std::vector<DenseMatrix> kernels;
  if (!problem.traits.is_symmetric ||
      (may_be_indefinite && problem.traits.form() == MatrixForm::indefinite)) {
    schur.compute();
    return wants_kernels ? near_null_kernels() : kernels;
  }
  schur.compute([&](const int s, const SparseMatrix &matrix) {
    if (schur.form != SchurForm::for_set_up && !schur.local(s).is_positive)
      throw NotPositiveDefinite();
    if (wants_kernels)
      kernels.push_back(local_kernel(structures(), s, matrix));
  });
  return kernels;
}

std::vector<DenseMatrix> CellMethod::shift_by_flux(const InterfaceFaces &faces)
{
  schur.shifts = faces.flux_terms();
  return near_null_kernels();
}

std::vector<DenseMatrix> CellMethod::near_null_kernels() const
{
  std::vector<DenseMatrix> kernels;
  structures().for_each_subdomain(
      [&](const int s) { kernels.push_back(near_null_kernel(structures(), schur, s)); });
  return kernels;
}
} // namespace dealdd::internal
