#include "meshes.h"

#include "base/collective.h"
#include "grid/io/gmsh.h"
#include "grid/io/gmsh_program.h"
#include "grid/simplex/triangulate.h"
#include "support/delaunay.h"

#include <dealdd/base/error.h>

#include <deal.II/distributed/tria.h>
#include <deal.II/grid/grid_generator.h>

#include <filesystem>
#include <fstream>

namespace benchmark
{
namespace
{
using dealdd::internal::CellList;

CellList delaunay_triangles(const Workload &workload)
{
  const dealdd::test::DelaunayMesh delaunay(static_cast<int>(workload.cells_per_side));
  CellList list;
  list.dimension = 2;
  list.n_corners = 3;
  for (const auto &[x, y] : delaunay.points)
    list.vertices.push_back({x, y, 0});
  for (const auto &triangle : delaunay.triangles)
    list.corners.insert(list.corners.end(), triangle.begin(), triangle.end());
  return list;
}

/// Gmsh takes most of a minute for a million tetrahedra, so its file is kept.
CellList gmsh_tetrahedra(const Workload &workload)
{
  using namespace dealdd::internal;
  const std::string n = std::to_string(workload.cells_per_side);
  const std::string folder = workload.mesh_cache + "/cube-" + n;
  const std::string script = folder + "/cube.geo", mesh = folder + "/mesh.msh";
  raise_on_all_ranks(MPI_COMM_WORLD, [&] {
    if (this_rank(MPI_COMM_WORLD) != 0 || std::filesystem::exists(mesh))
      return;
    std::filesystem::create_directories(folder);
    std::ofstream(script) << "SetFactory(\"OpenCASCADE\");\nBox(1) = {0, 0, 0, 1, 1, 1};\n"
                          << "Mesh.CharacteristicLengthMin = 1 / " << n << ";\n"
                          << "Mesh.CharacteristicLengthMax = 1 / " << n << ";\n"
                          << "Physical Volume(1) = {1};\n";
    try {
      meshed_file(script, 3, folder, MPI_COMM_SELF);
    } catch (const dealdd::InputError &error) {
      // This workload fails, and the others go on.
      throw dealdd::Error(error.what());
    }
  });
  CellList list = read_gmsh(mesh, 3);
  orient(list);
  return list;
}

/// As for a front: within 0.06 of a sphere off the middle, and again within 0.03.
template <int dim>
void refine_shell(dealii::Triangulation<dim> &forest)
{
  dealii::Point<dim> center;
  for (int d = 0; d < dim; ++d)
    center[d] = 0.43 + 0.05 * d;
  for (const double width : {0.06, 0.03}) {
    for (const auto &cell : forest.active_cell_iterators())
      if (cell->is_locally_owned() && std::abs(cell->center().distance(center) - 0.35) < width)
        cell->set_refine_flag();
    forest.execute_coarsening_and_refinement();
  }
}
} // namespace

template <int dim>
std::unique_ptr<dealii::parallel::TriangulationBase<dim>> make_mesh(const Workload &workload)
{
  if (workload.has_simplices())
    return dealdd::internal::distribute_simplices<dim>(
        dim == 2 ? delaunay_triangles(workload) : gmsh_tetrahedra(workload), MPI_COMM_WORLD);

  auto forest = std::make_unique<dealii::parallel::distributed::Triangulation<dim>>(MPI_COMM_WORLD);
  unsigned int coarse_cells = workload.cells_per_side, refinements = 0;
  for (; coarse_cells % 2 == 0; coarse_cells /= 2)
    ++refinements;
  dealii::Point<dim> corner;
  for (int d = 0; d < dim; ++d)
    corner[d] = d == 2 && workload.mesh == Workload::plate ? 0.02 : 1;
  dealii::GridGenerator::subdivided_hyper_rectangle(
      *forest, std::vector<unsigned int>(dim, coarse_cells), dealii::Point<dim>(), corner);

  for (const auto &face : forest->active_face_iterators())
    if (face->at_boundary() &&
        ((workload.has_rough_medium() && face->center()[1] > 1 - 1e-9) ||
         (workload.equation == Workload::stokes && !workload.is_enclosed &&
          face->center()[0] > 1 - 1e-9) ||
         (workload.equation == Workload::elasticity && face->center()[0] > 1e-9)))
      face->set_boundary_id(1);
  forest->refine_global(refinements);
  if (workload.mesh == Workload::shell)
    refine_shell(*forest);
  return forest;
}

template std::unique_ptr<dealii::parallel::TriangulationBase<2>> make_mesh<2>(const Workload &);
template std::unique_ptr<dealii::parallel::TriangulationBase<3>> make_mesh<3>(const Workload &);
} // namespace benchmark
