#include "dofs/user_program.h"

#include <dealdd/dofs/describe_dofs.h>

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/distributed/shared_tria.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_renumbering.h>
#include <deal.II/fe/fe_dgq.h>
#include <deal.II/fe/fe_nothing.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/tria_description.h>
#include <deal.II/numerics/vector_tools_constraints.h>

// The meshes, elements, numberings and constraints of users' programs, with every method.
namespace dealdd::test
{
namespace
{
using namespace dealii;

struct Forest : parallel::distributed::Triangulation<2>
{
  explicit Forest(MPI_Comm comm = MPI_COMM_WORLD) : parallel::distributed::Triangulation<2>(comm)
  {
    make_square(*this);
  }
};

void expect_all_to_solve_on(const Triangulation<2> &mesh, const FiniteElement<2> &fe = FE_Q<2>(1),
                            const std::function<void(DoFHandler<2> &)> &renumber = {})
{
  UserProgram program(mesh);
  program.dofs.distribute_dofs(fe);
  if (renumber)
    renumber(program.dofs);
  program.make_constraints();
  expect_all_methods_to_solve(program);
}

unsigned int n_processes()
{
  return Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);
}

TEST(UserMeshes, MayLeaveRanksWithoutCells)
{
  parallel::distributed::Triangulation<2> mesh(MPI_COMM_WORLD);
  GridGenerator::hyper_cube(mesh, 0, 1, true);
  expect_all_to_solve_on(mesh, FE_Q<2>(3));
  // p4est keeps four siblings on one rank.
  mesh.refine_global(1);
  expect_all_to_solve_on(mesh, FE_Q<2>(2));
}

TEST(UserMeshes, MayBeShared)
{
  parallel::shared::Triangulation<2> mesh(MPI_COMM_WORLD);
  make_square(mesh);
  expect_all_to_solve_on(mesh);
}

TEST(UserMeshes, MayBeFullyDistributed)
{
  Triangulation<2> whole;
  make_square(whole);
  GridTools::partition_triangulation_zorder(n_processes(), whole);
  parallel::fullydistributed::Triangulation<2> mesh(MPI_COMM_WORLD);
  mesh.create_triangulation(
      TriangulationDescription::Utilities::create_description_from_triangulation(whole,
                                                                                 MPI_COMM_WORLD));
  expect_all_to_solve_on(mesh);
}

TEST(UserMeshes, MayBeSerialUnderADistributedMatrix)
{
  Triangulation<2> mesh;
  make_square(mesh);
  GridTools::partition_triangulation_zorder(n_processes(), mesh);
  UserProgram program(mesh);
  program.comm = MPI_COMM_WORLD;
  program.subdomain = Utilities::MPI::this_mpi_process(MPI_COMM_WORLD);
  program.dofs.distribute_dofs(FESystem<2>(FE_Q<2>(1), 2));
  program.make_constraints();
  program.owned = DoFTools::locally_owned_dofs_per_subdomain(program.dofs)[*program.subdomain];
  expect_all_methods_to_solve(program);
}

/// The groups solve different problems at the same time.
TEST(UserMeshes, MayLiveOnASubCommunicator)
{
  const int rank = static_cast<int>(Utilities::MPI::this_mpi_process(MPI_COMM_WORLD));
  MPI_Comm group = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, rank == 0 ? 0 : 1, -rank, &group);
  expect_all_to_solve_on(Forest(group), FE_Q<2>(rank == 0 ? 1 : 2));
  MPI_Comm_free(&group);
}

TEST(UserNumberings, MayBeCuthillMcKeeOrByComponent)
{
  const Forest mesh;
  expect_all_to_solve_on(mesh, FE_Q<2>(2),
                         [](DoFHandler<2> &dofs) { DoFRenumbering::Cuthill_McKee(dofs); });
  expect_all_to_solve_on(mesh, FESystem<2>(FE_Q<2>(2), 2, FE_Q<2>(1), 1),
                         [](DoFHandler<2> &dofs) { DoFRenumbering::component_wise(dofs); });
}

TEST(UserConstraints, MayForbidANormalFluxThroughACurvedWall)
{
  parallel::distributed::Triangulation<2> mesh(MPI_COMM_WORLD);
  GridGenerator::hyper_ball(mesh);
  mesh.refine_global(2);
  for (const auto &cell : mesh.active_cell_iterators())
    if (cell->is_locally_owned() && cell->center()[0] > 0.5)
      cell->set_refine_flag();
  mesh.execute_coarsening_and_refinement();
  UserProgram program(mesh);
  program.dofs.distribute_dofs(FESystem<2>(FE_Q<2>(1), 2));
  program.make_constraints([&] {
    VectorTools::compute_no_normal_flux_constraints(program.dofs, 0, {0}, program.constraints);
  });
  expect_all_methods_to_solve(program);
}

TEST(UserElements, MayVaryInDegreeAndVanishOnSomeCells)
{
  const Forest mesh;
  UserProgram program(mesh);
  for (const auto &cell : program.dofs.active_cell_iterators())
    if (cell->is_locally_owned())
      cell->set_active_fe_index(
          cell->center()[1] > 0.5 ? 3 : static_cast<int>(7 * cell->center()[0]) % 3);
  program.dofs.distribute_dofs(
      hp::FECollection<2>(FE_Q<2>(1), FE_Q<2>(2), FE_Q<2>(3), FE_Nothing<2>()));
  program.make_constraints();
  expect_all_methods_to_solve(program);
}

TEST(UserElements, MayHaveADiscontinuousComponent)
{
  expect_all_to_solve_on(Forest(), FESystem<2>(FE_Q<2>(1), 2, FE_DGQ<2>(1), 1));
}

/// Penalties on the jumps between the unknowns at each point couple the cells.
TEST(UserElements, ThatAreCoupledOverFacesNeedAMethodOnTheMatrixAlone)
{
  parallel::distributed::Triangulation<2> mesh(MPI_COMM_WORLD);
  GridGenerator::hyper_cube(mesh);
  mesh.refine_global(3);
  UserProgram program(mesh);
  program.dofs.distribute_dofs(FE_DGQ<2>(1));
  program.make_constraints([] {});
  TrilinosWrappers::SparsityPattern pattern(program.owned, MPI_COMM_WORLD, 0);
  DoFTools::make_flux_sparsity_pattern(program.dofs, pattern, program.constraints, false,
                                       mesh.locally_owned_subdomain());
  pattern.compress();
  program.matrix.reinit(pattern);
  program.rhs.reinit(program.owned, MPI_COMM_WORLD);
  for (const auto &cell : program.dofs.active_cell_iterators())
    for (const unsigned int f : cell->face_indices())
      if (cell->is_locally_owned() && !cell->at_boundary(f))
        for (const unsigned int v : {0, 1}) {
          using Square = GeometryInfo<2>;
          const auto here = cell->dof_index(Square::face_to_cell_vertices(f, v));
          const auto there = cell->neighbor(f)->dof_index(Square::face_to_cell_vertices(f ^ 1, v));
          program.matrix.add(here, here, 4);
          program.matrix.add(here, there, -4);
        }
  program.assemble_into(program.matrix, program.rhs);

  for (const MethodVariant &variant : method_variants()) {
    const Precondition::AdditionalData data = {options_of(variant), describe_dofs(program.dofs)};
    Precondition preconditioner;
    try {
      preconditioner.initialize(program.matrix, data);
      DistributedVector solution(program.owned, MPI_COMM_WORLD);
      EXPECT_TRUE(preconditioner.solve(solution, program.rhs).converged) << variant;
      EXPECT_LT(relative_residual(program.matrix, solution, program.rhs), 1.1e-10) << variant;
    } catch (const InputError &error) {
      EXPECT_NE(std::string(error.what()).find("needs subdomain matrices"), std::string::npos)
          << error.what();
      EXPECT_TRUE(is_refused(
          [&] { preconditioner.initialize(program.matrix, program.local, data); }, "as in DG"))
          << variant;
    }
  }
}
} // namespace
} // namespace dealdd::test
