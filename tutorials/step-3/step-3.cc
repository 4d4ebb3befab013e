// Rough coefficients: the coarse functions of BPS, and the methods side by side.
//
//   mpirun -n 2 step-3 [REFINEMENTS]

#include <dealdd/dofs/describe_dofs.h>
#include <dealdd/dofs/precondition.h>
#include <dealdd/dofs/subassembled_matrix.h>
#include <dealdd/equations/elliptic.h>

#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_vector.h>
#include <deal.II/numerics/data_out.h>

#include <array>
#include <cstdio>
#include <iostream>

using namespace dealii;
using DistributedVector = TrilinosWrappers::MPI::Vector;

// Seven slanted bands, whose borders pay no heed to the subdomains.
class Bands : public Function<2>
{
public:
  double value(const Point<2> &point, unsigned int = 0) const override
  {
    constexpr std::array<double, 7> values = {1e-2, 1e2, 1e-3, 1e3, 1e-3, 1e2, 1e-2};
    return values[std::min(6, static_cast<int>(7 * (2 * point[0] + point[1]) / 3))];
  }
};

class RoughProblem
{
public:
  explicit RoughProblem(unsigned int n_refinements);

  void compare_methods() const;
  void write_coarse_functions() const;

private:
  DistributedVector coarse_function(const std::string &interpolation, const Point<2> &vertex) const;

  const MPI_Comm communicator = MPI_COMM_WORLD;
  const FE_Q<2> fe{1};

  parallel::distributed::Triangulation<2> triangulation{communicator};
  DoFHandler<2> dof_handler{triangulation};
  AffineConstraints<double> constraints;

  TrilinosWrappers::SparseMatrix system_matrix;
  dealdd::SubassembledMatrix<2> local{dof_handler, constraints};
  DistributedVector system_rhs;
};

// Given `local`, the assembler also keeps the cell matrices, which substructuring needs.
RoughProblem::RoughProblem(const unsigned int n_refinements)
{
  GridGenerator::hyper_cube(triangulation);
  triangulation.refine_global(n_refinements);
  dof_handler.distribute_dofs(fe);

  dealdd::EllipticAssembler<2>::AdditionalData equation;
  equation.diffusion = std::make_shared<Bands>();
  equation.diffusion_at_cell_centers = true;
  equation.source = 1.0;
  equation.dirichlet[0] = 0.0;
  dealdd::EllipticAssembler<2>(equation).assemble(dof_handler, constraints, system_matrix,
                                                  system_rhs, &local);
}

// All methods get the same matrices and the same boxes. They differ in their options alone.
void RoughProblem::compare_methods() const
{
  // At a contrast of 1e6, round-off in A x can keep the residual above the default of 1e-8.
  const auto method = [](const std::string &name) -> dealdd::Options {
    dealdd::Options options;
    return options.set("Method", name).set("Decomposition/Boxes", "8, 8").set("Tolerance", 1e-6);
  };
  const std::vector<std::pair<const char *, dealdd::Options>> variants = {
      {"bps/linear", method("bps").set("BPS/Interpolation", "linear")},
      {"bps/operator-dependent", method("bps")},
      {"schwarz/gdsw", method("schwarz").set("Schwarz/Coarse space", "gdsw")},
      {"schwarz/geneo", method("schwarz").set("Schwarz/Coarse space", "geneo")},
      {"balancing", method("balancing").set("Substructuring/Scaling", "stiffness")},
      {"feti", method("feti").set("Substructuring/Scaling", "stiffness")},
      {"feti-dp", method("feti-dp")},
      {"bddc/corners", method("bddc").set("Dual-primal/Constraints", "corners")},
      {"bddc/averages", method("bddc").set("Dual-primal/Constraints", "averages")},
      {"bddc/adaptive", method("bddc").set("Dual-primal/Constraints", "adaptive")}};

  const bool prints = Utilities::MPI::this_mpi_process(communicator) == 0;
  if (prints)
    std::puts("method                  iterations  coarse-dofs  condition     max-u");

  for (const auto &[name, options] : variants) {
    dealdd::Precondition preconditioner;
    preconditioner.initialize(system_matrix, local, {options, {}});

    DistributedVector solution(dof_handler.locally_owned_dofs(), communicator);
    const dealdd::SolverReport report = preconditioner.solve(solution, system_rhs);
    if (!report.converged)
      throw std::runtime_error(name + (": " + report.failure));
    constraints.distribute(solution);

    const double largest_value = solution.linfty_norm();
    if (prints)
      std::printf("%-22s %11u %12lld %10.1f %9.5f\n", name, report.iterations,
                  preconditioner.setup_report().n_coarse_dofs,
                  report.condition_estimate.value_or(NAN), largest_value);
  }
}

// BPS has a coarse function for each vertex between subdomains: the one that is 1 there.
DistributedVector RoughProblem::coarse_function(const std::string &interpolation,
                                                const Point<2> &vertex) const
{
  dealdd::Precondition::AdditionalData data;
  data.options.set("Method", "bps").set("Decomposition/Boxes", "4, 4");
  data.options.set("BPS/Interpolation", interpolation);
  data.problem = dealdd::describe_dofs(dof_handler);
  dealdd::Precondition preconditioner;
  preconditioner.initialize(system_matrix, local, data);

  DistributedVector at_vertex(dof_handler.locally_owned_dofs(), communicator);
  const std::vector<double> &x = data.problem.coordinates;
  for (std::size_t row = 0; row < x.size() / 2; ++row)
    if (vertex.distance({x[2 * row], x[2 * row + 1]}) < 1e-10)
      at_vertex(dof_handler.locally_owned_dofs().nth_index_in_set(row)) = 1;
  at_vertex.compress(VectorOperation::insert);

  DistributedVector function(dof_handler.locally_owned_dofs(), communicator);
  for (long long index = 0; index < preconditioner.setup_report().n_coarse_dofs; ++index) {
    preconditioner.get_coarse_function(function, index);
    if (function * at_vertex > 0.5)
      return function;
  }
  throw std::runtime_error("No coarse function belongs to this point.");
}

void RoughProblem::write_coarse_functions() const
{
  DistributedVector linear(dof_handler.locally_owned_dofs(),
                           DoFTools::extract_locally_relevant_dofs(dof_handler), communicator);
  DistributedVector operator_dependent(linear);
  linear = coarse_function("linear", {0.5, 0.5});
  operator_dependent = coarse_function("operator-dependent", {0.5, 0.5});

  const Bands bands;
  Vector<float> coefficient(triangulation.n_active_cells());
  for (const auto &cell : triangulation.active_cell_iterators())
    coefficient[cell->active_cell_index()] = bands.value(cell->center());

  DataOut<2> data_out;
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(linear, "linear");
  data_out.add_data_vector(operator_dependent, "operator_dependent");
  data_out.add_data_vector(coefficient, "coefficient");
  data_out.build_patches();
  data_out.write_vtu_in_parallel("coarse-functions.vtu", communicator);
}

int main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const int n_refinements = argc > 1 ? std::atoi(argv[1]) : 8;
  if (n_refinements < 5 || n_refinements > 9) {
    std::cerr << "Usage: step-3 [REFINEMENTS, from 5 to 9]\n";
    return 2;
  }

  try {
    const RoughProblem problem(n_refinements);
    problem.write_coarse_functions();
    problem.compare_methods();
  } catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
  return 0;
}
