#pragma once

#include "lac/nodes/node_shape.h"
#include "lac/sparse/distributed_matrix.h"
#include "lac/vector_operations.h"

namespace dealdd::internal
{
/// Blocks off the diagonal, each stored by rows, or else scalars. A row of those starts with zeros
/// in its first column, up to a multiple of four entries.
struct Couplings
{
  template <typename Shape>
  const typename Shape::Number *values(const Shape & /*shape*/) const
  {
    if constexpr (Shape::is_scalar)
      return scalars.data();
    else
      return blocks.data();
  }

  /// For a pass over the rows, forwards or backwards as the sign of @p direction says.
  template <typename Shape>
  void prefetch_beyond(const Shape shape, const int i, const int direction) const
  {
    constexpr int numbers_ahead = 512;
    constexpr int cache_line = 64 / sizeof(typename Shape::Number);
    const std::ptrdiff_t area = shape.size() * shape.size();
    const std::ptrdiff_t length = pattern.start[i + 1] - pattern.start[i];
    const std::ptrdiff_t first = pattern.start[i] + direction * (numbers_ahead / area);
    if (length * area < 12 || first < 0 || first + length > size_of(pattern.items))
      return;
    for (std::ptrdiff_t k = first * area; k < (first + length) * area; k += cache_line) {
      __builtin_prefetch(values(shape) + k);
      if constexpr (Shape::is_scalar)
        __builtin_prefetch(pattern.items.data() + k);
    }
  }

  /// Columns are counted from this node.
  int first_column = 0;
  Graph pattern;
  std::vector<float> scalars;
  Vector blocks;
};

/**
 * A symmetric matrix with a block for each pair of nodes, of which a rank stores half.
 *
 * A scalar matrix has single precision off the diagonal. The diagonal makes up for that rounding,
 * so that each row keeps its sum. The energy sum -a_ij (u_i - u_j)^2 then changes by 1e-7 of each
 * term, at any contrast. No diagonal could do that for rotations, so blocks have double precision.
 */
struct NodeMatrix
{
  int n_nodes() const { return nodes.n_owned(); }
  int n_unknowns() const { return n_nodes() * shape.size(); }
  GlobalIndex n_global_unknowns() const { return nodes.layout().global_size() * shape.size(); }
  MPI_Comm comm() const { return nodes.layout().comm(); }

  /// Of the whole matrix, with both halves. Collective.
  double n_entries() const;

  /// r = b - A x. Collective, and does not allocate.
  void residual(double *r, const double *x, const double *b) const;

  /// The part of that which is due to the ghosts: r -= A_ghosts x.
  void subtract_ghost_product(double *r, const double *x) const;

  /// By single unknowns, with the diagonal raised by the share @p shift, and 1 in place of 0.
  /// Collective.
  DistributedMatrix expanded(double shift) const;

  NodeShape shape;
  LocalNumbering nodes;
  GhostExchange exchange;

  /// A block for each owned node. An unknown that is missing at a node has a row of zeros.
  Vector diagonal;

  /// By owned node: with the owned nodes before it, and with ghosts.
  Couplings lower;
  Couplings remote;

  /// The nodes that have remote couplings.
  std::vector<int> border;

  mutable Vector ghost_values;
};

/// Makes a NodeMatrix row after row, from entries in double precision.
class NodeMatrixWriter
{
public:
  /// @p most_blocks bounds the lower half. Memory beyond what that holds is never touched.
  NodeMatrixWriter(NodeShape shape, int n_nodes, std::size_t most_blocks);

  /// The next row, with its couplings to earlier nodes. Each column occurs once.
  void add_row(const double *diagonal, Span<const int> columns, const double *blocks);

  /// The couplings to ghosts of a row that has been added. These rows ascend too.
  void add_remote_row(int i, Span<const int> columns, const double *blocks);

  /// Collective, and the end of this writer.
  NodeMatrix finish(LocalNumbering nodes, GhostExchange exchange);

private:
  /// Returns what the rounding has taken from the row.
  double append(Couplings &couplings, Span<const int> columns, const double *values);

  NodeMatrix matrix;
};

/// sums -= sum_j A_ij x_j over row i.
template <typename Shape>
void subtract_row_product(const Shape shape, double *sums, const Couplings &couplings, const int i,
                          const double *x)
{
  const std::ptrdiff_t b = shape.size();
  const int *columns = couplings.pattern.items.data();
  const auto *values = couplings.values(shape);
  const int last = couplings.pattern.start[i + 1];
  if constexpr (Shape::is_scalar) {
    Pack terms = {};
    for (int e = couplings.pattern.start[i]; e < last; e += 4)
      terms += pack_at(values + e) * gather_pack(x, columns + e);
    *sums -= sum_of(terms);
    return;
  }
  typename Shape::Block terms;
  std::fill_n(terms.data(), b * b, 0.);
  for (int e = couplings.pattern.start[i]; e < last; ++e)
    for (int r = 0; r < b; ++r)
      for (int c = 0; c < b; ++c)
        terms[r * b + c] += values[(e * b + r) * b + c] * x[columns[e] * b + c];
  for (int r = 0; r < b; ++r)
    for (int c = 0; c < b; ++c)
      sums[r] -= terms[r * b + c];
}

/// y_j -= A_ij^T x_i over row i: the mirror image of that row.
template <typename Shape>
void subtract_column(const Shape shape, double *__restrict y, const Couplings &couplings,
                     const int i, const typename Shape::Values &x)
{
  const std::ptrdiff_t b = shape.size();
  const int *columns = couplings.pattern.items.data();
  const auto *values = couplings.values(shape);
  const int last = couplings.pattern.start[i + 1];
  if constexpr (Shape::is_scalar) {
    // Where a column repeats, its true entry is written last.
    for (int e = couplings.pattern.start[i]; e < last; e += 4) {
      const Pack rest = gather_pack(y, columns + e) - x[0] * pack_at(values + e);
      for (int k = 0; k < 4; ++k)
        y[columns[e + k]] = rest[k];
    }
    return;
  }
  for (int e = couplings.pattern.start[i]; e < last; ++e)
    for (int c = 0; c < b; ++c) {
      double rest = y[columns[e] * b + c];
      for (int r = 0; r < b; ++r)
        rest -= values[(e * b + r) * b + c] * x[r];
      y[columns[e] * b + c] = rest;
    }
}

/// y += factor B x, for a square block.
template <typename Shape>
void add_block_times(const Shape shape, double *y, const double factor, const double *block,
                     const double *x)
{
  for (int r = 0; r < shape.size(); ++r)
    for (int c = 0; c < shape.size(); ++c)
      y[r] += factor * block[r * shape.size() + c] * x[c];
}
} // namespace dealdd::internal
