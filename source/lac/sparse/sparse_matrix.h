#pragma once

#include "base/lists.h"

#include <cmath>

namespace dealdd::internal
{
/// One row of a matrix that belongs to someone else.
struct RowView
{
  const int *columns;
  const double *values;
  int size;
};

/// A matrix on one rank, by compressed rows whose columns come in any order.
struct SparseMatrix
{
  Graph pattern;
  std::vector<double> values;

  int n_rows() const { return pattern.size(); }

  RowView row(const int i) const
  {
    DEALDD_ASSERT_INDEX(i, n_rows());
    const int first = pattern.start[i];
    return {pattern.items.data() + first, values.data() + first, pattern.start[i + 1] - first};
  }

  void append(const int column, const double value)
  {
    pattern.items.push_back(column);
    values.push_back(value);
  }

  void close_row() { pattern.close_list(); }

  void clear()
  {
    pattern.clear();
    values.clear();
  }

  void sort_rows();
};

inline double dot(const RowView &row, const double *x)
{
  double sum = 0;
  for (int k = 0; k < row.size; ++k)
    sum += row.values[k] * x[row.columns[k]];
  return sum;
}

inline double absolute_sum(const RowView &row)
{
  double sum = 0;
  for (int k = 0; k < row.size; ++k)
    sum += std::abs(row.values[k]);
  return sum;
}

inline double entry_of(const RowView &row, const int column)
{
  const int *found = std::find(row.columns, row.columns + row.size, column);
  return found == row.columns + row.size ? 0. : row.values[found - row.columns];
}

/// The row of a constraint has a zero on the diagonal, or a negative entry if it is stabilized.
inline bool is_diagonal_of_multiplier(const double diagonal, const double row_size)
{
  return diagonal <= 1e-15 * row_size;
}

/// By row, the size that its pivot would have if the matrix were diagonal but for the constraints:
/// a_ii, or for a multiplier |a_ii| + sum a_ik^2 / a_kk.
std::vector<double> pivot_scales(const SparseMatrix &matrix);

/// Builds the rows of a matrix one after the other, summing entries in the same column.
class RowAccumulator
{
public:
  RowAccumulator(SparseMatrix &matrix, const int n_columns)
    : matrix(matrix), position(n_columns, -1)
  {}

  void add(const int column, const double value)
  {
    DEALDD_ASSERT_INDEX(column, position.size());
    if (position[column] >= matrix.pattern.start.back())
      matrix.values[position[column]] += value;
    else {
      position[column] = size_of(matrix.values);
      matrix.append(column, value);
    }
  }

  void add(const double factor, const RowView &row)
  {
    for (int k = 0; k < row.size; ++k)
      add(row.columns[k], factor * row.values[k]);
  }

private:
  SparseMatrix &matrix;
  std::vector<int> position;
};

/// Cuts square submatrices out of a larger matrix.
class SubmatrixExtractor
{
public:
  explicit SubmatrixExtractor(const int size) : position(size, -1) {}

  /// The rows and columns @p indices, in that order. Valid until the next call.
  template <typename Matrix>
  SparseMatrix &extract(const Matrix &matrix, const Span<const int> indices)
  {
    return extract_rows(matrix, indices, indices.size());
  }

  /// The first @p n_rows of that.
  template <typename Matrix>
  SparseMatrix &extract_rows(const Matrix &matrix, const Span<const int> indices, const int n_rows)
  {
    for (int i = 0; i < indices.size(); ++i)
      position[indices[i]] = i;
    result.clear();
    for (int i = 0; i < n_rows; ++i) {
      const RowView row = matrix.row(indices[i]);
      for (int k = 0; k < row.size; ++k)
        if (position[row.columns[k]] >= 0)
          result.append(position[row.columns[k]], row.values[k]);
      result.close_row();
    }
    for (const int i : indices)
      position[i] = -1;
    return result;
  }

private:
  std::vector<int> position;
  SparseMatrix result;
};

/// The graph of A + A^T among the first @p size rows and columns, without loops.
Graph undirected_graph(const Graph &pattern, int size);
} // namespace dealdd::internal
