#include "schwarz_peer.h"

#include <Xpetra_CrsMatrixWrap.hpp>
#include <Xpetra_ImportFactory.hpp>
#include <Xpetra_MapFactory.hpp>
#include <Xpetra_TpetraCrsMatrix.hpp>
#include <Xpetra_TpetraMultiVector.hpp>

// The headers of FROSch rely on this one and those above, without including them.
#include <FROSch_Tools_def.hpp>

#include <FROSch_GDSWPreconditioner_def.hpp>

namespace benchmark
{
namespace
{
using Index = Tpetra::Map<>::global_ordinal_type;
using Node = Tpetra::Map<>::node_type;
using Gdsw = FROSch::GDSWPreconditioner<double, int, Index, Node>;

/// FROSch speaks Xpetra, and Belos here Tpetra.
class GdswOperator : public Tpetra::Operator<double>
{
public:
  using Map = Tpetra::Map<>;
  using Vectors = Tpetra::MultiVector<double>;

  GdswOperator(const Teuchos::RCP<const Gdsw> &gdsw, const Teuchos::RCP<const Map> &map)
    : gdsw(gdsw), map(map)
  {}

  Teuchos::RCP<const Map> getDomainMap() const override { return map; }
  Teuchos::RCP<const Map> getRangeMap() const override { return map; }

  void apply(const Vectors &x, Vectors &y, const Teuchos::ETransp mode, const double alpha,
             const double beta) const override
  {
    using View = Xpetra::TpetraMultiVector<double, int, Index, Node>;
    const View source(Teuchos::rcpFromRef(const_cast<Vectors &>(x)));
    View destination(Teuchos::rcpFromRef(y));
    gdsw->apply(source, destination, mode, alpha, beta);
  }

private:
  Teuchos::RCP<const Gdsw> gdsw;
  Teuchos::RCP<const Map> map;
};

/// Two-level Schwarz with a subdomain a rank and the GDSW coarse space.
class Frosch : public SchwarzPeer
{
public:
  using SchwarzPeer::SchwarzPeer;

  void set_up() override
  {
    const auto list = Teuchos::parameterList();
    Teuchos::ParameterList &first_level = list->sublist("AlgebraicOverlappingOperator");
    first_level.set("Combine Values in Overlap", uses_cg() ? "Full" : "Restricted");
    const auto local_solver = settings.get<std::string>("local solver");
    first_level.sublist("Solver").set("Solver", local_solver);
    list->sublist("GDSWCoarseOperator").sublist("ExtensionSolver").set("Solver", local_solver);

    const Teuchos::RCP<Xpetra::CrsMatrix<double, int, Index, Node>> view =
        Teuchos::rcp(new Xpetra::TpetraCrsMatrix<double, int, Index, Node>(matrix));
    const auto gdsw = Teuchos::rcp(
        new Gdsw(Teuchos::rcp(new Xpetra::CrsMatrixWrap<double, int, Index, Node>(view)), list));
    gdsw->initialize(static_cast<unsigned int>(system.workload.dimension),
                     settings.get<int>("overlap"));
    gdsw->compute();
    preconditioner = Teuchos::rcp(new GdswOperator(gdsw, matrix->getDomainMap()));
  }
};

const bool registered = register_peer<Frosch>("frosch");
} // namespace
} // namespace benchmark
