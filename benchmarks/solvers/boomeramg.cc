#include "solver.h"

#include <HYPRE.h>
#include <HYPRE_IJ_mv.h>
#include <HYPRE_parcsr_ls.h>

#include <vector>

namespace benchmark
{
namespace
{
double strong_threshold(const Workload &workload)
{
  if (workload.is_anisotropic())
    return workload.medium == Workload::reservoir ? 0.8 : 0.7;
  return workload.dimension == 2 ? 0.25 : 0.5;
}

/// With contrast, that pays only for linear elements in 3D.
bool coarsens_aggressively(const Workload &workload)
{
  if (workload.equation == Workload::interior_penalty || workload.medium == Workload::composite)
    return false;
  return workload.blocks_per_side == 0 || (workload.dimension == 3 && workload.degree == 1);
}

Teuchos::ParameterList default_settings(const Workload &workload)
{
  Teuchos::ParameterList list;
  list.set("coarsening", 10);   // HMIS
  list.set("interpolation", 6); // extended+i
  list.set("interpolation entries", 4);
  list.set("strong threshold", strong_threshold(workload));
  list.set("aggressive levels", coarsens_aggressively(workload) ? 1 : 0);
  list.set("smoother down", 13);           // l1 Gauss-Seidel, forward
  list.set("smoother up", 14);             // and backward
  list.set("aggressive interpolation", 4); // multipass
  list.set("aggressive paths", 1);
  list.set("maximum row sum", 0.9);
  list.set("print level", 0);
  if (workload.equation == Workload::elasticity) {
    // The rotations halve the iterations on the composite, and only cost time on a uniform solid.
    const bool uses_rotations = workload.medium == Workload::composite;
    list.set("nodal", uses_rotations ? 4 : 0); // coarsens nodes, by the row-sum norm of the blocks
    list.set("rotation variant", uses_rotations ? 2 : 0); // the global-matrix method GM-2
    list.set("rotation entries", 4);
  }
  if (!workload.is_positive_definite()) {
    list.set("restriction", 2);     // approximate ideal restriction (AIR), at this distance
    list.set("coarsening", 6);      // Falgout
    list.set("interpolation", 100); // one point
    list.set("aggressive levels", 0);
    list.set("restriction threshold", 0.05);
    list.set("smoother down", 3); // hybrid Gauss-Seidel, forward
    list.set("smoother up", 3);
  }
  return list;
}

/// Classical algebraic multigrid in hypre's own CG, or else its GMRES.
class BoomerAmg : public Peer
{
public:
  BoomerAmg(const System &system, const Overrides &overrides)
    : Peer(system, default_settings(system.workload), overrides),
      rotations(system.workload.equation == Workload::elasticity ? 3 : 0)
  {
    HYPRE_Init();
    const Epetra_CrsMatrix &source = system.matrix();
    const HYPRE_Int n_rows = source.NumMyRows();
    HYPRE_BigInt end = n_rows;
    MPI_Scan(MPI_IN_PLACE, &end, 1, HYPRE_MPI_BIG_INT, MPI_SUM, MPI_COMM_WORLD);
    const HYPRE_BigInt first = end - n_rows, last = end - 1;

    std::vector<HYPRE_Int> sizes(n_rows);
    std::vector<HYPRE_BigInt> columns;
    std::vector<double> values;
    system.for_each_entry([&](const long long row, const long long column, const double value) {
      ++sizes[row - first];
      columns.push_back(column);
      values.push_back(value);
    });
    for (HYPRE_BigInt row = first; row < end; ++row)
      rows.push_back(row);

    HYPRE_IJMatrixCreate(MPI_COMM_WORLD, first, last, first, last, &matrix);
    HYPRE_IJMatrixSetObjectType(matrix, HYPRE_PARCSR);
    HYPRE_IJMatrixSetRowSizes(matrix, sizes.data());
    HYPRE_IJMatrixInitialize(matrix);
    HYPRE_IJMatrixSetValues(matrix, n_rows, sizes.data(), rows.data(), columns.data(),
                            values.data());
    HYPRE_IJMatrixAssemble(matrix);

    std::vector<HYPRE_IJVector *> vectors = {&x, &b};
    for (HYPRE_IJVector &rotation : rotations)
      vectors.push_back(&rotation);
    for (HYPRE_IJVector *vector : vectors) {
      HYPRE_IJVectorCreate(MPI_COMM_WORLD, first, last, vector);
      HYPRE_IJVectorSetObjectType(*vector, HYPRE_PARCSR);
      HYPRE_IJVectorInitialize(*vector);
      HYPRE_IJVectorAssemble(*vector);
    }
    if (!rotations.empty()) {
      const std::vector<double> modes = system.rigid_body_modes();
      for (int k = 0; k < 3; ++k) {
        HYPRE_IJVectorSetValues(rotations[k], n_rows, rows.data(), modes.data() + (3 + k) * n_rows);
        rotation_objects.push_back(object(rotations[k]));
      }
    }
    HYPRE_BoomerAMGCreate(&multigrid);
    HYPRE_ParCSRPCGCreate(MPI_COMM_WORLD, &cg);
    HYPRE_ParCSRGMRESCreate(MPI_COMM_WORLD, &gmres);
  }

  ~BoomerAmg() override
  {
    HYPRE_ParCSRGMRESDestroy(gmres);
    HYPRE_ParCSRPCGDestroy(cg);
    HYPRE_BoomerAMGDestroy(multigrid);
    for (HYPRE_IJVector rotation : rotations)
      HYPRE_IJVectorDestroy(rotation);
    HYPRE_IJVectorDestroy(b);
    HYPRE_IJVectorDestroy(x);
    HYPRE_IJMatrixDestroy(matrix);
    HYPRE_Finalize();
  }

  void set_up() override
  {
    HYPRE_BoomerAMGSetMaxIter(multigrid, 1);
    HYPRE_BoomerAMGSetTol(multigrid, 0);
    HYPRE_BoomerAMGSetCoarsenType(multigrid, settings.get<int>("coarsening"));
    HYPRE_BoomerAMGSetInterpType(multigrid, settings.get<int>("interpolation"));
    HYPRE_BoomerAMGSetPMaxElmts(multigrid, settings.get<int>("interpolation entries"));
    HYPRE_BoomerAMGSetStrongThreshold(multigrid, settings.get<double>("strong threshold"));
    HYPRE_BoomerAMGSetAggNumLevels(multigrid, settings.get<int>("aggressive levels"));
    HYPRE_BoomerAMGSetCycleRelaxType(multigrid, settings.get<int>("smoother down"), 1);
    HYPRE_BoomerAMGSetCycleRelaxType(multigrid, settings.get<int>("smoother up"), 2);
    HYPRE_BoomerAMGSetAggInterpType(multigrid, settings.get<int>("aggressive interpolation"));
    HYPRE_BoomerAMGSetNumPaths(multigrid, settings.get<int>("aggressive paths"));
    HYPRE_BoomerAMGSetMaxRowSum(multigrid, settings.get<double>("maximum row sum"));
    HYPRE_BoomerAMGSetPrintLevel(multigrid, settings.get<int>("print level"));
    if (!rotations.empty())
      describe_solid();
    if (!is_symmetric()) {
      HYPRE_BoomerAMGSetRestriction(multigrid, settings.get<int>("restriction"));
      HYPRE_BoomerAMGSetStrongThresholdR(multigrid, settings.get<double>("restriction threshold"));
      HYPRE_BoomerAMGSetRelaxOrder(multigrid, 1);
      HYPRE_ParCSRGMRESSetKDim(gmres, 50);
      HYPRE_ParCSRGMRESSetMaxIter(gmres, max_iterations);
      HYPRE_ParCSRGMRESSetPrecond(gmres, HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGSetup, multigrid);
      HYPRE_ParCSRGMRESSetup(gmres, object(matrix), object(b), object(x));
      return;
    }
    HYPRE_BoomerAMGSetKeepTranspose(multigrid, 1);

    HYPRE_ParCSRPCGSetTwoNorm(cg, 1);
    HYPRE_ParCSRPCGSetMaxIter(cg, max_iterations);
    HYPRE_ParCSRPCGSetPrecond(cg, HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGSetup, multigrid);
    HYPRE_ParCSRPCGSetup(cg, object(matrix), object(b), object(x));
  }

private:
  bool is_symmetric() const { return system.workload.is_positive_definite(); }

  void describe_solid()
  {
    HYPRE_BoomerAMGSetNumFunctions(multigrid, 3);
    HYPRE_BoomerAMGSetNodal(multigrid, settings.get<int>("nodal"));
    if (const int variant = settings.get<int>("rotation variant"); variant > 0) {
      HYPRE_BoomerAMGSetInterpVecVariant(multigrid, variant);
      HYPRE_BoomerAMGSetInterpVecQMax(multigrid, settings.get<int>("rotation entries"));
      HYPRE_BoomerAMGSetInterpVectors(multigrid, 3, rotation_objects.data());
      // The added unknowns can make the coarsest matrix singular, which elimination does not bear.
      HYPRE_BoomerAMGSetCycleRelaxType(multigrid, 8, 3);
    }
  }

  int reduce(Epetra_MultiVector &solution, Epetra_MultiVector &rhs, const double reduction) override
  {
    HYPRE_IJVectorSetValues(b, rhs.MyLength(), rows.data(), rhs[0]);
    HYPRE_ParVectorSetConstantValues(object(x), 0);
    HYPRE_ParCSRPCGSetTol(cg, reduction);
    HYPRE_ParCSRGMRESSetTol(gmres, reduction);
    if (is_symmetric())
      HYPRE_ParCSRPCGSolve(cg, object(matrix), object(b), object(x));
    else
      HYPRE_ParCSRGMRESSolve(gmres, object(matrix), object(b), object(x));
    // A miss raises a global flag, which later calls would take for their own.
    HYPRE_ClearAllErrors();
    HYPRE_IJVectorGetValues(x, solution.MyLength(), rows.data(), solution[0]);

    HYPRE_Int iterations = 0;
    if (is_symmetric())
      HYPRE_ParCSRPCGGetNumIterations(cg, &iterations);
    else
      HYPRE_ParCSRGMRESGetNumIterations(gmres, &iterations);
    return iterations;
  }

  static HYPRE_ParCSRMatrix object(HYPRE_IJMatrix handle)
  {
    void *result = nullptr;
    HYPRE_IJMatrixGetObject(handle, &result);
    return static_cast<HYPRE_ParCSRMatrix>(result);
  }

  static HYPRE_ParVector object(HYPRE_IJVector handle)
  {
    void *result = nullptr;
    HYPRE_IJVectorGetObject(handle, &result);
    return static_cast<HYPRE_ParVector>(result);
  }

  std::vector<HYPRE_BigInt> rows;
  HYPRE_IJMatrix matrix = nullptr;
  HYPRE_IJVector x = nullptr, b = nullptr;
  std::vector<HYPRE_IJVector> rotations;
  std::vector<HYPRE_ParVector> rotation_objects;
  HYPRE_Solver multigrid = nullptr, cg = nullptr, gmres = nullptr;
};

const bool registered = register_peer<BoomerAmg>("boomeramg");
} // namespace
} // namespace benchmark
