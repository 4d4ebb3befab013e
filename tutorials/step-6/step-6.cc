// Noise in a car's cabin: the Helmholtz equation, and what its transmission conditions are worth.
//
//   mpirun -n 2 step-6 [REFINEMENTS]

#include <dealdd/dofs/precondition.h>
#include <dealdd/dofs/subassembled_matrix.h>
#include <dealdd/equations/helmholtz.h>

#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_in.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_vector.h>
#include <deal.II/numerics/data_out.h>

#include <cstdio>
#include <fstream>
#include <iostream>

using namespace dealii;
using DistributedVector = TrilinosWrappers::MPI::Vector;

class Cabin
{
public:
  explicit Cabin(unsigned int n_refinements);

  void compare_methods();
  void write_pressure() const;

private:
  const MPI_Comm communicator = MPI_COMM_WORLD;
  const MappingQ<2> mapping{1};

  // The real and the imaginary part, as in deal.II's step-29.
  const FESystem<2> fe{FE_Q<2>(2), 2};

  parallel::distributed::Triangulation<2> triangulation{communicator};
  DoFHandler<2> dof_handler{triangulation};
  AffineConstraints<double> constraints;

  TrilinosWrappers::SparseMatrix system_matrix;
  dealdd::SubassembledMatrix<2> local{dof_handler, constraints};
  DistributedVector system_rhs;
  DistributedVector solution;
  std::vector<int> subdomain_of_rows;
};

Cabin::Cabin(const unsigned int n_refinements)
{
  std::ifstream file(CABIN_MESH);
  GridIn<2>(triangulation).read_msh(file);
  triangulation.refine_global(n_refinements);
  dof_handler.distribute_dofs(fe);
  dealdd::interleave_complex_dofs(dof_handler);

  // The ids are the physical groups of cabin.geo. Glass and dashboard are rigid.
  dealdd::HelmholtzAssembler<2>::AdditionalData equation;
  equation.wave_number = 2 * numbers::PI * 1000 / 343; // 1000 Hz in air
  equation.neumann[1] = 1.0;                           // The firewall vibrates.
  equation.impedance[2] = "2; -1";                     // Seats absorb much,
  equation.impedance[3] = "8; -4";                     // carpet and roof a little.
  const dealdd::HelmholtzAssembler<2> assembler(equation);
  if (assembler.points_per_wavelength(dof_handler) < 6)
    throw std::runtime_error("The mesh is too coarse for this frequency.");
  assembler.assemble(mapping, dof_handler, constraints, system_matrix, system_rhs, &local);
}

void Cabin::compare_methods()
{
  const auto method = [](const std::string &name) -> dealdd::Options {
    dealdd::Options options;
    options.set("Decomposition/Partitioner", "metis").set("Decomposition/Subdomains", 16);
    return options.set("Method", name).set("Tolerance", 1e-6).set("Restart", 500);
  };
  // The setting of the paper: no overlap and no coarse level.
  const auto condition = [&](const std::string &name) -> dealdd::Options {
    return method("optimized schwarz")
        .set("Schwarz/Overlap", 0)
        .set("Schwarz/Coarse space", "none")
        .set("Optimized Schwarz/Condition", name);
  };
  const std::vector<std::pair<const char *, dealdd::Options>> variants = {
      {"taylor-0", condition("taylor 0")},
      {"taylor-2", condition("taylor 2")},
      {"optimized-0", condition("optimized 0")},
      {"optimized-2", condition("optimized 2")},
      {"optimized-2/in-turn", condition("optimized 2").set("Optimized Schwarz/Sweeps", "in turn")},
      {"optimized-2/overlap", condition("optimized 2").set("Schwarz/Overlap", 1)},
      {"optimized-2/coarse", condition("optimized 2").set("Schwarz/Coarse space", "plane waves")},
      {"auto", method("auto")}};

  const bool prints = Utilities::MPI::this_mpi_process(communicator) == 0;
  if (prints)
    std::puts("method               coarse-dofs iterations    rms-p");
  for (const auto &[name, options] : variants) {
    dealdd::Precondition preconditioner;
    preconditioner.initialize(system_matrix, local, {options, {}});
    solution.reinit(dof_handler.locally_owned_dofs(), communicator);
    const dealdd::SolverReport report = preconditioner.solve(solution, system_rhs);
    if (!report.converged)
      throw std::runtime_error(name + (": " + report.failure));
    subdomain_of_rows = preconditioner.subdomain_of_rows();

    const double rms = solution.l2_norm() * std::sqrt(2. / dof_handler.n_dofs());
    if (prints)
      std::printf("%-20s %11lld %10u %8.5f\n", name, preconditioner.setup_report().n_coarse_dofs,
                  report.iterations, rms);
  }
}

void Cabin::write_pressure() const
{
  const IndexSet &owned = dof_handler.locally_owned_dofs();
  DistributedVector pressure(owned, DoFTools::extract_locally_relevant_dofs(dof_handler),
                             communicator);
  DistributedVector extras(pressure);
  pressure = solution;

  // The two parts of a node stand side by side.
  DistributedVector values(owned, communicator);
  for (std::size_t row = 0; row < subdomain_of_rows.size(); row += 2) {
    const types::global_dof_index dof = owned.nth_index_in_set(row);
    values(dof) = std::hypot(solution(dof), solution(dof + 1));
    values(dof + 1) = subdomain_of_rows[row];
  }
  values.compress(VectorOperation::insert);
  extras = values;

  DataOut<2> data_out;
  data_out.attach_dof_handler(dof_handler);
  data_out.add_data_vector(pressure, std::vector<std::string>{"real", "imaginary"});
  data_out.add_data_vector(extras, std::vector<std::string>{"modulus", "subdomain"});
  data_out.build_patches(2);
  data_out.write_vtu_in_parallel("cabin.vtu", communicator);
}

int main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const int n_refinements = argc > 1 ? std::atoi(argv[1]) : 3;
  if (n_refinements < 1 || n_refinements > 5) {
    std::cerr << "Usage: step-6 [REFINEMENTS, from 1 to 5]\n";
    return 2;
  }

  try {
    Cabin cabin(n_refinements);
    cabin.compare_methods();
    cabin.write_pressure();
  } catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
  return 0;
}
