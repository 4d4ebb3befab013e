#pragma once

#include "base/large_memory.h"
#include "base/lists.h"
#include "lac/vector_operations.h"

namespace dealdd::internal
{
/// One row of blocks while it is summed, in an array with a place for every column.
class BlockRow
{
public:
  BlockRow(const int n_columns, const std::ptrdiff_t area)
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

/// The same packed, as a NodeMatrixWriter takes it.
class BlockList
{
public:
  void add(const int column, const double *block, const std::ptrdiff_t area)
  {
    *room_after(column_list, size, 1) = column;
    std::copy_n(block, area, room_after(block_list, size * area, area));
    ++size;
  }

  void clear() { size = 0; }
  Span<const int> columns() const { return {column_list.data(), static_cast<int>(size)}; }
  const double *blocks() const { return block_list.data(); }

private:
  std::vector<int> column_list;
  Vector block_list;
  std::ptrdiff_t size = 0;
};
} // namespace dealdd::internal
