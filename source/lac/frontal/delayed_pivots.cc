#include "lac/frontal/delayed_pivots.h"

#include "lac/dense/dense_algebra.h"
#include "lac/vector_operations.h"

#include <numeric>

namespace dealdd::internal
{
namespace
{
class TrialElimination
{
public:
  TrialElimination(const MultifrontalAnalysis &analysis, const FrontalMatrix &frontal)
    : analysis(analysis), matrix(frontal.real_part()), scales(frontal.scales),
      is_general(frontal.form == MatrixForm::general), place(analysis.n_rows, -1),
      is_summed(analysis.n_rows, 0), rests(analysis.fronts.size())
  {
    for (int i = 0; i < matrix.n_rows(); ++i)
      is_multiplier.push_back(is_diagonal_of_multiplier(entry_of(matrix.row(i), i), scales[i]) ? 1
                                                                                               : 0);
    const int root = size_of(analysis.fronts) - 1;
    for (int f = 0; f < root; ++f)
      eliminate(f);
    // What is left has no better place than the end.
    for (const int child : analysis.children[root])
      order.insert(order.end(), rests[child].rows.begin(), rests[child].rows.end());
    for (int i = analysis.n_eliminated; i < analysis.n_rows; ++i)
      order.push_back(i);
  }

  std::vector<int> order;
  bool has_changed = false;

private:
  /// A Schur complement, whose first rows are pivots that wait.
  struct Rest
  {
    std::vector<int> rows;
    int n_waiting = 0;
    DenseMatrix values;
  };

  /// With the rows that wait first, and without the trailing rows, on which no pivot depends.
  Rest assemble(const int f)
  {
    const int n_own = analysis.fronts[f].n_pivots;
    const Span<const int> rows = analysis.rows[f];
    Rest front;
    for (const int child : analysis.children[f])
      front.rows.insert(front.rows.end(), rests[child].rows.begin(),
                        rests[child].rows.begin() + rests[child].n_waiting);
    front.n_waiting = size_of(front.rows) + n_own;
    std::copy_if(rows.begin(), rows.end(), std::back_inserter(front.rows),
                 [&](const int row) { return row < analysis.n_eliminated; });
    const int size = size_of(front.rows);
    for (int k = 0; k < size; ++k)
      place[front.rows[k]] = k;

    // Only the sizes of pivots matter here, so a triangle stands for the matrix. The constraints
    // are read from their own rows, as their columns may have the other sign.
    front.values.reinit(size, size);
    for (int j = 0; j < n_own; ++j) {
      const RowView row = matrix.row(rows[j]);
      for (int k = 0; k < row.size; ++k)
        if (const int column = row.columns[k];
            column < analysis.n_eliminated && is_summed[column] == 0)
          front.values(place[column], place[rows[j]]) =
              front.values(place[rows[j]], place[column]) =
                  is_general && is_multiplier[column] != 0 ? entry_of(matrix.row(column), rows[j])
                                                           : row.values[k];
      is_summed[rows[j]] = 1;
    }
    for (const int child : analysis.children[f]) {
      const Rest rest = std::move(rests[child]);
      for (int j = 0; j < rest.values.n(); ++j)
        for (int i = 0; i < rest.values.m(); ++i)
          front.values(place[rest.rows[i]], place[rest.rows[j]]) += rest.values(i, j);
    }
    return front;
  }

  /// The next pivot among those that are @p open: the first that is no multiplier, or else the
  /// largest. -1 if all have to wait.
  int choose(const Rest &front, const std::vector<int> &open, const Vector &diagonal) const
  {
    // A pivot below this share of its scale would amplify round-off by the inverse.
    double greatest = 1e-4;
    int best = -1;
    for (int k = 0; k < size_of(open); ++k) {
      const int row = front.rows[open[k]];
      if (const double share = std::abs(diagonal[open[k]]) / scales[row]; share > greatest) {
        greatest = share;
        best = k;
        if (is_multiplier[row] == 0)
          break;
      }
    }
    return best;
  }

  void eliminate(const int f)
  {
    Rest &front = rests[f] = assemble(f);
    while (eliminate_some(front) == most_at_once && front.n_waiting > 0)
      continue;
    has_changed = has_changed || front.n_waiting > 0;
  }

  static constexpr int most_at_once = 64;

  /// Returns how many pivots have left the front.
  int eliminate_some(Rest &front)
  {
    const int size = size_of(front.rows);
    std::vector<int> open(front.n_waiting);
    std::iota(open.begin(), open.end(), 0);
    Vector diagonal(size);
    for (int i = 0; i < size; ++i)
      diagonal[i] = front.values(i, i);

    // Column by column, as L D and L, so that the rest is updated by one product.
    DenseMatrix columns(size, std::min(front.n_waiting, most_at_once));
    DenseMatrix multipliers(columns.n(), size);
    int n_done = 0;
    for (int k = 0; n_done < most_at_once && (k = choose(front, open, diagonal)) >= 0; ++n_done) {
      const int p = open[k];
      has_changed = has_changed || k > 0;
      open.erase(open.begin() + k);
      order.push_back(front.rows[p]);
      double *column = columns.column(n_done);
      std::copy_n(front.values.column(p), size, column);
      for (int j = 0; j < n_done; ++j)
        add(column, -multipliers(j, p), columns.column(j), size);
      for (int i = 0; i < size; ++i) {
        multipliers(n_done, i) = column[i] / column[p];
        diagonal[i] -= multipliers(n_done, i) * column[i];
      }
    }

    Rest rest;
    rest.n_waiting = size_of(open);
    for (int i = front.n_waiting; i < size; ++i)
      open.push_back(i);
    const int n_left = size_of(open);
    rest.values.reinit(n_left, n_left);
    DenseMatrix left(n_left, n_done);
    DenseMatrix right(n_done, n_left);
    for (int j = 0; j < n_left; ++j) {
      rest.rows.push_back(front.rows[open[j]]);
      gather(rest.values.column(j), front.values.column(open[j]), open);
      std::copy_n(multipliers.column(open[j]), n_done, right.column(j));
    }
    for (int j = 0; j < n_done; ++j)
      gather(left.column(j), columns.column(j), open);
    subtract_product(rest.values, 0, 0, left, right);
    front = std::move(rest);
    return n_done;
  }

  const MultifrontalAnalysis &analysis;
  const SparseMatrix &matrix;
  const std::vector<double> &scales;
  bool is_general;
  std::vector<char> is_multiplier;
  std::vector<int> place;
  std::vector<char> is_summed;
  std::vector<Rest> rests;
};
} // namespace

std::vector<int> order_with_delays(const MultifrontalAnalysis &analysis,
                                   const FrontalMatrix &matrix)
{
  // With a negative definite block for the multipliers, every order has its pivots.
  const SparseMatrix &entries = matrix.real_part();
  bool has_zero = false;
  for (int i = 0; i < analysis.n_eliminated && !has_zero; ++i)
    has_zero = std::abs(entry_of(entries.row(i), i)) <= 1e-4 * matrix.scales[i];
  if (!has_zero)
    return {};
  TrialElimination trial(analysis, matrix);
  return trial.has_changed ? std::move(trial.order) : std::vector<int>();
}
} // namespace dealdd::internal
