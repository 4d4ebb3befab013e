#include "schwarz_peer.h"

#include <dealdd/base/error.h>

#include <BelosPseudoBlockCGSolMgr.hpp>
#include <BelosPseudoBlockGmresSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>
#include <Tpetra_Core.hpp>
#include <Tpetra_CrsMatrix.hpp>

namespace benchmark
{
namespace
{
Teuchos::ParameterList default_settings(const Workload &workload)
{
  Teuchos::ParameterList list;
  list.set("overlap", workload.dimension == 2 && workload.degree == 1 ? 8 : 2);
  // Debian's Amesos2 has only Tacho besides, built without a fill-reducing ordering.
  list.set("local solver", "Klu");
  list.set("Krylov method", "gmres");
  return list;
}
} // namespace

SchwarzPeer::SchwarzPeer(const System &system, const Overrides &overrides)
  : Peer(system, default_settings(system.workload), overrides)
{
  if (!uses_cg() && settings.get<std::string>("Krylov method") != "gmres")
    throw dealdd::InputError("'Krylov method' is either cg or gmres.");

  const Epetra_CrsMatrix &source = system.matrix();
  const auto map = Teuchos::rcp(new Matrix::map_type(source.NumGlobalRows64(), source.NumMyRows(),
                                                     0, Tpetra::getDefaultComm()));
  matrix = Teuchos::rcp(new Matrix(map, source.MaxNumEntries()));
  system.for_each_entry([&](const long long row, const long long column, const double value) {
    matrix->insertGlobalValues(row, 1, &value, &column);
  });
  matrix->fillComplete();
}

int SchwarzPeer::reduce(Epetra_MultiVector &solution, Epetra_MultiVector &rhs,
                        const double reduction)
{
  using Vectors = Tpetra::MultiVector<double>;
  const auto x = Teuchos::rcp(new Vectors(matrix->getDomainMap(), 1));
  const auto b = Teuchos::rcp(new Vectors(matrix->getRangeMap(), 1));
  std::copy_n(rhs[0], rhs.MyLength(), b->getDataNonConst(0).get());

  const auto problem =
      Teuchos::rcp(new Belos::LinearProblem<double, Vectors, Operator>(matrix, x, b));
  // From the right, so that the residual that is tested is that of the system.
  problem->setRightPrec(preconditioner);
  problem->setProblem();

  const auto list = Teuchos::parameterList();
  list->set("Convergence Tolerance", reduction);
  list->set("Maximum Iterations", max_iterations);
  std::unique_ptr<Belos::SolverManager<double, Vectors, Operator>> krylov;
  if (uses_cg())
    krylov = std::make_unique<Belos::PseudoBlockCGSolMgr<double, Vectors, Operator>>(problem, list);
  else {
    list->set("Num Blocks", 100);
    list->set("Orthogonalization", "DGKS");
    krylov =
        std::make_unique<Belos::PseudoBlockGmresSolMgr<double, Vectors, Operator>>(problem, list);
  }
  krylov->solve();

  std::copy_n(x->getData(0).get(), solution.MyLength(), solution[0]);
  return krylov->getNumIters();
}
} // namespace benchmark
