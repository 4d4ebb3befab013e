#include "lac/nodes/node_matrix.h"

#include "base/large_memory.h"

namespace dealdd::internal
{
double NodeMatrix::n_entries() const
{
  const double n_blocks =
      n_nodes() + 2. * size_of(lower.pattern.items) + size_of(remote.pattern.items);
  return global_sum(n_blocks * shape.size() * shape.size(), comm());
}

void NodeMatrix::subtract_ghost_product(double *r, const double *x) const
{
  exchange.fetch_ghosts({ghost_values.data(), shape.size()}, {x, shape.size()}, n_nodes());
  with_shape(shape, [&](const auto s) {
    for (const int i : border)
      subtract_row_product(s, r + i * s.size(), remote, i, ghost_values.data());
  });
}

void NodeMatrix::residual(double *r, const double *x, const double *b) const
{
  with_shape(shape, [&](const auto s) {
    const std::ptrdiff_t size = s.size();
    typename decltype(s)::Values own = {};
    typename decltype(s)::Values rest = {};
    for (int i = 0; i < n_nodes(); ++i) {
      lower.prefetch_beyond(s, i, 1);
      std::copy_n(x + i * size, size, own.data());
      std::copy_n(b + i * size, size, rest.data());
      add_block_times(s, rest.data(), -1, &diagonal[i * size * size], own.data());
      subtract_row_product(s, rest.data(), lower, i, x);
      std::copy_n(rest.data(), size, r + i * size);
      subtract_column(s, r, lower, i, own);
    }
  });
  subtract_ghost_product(r, x);
}

DistributedMatrix NodeMatrix::expanded(const double shift) const
{
  const int b = shape.size();
  const Layout layout(comm(), n_unknowns());
  MatrixBuilder builder(layout, layout);
  const auto unknown = [&](const int node, const int c) { return nodes.to_global(node) * b + c; };
  for (int i = 0; i < n_nodes(); ++i)
    for (int r = 0; r < b; ++r)
      for (int c = 0; c < b; ++c) {
        const double own = diagonal[(i * b + r) * b + c];
        builder.add(unknown(i, r), unknown(i, c), r != c ? own : own == 0 ? 1 : own * (1 + shift));
        for (const Couplings *part : {&lower, &remote})
          for (int e = part->pattern.start[i]; e < part->pattern.start[i + 1]; ++e) {
            const double value =
                shape.is_scalar() ? part->scalars[e] : part->blocks[(e * b + r) * b + c];
            const GlobalIndex other = unknown(part->first_column + part->pattern.items[e], c);
            builder.add(unknown(i, r), other, value);
            if (part == &lower)
              builder.add(other, unknown(i, r), value);
          }
      }
  return builder.build();
}

NodeMatrixWriter::NodeMatrixWriter(const NodeShape shape, const int n_nodes,
                                   const std::size_t most_blocks)
{
  matrix.remote.first_column = n_nodes;
  matrix.shape = shape;
  const std::size_t area = static_cast<std::size_t>(shape.size()) * shape.size();
  reserve_large(matrix.diagonal, n_nodes * area);
  reserve_large(matrix.lower.pattern.start, n_nodes + 1);
  reserve_large(matrix.remote.pattern.start, n_nodes + 1);
  const std::size_t padded = most_blocks + std::size_t{3} * n_nodes;
  reserve_large(matrix.lower.pattern.items, padded);
  if (shape.is_scalar())
    reserve_large(matrix.lower.scalars, padded);
  else
    reserve_large(matrix.lower.blocks, most_blocks * area);
}

double NodeMatrixWriter::append(Couplings &couplings, const Span<const int> columns,
                                const double *values)
{
  const int n_used = couplings.pattern.start.back();
  const int n_zeros = matrix.shape.is_scalar() ? (4 - columns.size() % 4) % 4 : 0;
  const int size = n_zeros + columns.size();
  const int first_column = couplings.first_column;
  couplings.pattern.start.push_back(n_used + size);
  if (size == 0)
    return 0;
  int *items = room_after(couplings.pattern.items, n_used, size);
  if (!matrix.shape.is_scalar()) {
    for (const int j : columns)
      *items++ = j - first_column;
    const std::ptrdiff_t area = matrix.shape.size() * std::ptrdiff_t{matrix.shape.size()};
    couplings.blocks.insert(couplings.blocks.end(), values, values + size * area);
    return 0;
  }

  float *scalars = room_after(couplings.scalars, n_used, size);
  std::fill_n(items, 4, columns[0] - first_column);
  double *diagonals = &couplings == &matrix.lower ? matrix.diagonal.data() : nullptr;
  double lost = 0;
  for (int k = 0; k < columns.size(); ++k) {
    const auto rounded = static_cast<float>(values[k]);
    const double error = values[k] - rounded;
    items[n_zeros + k] = columns[k] - first_column;
    scalars[n_zeros + k] = rounded;
    lost += error;
    if (diagonals != nullptr)
      diagonals[columns[k]] += error;
  }
  return lost;
}

void NodeMatrixWriter::add_row(const double *diagonal, const Span<const int> columns,
                               const double *blocks)
{
  const double lost = append(matrix.lower, columns, blocks);
  matrix.diagonal.push_back(*diagonal + lost);
  for (int k = 1; k < matrix.shape.size() * matrix.shape.size(); ++k)
    matrix.diagonal.push_back(diagonal[k]);
}

void NodeMatrixWriter::add_remote_row(const int i, const Span<const int> columns,
                                      const double *blocks)
{
  DEALDD_ASSERT_RELATION(matrix.remote.pattern.size(), <=, i);
  if (columns.empty())
    return;
  std::vector<int> &start = matrix.remote.pattern.start;
  start.resize(i + 1, int{start.back()});
  const double lost = append(matrix.remote, columns, blocks);
  if (matrix.shape.is_scalar())
    matrix.diagonal[i] += lost;
  matrix.border.push_back(i);
}

NodeMatrix NodeMatrixWriter::finish(LocalNumbering nodes, GhostExchange exchange)
{
  DEALDD_ASSERT_SIZE(matrix.lower.pattern.size(), nodes.n_owned());
  for (Couplings *part : {&matrix.lower, &matrix.remote}) {
    const int n_used = part->pattern.start.back();
    part->pattern.start.resize(nodes.n_owned() + 1, n_used);
    part->pattern.items.resize(n_used);
    part->scalars.resize(matrix.shape.is_scalar() ? n_used : 0);
    release_unused(part->pattern.items);
    release_unused(part->scalars);
    release_unused(part->blocks);
  }
  matrix.ghost_values.resize(nodes.ghosts().size() * matrix.shape.size());
  matrix.nodes = std::move(nodes);
  matrix.exchange = std::move(exchange);
  return std::move(matrix);
}
} // namespace dealdd::internal
