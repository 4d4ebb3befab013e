// A weak form of your own with convection, and the methods that suit it.
//
//   mpirun -n 2 step-5 [REFINEMENTS]

#include <dealdd/dofs/precondition.h>
#include <dealdd/dofs/subassembled_matrix.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_vector.h>
#include <deal.II/numerics/vector_tools_boundary.h>

#include <cstdio>
#include <iostream>

using namespace dealii;
using DistributedVector = TrilinosWrappers::MPI::Vector;

// One vortex fills the square, and all its streamlines are closed.
Tensor<1, 2> velocity(const Point<2> &point)
{
  const double x = 2 * point[0] - 1;
  const double y = 2 * point[1] - 1;
  return Point<2>(2 * y * (1 - x * x), -2 * x * (1 - y * y));
}

class Recirculation
{
public:
  explicit Recirculation(unsigned int n_refinements);

  void assemble(double nu);
  void compare_methods(double nu) const;

private:
  const MPI_Comm communicator = MPI_COMM_WORLD;
  const FE_Q<2> fe{1};

  parallel::distributed::Triangulation<2> triangulation{communicator};
  DoFHandler<2> dof_handler{triangulation};
  AffineConstraints<double> constraints;

  TrilinosWrappers::SparseMatrix system_matrix;
  dealdd::SubassembledMatrix<2> local{dof_handler, constraints};
  DistributedVector system_rhs;
};

// The right wall is hot, and the others are cold.
Recirculation::Recirculation(const unsigned int n_refinements)
{
  GridGenerator::hyper_cube(triangulation, 0, 1, true);
  triangulation.refine_global(n_refinements);
  dof_handler.distribute_dofs(fe);

  const IndexSet &owned = dof_handler.locally_owned_dofs();
  const IndexSet relevant = DoFTools::extract_locally_relevant_dofs(dof_handler);
  dealdd::reinit_constraints(constraints, owned, relevant);
  for (const types::boundary_id side : {0, 2, 3, 1})
    VectorTools::interpolate_boundary_values(
        dof_handler, side, Functions::ConstantFunction<2>(side == 1 ? 1 : 0), constraints);
  constraints.close();

  DynamicSparsityPattern pattern(relevant);
  DoFTools::make_sparsity_pattern(dof_handler, pattern, constraints, false);
  SparsityTools::distribute_sparsity_pattern(pattern, owned, communicator, relevant);
  system_matrix.reinit(owned, owned, pattern, communicator);
  system_rhs.reinit(owned, communicator);
}

// The usual loop for SUPG. The solver learns all it needs of the flow from `local.add`.
void Recirculation::assemble(const double nu)
{
  system_matrix = 0;
  system_rhs = 0;
  local.clear();

  FEValues<2> fe_values(fe, QGauss<2>(2),
                        update_values | update_gradients | update_quadrature_points |
                            update_JxW_values);
  FullMatrix<double> cell_matrix(fe.n_dofs_per_cell());
  const Vector<double> cell_rhs(fe.n_dofs_per_cell());
  std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    fe_values.reinit(cell);
    cell_matrix = 0;
    const double h = cell->extent_in_direction(0);
    for (const unsigned int q : fe_values.quadrature_point_indices()) {
      const Tensor<1, 2> a = velocity(fe_values.quadrature_point(q));
      const double peclet = a.norm() * h / (2 * nu);
      const double tau = h / (2 * a.norm()) * std::min(1., peclet / 3);
      for (const unsigned int i : fe_values.dof_indices()) {
        const double test = fe_values.shape_value(i, q) + tau * a * fe_values.shape_grad(i, q);
        for (const unsigned int j : fe_values.dof_indices())
          cell_matrix(i, j) += (nu * fe_values.shape_grad(i, q) * fe_values.shape_grad(j, q) +
                                test * a * fe_values.shape_grad(j, q)) *
                               fe_values.JxW(q);
      }
    }
    cell->get_dof_indices(indices);
    constraints.distribute_local_to_global(cell_matrix, cell_rhs, indices, system_matrix,
                                           system_rhs);
    local.add(cell, cell_matrix);
  }
  system_matrix.compress(VectorOperation::add);
  system_rhs.compress(VectorOperation::add);
}

void Recirculation::compare_methods(const double nu) const
{
  const auto method = [](const std::string &name) -> dealdd::Options {
    dealdd::Options options;
    return options.set("Method", name)
        .set("Decomposition/Boxes", "4, 4")
        .set("Restart", 300)
        .set("Maximum iterations", 300);
  };
  const std::vector<std::pair<const char *, dealdd::Options>> variants = {
      {"neumann-neumann", method("neumann-neumann")},
      {"robin-robin/none", method("robin-robin").set("Robin-Robin/Coarse level", "none")},
      {"auto", method("auto")},
      {"schwarz", method("schwarz")},
      {"optimized/overlap-1", method("optimized schwarz")},
      {"optimized/overlap-0", method("optimized schwarz").set("Schwarz/Overlap", 0)}};

  for (const auto &[name, options] : variants) {
    dealdd::Precondition preconditioner;
    preconditioner.initialize(system_matrix, local, {options, {}});
    DistributedVector solution(dof_handler.locally_owned_dofs(), communicator);
    const dealdd::SolverReport report = preconditioner.solve(solution, system_rhs);
    constraints.distribute(solution);

    const double mean = solution.mean_value();
    if (Utilities::MPI::this_mpi_process(communicator) == 0)
      std::printf("%-6g %-20s %11lld %10u %9s %8.5f\n", nu, name,
                  preconditioner.setup_report().n_coarse_dofs, report.iterations,
                  report.converged ? "yes" : "no", mean);
  }
}

int main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const int n_refinements = argc > 1 ? std::atoi(argv[1]) : 7;
  if (n_refinements < 4 || n_refinements > 9) {
    std::cerr << "Usage: step-5 [REFINEMENTS, from 4 to 9]\n";
    return 2;
  }

  try {
    Recirculation problem(n_refinements);
    if (Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
      std::puts("nu     method               coarse-dofs iterations converged   mean-u");
    for (const double nu : {1e-1, 1e-4}) {
      problem.assemble(nu);
      problem.compare_methods(nu);
    }
  } catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
  return 0;
}
