#include "schwarz_peer.h"

#include <Ifpack2_AdditiveSchwarz.hpp>
#include <Tpetra_CrsMatrix.hpp>

namespace benchmark
{
namespace
{
/// One-level Schwarz with a subdomain a rank.
class Ifpack2Schwarz : public SchwarzPeer
{
public:
  using SchwarzPeer::SchwarzPeer;

  void set_up() override
  {
    Teuchos::ParameterList list;
    list.set("schwarz: overlap level", settings.get<int>("overlap"));
    list.set("schwarz: combine mode", uses_cg() ? "ADD" : "ZERO");
    list.set("inner preconditioner name", "AMESOS2");
    Teuchos::ParameterList &inner = list.sublist("inner preconditioner parameters");
    inner.set("Amesos2 solver name", settings.get<std::string>("local solver"));
    inner.sublist("Amesos2"); // has to exist

    const auto schwarz =
        Teuchos::rcp(new Ifpack2::AdditiveSchwarz<Tpetra::RowMatrix<double>>(matrix));
    schwarz->setParameters(list);
    schwarz->initialize();
    schwarz->compute();
    preconditioner = schwarz;
  }
};

const bool registered = register_peer<Ifpack2Schwarz>("ifpack2");
} // namespace
} // namespace benchmark
