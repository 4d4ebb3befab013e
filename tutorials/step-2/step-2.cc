// dealdd as an Ifpack2 preconditioner, in a program with nothing but Tpetra and Belos.
//
//   mpirun -n 2 step-2 [POINTS PER SIDE]

#include <dealdd/preconditioners/factory.h>

#include <BelosPseudoBlockCGSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>
#include <Tpetra_Core.hpp>
#include <Tpetra_CrsMatrix.hpp>

#include <cstdio>
#include <iostream>

using Map = Tpetra::Map<>;
using Matrix = Tpetra::CrsMatrix<double>;
using Vector = Tpetra::MultiVector<double>;
using Operator = Tpetra::Operator<double>;
using Index = Map::global_ordinal_type;
using Teuchos::RCP;
using Teuchos::rcp;

// -Laplace(u) + c u = f by five-point differences on n x n inner points of the unit square. They
// are exact for u = x (1 - x) y (1 - y), so all of the error is the solver's.
class Problem
{
public:
  explicit Problem(const Index n)
    : n(n), map(rcp(new Map(n * n, 0, Tpetra::getDefaultComm()))), matrix(rcp(new Matrix(map, 5))),
      rhs(rcp(new Vector(map, 1))), exact_solution(map, 1)
  {
    const double neighbor = -1. * (n + 1) * (n + 1);
    for (Index row = map->getMinGlobalIndex(); row <= map->getMaxGlobalIndex(); ++row) {
      const auto insert = [&](const Index column, const double value) {
        matrix->insertGlobalValues(row, 1, &value, &column);
      };
      insert(row, -4 * neighbor);
      if (row % n > 0)
        insert(row - 1, neighbor);
      if (row % n < n - 1)
        insert(row + 1, neighbor);
      if (row >= n)
        insert(row - n, neighbor);
      if (row < n * n - n)
        insert(row + n, neighbor);
    }
    matrix->fillComplete();
  }

  // Changes values, and keeps the graph.
  void set_reaction(const double c)
  {
    const double diagonal = 4. * (n + 1) * (n + 1) + c;
    const auto parabola = [&](const Index i) { return (i + 1.) * (n - i) / (n + 1) / (n + 1); };

    matrix->resumeFill();
    for (Index row = map->getMinGlobalIndex(); row <= map->getMaxGlobalIndex(); ++row) {
      const double p = parabola(row % n), q = parabola(row / n);
      matrix->replaceGlobalValues(row, 1, &diagonal, &row);
      rhs->replaceGlobalValue(row, 0, 2 * (p + q) + c * p * q);
      exact_solution.replaceGlobalValue(row, 0, p * q);
    }
    matrix->fillComplete();
  }

  const Index n;
  const RCP<const Map> map;
  const RCP<Matrix> matrix;
  const RCP<Vector> rhs;
  Vector exact_solution;
};

struct Result
{
  int iterations;
  double largest_error;
};

// Belos sees the preconditioner as any other Tpetra::Operator.
Result solve(const Problem &problem, const RCP<const Operator> &preconditioner)
{
  const auto solution = rcp(new Vector(problem.map, 1));
  const auto system = rcp(
      new Belos::LinearProblem<double, Vector, Operator>(problem.matrix, solution, problem.rhs));
  system->setLeftPrec(preconditioner);
  system->setProblem();

  const auto parameters = Teuchos::parameterList();
  parameters->set("Convergence Tolerance", 1e-8);
  Belos::PseudoBlockCGSolMgr<double, Vector, Operator> cg(system, parameters);
  if (cg.solve() != Belos::Converged)
    throw std::runtime_error("CG did not converge.");

  solution->update(-1, problem.exact_solution, 1);
  return {cg.getNumIters(), solution->getVector(0)->normInf()};
}

void run(const Index n)
{
  Problem problem(n);
  const bool prints = problem.map->getComm()->getRank() == 0;
  if (prints)
    std::puts("coarse-space  reaction  subdomains  coarse-dofs  iterations    error");

  for (const char *coarse_space : {"none", "aggregation", "gdsw"}) {
    // The keys are those of a parameter file; a slash may also be a sublist.
    Teuchos::ParameterList parameters;
    parameters.set("Decomposition/Subdomains", static_cast<int>(n * n / 256));
    parameters.sublist("Schwarz").set("Overlap", 2).set("Coarse space", coarse_space);

    const RCP<dealdd::Preconditioner> preconditioner =
        dealdd::Factory::create("schwarz", problem.matrix);
    preconditioner->setParameters(parameters);
    preconditioner->initialize();

    for (const double reaction : {0., 1000.}) {
      // New values need compute() alone, which keeps the partition and the symbolic work.
      problem.set_reaction(reaction);
      preconditioner->compute();

      const Result result = solve(problem, preconditioner);
      const dealdd::SetupReport &report = preconditioner->setup_report();
      if (prints)
        std::printf("%-12s %9g %11lld %12lld %11d %8.1e\n", coarse_space, reaction,
                    report.n_subdomains, report.n_coarse_dofs, result.iterations,
                    result.largest_error);
    }
  }
}

int main(int argc, char **argv)
{
  const Tpetra::ScopeGuard tpetra(&argc, &argv);
  const int n = argc > 1 ? std::atoi(argv[1]) : 256;
  if (n < 32) {
    std::cerr << "Usage: step-2 [POINTS PER SIDE, at least 32]\n";
    return 2;
  }

  try {
    run(n);
  } catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
  return 0;
}
