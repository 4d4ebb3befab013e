#pragma once

#include "base/cell_faces.h"

#include <deal.II/dofs/dof_handler.h>

#include <map>

namespace dealdd::internal
{
/// An unknown of a cell takes `weight` times the value of a stored row.
struct ConstraintTerm
{
  unsigned int local;
  int master;
  double weight;
};

template <int dim>
class MeshTraces;

/// The faces of the cells that a SubassembledMatrix was given, in their order.
template <int dim>
class MeshFaces : public FaceSource
{
public:
  explicit MeshFaces(const dealii::DoFHandler<dim> &dof_handler);
  ~MeshFaces() override;

  void add_cell(const int level, const int index) { cells.emplace_back(level, index); }

  unsigned int active_cell_index(const int cell) const
  {
    return dealii::CellAccessor<dim>(&dof_handler.get_triangulation(), cells[cell].first,
                                     cells[cell].second)
        .active_cell_index();
  }

  /// Says that the last cell is stored with its constraints resolved.
  void set_constraints(std::vector<ConstraintTerm> terms, std::vector<double> unresolved_matrix);

  void clear();

  /// None for an element without nodes at its vertices.
  std::vector<CellFace> faces_of(int cell, const double *matrix,
                                 const std::vector<char> &is_candidate,
                                 bool is_complex) const override;

  /// What takes their place for an edge or face element; else null.
  std::shared_ptr<MeshTraces<dim>> traces;

private:
  struct Unresolved
  {
    std::vector<ConstraintTerm> terms;
    std::vector<double> matrix;
  };

  class Integrator;

  const dealii::DoFHandler<dim> &dof_handler;
  std::vector<std::pair<int, int>> cells;
  std::map<int, Unresolved> unresolved;
  mutable std::map<unsigned int, std::unique_ptr<Integrator>> integrators;
};
} // namespace dealdd::internal
