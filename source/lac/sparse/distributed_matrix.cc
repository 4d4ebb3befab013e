#include "lac/sparse/distributed_matrix.h"

#include "base/large_memory.h"
#include "lac/simd.h"

namespace dealdd::internal
{
namespace
{
void to_global_columns(const RowView &row, const LocalNumbering &numbering,
                       std::vector<GlobalIndex> &columns)
{
  columns.resize(row.size);
  for (int k = 0; k < row.size; ++k)
    columns[k] = numbering.to_global(row.columns[k]);
}

/// Calls `take(i, product of row i with x)`.
template <typename Take>
DEALDD_INLINE void multiply_long_rows(const DistributedMatrix *matrix, const double *x,
                                      const Take take)
{
  for (int i = 0; i < matrix->n_rows(); ++i) {
    const RowView row = matrix->row(i);
    Pack terms = {};
    int k = 0;
    for (const int ahead = matrix->lookahead(i); k + 4 <= row.size; k += 4) {
      __builtin_prefetch(row.values + k + ahead);
      __builtin_prefetch(row.columns + k + ahead);
      terms += pack_at(row.values + k) * gather_pack(x, row.columns + k);
    }
    take(i, sum_of(terms) + dot({row.columns + k, row.values + k, row.size - k}, x));
  }
}

/// The products of a row with four lanes of @p x.
DEALDD_INLINE Pack dot_with_pack(const RowView &row, const ConstLanes x, const int first_lane)
{
  Pack sum = {};
  for (int k = 0; k < row.size; ++k)
    sum += row.values[k] * pack_at(x[row.columns[k]] + first_lane);
  return sum;
}

DEALDD_INLINE void multiply_lanes_by_rows(const DistributedMatrix *matrix, const Lanes y,
                                          const ConstLanes x)
{
  for (int i = 0; i < matrix->n_rows(); ++i)
    for (int lane = 0; lane < x.width; lane += 4)
      store_pack(y[i] + lane, dot_with_pack(matrix->row(i), x, lane));
}

/// One sum would wait for the adder in a long row. Short rows overlap each other.
template <typename Take>
void multiply_rows(const DistributedMatrix &matrix, const double *x, const Take take)
{
  if (has_avx2() && matrix.n_entries() > 8. * matrix.n_rows())
    avx2<multiply_long_rows<Take>>(&matrix, x, take);
  else
    for (int i = 0; i < matrix.n_rows(); ++i)
      take(i, dot(matrix.row(i), x));
}
} // namespace

DistributedMatrix::DistributedMatrix(Layout rows, LocalNumbering columns, SparseMatrix local_rows)
  : row_layout(std::move(rows)), column_numbering(std::move(columns)),
    column_exchange(column_numbering), storage(std::move(local_rows)),
    ghosted(large_vector<double>(column_numbering.size()))
{
  DEALDD_ASSERT_SIZE(storage.n_rows(), n_rows());
}

const double *DistributedMatrix::with_ghosts(const double *x) const
{
  std::copy_n(x, column_numbering.n_owned(), ghosted.data());
  column_exchange.update_ghosts(ghosted.data());
  return ghosted.data();
}

void DistributedMatrix::vmult(double *y, const double *x) const
{
  multiply_rows(*this, with_ghosts(x), [y](const int i, const double sum) { y[i] = sum; });
}

void DistributedMatrix::vmult(const Lanes y, const ConstLanes x) const
{
  DEALDD_ASSERT(x.width % 4 == 0, "Pad the lanes.");
  const Lanes input = with_room(ghosted, column_numbering.size(), x.width);
  copy(input, x, column_numbering.n_owned());
  column_exchange.update_ghosts(input);
  if (has_avx2())
    avx2<multiply_lanes_by_rows>(this, y, input);
  else
    multiply_lanes_by_rows(this, y, input);
}

void DistributedMatrix::vmult_add(double *y, const double *x) const
{
  multiply_rows(*this, with_ghosts(x), [y](const int i, const double sum) { y[i] += sum; });
}

void DistributedMatrix::residual(double *r, const double *x, const double *b) const
{
  multiply_rows(*this, with_ghosts(x),
                [r, b](const int i, const double sum) { r[i] = b[i] - sum; });
}

void DistributedMatrix::residuals(const std::vector<double *> &r,
                                  const std::vector<const double *> &x,
                                  const std::vector<const double *> &b) const
{
  DEALDD_ASSERT_SIZE(r.size(), x.size());
  DEALDD_ASSERT_SIZE(b.size(), x.size());
  constexpr std::size_t width = 4;
  const auto memory = allocate_factor(width * column_numbering.size());
  double *lanes = memory.get();
  for (std::size_t first = 0; first < x.size(); first += width) {
    const std::size_t n_used = std::min(width, x.size() - first);
    for (int i = 0; i < column_numbering.n_owned(); ++i)
      for (std::size_t c = 0; c < width; ++c)
        lanes[i * width + c] = c < n_used ? x[first + c][i] : 0.;
    column_exchange.update_ghosts({lanes, width});
    for (int i = 0; i < n_rows(); ++i) {
      const Pack sum = dot_with_pack(row(i), {lanes, width}, 0);
      for (std::size_t c = 0; c < n_used; ++c)
        r[first + c][i] = b[first + c][i] - sum[c];
    }
  }
}

void DistributedMatrix::Tvmult(double *y, const double *x) const
{
  std::fill_n(ghosted.begin(), column_numbering.size(), 0.);
  for (int i = 0; i < n_rows(); ++i) {
    const RowView entries = streamed_row(i);
    const double factor = x[i];
    for (int k = 0; k < entries.size; ++k)
      ghosted[entries.columns[k]] += entries.values[k] * factor;
  }
  column_exchange.add_to_owners(ghosted.data());
  std::copy_n(ghosted.data(), column_numbering.n_owned(), y);
}

void MatrixBuilder::add_row(const GlobalIndex row, const Span<const GlobalIndex> column_indices,
                            const double *values, const std::size_t stride)
{
  DEALDD_ASSERT_INDEX(row, rows.global_size());
  if (rows.owns(row)) {
    for (int k = 0; k < column_indices.size(); ++k)
      pieces.append(columns.to_local(column_indices[k]), values[k * stride]);
    pieces.close_row();
    row_of_piece.push_back(static_cast<int>(row - rows.first()));
    return;
  }
  Message &message = remote_pieces[rows.owner(row)];
  message.write(row);
  message.write_array(column_indices);
  message.write(column_indices.size());
  for (int k = 0; k < column_indices.size(); ++k)
    message.write(values[k * stride]);
}

void MatrixBuilder::add(const DistributedMatrix &matrix)
{
  std::vector<GlobalIndex> global_columns;
  for (int i = 0; i < matrix.n_rows(); ++i) {
    to_global_columns(matrix.row(i), matrix.columns(), global_columns);
    add_row(rows.first() + i, global_columns, matrix.row(i).values);
  }
}

DistributedMatrix MatrixBuilder::build()
{
  for (auto &[rank, message] : deliver(std::move(remote_pieces), rows.comm()))
    while (!message.at_end()) {
      const auto row = message.read<GlobalIndex>();
      const auto column_indices = message.read_array<GlobalIndex>();
      add_row(row, column_indices, message.read_array<double>().data());
    }

  const Lists<int> pieces_of_row = group_by(row_of_piece);
  SparseMatrix sum;
  sum.pattern.items.reserve(pieces.values.size());
  sum.values.reserve(pieces.values.size());
  RowAccumulator accumulator(sum, columns.size());
  for (int i = 0; i < rows.local_size(); ++i) {
    if (i < pieces_of_row.size())
      for (const int piece : pieces_of_row[i])
        accumulator.add(1., pieces.row(piece));
    sum.close_row();
  }
  pieces = {};
  return {std::move(rows), std::move(columns), std::move(sum)};
}

GhostedRows::GhostedRows(const DistributedMatrix &matrix, const LocalNumbering &numbering,
                         const GhostExchange &exchange)
  : columns(matrix.columns()), matrix(matrix), slot(numbering.ghosts().size(), 0)
{
  ghost_rows.close_row(); // An empty row for ghosts that the exchange leaves out.
  std::vector<GlobalIndex> global_columns;
  exchange.send_to_ghosts(
      [&](const int i, Message &message) {
        const RowView row = matrix.row(i);
        to_global_columns(row, matrix.columns(), global_columns);
        message.write_array(global_columns);
        message.write_array(Span<const double>(row.values, row.size));
      },
      [&](const int i, Message &message) {
        slot[i - matrix.n_rows()] = ghost_rows.n_rows();
        const auto indices = message.read_array<GlobalIndex>();
        const auto values = message.read_array<double>();
        for (std::size_t k = 0; k < indices.size(); ++k)
          ghost_rows.append(columns.to_local(indices[k]), values[k]);
        ghost_rows.close_row();
      });
}

DistributedMatrix principal_submatrix(const DistributedMatrix &matrix, const std::vector<int> &rows,
                                      const Layout &layout,
                                      const std::function<bool(int, int)> &keep)
{
  std::vector<GlobalIndex> numbers(matrix.columns().size(), -1);
  for (int k = 0; k < layout.local_size(); ++k)
    numbers[rows[k]] = layout.first() + k;
  matrix.exchange().copy_to_ghosts(numbers);

  LocalNumbering columns(layout);
  SparseMatrix block;
  for (int k = 0; k < layout.local_size(); ++k) {
    const RowView row = matrix.row(rows[k]);
    for (int e = 0; e < row.size; ++e)
      if (numbers[row.columns[e]] >= 0 && keep(rows[k], row.columns[e]))
        block.append(columns.to_local(numbers[row.columns[e]]), row.values[e]);
    block.close_row();
  }
  return {layout, std::move(columns), std::move(block)};
}

DistributedMatrix product(const DistributedMatrix &a, const DistributedMatrix &b)
{
  DEALDD_ASSERT_SIZE(a.columns().n_owned(), b.n_rows());
  GhostedRows b_rows(b, a.columns(), a.exchange());
  SparseMatrix result;
  RowAccumulator accumulator(result, b_rows.columns.size());
  for (int i = 0; i < a.n_rows(); ++i) {
    const RowView row = a.row(i);
    for (int k = 0; k < row.size; ++k)
      accumulator.add(row.values[k], b_rows.row(row.columns[k]));
    result.close_row();
  }
  return {a.rows(), std::move(b_rows.columns), std::move(result)};
}

DistributedMatrix transposed_product(const DistributedMatrix &a, const DistributedMatrix &b)
{
  DEALDD_ASSERT_SIZE(a.n_rows(), b.n_rows());
  struct Entry
  {
    int row;
    double value;
  };
  const auto columns_of_a = collect_lists<Entry>(a.columns().size(), [&](const auto &emit) {
    for (int i = 0; i < a.n_rows(); ++i) {
      const RowView row = a.row(i);
      for (int k = 0; k < row.size; ++k)
        emit(row.columns[k], Entry{i, row.values[k]});
    }
  });

  MatrixBuilder builder(a.columns().layout(), b.columns().layout());
  SparseMatrix partial_sums;
  RowAccumulator accumulator(partial_sums, b.columns().size());
  std::vector<GlobalIndex> global_columns;
  for (int j = 0; j < columns_of_a.size(); ++j) {
    for (const Entry &entry : columns_of_a[j])
      accumulator.add(entry.value, b.row(entry.row));
    partial_sums.close_row();
    const RowView row = partial_sums.row(j);
    to_global_columns(row, b.columns(), global_columns);
    builder.add_row(a.columns().to_global(j), global_columns, row.values);
  }
  return builder.build();
}
} // namespace dealdd::internal
