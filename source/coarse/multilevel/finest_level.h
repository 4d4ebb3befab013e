#pragma once

#include "coarse/multilevel/links.h"
#include "decomposition/algebraic_problem.h"

namespace dealdd::internal
{
/// The rows of a problem, sorted into nodes with one unknown for each component. What a node lacks,
/// or has fixed, is a row of zeros. The functions that do work are collective.
class FinestLevel
{
public:
  explicit FinestLevel(const AlgebraicProblem &problem);

  /// The free rows and columns with their present values, times @p unit.
  NodeMatrix matrix(double unit) const;

  /// Whether that matrix has lost most entries, as zeros or by bounds_for_thinning().
  bool is_far_thinner(const NodeMatrix &matrix) const;

  /// Those of that matrix.
  Links links(const NodeMatrix &matrix) const;

  /// The modes beside the constants, as Transfer takes them.
  Vector modes() const;

  /// By owned row and ghost: node * components + component. Empty where that is the row's number.
  const std::vector<int> &places() const { return place_of_row; }

  NodeShape shape;

private:
  void number_nodes(const std::vector<unsigned int> &components);
  void choose_modes(const std::vector<unsigned int> &components);
  NodeMatrix scalar_matrix(double unit) const;
  NodeMatrix block_matrix(double unit) const;

  const AlgebraicProblem &problem;
  LocalNumbering nodes;
  std::vector<int> place_of_row;

  /// By place of an owned node, or -1.
  std::vector<int> row_at;

  /// By mode and owned row.
  std::vector<Vector> mode_values;
};
} // namespace dealdd::internal
