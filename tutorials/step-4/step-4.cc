// Your own weak form, solved by BDDC: a tensile test of a plate with stiff fibers.
//
//   mpirun -n 2 step-4 [CYCLES [CONTRAST]]

#include <dealdd/dofs/describe_dofs.h>
#include <dealdd/dofs/precondition.h>
#include <dealdd/dofs/subassembled_matrix.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/distributed/grid_refinement.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_vector.h>
#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/error_estimator.h>
#include <deal.II/numerics/vector_tools_boundary.h>

#include <cstdio>
#include <iostream>

using namespace dealii;
using DistributedVector = TrilinosWrappers::MPI::Vector;

// Each square of an 11 x 11 lattice holds an elliptic fiber, turned by an angle of its own.
bool is_in_fiber(const Point<2> &point)
{
  const double column = std::floor(11 * point[0]), row = std::floor(11 * point[1]);
  const double x = 11 * point[0] - column - 0.5, y = 11 * point[1] - row - 0.5;
  const double angle = 2.4 * (column + 11 * row);
  const double along = x * std::cos(angle) + y * std::sin(angle);
  const double across = y * std::cos(angle) - x * std::sin(angle);
  return std::hypot(along / 0.42, across / 0.14) < 1;
}

// Hooke's law in plane stress.
SymmetricTensor<2, 2> stress(const double youngs_modulus, const SymmetricTensor<2, 2> &strain)
{
  constexpr double nu = 0.3;
  return youngs_modulus / (1 - nu * nu) *
         ((1 - nu) * strain + nu * trace(strain) * unit_symmetric_tensor<2>());
}

class TensileTest
{
public:
  explicit TensileTest(const double contrast) : contrast(contrast) {}

  void run(unsigned int n_cycles);

private:
  void setup_system();
  void assemble_system();
  void solve(unsigned int cycle, const char *primal_constraints);
  double apparent_modulus() const;
  void refine_mesh();
  void write_solution() const;

  double modulus_at(const Point<2> &point) const { return is_in_fiber(point) ? contrast : 1; }

  const double contrast;
  const MPI_Comm communicator = MPI_COMM_WORLD;
  const bool prints = Utilities::MPI::this_mpi_process(communicator) == 0;
  const FESystem<2> fe{FE_Q<2>(1), 2};
  const FEValuesExtractors::Vector displacement{0};

  parallel::distributed::Triangulation<2> triangulation{communicator};
  DoFHandler<2> dof_handler{triangulation};
  AffineConstraints<double> constraints;

  TrilinosWrappers::SparseMatrix system_matrix;
  dealdd::SubassembledMatrix<2> local{dof_handler, constraints}; // <-- 1
  DistributedVector system_rhs;
  DistributedVector ghosted_solution;
};

// The usual loop. Each cell matrix goes to `local` as well, which resolves constraints by itself.
void TensileTest::assemble_system()
{
  FEValues<2> values(fe, QGauss<2>(fe.degree + 1), update_gradients | update_JxW_values);
  FullMatrix<double> cell_matrix(fe.n_dofs_per_cell());
  const Vector<double> no_load(fe.n_dofs_per_cell());
  std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());

  local.clear();
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    values.reinit(cell);
    const double modulus = modulus_at(cell->center());
    cell_matrix = 0;
    for (const unsigned int q : values.quadrature_point_indices())
      for (const unsigned int i : values.dof_indices()) {
        const auto sigma = stress(modulus, values[displacement].symmetric_gradient(i, q));
        for (const unsigned int j : values.dof_indices())
          cell_matrix(i, j) +=
              sigma * values[displacement].symmetric_gradient(j, q) * values.JxW(q);
      }
    cell->get_dof_indices(indices);
    constraints.distribute_local_to_global(cell_matrix, no_load, indices, system_matrix,
                                           system_rhs);
    local.add(cell, cell_matrix); // <-- 2
  }
  system_matrix.compress(VectorOperation::add);
  system_rhs.compress(VectorOperation::add);
}

void TensileTest::solve(const unsigned int cycle, const char *primal_constraints)
{
  dealdd::Precondition::AdditionalData data;
  data.options.set("Method", "bddc").set("Dual-primal/Constraints", primal_constraints);
  data.problem = dealdd::describe_dofs(dof_handler);
  dealdd::set_rigid_body_modes(data.problem); // <-- 3

  dealdd::Precondition preconditioner;
  preconditioner.initialize(system_matrix, local, data); // <-- 4

  DistributedVector solution(dof_handler.locally_owned_dofs(), communicator);
  const dealdd::SolverReport report = preconditioner.solve(solution, system_rhs);
  if (!report.converged)
    throw std::runtime_error(report.failure);
  constraints.distribute(solution);
  ghosted_solution = solution;

  const double modulus = apparent_modulus();
  const dealdd::SetupReport &setup = preconditioner.setup_report();
  if (prints)
    std::printf("%5u %7lld %11lld  %-11s %12lld %11u %10.1f %9.6f\n", cycle,
                static_cast<long long>(dof_handler.n_dofs()), setup.n_subdomains,
                primal_constraints, setup.n_coarse_dofs, report.iterations,
                report.condition_estimate.value_or(NAN), modulus);
}

// The left and the lower side glide on walls, and the right side is pulled to a strain of 1.
void TensileTest::setup_system()
{
  dof_handler.distribute_dofs(fe);
  const IndexSet &owned = dof_handler.locally_owned_dofs();
  const IndexSet relevant = DoFTools::extract_locally_relevant_dofs(dof_handler);

  constraints.clear();
  dealdd::reinit_constraints(constraints, owned, relevant);
  DoFTools::make_hanging_node_constraints(dof_handler, constraints);
  const auto prescribe = [&](const types::boundary_id side, const unsigned int component,
                             const double value) {
    VectorTools::interpolate_boundary_values(
        dof_handler, side, Functions::ConstantFunction<2>(value, 2), constraints,
        fe.component_mask(FEValuesExtractors::Scalar(component)));
  };
  prescribe(0, 0, 0.);
  prescribe(1, 0, 1.);
  prescribe(2, 1, 0.);
  constraints.close();

  DynamicSparsityPattern pattern(relevant);
  DoFTools::make_sparsity_pattern(dof_handler, pattern, constraints, false);
  SparsityTools::distribute_sparsity_pattern(pattern, owned, communicator, relevant);

  system_matrix.reinit(owned, owned, pattern, communicator);
  system_rhs.reinit(owned, communicator);
  ghosted_solution.reinit(owned, relevant, communicator);
}

// At a strain of 1 on the unit square, Young's modulus of the whole plate is twice its energy.
double TensileTest::apparent_modulus() const
{
  FEValues<2> values(fe, QGauss<2>(fe.degree + 1), update_gradients | update_JxW_values);
  std::vector<SymmetricTensor<2, 2>> strains(values.n_quadrature_points);
  double work = 0;
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    values.reinit(cell);
    values[displacement].get_function_symmetric_gradients(ghosted_solution, strains);
    const double modulus = modulus_at(cell->center());
    for (const unsigned int q : values.quadrature_point_indices())
      work += stress(modulus, strains[q]) * strains[q] * values.JxW(q);
  }
  return Utilities::MPI::sum(work, communicator);
}

// The displacement has kinks around the fibers, so that is where Kelly's indicator refines.
void TensileTest::refine_mesh()
{
  Vector<float> indicators(triangulation.n_active_cells());
  KellyErrorEstimator<2>::estimate(dof_handler, QGauss<1>(fe.degree + 1), {}, ghosted_solution,
                                   indicators);
  parallel::distributed::GridRefinement::refine_and_coarsen_fixed_number(triangulation, indicators,
                                                                         0.2, 0);
  triangulation.execute_coarsening_and_refinement();
}

void TensileTest::write_solution() const
{
  Vector<float> moduli(triangulation.n_active_cells());
  for (const auto &cell : triangulation.active_cell_iterators())
    moduli[cell->active_cell_index()] = modulus_at(cell->center());

  DataOut<2> data_out;
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(
      ghosted_solution, "displacement", DataOut<2>::type_dof_data,
      std::vector(2, DataComponentInterpretation::component_is_part_of_vector));
  data_out.add_data_vector(moduli, "modulus");
  data_out.build_patches();
  data_out.write_vtu_in_parallel("solution.vtu", communicator);
}

void TensileTest::run(const unsigned int n_cycles)
{
  if (prints)
    std::puts(
        "cycle    dofs  subdomains  constraints  coarse-dofs  iterations  condition   modulus");

  GridGenerator::hyper_cube(triangulation, 0, 1, true);
  triangulation.refine_global(7);

  for (unsigned int cycle = 0; cycle < n_cycles; ++cycle) {
    if (cycle > 0)
      refine_mesh();
    setup_system();
    assemble_system();
    solve(cycle, "averages");
    solve(cycle, "adaptive");
  }
  write_solution();
}

int main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const int n_cycles = argc > 1 ? std::atoi(argv[1]) : 4;
  const double contrast = argc > 2 ? std::atof(argv[2]) : 1e5;
  if (n_cycles < 1 || !std::isfinite(contrast) || contrast <= 0) {
    std::cerr << "Usage: step-4 [CYCLES [CONTRAST]], both positive\n";
    return 2;
  }

  try {
    TensileTest(contrast).run(n_cycles);
  } catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
  return 0;
}
