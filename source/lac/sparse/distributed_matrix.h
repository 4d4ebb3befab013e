#pragma once

#include "lac/sparse/ghost_exchange.h"
#include "lac/sparse/sparse_matrix.h"

namespace dealdd::internal
{
/// A sparse matrix distributed by rows, whose column numbers follow a LocalNumbering.
class DistributedMatrix
{
public:
  DistributedMatrix() = default;

  /// Collective.
  DistributedMatrix(Layout rows, LocalNumbering columns, SparseMatrix local_rows);

  /// Uses the caller's arrays in place of its own. A null pointer stands for its own.
  void view(const int *columns, const double *values)
  {
    viewed_columns = columns;
    viewed_values = values;
  }

  const Layout &rows() const { return row_layout; }
  const LocalNumbering &columns() const { return column_numbering; }
  const GhostExchange &exchange() const { return column_exchange; }
  MPI_Comm comm() const { return row_layout.comm(); }
  int n_rows() const { return row_layout.local_size(); }
  int n_entries() const { return storage.pattern.start.back(); }

  RowView row(const int i) const
  {
    DEALDD_ASSERT_INDEX(i, n_rows());
    DEALDD_ASSERT(viewed_values != nullptr || size_of(storage.values) == n_entries(),
                  "The values have not been read yet.");
    const int first = storage.pattern.start[i];
    return {(viewed_columns != nullptr ? viewed_columns : storage.pattern.items.data()) + first,
            (viewed_values != nullptr ? viewed_values : storage.values.data()) + first,
            storage.pattern.start[i + 1] - first};
  }

  /// For a pass over all rows in their order. It also asks the memory for those that follow, since
  /// the processor's own prefetching stops at the end of each page.
  RowView streamed_row(const int i) const
  {
    const RowView entries = row(i);
    if (const int ahead = lookahead(i); entries.size > 16)
      for (int k = ahead; k < ahead + entries.size; k += 8) {
        __builtin_prefetch(entries.values + k);
        __builtin_prefetch(entries.columns + k);
      }
    return entries;
  }

  /// How many entries beyond row @p i such a pass should ask for.
  int lookahead(const int i) const
  {
    return std::min(512, n_entries() - storage.pattern.start[i + 1]);
  }

  /// y = A x. This and the following are collective and do not allocate.
  void vmult(double *y, const double *x) const;

  /// The same for whole packs of lanes. It allocates for a width that it has not seen.
  void vmult(Lanes y, ConstLanes x) const;

  /// y += A x.
  void vmult_add(double *y, const double *x) const;

  /// y = A^T x.
  void Tvmult(double *y, const double *x) const;

  /// r = b - A x.
  void residual(double *r, const double *x, const double *b) const;

  /// The same for several vectors, reading the matrix once for four. It allocates.
  void residuals(const std::vector<double *> &r, const std::vector<const double *> &x,
                 const std::vector<const double *> &b) const;

  /// A copy of x with its ghost entries, valid until the next product.
  const double *with_ghosts(const double *x) const;

private:
  Layout row_layout;
  LocalNumbering column_numbering;
  GhostExchange column_exchange;
  SparseMatrix storage;
  const int *viewed_columns = nullptr;
  const double *viewed_values = nullptr;
  mutable std::vector<double> ghosted;
};

/// Sums entries from any rank into a DistributedMatrix.
class MatrixBuilder
{
public:
  MatrixBuilder(Layout rows, Layout columns) : rows(std::move(rows)), columns(std::move(columns)) {}

  /// Adds `values[k * stride]` to column `column_indices[k]`.
  void add_row(GlobalIndex row, Span<const GlobalIndex> column_indices, const double *values,
               std::size_t stride = 1);

  void add(const GlobalIndex row, const GlobalIndex column, const double value)
  {
    add_row(row, {&column, 1}, &value);
  }

  /// Adds a whole matrix with the same layouts.
  void add(const DistributedMatrix &matrix);

  /// Collective, and the end of this builder.
  DistributedMatrix build();

private:
  Layout rows;
  LocalNumbering columns;
  std::vector<int> row_of_piece;
  SparseMatrix pieces;
  Messages remote_pieces;
};

/// The rows of a matrix at the ghosts of some numbering of its rows, beside the owned ones.
class GhostedRows
{
public:
  /// Collective. @p exchange belongs to @p numbering.
  GhostedRows(const DistributedMatrix &matrix, const LocalNumbering &numbering,
              const GhostExchange &exchange);

  RowView row(const int i) const
  {
    return i < matrix.n_rows() ? matrix.row(i) : ghost_rows.row(slot[i - matrix.n_rows()]);
  }

  /// Continues the numbering of the matrix's columns.
  LocalNumbering columns;

private:
  const DistributedMatrix &matrix;
  SparseMatrix ghost_rows;
  std::vector<int> slot;
};

/// The entries for which `keep(row, column)` holds, among the rows and columns that become
/// @p layout: on each rank the first of @p rows. Collective.
DistributedMatrix principal_submatrix(const DistributedMatrix &matrix, const std::vector<int> &rows,
                                      const Layout &layout,
                                      const std::function<bool(int, int)> &keep);

/// A B. Collective.
DistributedMatrix product(const DistributedMatrix &a, const DistributedMatrix &b);

/// A^T B. Collective.
DistributedMatrix transposed_product(const DistributedMatrix &a, const DistributedMatrix &b);
} // namespace dealdd::internal
