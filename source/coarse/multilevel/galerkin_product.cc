#include "coarse/multilevel/galerkin_product.h"

#include "coarse/multilevel/block_row.h"

namespace dealdd::internal
{
namespace
{
void copy_block(double *target, const double *block, const std::ptrdiff_t size,
                const bool transposes)
{
  for (int r = 0; r < size; ++r)
    for (int c = 0; c < size; ++c)
      target[r * size + c] = transposes ? block[c * size + r] : block[r * size + c];
}

/// Blocks that wait for their row. Those of a finished row make room for others, so where
/// neighbours have close numbers, few are stored at a time.
class WaitingBlocks
{
public:
  WaitingBlocks(const int n_rows, const std::size_t most_blocks, const std::ptrdiff_t area)
    : first_of_row(n_rows, none)
  {
    // Growing would hold two copies, and what stays unwritten takes no memory.
    entries.reserve(most_blocks);
    blocks.reserve(most_blocks * area);
  }

  /// Returns where to write the block.
  double *add(const int row, const int column, const std::ptrdiff_t area)
  {
    if (first_unused == none) {
      first_unused = size_of(entries);
      entries.push_back({0, none});
      room_after(blocks, first_unused * area, area);
    }
    const int e = first_unused;
    first_unused = entries[e].next;
    entries[e] = {column, std::exchange(first_of_row[row], e)};
    return &blocks[e * area];
  }

  void move_to(BlockRow &sums, const int row, const std::ptrdiff_t area)
  {
    for (int e = std::exchange(first_of_row[row], none); e != none;) {
      sums.make_room(1);
      internal::add(sums.at(entries[e].column, area), 1, &blocks[e * area], static_cast<int>(area));
      const int next = entries[e].next;
      entries[e].next = std::exchange(first_unused, e);
      e = next;
    }
  }

private:
  static constexpr int none = -1;

  struct Entry
  {
    int column;
    int next;
  };

  std::vector<int> first_of_row;
  int first_unused = none;
  std::vector<Entry> entries;
  Vector blocks;
};

/**
 * With H for the lower part of A and half of the rest, P^T A P = C + C^T, where C = P^T H P. Once
 * row I of C is known, so are all terms of the result's row I up to the diagonal. So the result is
 * written row by row, and C is never stored.
 */
class GalerkinProduct
{
public:
  GalerkinProduct(const NodeMatrix &matrix, const Transfer &transfer)
    : matrix(matrix), transfer(transfer), nodes(transfer.coarse_nodes), n(nodes.n_owned()),
      size(matrix.shape.coarse_size()),
      most_blocks(std::min(std::size_t{400} * nodes.size(), matrix.lower.pattern.items.size())),
      functions(collect_lists<Weight>(nodes.size(),
                                      [&](const auto &emit) {
                                        for (int i = 0; i < matrix.n_nodes(); ++i)
                                          for (const Weight &weight : transfer.weights[i])
                                            emit(weight.node, Weight{i, weight.value});
                                      })),
      restricted(matrix.nodes.size(), size * matrix.shape.size()), sums(nodes.size(), size * size),
      waiting(n, most_blocks, size * size), waiting_remote(n, 0, size * size),
      writer(matrix.shape.coarser(), n, most_blocks)
  {}

  NodeMatrix run()
  {
    // The rows of ghosts come first, since their owners need them for their own.
    form_rows(n, functions.size());
    exchange_blocks();
    form_rows(0, n);
    exchange_blocks();
    write_remote_rows();
    GhostExchange exchange(nodes);
    return writer.finish(std::move(nodes), std::move(exchange));
  }

private:
  void form_rows(const int first, const int last)
  {
    with_shape(matrix.shape, [&](const auto s) {
      for (int row = first; row < last; ++row) {
        restrict_rows(s, row);
        multiply_by_prolongation(s);
        if (row < n)
          write_row(s, row);
        else
          sums.drain(size * size,
                     [&](const int column, const double *block) { share(row, column, block); });
      }
    });
  }

  /// A row of P^T H.
  template <typename Shape>
  void restrict_rows(const Shape s, const int row)
  {
    const std::ptrdiff_t b = s.size();
    const std::ptrdiff_t k = s.coarse_size();
    for (const Weight &weight : functions[std::min(row + 1, functions.size() - 1)]) {
      const int e = matrix.lower.pattern.start[weight.node];
      __builtin_prefetch(matrix.lower.pattern.items.data() + e);
      __builtin_prefetch(matrix.lower.values(s) + e * b * b);
    }
    for (const Weight &weight : functions[row]) {
      const int i = weight.node;
      const auto lever = transfer.lever(s, i, row);
      const auto add_block = [&](const int j, const double factor, const auto *block) {
        double *sum = restricted.at(j, k * b);
        if constexpr (Shape::is_scalar)
          *sum += factor * *block;
        else
          for (int c = 0; c < b; ++c)
            add_restricted(s, sum + c, factor, lever, block + c, b);
      };
      const auto add_row = [&](const Couplings &part, const double factor) {
        constexpr int step = Shape::is_scalar ? 4 : 1;
        const int last = part.pattern.start[i + 1];
        const int *columns = part.pattern.items.data();
        const auto *values = part.values(s);
        const int first_column = part.first_column;
        restricted.make_room(last - part.pattern.start[i] + 1);
        for (int first = part.pattern.start[i]; first < last; first += step)
          for (int e = first; e < first + step; ++e)
            add_block(first_column + columns[e], factor, values + e * b * b);
      };
      add_row(matrix.lower, weight.value);
      add_block(i, 0.5 * weight.value, &matrix.diagonal[i * b * b]);
      add_row(matrix.remote, 0.5 * weight.value);
    }
  }

  template <typename Shape>
  void multiply_by_prolongation(const Shape s)
  {
    const std::ptrdiff_t b = s.size();
    const std::ptrdiff_t k = s.coarse_size();
    sums.make_room(functions.size());
    restricted.drain(k * b, [&](const int j, const double *block) {
      for (const Weight &weight : transfer.weights[j]) {
        const auto lever = transfer.lever(s, j, weight.node);
        double *sum = sums.at(weight.node, k * k);
        for (int r = 0; r < k; ++r)
          add_restricted(s, sum + r * k, weight.value, lever, block + r * b);
      }
    });
  }

  template <typename Shape>
  void write_row(const Shape s, const int row)
  {
    const std::ptrdiff_t k = s.coarse_size();
    waiting.move_to(sums, row, k * k);
    typename Shape::Block diagonal = {};
    packed.clear();
    sums.drain(k * k, [&](const int column, const double *block) {
      if (column < row)
        packed.add(column, block, k * k);
      else if (column == row) {
        copy_block(diagonal.data(), block, k, true);
        add(diagonal.data(), 1, block, static_cast<int>(k * k));
      } else if (column < n)
        copy_block(waiting.add(column, row, k * k), block, k, true);
      else
        share(row, column, block);
    });
    // The rotations of neighbouring nodes can cancel, and round-off must not make that negative.
    for (auto m = s.n_components(); m < k; ++m)
      diagonal[m * k + m] *= 1 + 1e-8;
    writer.add_row(diagonal.data(), packed.columns(), packed.blocks());
  }

  /// Gives a block of C to the owners of its row and of its column.
  __attribute__((noinline)) void share(const int row, const int column, const double *block)
  {
    const Layout &layout = nodes.layout();
    const std::array<GlobalIndex, 2> ends = {nodes.to_global(row), nodes.to_global(column)};
    const std::array<int, 2> owners = {layout.owner(ends[0]), layout.owner(ends[1])};
    for (int end = 0; end < (owners[0] == owners[1] ? 1 : 2); ++end)
      if (layout.owns(ends[end]))
        keep(row, column, block);
      else {
        Message &message = outgoing[owners[end]];
        message.write(ends);
        for (int e = 0; e < size * size; ++e)
          message.write(block[e]);
      }
  }

  /// It goes to the row of the later node, or of the only one that this rank owns.
  void keep(const int row, const int column, const double *block)
  {
    const auto [earlier, later] = std::minmax(row, column);
    if (later < n)
      copy_block(waiting.add(later, earlier, size * size), block, size, row != later);
    else
      copy_block(waiting_remote.add(earlier, later, size * size), block, size, row != earlier);
  }

  void exchange_blocks()
  {
    Vector block(size * size);
    for (auto &[rank, message] : deliver(std::exchange(outgoing, {}), matrix.comm()))
      while (!message.at_end()) {
        const auto ends = message.read<std::array<GlobalIndex, 2>>();
        for (double &entry : block)
          entry = message.read<double>();
        const int row = nodes.to_local(ends[0]);
        keep(row, nodes.to_local(ends[1]), block.data());
      }
  }

  void write_remote_rows()
  {
    BlockRow remote(nodes.size(), size * size);
    for (int row = 0; row < n; ++row) {
      waiting_remote.move_to(remote, row, size * size);
      packed.clear();
      remote.drain(size * size, [&](const int column, const double *block) {
        packed.add(column, block, size * size);
      });
      writer.add_remote_row(row, packed.columns(), packed.blocks());
    }
  }

  const NodeMatrix &matrix;
  const Transfer &transfer;

  /// Those of the coarse level. More ghosts turn up in the blocks from other ranks.
  LocalNumbering nodes;
  int n;
  std::ptrdiff_t size;
  std::size_t most_blocks;

  /// P by columns.
  Lists<Weight> functions;

  BlockRow restricted;
  BlockRow sums;
  BlockList packed;
  WaitingBlocks waiting;
  WaitingBlocks waiting_remote;
  Messages outgoing;
  NodeMatrixWriter writer;
};
} // namespace

NodeMatrix galerkin_product(const NodeMatrix &matrix, const Transfer &transfer)
{
  return GalerkinProduct(matrix, transfer).run();
}
} // namespace dealdd::internal
