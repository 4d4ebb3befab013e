#include "preconditioners/interface_method.h"

#include "decomposition/cell_partition.h"
#include "decomposition/local_kernel.h"

namespace dealdd::internal
{
InterfaceMethod::InterfaceMethod(const AlgebraicProblem &problem,
                                 std::unique_ptr<Substructures> substructures, const SchurForm form,
                                 std::unique_ptr<LocalSolverFactory> interior_solvers)
  : Method(problem), owned_structures(std::move(substructures)),
    interface_residual(owned_structures->n_interface()),
    interface_correction(owned_structures->n_interface()),
    schur(problem, *owned_structures, chosen_form(problem.options, form),
          std::move(interior_solvers))
{}

void InterfaceMethod::apply(double *z, const double *r) const
{
  schur.condense(interface_residual.data(), r);
  precondition(interface_correction.data(), interface_residual.data());
  schur.recover(z, interface_correction.data());
}

KrylovResult InterfaceMethod::correct(const std::string &krylov_method,
                                      const KrylovControl &control, Vector &correction,
                                      const Vector &r) const
{
  schur.condense(interface_residual.data(), r.data());
  const KrylovResult result =
      solve_on_interface(krylov_method, control, interface_correction, interface_residual);
  correction.resize(r.size());
  schur.recover(correction.data(), interface_correction.data());
  return result;
}

KrylovResult InterfaceMethod::solve_on_interface(const std::string &krylov_method,
                                                 const KrylovControl &control, Vector &u,
                                                 const Vector &g) const
{
  const NullSpace kernel =
      problem.null_space.restricted_to(structures().row_of_interface, structures().n_interface());
  const LinearMap preconditioner =
      kernel.around([this](double *z, const double *r) { precondition(z, r); });
  return krylov_solve(krylov_method, {problem.comm(), schur_map(), preconditioner}, control, u, g);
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
  report.description = name + " on " + std::to_string(report.n_subdomains) + " subdomains by " +
                       structures().partitioner + "; " + parts;
}

CellMethod::CellMethod(const AlgebraicProblem &problem, const SchurForm automatic_form,
                       const Partition *partition)
  : InterfaceMethod(problem,
                    partition != nullptr
                        ? std::make_unique<CellSubstructures>(problem, *partition)
                        : std::make_unique<CellSubstructures>(problem, partition_cells(problem)),
                    automatic_form)
{}

std::vector<DenseMatrix> CellMethod::eliminate_interiors(const bool wants_kernels)
{
  std::vector<DenseMatrix> kernels;
  schur.compute([&](const int s, const SparseMatrix &matrix) {
    if (!schur.local(s).is_positive)
      throw NotPositiveDefinite();
    if (wants_kernels)
      kernels.push_back(local_kernel(structures(), s, matrix));
  });
  return kernels;
}
} // namespace dealdd::internal
