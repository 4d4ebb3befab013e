#include "workloads.h"
#include "discretization.h"

#include "base/cell_store.h"
#include "equations/scalar/flux_jumps.h"
#include "grid/forest/adapt.h"
#include "grid/mesh.h"
#include "support/delaunay.h"

#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/dofs/describe_dofs.h>
#include <dealdd/dofs/precondition.h>
#include <dealdd/dofs/subassembled_matrix.h>
#include <dealdd/equations/convection_diffusion.h>
#include <dealdd/equations/helmholtz.h>
#include <dealdd/equations/lagrange_element.h>

#include <deal.II/distributed/tria.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/grid/grid_generator.h>

#include <cmath>
#include <random>

namespace benchmark
{
const std::vector<Workload> &workloads()
{
  // clang-format off
  static const std::vector<Workload> all = {
      // name                      dimension  degree  cells  blocks
      {"poisson-2d-small",         2,         1,       512,    0},
      {"poisson-2d",               2,         1,      1024,    0},
      {"contrast-2d",              2,         1,      1024,  100},
      {"contrast-2d-q4",           2,         4,       256,  100},
      {"contrast-2d-adaptive",     2,         1,       256,  100,  Workload::adaptive},
      {"contrast-2d-unstructured", 2,         1,       706,  100,  Workload::unstructured},
      {"contrast-2d-20-rhs",       2,         1,      1024,  100,  Workload::uniform, 20},
      {"poisson-3d",               3,         1,        64,    0},
      {"contrast-3d-q2",           3,         2,        32,   13},
      {"recirculation-2d",         2,         1,      1024,    0,  Workload::uniform, 1,
       Workload::recirculation},
      {"helmholtz-2d",             2,         2,       512,    0,  Workload::uniform, 1,
       Workload::waves, 40},
      {"helmholtz-2d-rough",       2,         3,       248,  120,  Workload::uniform, 1,
       Workload::waves, 77},
      {"helmholtz-3d",             3,         2,        32,    0,  Workload::uniform, 1,
       Workload::waves, 6}};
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

/// Sediments under water: folded layers, cut by faults, whose speeds grow with the depth from 1 to
/// about 3.5 and jump by up to a half from one to the next. The value is the inverse of the speed.
template <int dim>
class RoughLayers : public dealii::Function<dim>
{
public:
  explicit RoughLayers(const unsigned int n_layers) : factors(n_layers)
  {
    std::mt19937 engine(2);
    for (double &factor : factors)
      factor = std::pow(1.5, std::ldexp(engine(), -32) - 0.5);
  }

  double value(const dealii::Point<dim> &point, const unsigned int) const override
  {
    const double depth = 1 - point[1];
    if (depth < 0.03)
      return 1;
    const double faults = std::floor(5 * point[0] + 2 * depth);
    const double age = depth + 0.08 * std::sin(7 * point[0] + 3 * depth) + 0.03 * faults + 0.1;
    const auto layer = static_cast<std::size_t>(age * static_cast<double>(factors.size()));
    return 1 / std::max(1., (1 + 1.5 * age) * factors[layer % factors.size()]);
  }

private:
  std::vector<double> factors;
};

template <int dim>
std::unique_ptr<dealii::parallel::TriangulationBase<dim>> make_mesh(const Workload &workload)
{
  if (workload.mesh == Workload::unstructured) {
    const dealdd::test::DelaunayMesh delaunay(static_cast<int>(workload.cells_per_side));
    dealdd::internal::CellList list;
    list.dimension = 2;
    list.n_corners = 3;
    for (const auto &[x, y] : delaunay.points)
      list.vertices.push_back({x, y, 0});
    for (const auto &triangle : delaunay.triangles)
      list.corners.insert(list.corners.end(), triangle.begin(), triangle.end());
    return dealdd::internal::distribute_simplices<dim>(list, MPI_COMM_WORLD);
  }

  auto forest = std::make_unique<dealii::parallel::distributed::Triangulation<dim>>(MPI_COMM_WORLD);
  unsigned int coarse_cells = workload.cells_per_side, refinements = 0;
  for (; coarse_cells % 2 == 0; coarse_cells /= 2)
    ++refinements;
  dealii::GridGenerator::subdivided_hyper_cube(*forest, coarse_cells);
  if (workload.has_rough_medium())
    for (const auto &face : forest->active_face_iterators())
      if (face->at_boundary() && face->center()[1] > 1 - 1e-9)
        face->set_boundary_id(1);
  forest->refine_global(refinements);
  return forest;
}
} // namespace

template <int dim>
Discretization<dim>::Discretization(const Workload &workload)
  : System(workload), triangulation(make_mesh<dim>(workload)), dof_handler(*triangulation)
{
  const auto fe = dealdd::make_lagrange_element<dim>(
      workload.mesh == Workload::unstructured ? dealii::ReferenceCells::get_simplex<dim>()
                                              : dealii::ReferenceCells::get_hypercube<dim>(),
      workload.degree);
  if (workload.equation == Workload::waves) {
    dof_handler.distribute_dofs(dealii::FESystem<dim>(*fe, 2));
    dealdd::interleave_complex_dofs(dof_handler);
  } else
    dof_handler.distribute_dofs(*fe);

  if (workload.blocks_per_side > 0)
    equation.diffusion = std::make_shared<RandomBlocks<dim>>(workload.blocks_per_side);
  equation.diffusion_at_cell_centers = true;
  equation.source = 1.0;
  equation.dirichlet[0] = 0.0;
  for (int cycle = 0; cycle < 3 && workload.mesh == Workload::adaptive; ++cycle)
    adapt();
  keep_cell_matrices();
  make_right_hand_sides();
}

template <int dim>
void Discretization<dim>::adapt()
{
  using namespace dealdd;
  SubassembledMatrix<dim> local(dof_handler, constraints);
  EllipticAssembler<dim>(equation).assemble(dof_handler, constraints, system_matrix, system_rhs,
                                            &local);
  Precondition preconditioner;
  preconditioner.initialize(system_matrix, local, {Options().set("Tolerance", 1e-6), {}});
  dealii::TrilinosWrappers::MPI::Vector solution;
  solution.reinit(system_rhs);
  if (const SolverReport report = preconditioner.solve(solution, system_rhs); !report.converged)
    throw Error(report.failure);
  constraints.distribute(solution);

  const auto ghosted = internal::with_ghosts(dof_handler, solution);
  const auto kind = dof_handler.get_fe().reference_cell();
  const auto &mapping = dealdd::internal::linear_mapping<dim>(kind);
  internal::adapt(*triangulation, dof_handler,
                  internal::flux_jump_indicators<dim>(equation, mapping, dof_handler, ghosted),
                  {0.25, 0}, ghosted);
}

template <int dim>
void Discretization<dim>::assemble(dealdd::SubassembledMatrix<dim> &local)
{
  using namespace dealdd;
  const auto kind = dof_handler.get_fe().reference_cell();
  const auto &mapping = dealdd::internal::linear_mapping<dim>(kind);
  if (workload.equation == Workload::elliptic)
    EllipticAssembler<dim>(equation).assemble(dof_handler, constraints, system_matrix, system_rhs,
                                              &local);
  else if (workload.equation == Workload::recirculation) {
    typename ConvectionDiffusionAssembler<dim>::AdditionalData flow;
    flow.diffusion = 1e-4;
    flow.velocity = "2 * (2 * y - 1) * (1 - (2 * x - 1)^2); -2 * (2 * x - 1) * (1 - (2 * y - 1)^2)";
    flow.dirichlet[0] = "x > 1 - 1e-9";
    ConvectionDiffusionAssembler<dim>(flow).assemble(mapping, dof_handler, constraints,
                                                     system_matrix, system_rhs, &local);
  } else {
    typename HelmholtzAssembler<dim>::AdditionalData medium;
    medium.wave_number =
        dim == 2 ? "y > 0.7 - 0.15 * x ? 1 : (y > 0.25 + 0.2 * x ? 2 / 3 : 1 / 2)" : "1";
    medium.frequency_factor = 2 * M_PI * workload.n_wavelengths;
    medium.impedance[0] = 1.0;
    if (workload.has_rough_medium()) {
      medium.wave_number = std::make_shared<RoughLayers<dim>>(workload.blocks_per_side);
      medium.dirichlet[1] = 0.0;
    }
    const HelmholtzAssembler<dim> assembler(medium);
    assembler.assemble(mapping, dof_handler, constraints, system_matrix, system_rhs, &local);
    dealii::Point<dim> source;
    for (int d = 0; d < dim; ++d)
      source[d] = d != 1 ? 0.43 : workload.has_rough_medium() ? 0.99 : 0.9;
    assembler.add_point_source(mapping, dof_handler, constraints, source, 1., system_rhs);
  }
}

/// Also assembles the system. Without constraints, a SubassembledMatrix stores what it is given.
template <int dim>
void Discretization<dim>::keep_cell_matrices()
{
  const dealii::AffineConstraints<double> none;
  dealdd::SubassembledMatrix<dim> local(dof_handler, none);
  assemble(local);
  const dealdd::ProblemData data = local.complete({}, dealdd::Options());
  if (!data.cells)
    return;
  const auto &store = data.cells->store();
  const std::size_t n = dof_handler.get_fe().n_dofs_per_cell();
  cell_matrices.reserve(store.rows.size() * n * n);
  for (int cell = 0; cell < store.rows.size(); ++cell) {
    const double *first = store.values.matrix(cell);
    cell_matrices.insert(cell_matrices.end(), first, first + n * n);
  }
}

/// The sources cos(j pi x) cos(k pi y), taken at the nodes, in the order of j + 5 k.
template <int dim>
void Discretization<dim>::make_right_hand_sides()
{
  columns = std::make_unique<Epetra_MultiVector>(matrix().RowMap(), workload.n_right_hand_sides);
  const std::vector<double> points = dealdd::describe_dofs(dof_handler).coordinates;
  for (int column = 0; column < columns->NumVectors(); ++column) {
    const int j = column % 5, k = column / 5;
    for (std::size_t i = 0; i < points.size() / dim; ++i)
      (*columns)[column][i] = system_rhs.begin()[i] * std::cos(j * M_PI * points[dim * i]) *
                              std::cos(k * M_PI * points[dim * i + 1]);
  }
}

std::unique_ptr<System> assemble(const Workload &workload)
{
  if (workload.dimension == 2)
    return std::make_unique<Discretization<2>>(workload);
  return std::make_unique<Discretization<3>>(workload);
}
} // namespace benchmark
