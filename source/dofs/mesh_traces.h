#pragma once

#include "base/cell_traces.h"
#include "dofs/cell_resolver.h"

namespace dealdd::internal
{
/// For the cells of an edge or face element that a SubassembledMatrix was given, in their order.
template <int dim>
class MeshTraces : public TraceSource
{
public:
  /// @p n_parts is 2 for complex cell matrices, and else 1.
  MeshTraces(const dealii::DoFHandler<dim> &dof_handler, int n_parts);
  ~MeshTraces() override;

  /// With what a CellResolver has found for it.
  void add_cell(int level, int index, const std::vector<ConstraintTerm> &terms);

  std::vector<FaceTrace> traces_of(int cell, const std::vector<char> &is_candidate) const override;
  CellMedium medium_of(int cell, const double *matrix) const override;

private:
  struct Evaluator;
  using CellIterator = typename dealii::DoFHandler<dim>::active_cell_iterator;

  CellIterator iterator(int cell) const;
  Evaluator &evaluator_for(const CellIterator &cell) const;

  /// Those of the identity for a cell without constraints.
  const std::vector<ConstraintTerm> &terms_of(int cell, const Evaluator &evaluator) const;

  const dealii::DoFHandler<dim> &dof_handler;
  int n_parts;
  std::vector<std::pair<int, int>> cells;
  std::map<int, std::vector<ConstraintTerm>> constrained;
  mutable std::map<unsigned int, std::unique_ptr<Evaluator>> evaluators;
};
} // namespace dealdd::internal
