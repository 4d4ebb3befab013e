#include <dealdd/dofs/describe_dofs.h>

#include <dealdd/base/error.h>
#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/distributed/tria_base.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/lac/affine_constraints.h>

#include <map>

namespace dealdd
{
using namespace dealii;

namespace
{
constexpr double tolerance = 1e-10;

template <int dim>
struct CoarseCell
{
  std::vector<Point<dim>> corners;
  std::vector<types::global_dof_index> functions;

  /// The shape function of a corner and its gradient, on the unit cell.
  std::pair<double, Tensor<1, dim>> shape(const unsigned int v, const Point<dim> &unit) const
  {
    AssertIndexRange(v, corners.size());
    if (corners.size() != dim + 1)
      return {GeometryInfo<dim>::d_linear_shape_function(unit, v),
              GeometryInfo<dim>::d_linear_shape_function_gradient(unit, v)};
    Tensor<1, dim> slope;
    for (unsigned int d = 0; d < dim; ++d)
      slope[d] = v == 0 ? -1 : (v == d + 1 ? 1 : 0);
    return {(v == 0 ? 1 : 0) + slope * unit, slope};
  }

  /// By Newton's method. Returns false if @p x is outside.
  bool locate(const Point<dim> &x, Point<dim> &unit) const
  {
    for (unsigned int d = 0; d < dim; ++d)
      unit[d] = 0.5;
    for (unsigned int step = 0; step < 20; ++step) {
      Tensor<1, dim> defect;
      Tensor<2, dim> jacobian;
      for (unsigned int v = 0; v < corners.size(); ++v) {
        const auto [value, gradient] = shape(v, unit);
        defect += value * (corners[v] - x);
        jacobian += outer_product(corners[v] - corners[0], gradient);
      }
      if (!(determinant(jacobian) > 0))
        return false;
      const Tensor<1, dim> correction = invert(jacobian) * defect;
      unit -= correction;
      if (correction.norm() < tolerance) {
        for (unsigned int v = 0; v < corners.size(); ++v)
          if (shape(v, unit).first < -tolerance)
            return false;
        return true;
      }
    }
    return false;
  }
};

/// The cells, sorted into a uniform grid of about as many bins by their bounding boxes.
template <int dim>
class Bins
{
public:
  Bins(const std::vector<CoarseCell<dim>> &cells, const BoundingBox<dim> &extent)
    : extent(extent), n(static_cast<unsigned int>(std::ceil(std::pow(cells.size(), 1.0 / dim)))),
      members(Utilities::pow(n, dim))
  {
    for (const CoarseCell<dim> &cell : cells) {
      const auto [lower, upper] = BoundingBox<dim>(cell.corners).get_boundary_points();
      const Tensor<1, dim> margin = tolerance * (upper - lower);
      const auto first = position(lower - margin);
      const auto last = position(upper + margin);
      for (std::size_t k = first[2]; k <= last[2]; ++k)
        for (std::size_t j = first[1]; j <= last[1]; ++j)
          for (std::size_t i = first[0]; i <= last[0]; ++i)
            members[(k * n + j) * n + i].push_back(&cell);
    }
  }

  const std::vector<const CoarseCell<dim> *> &near(const Point<dim> &x) const
  {
    const auto [i, j, k] = position(x);
    return members[(k * n + j) * n + i];
  }

private:
  std::array<std::size_t, 3> position(const Point<dim> &x) const
  {
    const Point<dim> unit = extent.real_to_unit(x);
    std::array<std::size_t, 3> index = {0, 0, 0};
    for (unsigned int d = 0; d < dim; ++d)
      index[d] = static_cast<std::size_t>(std::min(n - 1.0, std::max(0.0, unit[d] * n)));
    return index;
  }

  BoundingBox<dim> extent;
  unsigned int n;
  std::vector<std::vector<const CoarseCell<dim> *>> members;
};
} // namespace

template <int dim>
void set_coarse_mesh(ProblemData &problem, const Triangulation<dim> &coarse_mesh)
{
  if (problem.dimension != dim)
    throw InputError("set_coarse_mesh() needs coordinates of the dimension of the mesh: call "
                     "describe_dofs() first.");
  if (coarse_mesh.n_active_cells() == 0 ||
      Utilities::MPI::n_mpi_processes(internal::communicator_of(coarse_mesh)) > 1)
    throw InputError("set_coarse_mesh() needs the whole coarse mesh on every rank, as a serial "
                     "Triangulation.");

  DoFHandler<dim> dof_handler(coarse_mesh);
  AffineConstraints<double> hanging_nodes;
  if (coarse_mesh.all_reference_cells_are_hyper_cube()) {
    dof_handler.distribute_dofs(FE_Q<dim>(1));
    DoFTools::make_hanging_node_constraints(dof_handler, hanging_nodes);
  } else if (coarse_mesh.all_reference_cells_are_simplex())
    dof_handler.distribute_dofs(FE_SimplexP<dim>(1));
  else
    throw InputError("The cells of a coarse mesh must be all hypercubes or all simplices.");
  hanging_nodes.close();

  std::vector<CoarseCell<dim>> cells;
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    CoarseCell<dim> &copy = cells.emplace_back();
    for (const unsigned int v : cell->vertex_indices()) {
      copy.corners.push_back(cell->vertex(v));
      copy.functions.push_back(cell->vertex_dof_index(v, 0));
    }
  }
  const Bins<dim> bins(cells, BoundingBox<dim>(coarse_mesh.get_vertices()));

  AssertDimension(problem.coordinates.size() % dim, 0);
  problem.coarse_functions.assign(problem.coordinates.size() / dim, {});
  for (std::size_t row = 0; row < problem.coarse_functions.size(); ++row) {
    Point<dim> x;
    for (unsigned int d = 0; d < dim; ++d)
      x[d] = problem.coordinates[row * dim + d];
    for (const CoarseCell<dim> *cell : bins.near(x)) {
      Point<dim> unit;
      if (!cell->locate(x, unit))
        continue;
      std::map<long long, double> values;
      for (unsigned int v = 0; v < cell->corners.size(); ++v) {
        const double value = cell->shape(v, unit).first;
        if (value <= tolerance)
          continue;
        if (const auto *masters = hanging_nodes.get_constraint_entries(cell->functions[v]))
          for (const auto &[master, weight] : *masters)
            values[master] += weight * value;
        else
          values[cell->functions[v]] += value;
      }
      problem.coarse_functions[row].assign(values.begin(), values.end());
      break;
    }
  }
}

template void set_coarse_mesh(ProblemData &, const Triangulation<2> &);
template void set_coarse_mesh(ProblemData &, const Triangulation<3> &);
} // namespace dealdd
