// An adaptive, parallel Poisson solver in plain deal.II. Only solve() knows of dealdd.
//
//   mpirun -n 2 step-1 [CYCLES]

#include <dealdd/dofs/precondition.h>

#include <deal.II/base/conditional_ostream.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/distributed/grid_refinement.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/sparsity_tools.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_vector.h>
#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/error_estimator.h>
#include <deal.II/numerics/vector_tools_boundary.h>
#include <deal.II/numerics/vector_tools_integrate_difference.h>

#include <iomanip>
#include <iostream>

using namespace dealii;

// The exact solution, exp(-s |x - c|^2), is a narrow hill for the mesh to find.
template <int dim>
class Hill : public Function<dim>
{
public:
  double value(const Point<dim> &point, unsigned int = 0) const override
  {
    return std::exp(-steepness * distance_square(point));
  }

  double laplacian(const Point<dim> &point, unsigned int = 0) const override
  {
    return (4 * steepness * distance_square(point) - 2 * dim) * steepness * value(point);
  }

private:
  static double distance_square(const Point<dim> &point)
  {
    Point<dim> summit;
    for (unsigned int d = 0; d < dim; ++d)
      summit[d] = 0.4 + 0.15 * d;
    return point.distance_square(summit);
  }

  static constexpr double steepness = 100;
};

template <int dim>
class PoissonProblem
{
public:
  void run(unsigned int n_cycles);

private:
  void setup_system();
  void assemble_system();
  unsigned int solve();
  double compute_error() const;
  void refine_mesh();
  void write_solution() const;

  const MPI_Comm communicator = MPI_COMM_WORLD;
  const Hill<dim> exact_solution{};
  const FE_Q<dim> fe{2};

  parallel::distributed::Triangulation<dim> triangulation{communicator};
  DoFHandler<dim> dof_handler{triangulation};
  AffineConstraints<double> constraints;

  TrilinosWrappers::SparseMatrix system_matrix;
  TrilinosWrappers::MPI::Vector system_rhs;
  TrilinosWrappers::MPI::Vector ghosted_solution;
};

// The solver. With algebraic multigrid, the two marked lines would read
//
//   TrilinosWrappers::PreconditionAMG preconditioner;
//   preconditioner.initialize(system_matrix, amg_data);
template <int dim>
unsigned int PoissonProblem<dim>::solve()
{
  TrilinosWrappers::MPI::Vector solution(dof_handler.locally_owned_dofs(), communicator);
  SolverControl control(1000, 1e-10 * system_rhs.l2_norm());
  SolverCG<TrilinosWrappers::MPI::Vector> solver(control);

  dealdd::Precondition preconditioner;      // <-- 1
  preconditioner.initialize(system_matrix); // <-- 2

  solver.solve(system_matrix, solution, system_rhs, preconditioner);

  constraints.distribute(solution);
  ghosted_solution = solution;
  return control.last_step();
}

// Hanging nodes and boundary values become constraints. Their rows stay in the matrix with just
// a diagonal entry, by which dealdd recognizes them.
template <int dim>
void PoissonProblem<dim>::setup_system()
{
  dof_handler.distribute_dofs(fe);
  const IndexSet &owned = dof_handler.locally_owned_dofs();
  const IndexSet relevant = DoFTools::extract_locally_relevant_dofs(dof_handler);

  constraints.clear();
  dealdd::reinit_constraints(constraints, owned, relevant);
  DoFTools::make_hanging_node_constraints(dof_handler, constraints);
  VectorTools::interpolate_boundary_values(dof_handler, 0, exact_solution, constraints);
  constraints.close();

  DynamicSparsityPattern pattern(relevant);
  DoFTools::make_sparsity_pattern(dof_handler, pattern, constraints, false);
  SparsityTools::distribute_sparsity_pattern(pattern, owned, communicator, relevant);

  system_matrix.reinit(owned, owned, pattern, communicator);
  system_rhs.reinit(owned, communicator);
  ghosted_solution.reinit(owned, relevant, communicator);
}

template <int dim>
void PoissonProblem<dim>::assemble_system()
{
  FEValues<dim> values(fe, QGauss<dim>(fe.degree + 1),
                       update_values | update_gradients | update_quadrature_points |
                           update_JxW_values);
  FullMatrix<double> cell_matrix(fe.n_dofs_per_cell());
  Vector<double> cell_rhs(fe.n_dofs_per_cell());
  std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());

  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    values.reinit(cell);
    cell_matrix = 0;
    cell_rhs = 0;
    for (const unsigned int q : values.quadrature_point_indices()) {
      const double source = -exact_solution.laplacian(values.quadrature_point(q));
      for (const unsigned int i : values.dof_indices()) {
        cell_rhs(i) += source * values.shape_value(i, q) * values.JxW(q);
        for (const unsigned int j : values.dof_indices())
          cell_matrix(i, j) += values.shape_grad(i, q) * values.shape_grad(j, q) * values.JxW(q);
      }
    }
    cell->get_dof_indices(indices);
    constraints.distribute_local_to_global(cell_matrix, cell_rhs, indices, system_matrix,
                                           system_rhs);
  }
  system_matrix.compress(VectorOperation::add);
  system_rhs.compress(VectorOperation::add);
}

template <int dim>
double PoissonProblem<dim>::compute_error() const
{
  Vector<double> errors(triangulation.n_active_cells());
  VectorTools::integrate_difference(dof_handler, ghosted_solution, exact_solution, errors,
                                    QGauss<dim>(fe.degree + 2), VectorTools::L2_norm);
  return std::sqrt(Utilities::MPI::sum(errors.norm_sqr(), communicator));
}

// Refining a third of the cells about doubles their number in 2D.
template <int dim>
void PoissonProblem<dim>::refine_mesh()
{
  Vector<float> indicators(triangulation.n_active_cells());
  KellyErrorEstimator<dim>::estimate(dof_handler, QGauss<dim - 1>(fe.degree + 1), {},
                                     ghosted_solution, indicators);
  parallel::distributed::GridRefinement::refine_and_coarsen_fixed_number(triangulation, indicators,
                                                                         1. / 3, 0);
  triangulation.execute_coarsening_and_refinement();
}

template <int dim>
void PoissonProblem<dim>::write_solution() const
{
  DataOut<dim> data_out;
  data_out.add_data_vector(dof_handler, ghosted_solution, "u");
  data_out.build_patches();
  data_out.write_vtu_in_parallel("solution.vtu", communicator);
}

template <int dim>
void PoissonProblem<dim>::run(const unsigned int n_cycles)
{
  const ConditionalOStream out(std::cout, Utilities::MPI::this_mpi_process(communicator) == 0);
  out << "cycle     cells      dofs  iterations   L2-error\n"
      << std::scientific << std::setprecision(3);

  GridGenerator::hyper_cube(triangulation);
  triangulation.refine_global(5);

  for (unsigned int cycle = 0; cycle < n_cycles; ++cycle) {
    if (cycle > 0)
      refine_mesh();
    setup_system();
    assemble_system();
    const unsigned int iterations = solve();
    const double error = compute_error();
    out << std::setw(5) << cycle << std::setw(10) << triangulation.n_global_active_cells()
        << std::setw(10) << dof_handler.n_dofs() << std::setw(12) << iterations << std::setw(11)
        << error << std::endl;
  }
  write_solution();
}

int main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const int n_cycles = argc > 1 ? std::atoi(argv[1]) : 7;
  if (n_cycles < 1) {
    std::cerr << "Usage: step-1 [CYCLES]\n";
    return 2;
  }

  try {
    PoissonProblem<2>().run(n_cycles);
  } catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
  return 0;
}
