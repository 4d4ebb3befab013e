#include "lac/sparse/saddle_point_blocks.h"

#include "base/hash.h"
#include "base/large_memory.h"

namespace dealdd::internal
{
SaddlePointBlocks::SaddlePointBlocks(const DistributedMatrix &matrix, const MatrixTraits &traits)
  : matrix(matrix), traits(traits)
{
  primal = select(false);
  multipliers = select(true);
}

SaddlePointBlocks::Field SaddlePointBlocks::select(const bool wants_multipliers) const
{
  Field field;
  for (int i = 0; i < matrix.n_rows(); ++i)
    if (traits.is_constrained[i] == 0 && traits.is_multiplier(i) == wants_multipliers)
      field.rows.push_back(i);
  field.layout = Layout(matrix.comm(), size_of(field.rows));
  field.numbers.assign(matrix.columns().size(), -1);
  for (int k = 0; k < size_of(field.rows); ++k)
    field.numbers[field.rows[k]] = field.layout.first() + k;
  matrix.exchange().copy_to_ghosts(field.numbers);
  return field;
}

DistributedMatrix SaddlePointBlocks::block(const Field &rows, const Field &columns,
                                           const Vector &factors) const
{
  LocalNumbering numbering(columns.layout);
  SparseMatrix entries;
  // What stays unwritten takes no memory.
  reserve_large(entries.pattern.items, matrix.n_entries());
  reserve_large(entries.values, matrix.n_entries());
  for (int r = 0; r < size_of(rows.rows); ++r) {
    const RowView row = matrix.streamed_row(rows.rows[r]);
    for (int k = 0; k < row.size; ++k)
      if (const GlobalIndex number = columns.numbers[row.columns[k]];
          number >= 0 && row.values[k] != 0)
        entries.append(numbering.to_local(number),
                       factors.empty() ? row.values[k] : factors[r] * row.values[k]);
    entries.close_row();
  }
  release_unused(entries.pattern.items);
  release_unused(entries.values);
  return {rows.layout, std::move(numbering), std::move(entries)};
}

DistributedMatrix SaddlePointBlocks::sparse_complement() const
{
  Vector inverses;
  for (const int i : primal.rows)
    inverses.push_back(1 / traits.diagonal[i]);
  DistributedMatrix complement =
      product(block(multipliers, primal), block(primal, multipliers, inverses));
  const DistributedMatrix c = block(multipliers, multipliers, Vector(multipliers.rows.size(), -1.));
  if (!on_any_rank(c.n_entries() > 0, matrix.comm()))
    return complement;
  MatrixBuilder sum(multipliers.layout, multipliers.layout);
  sum.add(complement);
  sum.add(c);
  return sum.build();
}

Vector SaddlePointBlocks::inverse_pivots() const
{
  // By row of the whole matrix: the pivots so far, and 0 for a row that has none yet.
  Vector pivots(matrix.n_rows(), 0.);
  for (const int i : primal.rows)
    pivots[i] = traits.diagonal[i];
  for (int stage = 0; stage < 2; ++stage) {
    const double *known = matrix.with_ghosts(pivots.data());
    for (const int i : multipliers.rows) {
      const RowView row = pivots[i] == 0 ? matrix.row(i) : RowView{};
      for (int k = 0; k < row.size; ++k)
        if (const int j = row.columns[k]; j == i)
          pivots[i] += std::min(row.values[k], 0.);
        else if (known[j] != 0)
          pivots[i] -= row.values[k] * row.values[k] / known[j];
    }
  }
  Vector inverses;
  for (const int i : multipliers.rows)
    inverses.push_back(pivots[i] != 0 ? -1 / pivots[i] : 0.);
  return inverses;
}

double SaddlePointBlocks::most_entries_of_complement() const
{
  double sum = 0;
  for (const int i : primal.rows) {
    const RowView row = matrix.row(i);
    sum += std::pow(std::count_if(row.columns, row.columns + row.size,
                                  [&](const int j) { return multipliers.numbers[j] >= 0; }),
                    2);
  }
  return global_sum(sum, matrix.comm());
}

std::vector<int> SaddlePointBlocks::some_primal_rows() const
{
  std::vector<int> rows(std::min(size_of(primal.rows), 500));
  for (int sample = 0; sample < size_of(rows); ++sample)
    rows[sample] = primal.rows[scramble(sample) % primal.rows.size()];
  return rows;
}

bool SaddlePointBlocks::has_jumps() const
{
  // The diagonal of one element varies by less.
  constexpr double jump = 50;
  int balance = 0;
  for (const int i : some_primal_rows()) {
    const RowView row = matrix.row(i);
    const bool is_at_jump = std::any_of(row.columns, row.columns + row.size, [&](const int j) {
      return j < matrix.n_rows() && primal.numbers[j] >= 0 &&
             traits.diagonal[j] > jump * traits.diagonal[i];
    });
    balance += is_at_jump ? 49 : -1; // One row in 50 is enough.
  }
  return global_sum(balance, matrix.comm()) > 0;
}

double SaddlePointBlocks::share_of_mass() const
{
  const int n = size_of(primal.rows);
  Vector shares;
  for (const int i : some_primal_rows()) {
    const RowView row = matrix.row(i);
    double sum = 0;
    for (int k = 0; k < row.size; ++k)
      sum += primal.numbers[row.columns[k]] >= 0 ? row.values[k] : 0.;
    shares.push_back(std::abs(sum) / traits.diagonal[i]);
  }
  std::sort(shares.begin(), shares.end());
  return global_sum(n > 0 ? n * shares[shares.size() / 4] : 0., matrix.comm()) /
         static_cast<double>(primal.layout.global_size());
}
} // namespace dealdd::internal
