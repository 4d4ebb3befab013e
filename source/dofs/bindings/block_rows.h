#pragma once

#include "dofs/bindings/binding.h"

namespace dealdd::internal
{
/// Throws unless the blocks on the diagonal are square.
template <typename BlockMatrix>
void expect_square_blocks(const BlockMatrix &matrix)
{
  bool is_square = matrix.n_block_rows() > 0 && matrix.n_block_rows() == matrix.n_block_cols();
  for (unsigned int b = 0; b < matrix.n_block_rows() && is_square; ++b)
    is_square = matrix.block(b, b).m() == matrix.block(b, b).n();
  if (!is_square)
    throw InputError("A block matrix needs the same blocks for its rows and for its columns.");
}

/**
 * A copy of a distributed block matrix, numbered as deal.II numbers a block vector.
 * `write_row(writer, block, row, first_column)` adds the entries of a row of a block. Collective.
 */
template <typename BlockMatrix, typename WriteRow>
std::unique_ptr<CopiedSource> copy_blocks(const BlockMatrix &matrix, const WriteRow &write_row)
{
  expect_square_blocks(matrix);
  std::vector<GlobalIndex> first = {0};
  Lists<GlobalIndex> owned;
  std::vector<GlobalIndex> names;
  for (unsigned int b = 0; b < matrix.n_block_rows(); ++b) {
    for (const GlobalIndex row : matrix.block(b, b).locally_owned_range_indices()) {
      owned.items.push_back(row);
      names.push_back(first.back() + row);
    }
    owned.close_list();
    first.push_back(first.back() + matrix.block(b, b).m());
  }
  return std::make_unique<CopiedSource>(
      matrix.block(0, 0).get_mpi_communicator(), std::move(names),
      [&matrix, write_row, first, owned](CopiedSource::Writer &writer) {
        for (int b = 0; b < owned.size(); ++b)
          for (const GlobalIndex row : owned[b]) {
            for (int c = 0; c < owned.size(); ++c)
              write_row(writer, matrix.block(b, c), row, first[c]);
            writer.close_row();
          }
      });
}

/// For Binding::is_replaced: whether the number of blocks, or `identify(block)` for one of them,
/// has changed.
template <typename BlockMatrix, typename Identify>
std::function<bool()> watch_blocks(const BlockMatrix &matrix, const Identify &identify)
{
  const auto identities = [&matrix, identify] {
    std::vector<decltype(identify(matrix.block(0, 0)))> all;
    for (unsigned int b = 0; b < matrix.n_block_rows(); ++b)
      for (unsigned int c = 0; c < matrix.n_block_cols(); ++c)
        all.push_back(identify(matrix.block(b, c)));
    return all;
  };
  return [identities, before = identities()] { return identities() != before; };
}
} // namespace dealdd::internal
