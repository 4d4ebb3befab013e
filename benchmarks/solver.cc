#include "solver.h"

#include <dealdd/base/error.h>

#include <sstream>

namespace benchmark
{
namespace
{
template <typename Number>
Number read_number(const std::string &key, const std::string &text)
{
  std::istringstream stream(text);
  Number number = 0;
  if (!(stream >> number) || !stream.eof())
    throw dealdd::InputError("'" + text + "' is no value for '" + key + "'.");
  return number;
}
} // namespace

std::map<std::string, SolverFactory> &solvers()
{
  static std::map<std::string, SolverFactory> all;
  return all;
}

void require_cell_matrices(const Workload &workload)
{
  if (!workload.has_cell_matrices())
    throw dealdd::InputError("The solver needs cell matrices, and '" + std::string(workload.name) +
                             "' has none.");
}

Peer::Peer(const System &system, const Teuchos::ParameterList &defaults, const Overrides &overrides)
  : system(system), settings(defaults)
{
  for (const auto &[key, value] : overrides)
    if (settings.isType<int>(key))
      settings.set(key, read_number<int>(key, value));
    else if (settings.isType<double>(key))
      settings.set(key, read_number<double>(key, value));
    else if (settings.isType<std::string>(key))
      settings.set(key, value);
    else
      throw dealdd::InputError("'" + key + "' is not among the settings: " + Peer::description());
}

int Peer::solve(Epetra_MultiVector &solution)
{
  constexpr int max_corrections = 3;
  const double tolerance = system.workload.tolerance();

  Epetra_MultiVector residual(system.rhs());
  int iterations = reduce_all(solution, residual, tolerance);
  for (int i = 0; i < max_corrections && iterations < max_iterations; ++i) {
    const double reached = system.compute_residual(solution, residual);
    if (!(reached > tolerance))
      break;
    Epetra_MultiVector correction(solution.Map(), solution.NumVectors());
    iterations += reduce_all(correction, residual, 0.5 * tolerance / reached);
    solution.Update(1, correction, 1);
  }
  return iterations;
}

int Peer::reduce_all(Epetra_MultiVector &solution, Epetra_MultiVector &rhs, const double reduction)
{
  int most_iterations = 0;
  for (int j = 0; j < rhs.NumVectors(); ++j) {
    Epetra_MultiVector x(View, solution, j, 1), b(View, rhs, j, 1);
    most_iterations = std::max(most_iterations, reduce(x, b, reduction));
  }
  return most_iterations;
}

std::string Peer::description() const
{
  std::ostringstream text;
  const char *separator = "";
  for (const auto &setting : settings) {
    text << separator << setting.first << " = " << setting.second.getAny(false);
    separator = "; ";
  }
  return text.str();
}
} // namespace benchmark
