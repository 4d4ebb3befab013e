#include "support/test_system.h"

#include "base/hash.h"
#include "base/lists.h"
#include "lac/vector_operations.h"

#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>

namespace dealdd::test
{
namespace
{
internal::Span<double> view(Vector &vector)
{
  return {vector.data(), internal::size_of(vector)};
}
} // namespace

double Outcome::iterations_to(const double tolerance) const
{
  if (!report.is_limited_by_round_off)
    return report.converged ? report.iterations : HUGE_VAL;
  const auto &history = report.history;
  const auto met =
      std::find_if(history.begin(), history.end(), [&](const double r) { return r <= tolerance; });

  return met != history.end() ? static_cast<double>(met - history.begin()) : HUGE_VAL;
}

Outcome solve(const TestSystem &system, const Settings &settings)
{
  Precondition preconditioner;
  preconditioner.initialize(*system.matrix, {make_options(settings), system.data});
  return solve(system, preconditioner);
}

Outcome solve(const TestSystem &system, const Precondition &preconditioner)
{
  Vector rhs = system.rhs;
  Outcome outcome;
  outcome.solution.assign(rhs.size(), 0.);
  auto solution = view(outcome.solution);
  outcome.report = preconditioner.solve(solution, view(rhs));
  outcome.setup = preconditioner.setup_report();
  outcome.subdomain_of_rows = preconditioner.subdomain_of_rows();
  return outcome;
}

Outcome solve_by_residual(const TestSystem &system, const Settings &settings)
{
  return solve(system, settings + Settings{{"Stopping criterion", "residual"}});
}

TestSystem system_of(const int size, const std::vector<Entry> &entries)
{
  const Epetra_Map rows(size, 0, Epetra_MpiComm(MPI_COMM_WORLD));
  const auto matrix = std::make_shared<Epetra_CrsMatrix>(Copy, rows, 0);
  for (const auto &[i, j, value] : entries)
    if (rows.MyGID(i))
      matrix->InsertGlobalValues(i, 1, &value, &j);
  matrix->FillComplete();
  return {matrix, Vector(rows.NumMyElements(), 1.), {}};
}

Vector vmult(const Precondition &preconditioner, Vector src)
{
  Vector result(src.size());
  auto dst = view(result);
  preconditioner.vmult(dst, view(src));
  return result;
}

double relative_residual(const TestSystem &system, const Vector &solution)
{
  Epetra_Vector x(system.matrix->DomainMap());
  Epetra_Vector product(system.matrix->RangeMap());
  std::copy(solution.begin(), solution.end(), x.Values());
  system.matrix->Multiply(false, x, product);
  Vector residual = system.rhs;
  internal::add(residual.data(), -1, product.Values(), product.MyLength());
  return internal::norm(residual, MPI_COMM_WORLD) / internal::norm(system.rhs, MPI_COMM_WORLD);
}

double relative_difference(const Vector &a, const Vector &b)
{
  double difference = 0;
  double size = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    difference =
        std::max(difference, std::isfinite(a[i] - b[i]) ? std::abs(a[i] - b[i]) : HUGE_VAL);
    size = std::max(size, std::abs(b[i]));
  }
  return internal::global_max(difference, MPI_COMM_WORLD) /
         internal::global_max(size, MPI_COMM_WORLD);
}

Vector random_vector(const TestSystem &system, const unsigned int seed)
{
  Vector vector(system.rhs.size());
  for (int i = 0; i < internal::size_of(vector); ++i)
    vector[i] = internal::noise(internal::scramble(seed) + system.matrix->RowMap().GID64(i));
  return vector;
}
} // namespace dealdd::test
