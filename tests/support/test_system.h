#pragma once

#include "support/assembled_system.h"
#include "support/settings.h"

#include <dealdd/dofs/precondition.h>

namespace dealdd::test
{
struct Outcome
{
  /// All iterations if the solve converged, but if round-off limited it, those until the
  /// recurrences met the tolerance. Else infinity.
  double iterations_to(double tolerance) const;

  SetupReport setup;
  SolverReport report;
  Vector solution;
  std::vector<int> subdomain_of_rows;
};

/// Through the public interface, from a zero guess.
Outcome solve(const TestSystem &system, const Settings &settings);
Outcome solve(const TestSystem &system, const Precondition &preconditioner);

/// With the criterion of the papers: the residual alone.
Outcome solve_by_residual(const TestSystem &system, const Settings &settings);

struct Entry
{
  int row;
  int column;
  double value;
};

/// From the entries of all rows, which are summed. The right-hand side is all ones.
TestSystem system_of(int size, const std::vector<Entry> &entries);

Vector vmult(const Precondition &preconditioner, Vector src);

/// |b - A x| / |b| by Epetra's own product.
double relative_residual(const TestSystem &system, const Vector &solution);

/// max |a - b| / max |b| over all ranks.
double relative_difference(const Vector &a, const Vector &b);

/// Numbers in [-1, 1) that depend on the seed and on the global row alone.
Vector random_vector(const TestSystem &system, unsigned int seed);
} // namespace dealdd::test
