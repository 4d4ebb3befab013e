#pragma once

#include "decomposition/algebraic_problem.h"
#include "lac/krylov/krylov.h"

#include <dealdd/base/reports.h>

#include <memory>

namespace dealdd::internal
{
/**
 * A preconditioner for the free rows of a matrix. The constructor does the work that depends on
 * the graph, the symmetry and the set of constrained rows; it is not repeated while those stay.
 * The functions that do work are collective.
 */
class Method
{
public:
  explicit Method(const AlgebraicProblem &problem) : problem(problem) {}
  virtual ~Method() = default;

  /// Does the work that depends on the values.
  virtual void compute() = 0;

  /// z = M r, with zeros at the constrained rows, whose entries of r play no part. It is never
  /// called in place, and does not allocate unless it holds an iteration.
  virtual void apply(double *z, const double *r) const = 0;

  /// Solves A correction = r by a Krylov method: with apply(), unless there is a cheaper system.
  virtual KrylovResult correct(const KrylovKind &krylov_method, const KrylovControl &control,
                               Vector &correction, Vector &&r) const
  {
    return iterate_on_matrix(krylov_method, control, correction, std::move(r));
  }

  KrylovResult iterate_on_matrix(const KrylovKind &krylov_method, const KrylovControl &control,
                                 Vector &correction, Vector &&r) const
  {
    KrylovSystem system = {
        problem.comm(),
        [this](double *y, const double *x) {
          problem.matrix.vmult(y, x);
          for (const int i : problem.traits.penalty_rows)
            y[i] = 0;
        },
        problem.null_space.around([this](double *z, const double *x) { apply(z, x); })};
    system.is_complex = problem.traits.is_complex;
    return krylov_solve(krylov_method, system, control, correction, std::move(r));
  }

  /// Whether correct_together() may be called.
  virtual bool corrects_together() const { return false; }

  /// correct() by CG for several residuals, which become their corrections. They have room for
  /// n_ghost_rows() more entries.
  virtual std::vector<KrylovResult>
  correct_together(const std::vector<KrylovControl> & /*controls*/,
                   const std::vector<double *> & /*columns*/) const
  {
    throw Error("The method \"" + report.method + "\" takes one right-hand side at a time.");
  }

  virtual int n_ghost_rows() const { return 0; }

  /// On the owned rows.
  virtual void get_coarse_function(double * /*values*/, GlobalIndex /*index*/) const
  {
    throw InputError("The method \"" + report.method + "\" has no coarse functions to show.");
  }

  /// By owned row: the label of its subdomain, or -1.
  virtual std::vector<GlobalIndex> subdomain_of_rows() const = 0;

  /// The symbolic analyses of subdomain matrices on this rank so far.
  virtual int n_analyses() const { return 0; }

  /// Filled by compute(), but for the time and for what the method's kind says.
  SetupReport report;

  /// Whether CG can be expected to work if the preconditioner is symmetric.
  bool is_positive = true;

  /// Whether it inverts the whole matrix, and whether that has proved singular.
  bool is_exact = false;
  bool has_met_kernel = false;

  /// Whether a Krylov method may stand still for dozens of cheap steps, and then converge.
  bool leaves_plateaus = false;

  /// Whether correct() has a symmetric system and a fixed preconditioner, though apply() iterates.
  bool iterates_on_multipliers = false;

protected:
  /// For the description, once the report has their number.
  std::string subdomains_by(const std::string &partitioner) const
  {
    return std::to_string(report.n_subdomains) +
           (report.n_subdomains == 1 ? " subdomain by " : " subdomains by ") + partitioner;
  }

  AlgebraicProblem problem;
};

/// With this error, a method that `auto` tries leaves the problem to others before it has begun.
class Declined : public Error
{
public:
  using Error::Error;
};

struct MethodKind : Part
{
  MethodKind(std::string name, std::string description)
    : Part{"method", "Solver/Method", std::move(name), std::move(description)}
  {}

  /// Whether it holds an inner iteration, so that it is another operator each time.
  bool is_variable = false;

  /// Whether it can use the coordinates of the rows beside cell matrices, for more than boxes.
  bool uses_coordinates = true;

  /// Null, or the parts that the options add to it, if those have needs of their own.
  std::vector<Part> (*chosen_parts)(const Options &, const Given &) = nullptr;

  /// Null for `auto`. It may rely on all needs being met.
  std::unique_ptr<Method> (*make)(const AlgebraicProblem &) = nullptr;
};

const std::vector<MethodKind> &method_kinds();

inline const MethodKind &method_kind(const std::string &name)
{
  return find_part(method_kinds(), name);
}

/// For MethodKind::make.
template <typename MethodType>
std::unique_ptr<Method> make_method(const AlgebraicProblem &problem)
{
  return std::make_unique<MethodType>(problem);
}
} // namespace dealdd::internal
