#include "dofs/user_program.h"

#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_renumbering.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/lac/block_sparse_matrix.h>
#include <deal.II/lac/block_sparsity_pattern.h>
#include <deal.II/lac/block_vector.h>
#include <deal.II/lac/petsc_block_sparse_matrix.h>
#include <deal.II/lac/petsc_block_vector.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/sparsity_tools.h>
#include <deal.II/lac/trilinos_block_sparse_matrix.h>
#include <deal.II/lac/trilinos_parallel_block_vector.h>

// Matrices that are copied: those with blocks, and those of other numbers than doubles.
namespace dealdd::test
{
namespace
{
using namespace dealii;

/// Two coupled components, one block each.
struct BlockProgram : UserProgram
{
  explicit BlockProgram(const Triangulation<2> &mesh) : UserProgram(mesh)
  {
    dofs.distribute_dofs(FESystem<2>(FE_Q<2>(2), 1, FE_Q<2>(1), 1));
    DoFRenumbering::component_wise(dofs);
    make_constraints();
    const IndexSet relevant = DoFTools::extract_locally_relevant_dofs(dofs);
    const auto sizes = DoFTools::count_dofs_per_fe_block(dofs);
    owned_blocks = owned.split_by_block(sizes);
    pattern.reinit(relevant.split_by_block(sizes));
    DoFTools::make_sparsity_pattern(dofs, pattern, constraints, false);
    SparsityTools::distribute_sparsity_pattern(pattern, owned, comm, relevant);
  }

  template <typename Matrix, typename VectorType>
  void expect_to_solve(Matrix &blocks, VectorType &load)
  {
    assemble_into(blocks, load);
    expect_all_methods_to_solve(blocks, local, load);

    Precondition preconditioner;
    preconditioner.initialize(blocks);
    VectorType solution(load);
    solution = 0;
    SolverControl control(60, 1e-9 * load.l2_norm());
    SolverCG<VectorType>(control).solve(blocks, solution, load, preconditioner);
    EXPECT_LT(relative_residual(blocks, solution, load), 2e-9);

    blocks *= 1.5;
    EXPECT_TRUE(preconditioner.solve(solution, load).converged);
    EXPECT_LT(relative_residual(blocks, solution, load), 1.1e-8);
    blocks.block(0, 1).clear();
    EXPECT_TRUE(is_refused([&] { preconditioner.vmult(solution, load); }, "initialize() again"));
  }

  std::vector<IndexSet> owned_blocks;
  BlockDynamicSparsityPattern pattern;
};

template <typename Matrix, typename VectorType>
void expect_distributed_blocks_to_solve()
{
  parallel::distributed::Triangulation<2> mesh(MPI_COMM_WORLD);
  make_square(mesh);
  BlockProgram program(mesh);
  Matrix matrix;
  matrix.reinit(program.owned_blocks, program.pattern, MPI_COMM_WORLD);
  VectorType rhs(program.owned_blocks, MPI_COMM_WORLD);
  program.expect_to_solve(matrix, rhs);
}

TEST(BlockMatrices, MayBeThoseOfTrilinos)
{
  expect_distributed_blocks_to_solve<TrilinosWrappers::BlockSparseMatrix,
                                     TrilinosWrappers::MPI::BlockVector>();
}

#if DEALDD_WRAPS_PETSC
TEST(BlockMatrices, MayBeThoseOfPetsc)
{
  expect_distributed_blocks_to_solve<PETScWrappers::MPI::BlockSparseMatrix,
                                     PETScWrappers::MPI::BlockVector>();
}
#endif

TEST(BlockMatrices, MayBeSerial)
{
  Triangulation<2> mesh;
  make_square(mesh);
  BlockProgram program(mesh);
  BlockSparsityPattern pattern;
  pattern.copy_from(program.pattern);
  BlockSparseMatrix<double> matrix(pattern);
  BlockVector<double> rhs(DoFTools::count_dofs_per_fe_block(program.dofs));
  program.expect_to_solve(matrix, rhs);
}

/// -div grad u + c u = 1 with du/dn + r u = 0 on the boundary, whose terms come face by face.
template <typename Number>
struct RobinProgram
{
  RobinProgram(const Number reaction, const Number robin)
  {
    make_square(mesh, 4);
    dofs.distribute_dofs(fe);
    DoFTools::make_hanging_node_constraints(dofs, constraints);
    constraints.close();
    DynamicSparsityPattern entries(dofs.n_dofs());
    DoFTools::make_sparsity_pattern(dofs, entries, constraints, false);
    pattern.copy_from(entries);
    matrix.reinit(pattern);
    rhs.reinit(dofs.n_dofs());

    FEValues<2> in_cell(fe, QGauss<2>(3), update_values | update_gradients | update_JxW_values);
    for (const auto &cell : dofs.active_cell_iterators()) {
      in_cell.reinit(cell);
      local.add(cell, add_terms(cell, in_cell, 1, reaction));
    }
    FEFaceValues<2> on_face(fe, QGauss<1>(3), update_values | update_gradients | update_JxW_values);
    for (const auto &cell : dofs.active_cell_iterators())
      for (const unsigned int f : cell->face_indices())
        if (cell->at_boundary(f)) {
          on_face.reinit(cell, f);
          local.add_face(cell, add_terms(cell, on_face, 0, robin));
        }
  }

  FullMatrix<Number> add_terms(const DoFHandler<2>::active_cell_iterator &cell,
                               const FEValuesBase<2> &values, const double diffusion,
                               const Number reaction)
  {
    FullMatrix<Number> terms(fe.n_dofs_per_cell());
    dealii::Vector<Number> load(fe.n_dofs_per_cell());
    for (const unsigned int q : values.quadrature_point_indices())
      for (const unsigned int i : values.dof_indices()) {
        load(i) += diffusion * values.shape_value(i, q) * values.JxW(q);
        for (const unsigned int j : values.dof_indices())
          terms(i, j) += (diffusion * (values.shape_grad(i, q) * values.shape_grad(j, q)) +
                          reaction * (values.shape_value(i, q) * values.shape_value(j, q))) *
                         values.JxW(q);
      }
    std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());
    cell->get_dof_indices(indices);
    constraints.distribute_local_to_global(terms, load, indices, matrix, rhs);
    return terms;
  }

  Triangulation<2> mesh;
  FE_Q<2> fe{2};
  DoFHandler<2> dofs{mesh};
  AffineConstraints<Number> constraints;
  SubassembledMatrix<2> local{dofs, constraints};
  SparsityPattern pattern;
  SparseMatrix<Number> matrix;
  dealii::Vector<Number> rhs;
};

TEST(FaceTerms, JoinTheMatricesOfTheirCells)
{
  RobinProgram<double> program(0, 3);
  expect_all_methods_to_solve(program.matrix, program.local, program.rhs);
  program.local.clear();
  EXPECT_TRUE(is_refused(
      [&] { program.local.add_face(program.dofs.begin_active(), FullMatrix<double>(9)); },
      "comes after add()"));
}

TEST(OtherNumbers, MayBeFloats)
{
  RobinProgram<double> program(1, 3);
  SparseMatrix<float> matrix(program.pattern);
  matrix.copy_from(program.matrix);
  const dealii::Vector<float> rhs(program.rhs);
  Precondition exact;
  exact.initialize(program.matrix);
  dealii::Vector<double> expected(rhs.size());
  ASSERT_TRUE(exact.solve(expected, program.rhs).converged);

  Precondition preconditioner;
  preconditioner.initialize(matrix, program.local);
  dealii::Vector<float> solution(rhs.size());
  EXPECT_TRUE(preconditioner.solve(solution, rhs).converged);
  EXPECT_EQ(preconditioner.setup_report().method, "bddc");
  dealii::Vector<double> difference(solution);
  difference -= expected;
  // Rounding the matrix costs 6e-8 times its condition number of some 1e4.
  EXPECT_LT(difference.linfty_norm(), 1e-3 * expected.linfty_norm());
}

#ifdef DEAL_II_WITH_COMPLEX_VALUES
TEST(OtherNumbers, MayBeComplex)
{
  using Complex = std::complex<double>;
  RobinProgram<Complex> program(-400., Complex(0, 20));
  for (const bool has_cells : {false, true}) {
    Precondition preconditioner;
    const Options options = Options().set("Decomposition/Subdomains", 8);
    if (has_cells)
      preconditioner.initialize(program.matrix, program.local, {options, {}});
    else
      preconditioner.initialize(program.matrix, {options, {}});
    dealii::Vector<Complex> solution(program.rhs.size());
    const SolverReport report = preconditioner.solve(solution, program.rhs);
    EXPECT_TRUE(report.converged) << report.failure;
    EXPECT_LT(relative_residual(program.matrix, solution, program.rhs), 1.1e-8);
    EXPECT_EQ(preconditioner.subdomain_of_rows().size(), solution.size());
    EXPECT_EQ(preconditioner.setup_report().method, has_cells ? "bddc" : "schwarz");
    EXPECT_LE(report.iterations, has_cells ? 15 : 100);

    dealii::Vector<double> real(solution.size());
    EXPECT_TRUE(is_refused([&] { preconditioner.vmult(real, real); }, "complex if the matrix is"));
  }
}
#endif
} // namespace
} // namespace dealdd::test
