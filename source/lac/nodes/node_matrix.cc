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

void NodeMatrix::subtract_ghost_product(double *r, double *x) const
{
  exchange.update_ghosts({x, shape.size()});
  with_shape(shape, [&](const auto s) {
    for (const int i : border)
      subtract_row_product(s, r + i * s.size(), remote, i, x);
  });
}

void NodeMatrix::residual(double *r, double *x, const double *b) const
{
  with_shape(shape, [&](const auto s) {
    const std::ptrdiff_t size = s.size();
    typename decltype(s)::Values own = {};
    typename decltype(s)::Values rest = {};
    for (int i = 0; i < n_nodes(); ++i) {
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
            const GlobalIndex other = unknown(part->pattern.items[e], c);
            builder.add(unknown(i, r), other, value);
            if (part == &lower)
              builder.add(other, unknown(i, r), value);
          }
      }
  return builder.build();
}

NodeMatrixWriter::NodeMatrixWriter(const NodeShape shape, const int n_nodes,
                                   const std::size_t most_blocks)
  : n_nodes(n_nodes)
{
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

double NodeMatrixWriter::add_scalars(Couplings &couplings, const Span<const int> columns,
                                     const double *values)
{
  if (columns.empty())
    return 0;
  for (int k = columns.size(); k % 4 != 0; ++k) {
    couplings.pattern.items.push_back(columns[0]);
    couplings.scalars.push_back(0);
  }
  double lost = 0;
  for (int k = 0; k < columns.size(); ++k) {
    const auto rounded = static_cast<float>(values[k]);
    couplings.pattern.items.push_back(columns[k]);
    couplings.scalars.push_back(rounded);
    lost += values[k] - rounded;
    if (columns[k] < n_nodes)
      matrix.diagonal[columns[k]] += values[k] - rounded;
  }
  return lost;
}

void NodeMatrixWriter::add_row(const double *diagonal, int *columns, double *blocks,
                               const int n_blocks)
{
  const std::ptrdiff_t area = matrix.shape.size() * std::ptrdiff_t{matrix.shape.size()};
  int n_lower = 0;
  for (int k = 0; k < n_blocks; ++k)
    if (columns[k] < n_nodes && n_lower++ < k) {
      std::swap(columns[k], columns[n_lower - 1]);
      std::swap_ranges(blocks + k * area, blocks + (k + 1) * area, blocks + (n_lower - 1) * area);
    }
  if (matrix.shape.is_scalar()) {
    const double lost =
        add_scalars(matrix.lower, {columns, n_lower}, blocks) +
        add_scalars(matrix.remote, {columns + n_lower, n_blocks - n_lower}, blocks + n_lower);
    matrix.diagonal.push_back(*diagonal + lost);
  } else {
    const auto append = [&](Couplings &part, const int first, const int last) {
      part.pattern.items.insert(part.pattern.items.end(), columns + first, columns + last);
      part.blocks.insert(part.blocks.end(), blocks + first * area, blocks + last * area);
    };
    append(matrix.lower, 0, n_lower);
    append(matrix.remote, n_lower, n_blocks);
    matrix.diagonal.insert(matrix.diagonal.end(), diagonal, diagonal + area);
  }
  if (size_of(matrix.remote.pattern.items) > matrix.remote.pattern.start.back())
    matrix.border.push_back(matrix.lower.pattern.size());
  matrix.lower.pattern.close_list();
  matrix.remote.pattern.close_list();
}

NodeMatrix NodeMatrixWriter::finish(LocalNumbering nodes, GhostExchange exchange)
{
  DEALDD_ASSERT_SIZE(matrix.lower.pattern.size(), nodes.n_owned());
  matrix.nodes = std::move(nodes);
  matrix.exchange = std::move(exchange);
  return std::move(matrix);
}
} // namespace dealdd::internal
