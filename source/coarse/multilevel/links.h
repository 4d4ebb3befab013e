#pragma once

#include "lac/nodes/node_matrix.h"
#include "lac/sparse/matrix_traits.h"

namespace dealdd::internal
{
/**
 * The couplings of a level along which a smooth error hardly changes. The strength of one is minus
 * its entry, or minus the trace of its block over the components, so that elasticity looks like
 * diffusion.
 *
 * A node *follows* another if their link is nearly as strong as its strongest. That need not hold
 * both ways: a node in a soft material follows a stiff neighbour, which takes no notice of it.
 */
class Links
{
public:
  /// Both are collective. The first saves a copy, where the rows of a scalar problem are at hand.
  Links(const DistributedMatrix &matrix, const MatrixTraits &traits);
  explicit Links(const NodeMatrix &matrix);

  /// Of an owned node: at least those that it follows, with minus their strengths as values.
  RowView of(const int i) const { return viewed != nullptr ? viewed->row(i) : followed.row(i); }

  /// The same in a pass over all nodes.
  RowView streamed(const int i) const
  {
    return viewed != nullptr ? viewed->streamed_row(i) : followed.row(i);
  }

  /// For an owned node or a ghost, and the value of one of its links.
  bool follows(const int i, const double value) const { return value < limits[i]; }

  /// Negative, and the more so the stiffer the node is.
  double limit(const int i) const { return limits[i]; }

  /// The sum of the row of an owned node, which a reaction or a fixed neighbour leaves.
  double to_ground(const int i) const { return row_sums[i]; }

  /// Whether that leaves no smooth error at the node.
  bool is_pinned(const int i) const { return pinned[i] != 0; }

private:
  /// Of the entries of a row beside the diagonal.
  struct Extremes
  {
    double least = 0;
    double greatest = 0;
    double sum = 0;
    int size = 0;
  };

  void allocate(const LocalNumbering &nodes);
  void classify(int i, double diagonal, const Extremes &row);

  const DistributedMatrix *viewed = nullptr;
  SparseMatrix followed;
  Vector limits;
  Vector row_sums;
  std::vector<char> pinned;
};
} // namespace dealdd::internal
