// Stokes flow around stiff inclusions: the viscosity of a suspension, solved as one saddle point.
//
//   mpirun -n 2 step-10 [CYCLES [CONTRAST [DISCS A SIDE]]]

#include <dealdd/dofs/precondition.h>
#include <dealdd/dofs/subassembled_matrix.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_dgp.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/la_parallel_vector.h>
#include <deal.II/numerics/data_out.h>
#include <deal.II/numerics/vector_tools_boundary.h>

#include <cstdio>
#include <iostream>

using namespace dealii;
using DistributedVector = LinearAlgebra::distributed::Vector<double>;

// Discs of one size on a lattice, each pushed aside in a direction of its own.
class Discs
{
public:
  static constexpr int most_a_side = 5;

  explicit Discs(const int n)
  {
    for (int row = 0; row < n; ++row)
      for (int column = 0; column < n; ++column) {
        const double angle = 2.4 * (column + n * row);
        centers.emplace_back((column + 0.5) / n + 0.025 * std::cos(angle),
                             (row + 0.5) / n + 0.025 * std::sin(angle));
      }
  }

  // From the nearest rim, and negative inside a disc.
  double distance(const Point<2> &point) const
  {
    double nearest = HUGE_VAL;
    for (const Point<2> &center : centers)
      nearest = std::min(nearest, point.distance(center));
    return nearest - radius;
  }

private:
  static constexpr double radius = 0.06;
  std::vector<Point<2>> centers;
};

// The walls move as a fluid without discs would under a shear rate of 1.
class SimpleShear : public Function<2>
{
public:
  SimpleShear() : Function<2>(3) {}

  double value(const Point<2> &point, const unsigned int component) const override
  {
    return component == 0 ? point[1] - 0.5 : 0.;
  }
};

class Suspension
{
public:
  Suspension(const double contrast, const int n_discs_a_side)
    : contrast(contrast), discs(n_discs_a_side)
  {}

  void run(unsigned int n_cycles);

private:
  using Cell = DoFHandler<2>::active_cell_iterator;

  void setup_system();
  void assemble_system();
  void solve(unsigned int cycle);
  double area_of_discs() const;
  double apparent_viscosity() const;
  void refine_rims();
  void write_solution() const;

  bool is_in_disc(const Cell &cell) const { return discs.distance(cell->center()) < 0; }
  double viscosity_of(const Cell &cell) const { return is_in_disc(cell) ? contrast : 1; }

  const double contrast;
  const Discs discs;
  const MPI_Comm communicator = MPI_COMM_WORLD;
  const bool prints = Utilities::MPI::this_mpi_process(communicator) == 0;

  // The pressure jumps where the viscosity does, so its element is discontinuous.
  const FESystem<2> fe{FE_Q<2>(2), 2, FE_DGP<2>(1), 1};
  const FEValuesExtractors::Vector velocity{0};
  const FEValuesExtractors::Scalar pressure{2};

  parallel::distributed::Triangulation<2> triangulation{communicator};
  DoFHandler<2> dof_handler{triangulation};
  AffineConstraints<double> constraints;

  // There is no sparse matrix in this program, and no sparsity pattern.
  dealdd::SubassembledMatrix<2> local{dof_handler, constraints}; // <-- 1
  DistributedVector system_rhs;
  DistributedVector solution;
  std::vector<int> subdomain_of_rows;
};

// No pressure is fixed: dealdd finds that a constant one is in the kernel.
void Suspension::setup_system()
{
  dof_handler.distribute_dofs(fe);
  const IndexSet &owned = dof_handler.locally_owned_dofs();
  const IndexSet relevant = DoFTools::extract_locally_relevant_dofs(dof_handler);

  constraints.clear();
  dealdd::reinit_constraints(constraints, owned, relevant);
  DoFTools::make_hanging_node_constraints(dof_handler, constraints);
  VectorTools::interpolate_boundary_values(dof_handler, 0, SimpleShear(), constraints,
                                           fe.component_mask(velocity));
  constraints.close();

  system_rhs.reinit(owned, relevant, communicator);
  solution.reinit(owned, relevant, communicator);
}

// Velocity and pressure go into one cell matrix.
void Suspension::assemble_system()
{
  FEValues<2> values(fe, QGauss<2>(3), update_values | update_gradients | update_JxW_values);
  const unsigned int n = fe.n_dofs_per_cell();
  FullMatrix<double> cell_matrix(n);
  const Vector<double> no_force(n);
  std::vector<types::global_dof_index> indices(n);
  std::vector<SymmetricTensor<2, 2>> strain_rates(n);
  std::vector<double> pressures(n);

  local.clear();
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    values.reinit(cell);
    const double viscosity = viscosity_of(cell);
    cell_matrix = 0;
    for (const unsigned int q : values.quadrature_point_indices()) {
      for (const unsigned int i : values.dof_indices()) {
        strain_rates[i] = values[velocity].symmetric_gradient(i, q);
        pressures[i] = values[pressure].value(i, q);
      }
      for (const unsigned int i : values.dof_indices())
        for (const unsigned int j : values.dof_indices())
          cell_matrix(i, j) +=
              (2 * viscosity * (strain_rates[i] * strain_rates[j]) -
               trace(strain_rates[i]) * pressures[j] - pressures[i] * trace(strain_rates[j])) *
              values.JxW(q);
    }
    local.add(cell, cell_matrix); // <-- 2

    // Given the cell's matrix, this moves the velocities of the walls to the right-hand side.
    cell->get_dof_indices(indices);
    constraints.distribute_local_to_global(no_force, indices, system_rhs, cell_matrix);
  }
  system_rhs.compress(VectorOperation::add);
}

void Suspension::solve(const unsigned int cycle)
{
  dealdd::Precondition preconditioner;
  preconditioner.initialize(local);                                               // <-- 3
  const dealdd::SolverReport report = preconditioner.solve(solution, system_rhs); // <-- 4
  if (!report.converged)
    throw std::runtime_error(report.failure);
  constraints.distribute(solution);
  solution.update_ghost_values();
  subdomain_of_rows = preconditioner.subdomain_of_rows();

  const double area = area_of_discs();
  const double viscosity = apparent_viscosity();
  const dealdd::SetupReport &setup = preconditioner.setup_report();
  if (prints)
    std::printf("%5u %7lld  %-6s %11lld %12lld %7u %11u %9.6f %10.6f\n", cycle,
                static_cast<long long>(dof_handler.n_dofs()), setup.method.c_str(),
                setup.n_subdomains, setup.n_coarse_dofs, setup.kernel_dimension, report.iterations,
                area, viscosity);
}

// As the mesh has them, with steps in their rims.
double Suspension::area_of_discs() const
{
  double area = 0;
  for (const auto &cell : dof_handler.active_cell_iterators())
    if (cell->is_locally_owned() && is_in_disc(cell))
      area += cell->measure();
  return Utilities::MPI::sum(area, communicator);
}

// At a shear rate of 1 in the unit square, the power that a fluid dissipates is its viscosity.
double Suspension::apparent_viscosity() const
{
  FEValues<2> values(fe, QGauss<2>(3), update_gradients | update_JxW_values);
  std::vector<SymmetricTensor<2, 2>> strain_rates(values.n_quadrature_points);
  double power = 0;
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    values.reinit(cell);
    values[velocity].get_function_symmetric_gradients(solution, strain_rates);
    const double viscosity = viscosity_of(cell);
    for (const unsigned int q : values.quadrature_point_indices())
      power += 2 * viscosity * (strain_rates[q] * strain_rates[q]) * values.JxW(q);
  }
  return Utilities::MPI::sum(power, communicator);
}

void Suspension::refine_rims()
{
  for (const auto &cell : triangulation.active_cell_iterators())
    if (cell->is_locally_owned() && std::abs(discs.distance(cell->center())) < cell->diameter() / 2)
      cell->set_refine_flag();
  triangulation.execute_coarsening_and_refinement();
}

void Suspension::write_solution() const
{
  Vector<float> viscosities(triangulation.n_active_cells());
  Vector<float> subdomains(triangulation.n_active_cells());
  std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    viscosities[cell->active_cell_index()] = viscosity_of(cell);
    // The last unknown of a cell lies inside it, and so in one subdomain.
    cell->get_dof_indices(indices);
    subdomains[cell->active_cell_index()] =
        subdomain_of_rows[dof_handler.locally_owned_dofs().index_within_set(indices.back())];
  }

  DataOut<2> data_out;
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(solution, std::vector<std::string>{"u", "v", "pressure"});
  data_out.add_data_vector(viscosities, "viscosity");
  data_out.add_data_vector(subdomains, "subdomain");
  data_out.build_patches();
  data_out.write_vtu_in_parallel("suspension.vtu", communicator);
}

void Suspension::run(const unsigned int n_cycles)
{
  if (prints)
    std::puts("cycle    dofs  method  subdomains  coarse-dofs  kernel  iterations      area  "
              "viscosity");

  GridGenerator::hyper_cube(triangulation);
  triangulation.refine_global(6);

  for (unsigned int cycle = 0; cycle < n_cycles; ++cycle) {
    if (cycle > 0)
      refine_rims();
    setup_system();
    assemble_system();
    solve(cycle);
  }
  write_solution();
}

int main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const int n_cycles = argc > 1 ? std::atoi(argv[1]) : 4;
  const double contrast = argc > 2 ? std::atof(argv[2]) : 1e4;
  const int n_discs_a_side = argc > 3 ? std::atoi(argv[3]) : Discs::most_a_side;
  if (n_cycles < 1 || !std::isfinite(contrast) || contrast <= 0 || n_discs_a_side < 1 ||
      n_discs_a_side > Discs::most_a_side) {
    std::cerr << "Usage: step-10 [CYCLES [CONTRAST [DISCS A SIDE]]], all positive, with at most "
              << Discs::most_a_side << " discs a side\n";
    return 2;
  }

  try {
    Suspension(contrast, n_discs_a_side).run(n_cycles);
  } catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
  return 0;
}
