#include "workloads.h"
#include "discretization.h"

#include <deal.II/fe/fe_q.h>
#include <deal.II/grid/grid_generator.h>

#include <cmath>
#include <random>

namespace benchmark
{
const std::vector<Workload> &workloads()
{
  // clang-format off
  static const std::vector<Workload> all = {
      // name              dimension  degree  cells  blocks
      {"poisson-2d-small", 2,         1,       512,    0},
      {"poisson-2d",       2,         1,      1024,    0},
      {"contrast-2d",      2,         1,      1024,  100},
      {"contrast-2d-q4",   2,         4,       256,  100},
      {"poisson-3d",       3,         1,        64,    0},
      {"contrast-3d-q2",   3,         2,        32,   13}};
  // clang-format on
  return all;
}

namespace
{
/// 10^U(-3, 3) on each block of the unit square or cube.
template <int dim>
class RandomBlocks : public dealii::Function<dim>
{
public:
  explicit RandomBlocks(const unsigned int blocks_per_side)
    : blocks_per_side(blocks_per_side), values(dealii::Utilities::fixed_power<dim>(blocks_per_side))
  {
    // The standard fixes the numbers of this engine, but not those of its distributions.
    std::mt19937 engine(1);
    for (double &value : values)
      value = std::pow(10., 6 * std::ldexp(engine(), -32) - 3);
  }

  double value(const dealii::Point<dim> &point, const unsigned int) const override
  {
    unsigned int block = 0;
    for (unsigned int d = 0; d < dim; ++d)
      block = block * blocks_per_side +
              std::min(static_cast<unsigned int>(point[d] * blocks_per_side), blocks_per_side - 1);
    return values[block];
  }

private:
  unsigned int blocks_per_side;
  std::vector<double> values;
};
} // namespace

template <int dim>
Discretization<dim>::Discretization(const Workload &workload)
  : System(workload), triangulation(MPI_COMM_WORLD), dof_handler(triangulation)
{
  unsigned int coarse_cells = workload.cells_per_side, refinements = 0;
  for (; coarse_cells % 2 == 0; coarse_cells /= 2)
    ++refinements;
  dealii::GridGenerator::subdivided_hyper_cube(triangulation, coarse_cells);
  triangulation.refine_global(refinements);
  dof_handler.distribute_dofs(dealii::FE_Q<dim>(workload.degree));

  if (workload.blocks_per_side > 0)
    equation.diffusion = std::make_shared<RandomBlocks<dim>>(workload.blocks_per_side);
  equation.diffusion_at_cell_centers = true;
  equation.source = 1.0;
  equation.dirichlet[0] = 0.0;
  dealdd::EllipticAssembler<dim>(equation).assemble(dof_handler, constraints, system_matrix,
                                                    system_rhs);
}

std::unique_ptr<System> assemble(const Workload &workload)
{
  if (workload.dimension == 2)
    return std::make_unique<Discretization<2>>(workload);
  return std::make_unique<Discretization<3>>(workload);
}
} // namespace benchmark
