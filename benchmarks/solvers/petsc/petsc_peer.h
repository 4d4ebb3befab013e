#pragma once

#include "solver.h"

#include <petscksp.h>

#include <vector>

namespace benchmark
{
/// Throws unless a call of PETSc has succeeded.
void check_petsc(PetscErrorCode code);

/// A preconditioner of PETSc in its CG. The settings are PETSc's options; `more` takes any others,
/// written as on a command line.
class PetscPeer : public Peer
{
public:
  ~PetscPeer() override;

  void set_up() override;

protected:
  PetscPeer(const System &system, const Teuchos::ParameterList &defaults,
            const Overrides &overrides);

  /// Entries of a matrix, in any order. Those of one place add up.
  struct Entries
  {
    void add(const long long row, const long long column, const double value)
    {
      rows.push_back(static_cast<PetscInt>(row));
      columns.push_back(static_cast<PetscInt>(column));
      values.push_back(value);
    }

    std::vector<PetscInt> rows, columns;
    std::vector<double> values;
  };

  /// A square AIJ matrix with @p n_rows on this rank, and the block size of the workload.
  Mat make_matrix(MPI_Comm comm, PetscInt n_rows, Entries entries) const;

  /// Takes over @p given, and attaches the rigid-body modes of a solid.
  void set_matrix(Mat given);

private:
  /// Those of the owned nodes.
  std::vector<double> node_coordinates() const;

  int reduce(Epetra_MultiVector &solution, Epetra_MultiVector &rhs, double reduction) override;

  KSP krylov = nullptr;
  Mat matrix = nullptr;
  Vec x = nullptr, b = nullptr;
};
} // namespace benchmark
