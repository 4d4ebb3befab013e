#include "dofs/user_program.h"

#include <dealdd/dofs/describe_dofs.h>

#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_renumbering.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/lac/la_parallel_vector.h>
#include <deal.II/lac/linear_operator_tools.h>
#include <deal.II/lac/petsc_precondition.h>
#include <deal.II/lac/petsc_solver.h>
#include <deal.II/lac/petsc_sparse_matrix.h>
#include <deal.II/lac/petsc_vector.h>
#include <deal.II/lac/solver_gmres.h>
#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/lac/sparsity_tools.h>
#include <deal.II/lac/trilinos_block_sparse_matrix.h>
#include <deal.II/lac/trilinos_solver.h>

#if DEALDD_WRAPS_TPETRA
#include <deal.II/lac/affine_constraints.templates.h>
#include <deal.II/lac/trilinos_tpetra_sparse_matrix.h>
#endif

// The matrices, vectors and outer solvers of users' programs, with every method.
namespace dealdd::test
{
namespace
{
using namespace dealii;

class UserAlgebra : public testing::Test
{
protected:
  void SetUp() override
  {
    make_square(mesh);
    program.dofs.distribute_dofs(FE_Q<2>(1));
    program.make_constraints();
  }

  template <typename Matrix>
  void give_pattern(Matrix &matrix) const
  {
    const IndexSet relevant = DoFTools::extract_locally_relevant_dofs(program.dofs);
    DynamicSparsityPattern pattern(relevant);
    DoFTools::make_sparsity_pattern(program.dofs, pattern, program.constraints, false);
    SparsityTools::distribute_sparsity_pattern(pattern, program.owned, MPI_COMM_WORLD, relevant);
    matrix.reinit(program.owned, program.owned, pattern, MPI_COMM_WORLD);
  }

  parallel::distributed::Triangulation<2> mesh{MPI_COMM_WORLD};
  UserProgram program{mesh};
};

TEST_F(UserAlgebra, MayBeSerial)
{
  Triangulation<2> serial_mesh;
  make_square(serial_mesh);
  UserProgram serial(serial_mesh);
  serial.dofs.distribute_dofs(FE_Q<2>(2));
  serial.make_constraints();
  DynamicSparsityPattern entries(serial.dofs.n_dofs());
  DoFTools::make_sparsity_pattern(serial.dofs, entries, serial.constraints, true);
  SparsityPattern pattern;
  pattern.copy_from(entries);
  SparseMatrix<double> matrix(pattern);
  dealii::Vector<double> rhs(matrix.m());
  serial.assemble_into(matrix, rhs);
  expect_all_methods_to_solve(matrix, serial.local, rhs);

  Precondition preconditioner;
  preconditioner.initialize(matrix);
  matrix *= 1.5;
  dealii::Vector<double> solution(rhs.size());
  EXPECT_TRUE(preconditioner.solve(solution, rhs).converged);
  EXPECT_LT(relative_residual(matrix, solution, rhs), 1.1e-8);
  matrix.clear();
  EXPECT_TRUE(is_refused([&] { preconditioner.vmult(solution, rhs); }, "initialize() again"));
}

TEST_F(UserAlgebra, MayUseTheDistributedVectorOfDealII)
{
  program.assemble();
  LinearAlgebra::distributed::Vector<double> rhs(
      program.owned, DoFTools::extract_locally_relevant_dofs(program.dofs), MPI_COMM_WORLD);
  std::copy(program.rhs.begin(), program.rhs.end(), rhs.begin());
  expect_all_methods_to_solve(program.matrix, program.local, rhs);
}

TEST_F(UserAlgebra, MayUseAztecAndLinearOperators)
{
  program.assemble();
  const auto matrix = linear_operator<DistributedVector>(program.matrix);
  for (const MethodVariant &variant : method_variants()) {
    Precondition preconditioner;
    preconditioner.initialize(program.matrix, program.local, {options_of(variant), {}});
    SolverControl control(300, 1e-9 * program.rhs.l2_norm());
    SolverFGMRES<DistributedVector> flexible(control);
    DistributedVector solution(program.owned, MPI_COMM_WORLD);
    inverse_operator(matrix, flexible,
                     linear_operator<DistributedVector>(program.matrix, preconditioner))
        .vmult(solution, program.rhs);
    EXPECT_LT(relative_residual(program.matrix, solution, program.rhs), 1e-8) << variant;
    if (!variant.is_linear)
      continue;
    solution = 0;
    TrilinosWrappers::SolverGMRES(control,
                                  TrilinosWrappers::SolverGMRES::AdditionalData(false, 100))
        .solve(program.matrix, solution, program.rhs, preconditioner);
    EXPECT_LT(relative_residual(program.matrix, solution, program.rhs), 1e-8) << variant;
  }
}

#if DEALDD_WRAPS_TPETRA
TEST_F(UserAlgebra, MayBeTpetraWrappers)
{
  LinearAlgebra::TpetraWrappers::SparseMatrix<double> matrix;
  give_pattern(matrix);
  LinearAlgebra::TpetraWrappers::Vector<double> rhs(program.owned, MPI_COMM_WORLD);
  program.assemble_into(matrix, rhs);
  expect_all_methods_to_solve(matrix, program.local, rhs);
}
#endif

#if DEALDD_WRAPS_PETSC
TEST_F(UserAlgebra, MayBePetsc)
{
  PETScWrappers::MPI::SparseMatrix matrix;
  give_pattern(matrix);
  PETScWrappers::MPI::Vector rhs(program.owned, MPI_COMM_WORLD);
  program.assemble_into(matrix, rhs);
  expect_all_methods_to_solve(matrix, program.local, rhs);

  Precondition preconditioner;
  preconditioner.initialize(matrix, program.local, {options_of({"auto", {}}), {}});
  PETScWrappers::MPI::Vector solution(program.owned, MPI_COMM_WORLD);
  SolverControl control(30, 1e-12);
#if DEAL_II_VERSION_GTE(9, 5, 0)
  PETScWrappers::SolverCG cg(control);
#else
  PETScWrappers::SolverCG cg(control, MPI_COMM_WORLD);
#endif
  cg.solve(matrix, solution, rhs, preconditioner);
  EXPECT_LT(relative_residual(matrix, solution, rhs), 1e-8);

  // The copy must not stand for a matrix that has changed.
  matrix *= 1.1;
  EXPECT_TRUE(preconditioner.solve(solution, rhs).converged);
  EXPECT_LT(relative_residual(matrix, solution, rhs), 1.1e-10);
  give_pattern(matrix);
  EXPECT_TRUE(is_refused([&] { preconditioner.reinit(); }, "initialize() again"));
}
#endif

/// Taylor-Hood elements, with the pressure's mass matrix apart.
struct Stokes : UserProgram
{
  using BlockVector = TrilinosWrappers::MPI::BlockVector;

  explicit Stokes(const Triangulation<2> &mesh) : UserProgram(mesh)
  {
    const FESystem<2> fe(FE_Q<2>(2), 2, FE_Q<2>(1), 1);
    dofs.distribute_dofs(fe);
    DoFRenumbering::component_wise(dofs, {0, 0, 1});
    make_constraints([&] {
      for (const types::boundary_id wall : {0, 2, 3})
        DoFTools::make_zero_boundary_constraints(dofs, wall, constraints,
                                                 fe.component_mask(velocity));
    });
    const auto n_velocities = 2 * DoFTools::count_dofs_per_fe_component(dofs)[0];
    parts = {owned.get_view(0, n_velocities), owned.get_view(n_velocities, dofs.n_dofs())};
    TrilinosWrappers::BlockSparsityPattern pattern(parts, comm);
    DoFTools::make_sparsity_pattern(dofs, pattern, constraints, false);
    pattern.compress();
    blocks.reinit(pattern);
    load.reinit(parts, comm);
    local.select_block(fe.component_mask(velocity));
    pressures.select_block(fe.component_mask(pressure), n_velocities);
    assemble_blocks();
  }

  /// The block (1, 1) holds the mass matrix, which vmult() leaves out.
  void assemble_blocks()
  {
    FEValues<2> values(dofs.get_fe(), QGauss<2>(3),
                       update_values | update_gradients | update_quadrature_points |
                           update_JxW_values);
    std::vector<types::global_dof_index> indices(values.dofs_per_cell);
    for (const auto &cell : dofs.active_cell_iterators()) {
      if (!cell->is_locally_owned())
        continue;
      values.reinit(cell);
      FullMatrix<double> cell_matrix(indices.size());
      dealii::Vector<double> cell_rhs(indices.size());
      const auto &u = values[velocity];
      const auto &p = values[pressure];
      for (const unsigned int q : values.quadrature_point_indices())
        for (const unsigned int i : values.dof_indices()) {
          cell_rhs(i) += u.value(i, q)[0] * values.quadrature_point(q)[1] * values.JxW(q);
          for (const unsigned int j : values.dof_indices())
            cell_matrix(i, j) +=
                (scalar_product(u.gradient(i, q), u.gradient(j, q)) -
                 u.divergence(i, q) * p.value(j, q) - p.value(i, q) * u.divergence(j, q) +
                 p.value(i, q) * p.value(j, q)) *
                values.JxW(q);
        }
      cell->get_dof_indices(indices);
      constraints.distribute_local_to_global(cell_matrix, cell_rhs, indices, blocks, load);
      local.add(cell, cell_matrix);
      pressures.add(cell, cell_matrix);
    }
    blocks.compress(VectorOperation::add);
    load.compress(VectorOperation::add);
  }

  void vmult(BlockVector &dst, const BlockVector &src) const
  {
    blocks.vmult(dst, src);
    blocks.block(1, 0).vmult(dst.block(1), src.block(0));
  }

  const FEValuesExtractors::Vector velocity{0};
  const FEValuesExtractors::Scalar pressure{2};
  std::vector<IndexSet> parts;
  TrilinosWrappers::BlockSparseMatrix blocks;
  BlockVector load;
  SubassembledMatrix<2> pressures{dofs, constraints};
};

struct BlockDiagonal
{
  void vmult(Stokes::BlockVector &dst, const Stokes::BlockVector &src) const
  {
    velocity.vmult(dst.block(0), src.block(0));
    pressure.vmult(dst.block(1), src.block(1));
  }

  Precondition velocity;
  Precondition pressure;
};

TEST_F(UserAlgebra, MayPreconditionTheBlocksOfAStokesSystem)
{
  parallel::distributed::Triangulation<2> small_mesh(MPI_COMM_WORLD);
  make_square(small_mesh, 2);
  const Stokes stokes(small_mesh);
  BlockDiagonal preconditioner;
  preconditioner.pressure.initialize(stokes.blocks.block(1, 1), stokes.pressures,
                                     {options_of({"auto", {}}), {}});
  EXPECT_EQ(preconditioner.pressure.setup_report().method, "bddc");
  for (const MethodVariant &variant : method_variants()) {
    preconditioner.velocity.initialize(stokes.blocks.block(0, 0), stokes.local,
                                       {options_of(variant), {}});
    SolverControl control(400, 1e-7 * stokes.load.l2_norm());
    Stokes::BlockVector solution(stokes.parts, MPI_COMM_WORLD);
    EXPECT_NO_THROW(SolverFGMRES<Stokes::BlockVector>(
                        control, SolverFGMRES<Stokes::BlockVector>::AdditionalData(200))
                        .solve(stokes, solution, stokes.load, preconditioner))
        << variant;
    EXPECT_LT(relative_residual(stokes, solution, stokes.load), 1.1e-7) << variant;
  }
  EXPECT_TRUE(is_refused(
      [&] {
        preconditioner.velocity.initialize(stokes.blocks.block(0, 0),
                                           {{}, describe_dofs(stokes.dofs)});
      },
      "ProblemData::coordinates"));
}
} // namespace
} // namespace dealdd::test
