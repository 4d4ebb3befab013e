#include "dofs/user_program.h"

#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_renumbering.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/lac/la_parallel_vector.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/trilinos_solver.h>
#include <deal.II/matrix_free/operators.h>

// Precondition::initialize() without a matrix. The program assembles one only to judge the results.
namespace dealdd::test
{
namespace
{
using namespace dealii;
using NativeVector = LinearAlgebra::distributed::Vector<double>;

/// Q2 with hanging nodes, and a Dirichlet value of 2 on one side.
struct MatrixFreeProgram : UserProgram
{
  explicit MatrixFreeProgram(const Triangulation<2> &mesh, const unsigned int n_components = 1)
    : UserProgram(mesh)
  {
    dofs.distribute_dofs(FESystem<2>(FE_Q<2>(2), n_components));
    if (n_components > 1)
      DoFRenumbering::component_wise(dofs);
    fix_side(0);
    assemble();
  }

  void fix_side(const types::boundary_id side)
  {
    constraints.clear();
    make_constraints([&] {
      VectorTools::interpolate_boundary_values(
          dofs, side, Functions::ConstantFunction<2>(2, dofs.get_fe().n_components()), constraints);
    });
  }

  /// By Amesos, from the assembled matrix.
  DistributedVector direct_solution()
  {
    DistributedVector solution(rhs);
    SolverControl control(1, 1e-10);
    TrilinosWrappers::SolverDirect(control).solve(matrix, solution, rhs);
    return solution;
  }

  /// With ghosts, as a matrix-free program has them.
  NativeVector native(const DistributedVector &vector) const
  {
    NativeVector copy(owned, DoFTools::extract_locally_relevant_dofs(dofs), comm);
    for (const types::global_dof_index i : owned)
      copy(i) = vector(i);
    return copy;
  }

  template <typename VectorType>
  double distance(const VectorType &vector, const DistributedVector &expected) const
  {
    double largest = 0;
    for (const types::global_dof_index i : owned)
      largest = std::max<double>(largest, std::abs(vector(i) - expected(i)));
    return Utilities::MPI::max(largest, comm) / expected.linfty_norm();
  }

  /// Adds a multiple of a mass matrix for each cell. Returns the sum of each row.
  template <typename Number>
  std::vector<Number> add_masses(SubassembledMatrix<2> &target, const Number factor) const
  {
    std::vector<Number> sums(dofs.n_dofs());
    const FiniteElement<2> &fe = dofs.get_fe();
    FEValues<2> values(fe, QGauss<2>(3), update_values | update_JxW_values);
    std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());
    target.clear();
    for (const auto &cell : dofs.active_cell_iterators()) {
      if (!is_mine(cell))
        continue;
      values.reinit(cell);
      FullMatrix<Number> mass(indices.size());
      for (const unsigned int q : values.quadrature_point_indices())
        for (const unsigned int i : values.dof_indices())
          for (const unsigned int j : values.dof_indices())
            if (fe.system_to_component_index(i).first == fe.system_to_component_index(j).first)
              mass(i, j) += factor * Number(values.shape_value(i, q) * values.shape_value(j, q) *
                                            values.JxW(q));
      target.add(cell, mass);
      cell->get_dof_indices(indices);
      for (const unsigned int i : values.dof_indices())
        for (const unsigned int j : values.dof_indices())
          if (const auto *masters = constraints.get_constraint_entries(indices[i]))
            for (const auto &[master, weight] : *masters)
              sums[master] += Number(weight) * mass(i, j);
          else
            sums[indices[i]] += mass(i, j);
    }
    Utilities::MPI::sum(sums, comm, sums);
    return sums;
  }

  /// That the solution for these row sums is 1 in each free row, from @p first on.
  template <typename Number>
  void expect_ones(const Precondition &preconditioner, const std::vector<Number> &sums,
                   const double tolerance, const types::global_dof_index first = 0) const
  {
    const IndexSet rows = owned.get_view(first, dofs.n_dofs());
    dealii::Vector<Number> load(rows.n_elements());
    dealii::Vector<Number> solution(rows.n_elements());
    for (const types::global_dof_index i : rows)
      load(rows.index_within_set(i)) = sums[first + i];
    EXPECT_TRUE(preconditioner.solve(solution, load).converged);
    double error = 0;
    for (const types::global_dof_index i : rows)
      error =
          std::max<double>(error, std::abs(solution(rows.index_within_set(i)) -
                                           Number(constraints.is_constrained(first + i) ? 0 : 1)));
    EXPECT_LT(error, tolerance);
  }
};

struct CellsAlone : testing::Test
{
  CellsAlone() { make_square(mesh); }

  parallel::distributed::Triangulation<2> mesh{MPI_COMM_WORLD};
};

TEST_F(CellsAlone, GiveEveryMethodTheSolutionOfTheAssembledMatrix)
{
  MatrixFreeProgram program(mesh);
  const DistributedVector direct = program.direct_solution();
  const NativeVector rhs = program.native(program.rhs);
  for (const MethodVariant &variant : method_variants()) {
    Precondition preconditioner;
    preconditioner.initialize(program.local, {options_of(variant), {}});
    NativeVector solution;
    solution.reinit(rhs);
    const SolverReport report = preconditioner.solve(solution, rhs);
    EXPECT_TRUE(report.converged) << variant << ": " << report.failure;
    EXPECT_LT(program.distance(solution, direct), 1e-7) << variant;
  }
}

TEST_F(CellsAlone, MakeTheSamePreconditionerAsWithTheMatrix)
{
  MatrixFreeProgram program(mesh);
  const Options options = Options().set("Method", "bddc").set("Decomposition/Subdomains", 6);
  Precondition with_matrix;
  with_matrix.initialize(program.matrix, program.local, {options, {}});
  DistributedVector expected(program.rhs);
  with_matrix.vmult(expected, program.rhs);

  Precondition preconditioner;
  preconditioner.initialize(program.local, {options, {}});
  const NativeVector rhs = program.native(program.rhs);
  NativeVector image(rhs);
  preconditioner.vmult(image, rhs);
  EXPECT_LT(program.distance(image, expected), 1e-10);

  DistributedVector solution(program.owned, program.comm);
  SolverControl control(20, 1e-10 * program.rhs.l2_norm());
  SolverCG<DistributedVector>(control).solve(program.matrix, solution, program.rhs, preconditioner);
  EXPECT_LT(program.distance(solution, program.direct_solution()), 1e-7);

  image = 3;
  preconditioner.vmult(image, image);
  for (const types::global_dof_index i : program.owned)
    EXPECT_TRUE(!program.constraints.is_constrained(i) || image(i) == 3);
}

TEST_F(CellsAlone, FitAMatrixFreeOperator)
{
  MatrixFreeProgram program(mesh);
  program.constraints.clear();
  program.make_constraints();
  FEValues<2> values(program.dofs.get_fe(), QGauss<2>(3), update_gradients | update_JxW_values);
  program.local.clear();
  for (const auto &cell : program.dofs.active_cell_iterators())
    if (cell->is_locally_owned()) {
      values.reinit(cell);
      FullMatrix<double> stiffness(values.dofs_per_cell);
      for (const unsigned int q : values.quadrature_point_indices())
        for (const unsigned int i : values.dof_indices())
          for (const unsigned int j : values.dof_indices())
            stiffness(i, j) += values.shape_grad(i, q) * values.shape_grad(j, q) * values.JxW(q);
      program.local.add(cell, stiffness);
    }
  Precondition preconditioner;
  preconditioner.initialize(
      program.local, {Options().set("Decomposition/Subdomains", 6).set("Tolerance", 1e-11), {}});

  const auto storage = std::make_shared<MatrixFree<2, double>>();
  storage->reinit(values.get_mapping(), program.dofs, program.constraints, QGauss<1>(3));
  MatrixFreeOperators::LaplaceOperator<2, 2> laplacian;
  laplacian.initialize(storage);
  NativeVector rhs;
  laplacian.initialize_dof_vector(rhs);
  NativeVector by_cg(rhs);
  NativeVector by_solve(rhs);
  rhs = 1;
  SolverControl control(20, 1e-11 * rhs.l2_norm());
  SolverCG<NativeVector>(control).solve(laplacian, by_cg, rhs, preconditioner);
  EXPECT_TRUE(preconditioner.solve(by_solve, rhs).converged);
  by_solve -= by_cg;
  EXPECT_LT(by_solve.linfty_norm(), 1e-9 * by_cg.linfty_norm());
}

TEST_F(CellsAlone, ServeASerialProgram)
{
  Triangulation<2> serial;
  make_square(serial);
  MatrixFreeProgram program(serial, 2);
  Precondition preconditioner;
  preconditioner.initialize(program.local);
  const dealii::Vector<double> rhs(program.rhs.begin(), program.rhs.end());
  dealii::Vector<double> solution(rhs.size());
  EXPECT_TRUE(preconditioner.solve(solution, rhs).converged);
  EXPECT_LT(program.distance(solution, program.direct_solution()), 1e-6);
}

TEST_F(CellsAlone, TakeAnyNumberingAndOutliveTheirSubassembledMatrix)
{
  auto program = std::make_unique<MatrixFreeProgram>(mesh, 2);
  const DistributedVector rhs = program->rhs;
  const DistributedVector direct = program->direct_solution();
  Precondition preconditioner;
  preconditioner.initialize(program->local);
  program.reset();
  preconditioner.reinit();
  DistributedVector solution(rhs);
  EXPECT_TRUE(preconditioner.solve(solution, rhs).converged);
  solution -= direct;
  EXPECT_LT(solution.linfty_norm(), 1e-6 * direct.linfty_norm());
}

TEST_F(CellsAlone, LeaveARankWithoutCells)
{
  parallel::distributed::Triangulation<2> one_cell(MPI_COMM_WORLD);
  GridGenerator::hyper_cube(one_cell, 0, 1, true);
  MatrixFreeProgram program(one_cell);
  Precondition preconditioner;
  preconditioner.initialize(program.local);
  DistributedVector solution(program.rhs);
  EXPECT_TRUE(preconditioner.solve(solution, program.rhs).converged);
  EXPECT_LT(relative_residual(program.matrix, solution, program.rhs), 1.1e-8);
}

TEST_F(CellsAlone, FollowNewValuesOfAnyNumbersAndOfOneBlock)
{
  MatrixFreeProgram program(mesh, 2);
  program.constraints.clear();
  program.make_constraints([] {});
  const Precondition::AdditionalData data = {Options().set("Tolerance", 1e-10), {}};
  Precondition preconditioner;
  program.assemble();
  preconditioner.initialize(program.local, data);
  const std::vector<double> sums = program.add_masses(program.local, 1e-9);
  preconditioner.reinit();
  program.expect_ones(preconditioner, sums, 1e-7);

  const std::vector<float> float_sums = program.add_masses(program.local, 3.F);
  preconditioner.initialize(program.local, data);
  program.expect_ones(preconditioner, float_sums, 1e-5);
#ifdef DEAL_II_WITH_COMPLEX_VALUES
  const auto complex_sums = program.add_masses(program.local, std::complex<double>(2, 1));
  preconditioner.initialize(program.local, data);
  program.expect_ones(preconditioner, complex_sums, 1e-7);
  for (const auto &cell : program.dofs.active_cell_iterators())
    if (cell->is_locally_owned())
      program.local.add(cell, FullMatrix<double>(cell->get_fe().n_dofs_per_cell()));
  EXPECT_TRUE(is_refused([&] { preconditioner.initialize(program.local); }, "others complex"));
#endif

  const types::global_dof_index half = program.dofs.n_dofs() / 2;
  program.local.select_block(ComponentMask(std::vector<bool>{false, true}), half);
  const std::vector<double> block_sums = program.add_masses(program.local, 5.);
  preconditioner.initialize(program.local, data);
  program.expect_ones(preconditioner, block_sums, 1e-7, half);
  program.local.select_block(ComponentMask(std::vector<bool>{false, true}), half + 1);
  EXPECT_TRUE(is_refused([&] { preconditioner.initialize(program.local); }, "below the first"));
}

TEST_F(CellsAlone, AreRefusedOnAllRanksIfTheyCannotBeTheSystem)
{
  MatrixFreeProgram program(mesh);
  Precondition preconditioner;
  const auto initialize = [&] { preconditioner.initialize(program.local); };
  const auto reinit = [&] { preconditioner.reinit(); };
  const auto first_cell = [&] {
    auto cell = program.dofs.begin_active();
    while (!cell->is_locally_owned())
      ++cell;
    return cell;
  };
  initialize();
  if (Utilities::MPI::this_mpi_process(program.comm) == 0)
    program.local.add(first_cell(), FullMatrix<double>(9));
  EXPECT_TRUE(is_refused(reinit, "each locally owned cell once"));
  program.local.clear();
  EXPECT_TRUE(is_refused(initialize, "has added 0"));

  program.assemble();
  initialize();
  program.fix_side(1);
  program.assemble();
  EXPECT_TRUE(is_refused(reinit, "Other unknowns are constrained"));

  // Without constraints, only the cells show a new numbering.
  program.constraints.reinit();
  program.constraints.close();
  program.add_masses(program.local, 1.);
  initialize();
  std::vector<types::global_dof_index> reversed;
  for (const types::global_dof_index index : program.dofs.locally_owned_dofs())
    reversed.insert(reversed.begin(), index);
  program.dofs.renumber_dofs(reversed);
  program.add_masses(program.local, 1.);
  EXPECT_TRUE(is_refused(reinit, "couple other unknowns"));

  const DoFHandler<2> no_dofs(mesh);
  const SubassembledMatrix<2> no_cells(no_dofs, program.constraints);
  EXPECT_TRUE(is_refused([&] { preconditioner.initialize(no_cells); }, "distribute_dofs()"));
}
} // namespace
} // namespace dealdd::test
