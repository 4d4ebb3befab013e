#pragma once

#include "base/lists.h"

#include <optional>

namespace dealdd::internal
{
struct MultifrontalAnalysis;

/// Which entry of a matrix is added to which place of a front.
struct FrontEntries
{
  FrontEntries(const MultifrontalAnalysis &analysis, const Graph &pattern, bool is_for_lu);

  struct Entry
  {
    int source;
    int row;
    int column;
  };

  /// By front: the entries in the rows of its pivots, transposed; and for LU those in their
  /// columns.
  Lists<Entry> in_rows;
  Lists<Entry> in_columns;
};

/// The symbolic part of a Multifrontal factorization. It serves all matrices of one pattern.
struct MultifrontalAnalysis
{
  /// The first @p n_eliminated rows are eliminated. @p n_uses weighs the effort for the ordering.
  MultifrontalAnalysis(const Graph &pattern, int n_eliminated, int n_uses = 1,
                       bool is_for_lu = false, const std::vector<int> &given_order = {});

  struct Front
  {
    int n_pivots;
    std::size_t panel_offset;
    std::size_t workspace_offset;
  };

  int n_rows;
  int n_eliminated;

  /// Children come before their parent. The last front has no pivots: it is the Schur complement.
  std::vector<Front> fronts;

  /// By front: its rows of the matrix, the pivots first.
  Lists<int> rows;
  Lists<int> children;

  /// They can be larger than the factors, so they are kept only for a pattern with several uses.
  std::optional<FrontEntries> entries;

  /// By front: where its rows after the pivots stand in the parent, in ascending order.
  Lists<int> places_in_parent;

  std::size_t factor_size = 0;
  std::size_t workspace_size = 0;
  int largest_front = 0;
  double flops = 0;
};
} // namespace dealdd::internal
