#include "petsc_peer.h"

#include <dealdd/base/error.h>

#include <stdexcept>

namespace benchmark
{
void check_petsc(const PetscErrorCode code)
{
  // No dealdd::Error, since the other ranks may know nothing of it.
  if (code != 0)
    throw std::runtime_error("PETSc stopped with error " + std::to_string(code) + ".");
}

PetscPeer::PetscPeer(const System &system, const Teuchos::ParameterList &defaults,
                     const Overrides &overrides)
  : Peer(system, Teuchos::ParameterList(defaults).set("more", ""), overrides)
{
  if (!system.workload.is_positive_definite())
    throw dealdd::InputError("PETSc's peers are set up for positive definite matrices only.");
  for (const auto &setting : settings)
    if (setting.first != "more")
      check_petsc(PetscOptionsSetValue(nullptr, ("-" + setting.first).c_str(),
                                       settings.get<std::string>(setting.first).c_str()));
  check_petsc(PetscOptionsInsertString(nullptr, settings.get<std::string>("more").c_str()));
  check_petsc(KSPCreate(MPI_COMM_WORLD, &krylov));
}

PetscPeer::~PetscPeer()
{
  KSPDestroy(&krylov);
  VecDestroy(&b);
  VecDestroy(&x);
  MatDestroy(&matrix);
}

Mat PetscPeer::make_matrix(MPI_Comm comm, const PetscInt n_rows, Entries entries) const
{
  Mat result = nullptr;
  check_petsc(MatCreate(comm, &result));
  check_petsc(MatSetSizes(result, n_rows, n_rows, PETSC_DETERMINE, PETSC_DETERMINE));
  check_petsc(MatSetBlockSize(result, system.workload.n_components()));
  check_petsc(MatSetType(result, MATAIJ));
  check_petsc(MatSetPreallocationCOO(result, entries.rows.size(), entries.rows.data(),
                                     entries.columns.data()));
  check_petsc(MatSetValuesCOO(result, entries.values.data(), ADD_VALUES));
  check_petsc(MatSetOption(result, MAT_SPD, PETSC_TRUE));
  return result;
}

std::vector<double> PetscPeer::node_coordinates() const
{
  const int dimension = system.workload.dimension;
  std::vector<double> result;
  for (int row = 0; row < system.matrix().NumMyRows(); row += system.workload.n_components())
    for (int d = 0; d < dimension; ++d)
      result.push_back(system.coordinates()[row * dimension + d]);
  return result;
}

void PetscPeer::set_matrix(Mat given)
{
  matrix = given;
  check_petsc(MatSetOption(matrix, MAT_SPD, PETSC_TRUE));
  check_petsc(MatSetOption(matrix, MAT_SYMMETRY_ETERNAL, PETSC_TRUE));
  check_petsc(MatCreateVecs(matrix, &x, &b));
  if (system.workload.equation == Workload::elasticity) {
    const std::vector<double> points = node_coordinates();
    Vec coordinates = nullptr;
    MatNullSpace modes = nullptr;
    check_petsc(VecCreateMPIWithArray(MPI_COMM_WORLD, 3, points.size(), PETSC_DECIDE, points.data(),
                                      &coordinates));
    check_petsc(MatNullSpaceCreateRigidBody(coordinates, &modes));
    check_petsc(MatSetNearNullSpace(matrix, modes));
    check_petsc(MatNullSpaceDestroy(&modes));
    check_petsc(VecDestroy(&coordinates));
  }

  check_petsc(KSPSetOperators(krylov, matrix, matrix));
  check_petsc(KSPSetType(krylov, KSPCG));
  check_petsc(KSPSetNormType(krylov, KSP_NORM_UNPRECONDITIONED));
  check_petsc(KSPSetFromOptions(krylov));
}

void PetscPeer::set_up()
{
  check_petsc(KSPSetUp(krylov));
}

int PetscPeer::reduce(Epetra_MultiVector &solution, Epetra_MultiVector &rhs, const double reduction)
{
  check_petsc(VecPlaceArray(x, solution[0]));
  check_petsc(VecPlaceArray(b, rhs[0]));
  // With contrast, CG's residual may first rise by more than PETSc takes for divergence.
  check_petsc(KSPSetTolerances(krylov, reduction, 0, 1e30, max_iterations));
  check_petsc(KSPSolve(krylov, b, x));
  check_petsc(VecResetArray(b));
  check_petsc(VecResetArray(x));
  PetscInt iterations = 0;
  check_petsc(KSPGetIterationNumber(krylov, &iterations));
  return static_cast<int>(iterations);
}
} // namespace benchmark
