#pragma once

#include "solver.h"

#include <Tpetra_CrsMatrix_fwd.hpp>
#include <Tpetra_Operator.hpp>

namespace benchmark
{
/// A Schwarz preconditioner for a Tpetra copy of the matrix, in Belos' CG or GMRES.
class SchwarzPeer : public Peer
{
public:
  /// The settings are `overlap`, `local solver` (a name in Amesos2) and `Krylov method`.
  SchwarzPeer(const System &system, const Overrides &overrides);

protected:
  using Matrix = Tpetra::CrsMatrix<double>;
  using Operator = Tpetra::Operator<double>;

  /// CG needs the symmetric form of Schwarz, and GMRES does better with the restricted one.
  bool uses_cg() const { return settings.get<std::string>("Krylov method") == "cg"; }

  Teuchos::RCP<Matrix> matrix;

  /// For set_up() to fill.
  Teuchos::RCP<const Operator> preconditioner;

private:
  int reduce(Epetra_MultiVector &solution, Epetra_MultiVector &rhs, double reduction) override;
};
} // namespace benchmark
