#pragma once

#include "decomposition/algebraic_problem.h"

#include <dealdd/base/reports.h>

#include <memory>

namespace dealdd::internal
{
/**
 * A preconditioner for the free rows of a matrix. The constructor does the work that depends on
 * the graph, the symmetry and the set of constrained rows; it is not repeated while those stay.
 * All functions but the last two are collective.
 */
class Method
{
public:
  virtual ~Method() = default;

  /// Does the work that depends on the values.
  virtual void compute() = 0;

  /// z = M r, with zeros at the constrained rows, whose entries of r play no part. It is never
  /// called in place, and should not allocate.
  virtual void apply(double *z, const double *r) const = 0;

  /// By owned row: the label of its subdomain, or -1.
  virtual std::vector<GlobalIndex> subdomain_of_rows() const = 0;

  /// The symbolic analyses of subdomain matrices on this rank so far.
  virtual int n_analyses() const { return 0; }

  /// Filled by compute(), but for the method's name and the time.
  SetupReport report;

  /// Whether CG can be expected to work if the preconditioner is symmetric.
  bool is_positive = true;
};

std::unique_ptr<Method> make_schwarz(const AlgebraicProblem &problem);
std::unique_ptr<Method> make_direct(const AlgebraicProblem &problem);
} // namespace dealdd::internal
