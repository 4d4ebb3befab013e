#include "solver.h"

#include <dealdd/base/error.h>

#include <AztecOO.h>
#include <ml_MultiLevelPreconditioner.h>

#include <array>

namespace benchmark
{
namespace
{
double aggregation_threshold(const Workload &workload)
{
  if (workload.is_anisotropic())
    return 0.08;
  if (workload.equation == Workload::interior_penalty)
    return 0.05;
  if (workload.blocks_per_side == 0)
    return workload.degree == 4 ? 0.02 : 0;
  if (workload.is_field_problem && workload.dimension == 3)
    return workload.medium == Workload::composite ? 0.06 : 0.05;
  // Rows with more entries have smaller ones, so their threshold has to be lower.
  return workload.dimension == 2 && workload.degree == 1 ? 0.06 : 0.025;
}

Teuchos::ParameterList default_settings(const Workload &workload)
{
  const bool is_fibres = workload.medium == Workload::fibres;
  Teuchos::ParameterList list;
  list.set("aggregation: type", "Uncoupled");
  list.set("aggregation: threshold", aggregation_threshold(workload));
  list.set("smoother: type",
           workload.is_positive_definite() && !is_fibres ? "Chebyshev" : "symmetric Gauss-Seidel");
  list.set("smoother: sweeps", is_fibres ? 1 : 2);
  list.set("smoother: Chebyshev alpha", 10.);
  list.set("aggregation: damping factor", 4. / 3);
  list.set("eigen-analysis: iterations", 10);
  list.set("aggregation: aux: threshold", 0.);
  list.set("ML output", 0);
  list.set("coarse: type", "Amesos-KLU");
  list.set("coarse: max size", 2000);
  return list;
}

/// Smoothed aggregation in AztecOO's CG, or else its GMRES.
class Ml : public Peer
{
public:
  Ml(const System &system, const Overrides &overrides)
    : Peer(system, default_settings(system.workload), overrides),
      modes(is_solid() ? system.rigid_body_modes() : std::vector<double>())
  {
    const int dimension = system.workload.dimension, n_components = is_solid() ? 3 : 1;
    for (int row = 0; row < system.matrix().NumMyRows(); row += n_components)
      for (int d = 0; d < dimension; ++d)
        axes.at(d).push_back(system.coordinates()[row * dimension + d]);
  }

  void set_up() override
  {
    Teuchos::ParameterList list;
    ML_Epetra::SetDefaults(is_symmetric() ? "SA" : "NSSA", list);
    list.setParameters(settings);
    if (is_solid()) {
      list.set("PDE equations", 3);
      list.set("null space: type", "pre-computed");
      list.set("null space: dimension", 6);
      list.set("null space: vectors", modes.data());
    }
    // Aggregates by distance, which sees stretched cells.
    if (settings.get<double>("aggregation: aux: threshold") > 0) {
      list.set("aggregation: aux: enable", true);
      for (int d = 0; d < system.workload.dimension; ++d)
        list.set("xyz"[d] + std::string("-coordinates"), axes.at(d).data());
    }
    // Else the hierarchy depends on what has run before.
    list.set("initialize random seed", true);
    multigrid = std::make_unique<ML_Epetra::MultiLevelPreconditioner>(system.matrix(), list);
    if (!multigrid->IsPreconditionerComputed())
      throw dealdd::Error("ML built no hierarchy.");
  }

private:
  bool is_solid() const { return system.workload.equation == Workload::elasticity; }
  bool is_symmetric() const { return system.workload.is_positive_definite(); }

  int reduce(Epetra_MultiVector &solution, Epetra_MultiVector &rhs, const double reduction) override
  {
    AztecOO cg(const_cast<Epetra_CrsMatrix *>(&system.matrix()), &solution, &rhs);
    cg.SetAztecOption(AZ_solver, is_symmetric() ? AZ_cg : AZ_gmres);
    cg.SetAztecOption(AZ_kspace, 100);
    cg.SetAztecOption(AZ_conv, AZ_rhs);
    cg.SetAztecOption(AZ_output, AZ_none);
    cg.SetPrecOperator(multigrid.get());
    cg.Iterate(max_iterations, reduction);
    return cg.NumIters();
  }

  std::vector<double> modes;
  std::array<std::vector<double>, 3> axes;
  std::unique_ptr<ML_Epetra::MultiLevelPreconditioner> multigrid;
};

const bool registered = register_peer<Ml>("ml");
} // namespace
} // namespace benchmark
