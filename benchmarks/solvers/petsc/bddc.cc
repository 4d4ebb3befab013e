#include "petsc_peer.h"

namespace benchmark
{
namespace
{
Teuchos::ParameterList bddc_settings(const Workload &workload)
{
  int n_ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &n_ranks);
  Teuchos::ParameterList list;
  const auto set_flag = [&](const std::string &key, const bool is_on) {
    list.set(key, is_on ? "true" : "false");
  };
  list.set("pc_type", "bddc");
  set_flag("pc_bddc_use_faces", true);

  // With a face's components together, deluxe scaling on two subdomains is a direct solver.
  const bool is_hard = workload.blocks_per_side > 0 || workload.medium == Workload::rubber;
  set_flag("pc_bddc_use_deluxe_scaling", is_hard);
  set_flag("pc_bddc_monolithic", true);

  // Else a subdomain that floats and has too few vertices is singular.
  const bool may_float = workload.equation == Workload::elasticity && n_ranks > 2;
  set_flag("pc_bddc_use_change_of_basis", may_float);
  set_flag("pc_bddc_use_change_on_faces", may_float);

  for (const std::string problem : {"dirichlet", "neumann"}) {
    list.set("pc_bddc_" + problem + "_pc_type", "cholesky");
#if defined(PETSC_HAVE_SUITESPARSE)
    list.set("pc_bddc_" + problem + "_pc_factor_mat_solver_type", "cholmod");
#elif defined(PETSC_HAVE_MUMPS)
    list.set("pc_bddc_" + problem + "_pc_factor_mat_solver_type", "mumps");
#endif
  }
  return list;
}

/// PCBDDC, with the cells of a rank as a subdomain.
class PetscBddc : public PetscPeer
{
public:
  PetscBddc(const System &system, const Overrides &overrides)
    : PetscPeer(system, bddc_settings(system.workload), overrides)
  {
    require_cell_matrices(system.workload);
    Entries entries;
    system.for_each_cell_entry([&](const long long row, const long long column,
                                   const double value) { entries.add(row, column, value); });
    const PetscInt block_size = system.workload.n_components();
    const std::vector<PetscInt> nodes = number_locally(entries);

    ISLocalToGlobalMapping map = nullptr;
    check_petsc(ISLocalToGlobalMappingCreate(MPI_COMM_WORLD, block_size, nodes.size(), nodes.data(),
                                             PETSC_COPY_VALUES, &map));
    Mat local = make_matrix(MPI_COMM_SELF, block_size * nodes.size(), std::move(entries));
    Mat whole = nullptr;
    const PetscInt n_rows = system.matrix().NumMyRows();
    check_petsc(MatCreateIS(MPI_COMM_WORLD, block_size, n_rows, n_rows, PETSC_DETERMINE,
                            PETSC_DETERMINE, map, map, &whole));
    check_petsc(MatISSetLocalMat(whole, local));
    check_petsc(MatAssemblyBegin(whole, MAT_FINAL_ASSEMBLY));
    check_petsc(MatAssemblyEnd(whole, MAT_FINAL_ASSEMBLY));
    check_petsc(MatDestroy(&local));
    check_petsc(ISLocalToGlobalMappingDestroy(&map));
    set_matrix(whole);
  }

private:
  /// Gives @p entries the numbers of the subdomain, and returns the global numbers of its nodes.
  std::vector<PetscInt> number_locally(Entries &entries) const
  {
    const PetscInt block_size = system.workload.n_components();
    std::vector<PetscInt> places(system.matrix().NumGlobalRows64() / block_size, -1), nodes;
    for (const PetscInt row : entries.rows)
      places[row / block_size] = 0;
    for (std::size_t node = 0; node < places.size(); ++node)
      if (places[node] == 0) {
        places[node] = static_cast<PetscInt>(nodes.size());
        nodes.push_back(static_cast<PetscInt>(node));
      }
    for (std::vector<PetscInt> *indices : {&entries.rows, &entries.columns})
      for (PetscInt &index : *indices)
        index = places[index / block_size] * block_size + index % block_size;
    return nodes;
  }
};

const bool has_bddc = register_peer<PetscBddc>("petsc-bddc");
} // namespace
} // namespace benchmark
