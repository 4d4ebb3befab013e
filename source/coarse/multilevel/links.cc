#include "coarse/multilevel/links.h"

#include "base/large_memory.h"

#include <numeric>

namespace dealdd::internal
{
namespace
{
template <typename Shape, typename Number>
double trace_of(const Shape shape, const Number *blocks, const std::ptrdiff_t index)
{
  const std::ptrdiff_t b = shape.size();
  double trace = blocks[index * b * b];
  for (int c = 1; c < shape.n_components(); ++c)
    trace += blocks[(index * b + c) * b + c];
  return trace;
}

/// Calls `visit(i, j, value)` for both directions of each coupling that this rank stores.
template <typename Visitor>
void for_each_coupling(const NodeMatrix &matrix, const Visitor &visit)
{
  with_shape(matrix.shape, [&](const auto shape) {
    const auto visit_row = [&](const Couplings &part, const int i, const bool is_mirrored) {
      const int last = part.pattern.start[i + 1];
      for (int e = part.pattern.start[i]; e < last; ++e) {
        const int j = part.first_column + part.pattern.items[e];
        const double value = trace_of(shape, part.values(shape), e);
        visit(i, j, value);
        if (is_mirrored)
          visit(j, i, value);
      }
    };
    for (int i = 0; i < matrix.n_nodes(); ++i)
      visit_row(matrix.lower, i, true);
    for (const int i : matrix.border)
      visit_row(matrix.remote, i, false);
  });
}
} // namespace

void Links::allocate(const LocalNumbering &nodes)
{
  limits = large_vector<double>(nodes.size());
  row_sums = large_vector<double>(nodes.n_owned());
  pinned.resize(nodes.n_owned());
}

void Links::classify(const int i, const double diagonal, const Extremes &row)
{
  // A long row has many links of middling strength. With its strongest alone, the aggregates would
  // be small, and the next level nearly as dear as this one.
  const double share = std::min(0.25, 18. / (row.size + 1));
  // A stretched cell also links nodes across its weak direction, at up to half of the strongest,
  // and cancels that by positive entries of the same size. So a link has to exceed those too.
  limits[i] = std::clamp(-1.1 * row.greatest, 0.6 * row.least, share * row.least);
  row_sums[i] = std::max(0., diagonal + row.sum);
  pinned[i] = static_cast<char>(row_sums[i] >= 0.6 * diagonal);
}

Links::Links(const DistributedMatrix &matrix, const MatrixTraits &traits) : viewed(&matrix)
{
  allocate(matrix.columns());
  for (int i = 0; i < matrix.n_rows(); ++i) {
    const RowView row = matrix.streamed_row(i);
    Extremes extremes;
    extremes.size = row.size;
    for (int k = 0; k < row.size; ++k) {
      const double value = row.columns[k] != i ? row.values[k] : 0.;
      extremes.least = std::min(extremes.least, value);
      extremes.greatest = std::max(extremes.greatest, value);
      extremes.sum += value;
    }
    classify(i, traits.diagonal[i], extremes);
  }
  for (const int i : traits.constrained_rows)
    limits[i] = -HUGE_VAL;
  matrix.exchange().update_ghosts(limits.data());
}

Links::Links(const NodeMatrix &matrix)
{
  const int n = matrix.n_nodes();
  allocate(matrix.nodes);
  {
    std::vector<Extremes> rows = large_vector<Extremes>(n);
    for_each_coupling(matrix, [&](const int i, int /*j*/, const double value) {
      rows[i].least = std::min(rows[i].least, value);
      rows[i].greatest = std::max(rows[i].greatest, value);
      rows[i].sum += value;
      ++rows[i].size;
    });
    const CompiledShape<0, 0, false> shape = {matrix.shape};
    for (int i = 0; i < n; ++i)
      classify(i, trace_of(shape, matrix.diagonal.data(), i), rows[i]);
  }
  matrix.exchange.update_ghosts(limits.data());

  std::vector<int> &start = followed.pattern.start;
  start.assign(n + 2, 0);
  for_each_coupling(matrix, [&](const int i, int /*j*/, const double value) {
    start[i + 2] += follows(i, value) ? 1 : 0;
  });
  std::partial_sum(start.begin(), start.end(), start.begin());
  followed.pattern.items = large_vector<int>(start.back());
  followed.values = large_vector<double>(start.back());
  for_each_coupling(matrix, [&](const int i, const int j, const double value) {
    if (follows(i, value)) {
      followed.pattern.items[start[i + 1]] = j;
      followed.values[start[i + 1]++] = value;
    }
  });
  start.pop_back();
}
} // namespace dealdd::internal
