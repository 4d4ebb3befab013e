#pragma once

#include "grid/generators/transformation.h"
#include "grid/simplex/triangulate.h"

#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/distributed/tria_base.h>
#include <deal.II/fe/mapping.h>

#include <map>
#include <memory>
#include <string>
#include <utility>

namespace dealdd::internal
{
struct MeshSettings
{
  std::string generator;
  std::string arguments;

  /// Wins over the generator unless it is empty.
  std::string file;

  bool simplices = false;
  unsigned int global_refinements = 0;
  unsigned int mapping_degree = 1;

  /// Moves the vertices, after all else. May be empty.
  Transformation transformation = {};
};

/// A distributed mesh: a p4est forest of hypercubes, or a partition of simplices.
template <int dim>
class Mesh
{
public:
  /// Collective. Every rank reads the whole coarse mesh, and for simplices the whole fine one.
  /// @p coarse_mesh, if given, stands in for generator and file.
  Mesh(const MeshSettings &settings, MPI_Comm comm,
       const dealii::Triangulation<dim> *coarse_mesh = nullptr);

  dealii::parallel::TriangulationBase<dim> &triangulation() { return *distributed; }
  const dealii::parallel::TriangulationBase<dim> &triangulation() const { return *distributed; }
  const dealii::Mapping<dim> &mapping() const { return *cell_mapping; }
  const CellKind<dim> &reference_cell() const { return kind; }

  /// The names that the mesh file gives to boundary ids.
  const std::map<std::string, unsigned int> &boundary_names() const { return names; }

  /// On the first rank, the simplices that the mesh began with.
  const CellList &initial_simplices() const { return first_list; }

  /// Takes other simplices. Returns the old ones, to be kept until nothing refers to them.
  std::unique_ptr<dealii::parallel::TriangulationBase<dim>>
  replace(std::unique_ptr<dealii::parallel::TriangulationBase<dim>> simplices)
  {
    Assert(kind.is_simplex(), dealii::ExcMessage("A forest adapts in place."));
    return std::exchange(distributed, std::move(simplices));
  }

private:
  std::unique_ptr<dealii::parallel::TriangulationBase<dim>> distributed;
  std::unique_ptr<TransformedForest<dim>> transformed;
  CellList first_list;
  std::unique_ptr<dealii::Mapping<dim>> cell_mapping;
  CellKind<dim> kind;
  std::map<std::string, unsigned int> names;
};
} // namespace dealdd::internal
