#include "coarse/multilevel/galerkin_product.h"

#include "base/large_memory.h"

namespace dealdd::internal
{
namespace
{
/// One row of blocks while it is summed, in an array with a place for every column.
class BlockRow
{
public:
  BlockRow(const int n_columns, const std::size_t area)
    : sums(large_vector<double>(n_columns * area)), last_row(large_vector<int>(n_columns, -1))
  {}

  /// Has to be called before at most so many calls of at().
  void make_room(const std::size_t n_more)
  {
    if (columns.size() <= n_used + n_more)
      columns.resize(2 * (n_used + n_more) + 1);
  }

  /// Whether a column is new cannot be predicted, so there is no branch on it.
  double *at(const int column, const std::ptrdiff_t area)
  {
    columns[n_used] = column;
    n_used += last_row[column] != row ? 1 : 0;
    last_row[column] = static_cast<int>(row);
    return &sums[column * area];
  }

  /// Calls `take(column, block)` for those in use, and starts the next row.
  template <typename Take>
  void drain(const std::ptrdiff_t area, const Take &take)
  {
    for (std::size_t k = 0; k < n_used; ++k) {
      double *block = &sums[columns[k] * area];
      take(columns[k], block);
      for (int e = 0; e < area; ++e)
        block[e] = 0;
    }
    n_used = 0;
    ++row;
  }

private:
  Vector sums;
  std::vector<int> last_row;
  std::vector<int> columns;
  std::size_t n_used = 0;
  std::ptrdiff_t row = 0;
};

/// Blocks of the coarse matrix, each of which stands for itself and for its mirror image.
struct HalfSum
{
  struct Place
  {
    int row;
    int column;
  };

  std::vector<Place> places;
  Vector blocks;
};

/// P^T H P, where H is the lower part and half of the rest, so that A = H + H^T.
HalfSum product_with_half(const NodeMatrix &matrix, const Transfer &transfer)
{
  const int n_coarse = transfer.coarse_nodes.size();
  const auto functions = collect_lists<Weight>(n_coarse, [&](const auto &emit) {
    for (int i = 0; i < matrix.n_nodes(); ++i)
      for (const Weight &weight : transfer.weights[i])
        emit(weight.node, Weight{i, weight.value});
  });

  HalfSum result;
  const std::size_t coarse_size = matrix.shape.coarse_size();
  // Ample, since growing would hold two copies, and what stays unwritten takes no memory.
  const std::size_t most_blocks =
      std::min(std::size_t{400} * n_coarse, 2 * matrix.lower.pattern.items.size());
  reserve_large(result.places, most_blocks);
  reserve_large(result.blocks, most_blocks * coarse_size * coarse_size);
  BlockRow restricted(matrix.nodes.size(), coarse_size * matrix.shape.size());
  BlockRow coarse_row(n_coarse, coarse_size * coarse_size);
  with_shape(matrix.shape, [&](const auto s) {
    const std::ptrdiff_t b = s.size();
    const std::ptrdiff_t k = s.coarse_size();
    for (int row = 0; row < n_coarse; ++row) {
      for (const Weight &weight : functions[row]) {
        const int i = weight.node;
        const auto lever = transfer.lever(s, i, row);
        const auto add_block = [&](const int j, const double factor, const auto *block) {
          double *sum = restricted.at(j, k * b);
          if constexpr (decltype(s)::is_scalar)
            *sum += factor * *block;
          else
            for (int c = 0; c < b; ++c)
              add_restricted(s, sum + c, factor, lever, block + c, b);
        };
        const auto add_row = [&](const Couplings &part, const double factor) {
          const int last = part.pattern.start[i + 1];
          restricted.make_room(last - part.pattern.start[i] + 1);
          for (int e = part.pattern.start[i]; e < last; ++e)
            add_block(part.pattern.items[e], factor, part.values(s) + e * b * b);
        };
        add_row(matrix.lower, weight.value);
        add_block(i, 0.5 * weight.value, &matrix.diagonal[i * b * b]);
        add_row(matrix.remote, 0.5 * weight.value);
      }
      coarse_row.make_room(n_coarse);
      restricted.drain(k * b, [&](const int j, const double *block) {
        for (const Weight &weight : transfer.weights[j]) {
          const auto lever = transfer.lever(s, j, weight.node);
          double *sum = coarse_row.at(weight.node, k * k);
          for (int r = 0; r < k; ++r)
            add_restricted(s, sum + r * k, weight.value, lever, block + r * b);
        }
      });
      coarse_row.drain(k * k, [&](const int column, const double *block) {
        result.places.push_back({row, column});
        for (int e = 0; e < k * k; ++e)
          result.blocks.push_back(block[e]);
      });
    }
  });
  return result;
}

/// Gives each block to the owners of its row and of its column. Their nodes join @p nodes.
void send_to_owners(HalfSum &sum, LocalNumbering &nodes, const int area)
{
  Messages outgoing;
  for (std::size_t e = 0; e < sum.places.size(); ++e) {
    const auto [row, column] = sum.places[e];
    if (std::max(row, column) < nodes.n_owned())
      continue;
    const std::array<GlobalIndex, 2> ends = {nodes.to_global(row), nodes.to_global(column)};
    const std::array<int, 2> owners = {nodes.layout().owner(ends[0]),
                                       nodes.layout().owner(ends[1])};
    for (int end = 0; end < (owners[0] == owners[1] ? 1 : 2); ++end)
      if (!nodes.layout().owns(ends[end])) {
        Message &message = outgoing[owners[end]];
        message.write(ends);
        for (int k = 0; k < area; ++k)
          message.write(sum.blocks[e * area + k]);
      }
  }
  for (auto &[rank, message] : deliver(std::move(outgoing), nodes.layout().comm()))
    while (!message.at_end()) {
      const auto ends = message.read<std::array<GlobalIndex, 2>>();
      sum.places.push_back({nodes.to_local(ends[0]), nodes.to_local(ends[1])});
      for (int k = 0; k < area; ++k)
        sum.blocks.push_back(message.read<double>());
    }
}
} // namespace

NodeMatrix galerkin_product(const NodeMatrix &matrix, const Transfer &transfer)
{
  const NodeShape shape = matrix.shape.coarser();
  HalfSum sum = product_with_half(matrix, transfer);
  LocalNumbering nodes = transfer.coarse_nodes;
  send_to_owners(sum, nodes, shape.size() * shape.size());

  // A block goes to the row of the later node, or of the only one that this rank owns.
  const int n = nodes.n_owned();
  const auto blocks_of_row = collect_lists<int>(n, [&](const auto &emit) {
    for (int e = 0; e < size_of(sum.places); ++e)
      if (const auto [earlier, later] = std::minmax(sum.places[e].row, sum.places[e].column);
          earlier < n)
        emit(later < n ? later : earlier, e);
  });

  NodeMatrixWriter writer(shape, n, sum.places.size());
  BlockRow row(nodes.size(), std::size_t{1} * shape.size() * shape.size());
  std::vector<int> columns;
  Vector blocks;
  with_shape(shape, [&](const auto s) {
    const std::ptrdiff_t k = s.size();
    for (int i = 0; i < n; ++i) {
      row.make_room(blocks_of_row[i].size());
      for (const int e : blocks_of_row[i]) {
        const HalfSum::Place place = sum.places[e];
        const double *block = &sum.blocks[e * k * k];
        double *target = row.at(place.row + place.column - i, k * k);
        for (int r = 0; r < k; ++r)
          for (int c = 0; c < k; ++c)
            target[r * k + c] += (place.row == i ? block[r * k + c] : 0.) +
                                 (place.column == i ? block[c * k + r] : 0.);
      }
      typename decltype(s)::Block diagonal = {};
      columns.clear();
      blocks.clear();
      row.drain(k * k, [&](const int j, const double *block) {
        if (j == i)
          std::copy_n(block, k * k, diagonal.data());
        else {
          columns.push_back(j);
          blocks.insert(blocks.end(), block, block + k * k);
        }
      });
      // The rotations of neighbouring nodes can cancel, and round-off must not make that negative.
      for (auto m = s.n_components(); m < k; ++m)
        diagonal[m * k + m] *= 1 + 1e-8;
      writer.add_row(diagonal.data(), columns.data(), blocks.data(), size_of(columns));
    }
  });
  GhostExchange exchange(nodes);
  return writer.finish(std::move(nodes), std::move(exchange));
}
} // namespace dealdd::internal
