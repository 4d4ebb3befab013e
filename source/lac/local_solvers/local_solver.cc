#include "lac/local_solvers/local_solver.h"

namespace dealdd::internal
{
const std::vector<LocalSolverKind> &local_solver_kinds()
{
  static const std::vector<LocalSolverKind> kinds = {
      DEALDD_PART(LocalSolverKind, describe_exact_solver),
      DEALDD_PART(LocalSolverKind, describe_multifrontal),
      DEALDD_PART(LocalSolverKind, describe_cholmod),
      DEALDD_PART(LocalSolverKind, describe_umfpack),
      DEALDD_PART(LocalSolverKind, describe_klu),
      DEALDD_PART(LocalSolverKind, describe_ilu),
      DEALDD_PART(LocalSolverKind, describe_block_ilu),
      DEALDD_PART(LocalSolverKind, describe_ifpack2),
  };
  return kinds;
}

void LocalSolverSettings::bind(KeyBinder &keys)
{
  keys.part(kind, local_solver_kinds(), "The solver on each subdomain.");
}

std::unique_ptr<LocalSolverFactory> make_local_solvers(const LocalMatrices &matrices,
                                                       const OptionReader &options,
                                                       const std::string &automatic)
{
  const LocalSolverKind &wanted = *read_settings<LocalSolverSettings>(options).kind;
  const LocalSolverKind &kind =
      wanted.is_automatic() ? find_part(local_solver_kinds(), automatic) : wanted;
  Given given;
  given.is_symmetric = is_real_symmetric(matrices.form);
  given.is_complex = n_parts(matrices.form) == 2;
  kind.require(given);
  return kind.make(matrices, options);
}

void in_subdomain(const GlobalIndex subdomain, const std::function<void()> &work)
{
  const auto located = [&](const Error &error) {
    return "In subdomain " + std::to_string(subdomain) + ": " + error.what();
  };
  try {
    work();
  } catch (const InputError &error) {
    throw InputError(located(error));
  } catch (const Error &error) {
    throw Error(located(error));
  }
}
} // namespace dealdd::internal
