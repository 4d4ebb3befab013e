#include "petsc_peer.h"

namespace benchmark
{
namespace
{
const char *gamg_threshold(const Workload &workload)
{
  if (workload.is_anisotropic())
    return "0.025";
  if (workload.blocks_per_side == 0)
    return "-1"; // keeps the graph as it is
  return workload.dimension == 2 && workload.degree == 1 ? "0.05" : "0.01";
}

Teuchos::ParameterList gamg_settings(const Workload &workload)
{
  const bool uses_sor =
      workload.is_anisotropic() || (workload.dimension == 2 && workload.blocks_per_side > 0);
  Teuchos::ParameterList list;
  list.set("pc_type", "gamg");
  list.set("pc_gamg_threshold", gamg_threshold(workload));
  list.set("pc_gamg_aggressive_coarsening", "1");
  list.set("pc_gamg_coarse_eq_limit", "500");
  list.set("mg_levels_ksp_type", uses_sor ? "richardson" : "chebyshev");
  list.set("mg_levels_ksp_max_it", uses_sor ? "1" : "2");
  list.set("mg_levels_pc_type", uses_sor ? "sor" : "jacobi");
  return list;
}

/// PETSc's smoothed aggregation.
class Gamg : public PetscPeer
{
public:
  Gamg(const System &system, const Overrides &overrides)
    : PetscPeer(system, gamg_settings(system.workload), overrides)
  {
    Entries entries;
    system.for_each_entry([&](const long long row, const long long column, const double value) {
      entries.add(row, column, value);
    });
    set_matrix(make_matrix(MPI_COMM_WORLD, system.matrix().NumMyRows(), std::move(entries)));
  }
};

const bool has_gamg = register_peer<Gamg>("gamg");
} // namespace
} // namespace benchmark
