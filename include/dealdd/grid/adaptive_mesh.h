#pragma once

#include <dealdd/base/error.h>
#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/distributed/tria_base.h>
#include <deal.II/lac/vector.h>

#include <functional>
#include <map>
#include <memory>
#include <string>

namespace dealdd
{
namespace internal
{
template <int dim>
struct MeshState;
}

/// Which cells AdaptiveMesh::adapt() refines and coarsens.
struct AdaptationSettings
{
  /// The share of the cells, those with the largest indicators, that is refined.
  double refine_fraction = 0.3;

  /// The share with the smallest, which is coarsened.
  double coarsen_fraction = 0.03;

  /// Unless this is 0, a cell is refined only if its indicator exceeds the mean by this factor.
  double refine_above_mean = 0;

  /// A cell takes the largest indicator within this many layers of cells, so that a shock that
  /// moves on the next mesh stays in refined ones.
  unsigned int buffer_layers = 0;

  /// Unless this is 0, refinement stops where the new mesh would have more cells.
  long long maximum_cells = 0;
};

/**
 * A distributed mesh that can adapt: a p4est forest of quadrilaterals or hexahedra, or a partition
 * of triangles or tetrahedra, which the first rank remeshes (doc/adaptivity.md).
 *
 * @code
 * dealdd::AdaptiveMesh<2>::AdditionalData data;
 * data.file = "aerofoil.su2";
 * dealdd::AdaptiveMesh<2> mesh(data, MPI_COMM_WORLD);
 * dealii::DoFHandler<2> dof_handler(mesh.triangulation());
 * // distribute_dofs, and solve
 * mesh.adapt(dof_handler, solution, dealdd::indicators_in_cells(dof_handler, solution));
 * @endcode
 *
 * The constructors and adapt() are collective, and throw an InputError on all ranks. Every rank
 * holds the whole coarse mesh for a moment, and of simplices the whole fine one.
 */
template <int dim>
class AdaptiveMesh
{
public:
  struct AdditionalData
  {
    /// A name that `GridGenerator::generate_from_name_and_arguments` knows, or `naca` for triangles
    /// around an aerofoil, or `aerofoil` or `wing` for a forest around one.
    std::string generator = "hyper_cube";

    /// All arguments of the generator, with colons between them.
    std::string arguments = "0 : 1 : true";

    /// A mesh or geometry of Gmsh, an SU2 mesh, or what `GridIn` reads. It wins over the generator.
    std::string file;

    /// Where the program `gmsh` leaves the mesh of a geometry, and its log.
    std::string gmsh_directory = ".";

    /// Cuts each quadrilateral into 2 triangles and each hexahedron into 6 tetrahedra, after the
    /// global refinements.
    bool simplices = false;
    unsigned int global_refinements = 0;

    /// To which quadrilaterals and hexahedra follow their manifolds in mapping().
    unsigned int mapping_degree = 1;

    /// Where each vertex goes, after all else. It grades or bends a mesh, and the refinement of a
    /// forest follows it. May be empty.
    std::function<dealii::Point<dim>(const dealii::Point<dim> &)> transformation;

    /// Where the boundary of a simplex mesh turns by more degrees, it has a crease; elsewhere new
    /// vertices follow a smooth shape. 0 keeps the polygon.
    double feature_angle = 40;

    /// Rounds of swapping and smoothing around the changes of a simplex mesh.
    unsigned int optimization_sweeps = 3;
  };

  AdaptiveMesh(const AdditionalData &data, MPI_Comm comm);

  /// From a serial mesh of your own, in place of generator and file. Every rank passes the same
  /// one, not yet refined. Its boundary ids and manifolds are kept.
  AdaptiveMesh(const dealii::Triangulation<dim> &coarse_mesh, const AdditionalData &data,
               MPI_Comm comm);

  AdaptiveMesh(const AdaptiveMesh &) = delete;
  AdaptiveMesh &operator=(const AdaptiveMesh &) = delete;
  ~AdaptiveMesh();

  /// For simplices, adapt() replaces it by another object.
  const dealii::parallel::TriangulationBase<dim> &triangulation() const;
  const dealii::Mapping<dim, dim> &mapping() const;
  const CellKind<dim> &reference_cell() const;

  /// The names that the file or generator gives to boundary ids.
  const std::map<std::string, dealii::types::boundary_id> &boundary_names() const;

  /// Throws an InputError that lists the names if there is no such one.
  dealii::types::boundary_id boundary_id(const std::string &name) const;

  /**
   * Refines and coarsens by @p indicators, which has an entry for each active cell, and rebalances.
   * @p dof_handler is then numbered anew on the new mesh, and @p solution is transferred to it,
   * without ghost entries and before any constraints are applied.
   *
   * With degree 1, each new value is a convex combination of old ones, so density and pressure stay
   * positive. On simplices, higher degrees get the linear interpolant, and nothing but
   * @p dof_handler may be attached to the triangulation. No simplex comes to straddle a face on
   * which @p coefficients, if given for each active cell, jump by more than a quarter.
   *
   * Returns how many new vertices thin simplices kept from reaching the curved boundary.
   */
  unsigned int adapt(dealii::DoFHandler<dim, dim> &dof_handler,
                     dealii::TrilinosWrappers::MPI::Vector &solution,
                     const dealii::Vector<float> &indicators,
                     const AdaptationSettings &settings = {},
                     const dealii::Vector<float> &coefficients = dealii::Vector<float>());

private:
  friend struct internal::MeshState<dim>;
  std::unique_ptr<internal::MeshState<dim>> state;
};
} // namespace dealdd
