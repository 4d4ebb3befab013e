#pragma once

#include "system.h"

#include <Teuchos_ParameterList.hpp>

#include <functional>
#include <map>
#include <memory>
#include <string>

namespace benchmark
{

constexpr int max_iterations = 1000;

/// Keys and values from the command line.
using Overrides = std::map<std::string, std::string>;

/**
 * One run of one solver. The constructor converts formats, which is not measured. A failure that
 * all ranks know of is thrown as a dealdd::Error.
 */
class Solver
{
public:
  virtual ~Solver() = default;

  virtual void set_up() = 0;

  /// As for new values in the same pattern. False if that is not measured for this solver.
  virtual bool set_up_again() { return false; }

  /// Starts from zero, and returns the most iterations that a column took.
  virtual int solve(Epetra_MultiVector &solution) = 0;

  /// The settings in words, after set_up().
  virtual std::string description() const = 0;
};

/// A solver from another library.
class Peer : public Solver
{
public:
  /// Where rounding keeps the true residual above the tolerance, the peer gets to correct it.
  int solve(Epetra_MultiVector &solution) final;

  std::string description() const final;

protected:
  /// @p overrides may change the values of @p defaults.
  Peer(const System &system, const Teuchos::ParameterList &defaults, const Overrides &overrides);

  /// Solves from zero to a relative residual of @p reduction. Returns the number of iterations.
  virtual int reduce(Epetra_MultiVector &solution, Epetra_MultiVector &rhs, double reduction) = 0;

  /// The same for several columns: by default one after the other.
  virtual int reduce_all(Epetra_MultiVector &solution, Epetra_MultiVector &rhs, double reduction);

  const System &system;
  Teuchos::ParameterList settings;
};

/// Throws an InputError for a workload that has none.
void require_cell_matrices(const Workload &workload);

using SolverFactory = std::function<std::unique_ptr<Solver>(const System &, const Overrides &)>;

/// The solvers that are linked into the program. Each file adds its own.
std::map<std::string, SolverFactory> &solvers();

template <typename PeerType>
bool register_peer(const std::string &name)
{
  solvers()[name] = [](const System &system, const Overrides &overrides) {
    return std::make_unique<PeerType>(system, overrides);
  };
  return true;
}
} // namespace benchmark
