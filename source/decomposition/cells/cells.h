#pragma once

#include "base/cell_store.h"
#include "base/hash.h"
#include "decomposition/points.h"
#include "lac/sources/matrix_source.h"
#include "lac/sparse/matrix_traits.h"

namespace dealdd::internal
{
/// The cell matrices that this rank added, with local row numbers. All work is collective.
class Cells
{
public:
  Cells(const CellStore &store, const MatrixSource &source, const MatrixTraits &traits);

  /// False if the store now holds other cells, not merely other values.
  bool matches_store() const;

  /// Throws an InputError unless the cells sum to the matrix on its free rows and columns.
  void check_sum(const MatrixSource &source) const;

  /// By owned row: the lowest of the subdomains that the user gave its cells.
  std::vector<unsigned int> subdomain_of_rows() const;

  int size() const { return rows.size(); }
  Points centers() const { return {dimension, store.centers.data()}; }

  const CellStore &store;

  /// Continues the numbering of the matrix's columns.
  LocalNumbering numbering;
  GhostExchange exchange;
  std::vector<char> is_constrained;

  /// By cell.
  Graph rows;

  /// Of the bounding boxes, and the box around those of all ranks.
  int dimension = 0;
  Box domain;

private:
  Fingerprint fingerprint;
};
} // namespace dealdd::internal
