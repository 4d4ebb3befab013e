#include "lac/local_solvers/analysing_factory.h"

#include <cmath>
#include <map>

namespace dealdd::internal
{
namespace
{
/// The pattern of the incomplete factors of a matrix of blocks.
struct IluAnalysis
{
  explicit IluAnalysis(const Graph &pattern, const int fill_level = 0, const int block_size = 1)
    : block_size(block_size)
  {
    std::vector<int> levels;
    for (int i = 0; i < pattern.size() / block_size; ++i) {
      std::map<int, int> row = {{i, 0}};
      for (int r = i * block_size; r < (i + 1) * block_size; ++r)
        for (const int column : pattern[r])
          row[column / block_size] = 0;
      // Eliminating (i, k) with (k, j) fills (i, j) at level(i, k) + level(k, j) + 1.
      for (auto pivot = row.begin(); pivot->first < i && fill_level > 0; ++pivot)
        for (int e = diagonal[pivot->first] + 1; e < blocks.start[pivot->first + 1]; ++e)
          if (const int level = pivot->second + levels[e] + 1; level <= fill_level) {
            int &stored = row.try_emplace(blocks.items[e], level).first->second;
            stored = std::min(stored, level);
          }
      for (const auto &[j, level] : row) {
        if (j == i)
          diagonal.push_back(size_of(blocks.items));
        blocks.items.push_back(j);
        levels.push_back(level);
      }
      blocks.close_list();
    }
  }

  int block_size;
  Graph blocks;
  std::vector<int> diagonal;
};

/// C += factor A B for square blocks stored by rows.
void add_product(double *c, const double factor, const double *a, const double *b, const int n)
{
  for (int i = 0; i < n; ++i)
    for (int k = 0; k < n; ++k)
      for (int j = 0; j < n; ++j)
        c[i * n + j] += factor * a[i * n + k] * b[k * n + j];
}

/// Gauss-Jordan with row pivoting. It destroys @p a.
void invert(double *inverse, double *a, const int n)
{
  const auto at = [n](double *block, const int i, const int j) -> double & {
    return block[i * n + j];
  };
  for (int k = 0; k < n * n; ++k)
    inverse[k] = k % (n + 1) == 0 ? 1 : 0;
  for (int k = 0; k < n; ++k) {
    int best = k;
    for (int i = k + 1; i < n; ++i)
      best = std::abs(at(a, i, k)) > std::abs(at(a, best, k)) ? i : best;
    const double pivot = at(a, best, k);
    if (!std::isnormal(pivot))
      throw Error(
          "its incomplete factorization met a zero pivot. Try more fill or an exact solver.");
    for (double *block : {a, inverse})
      for (int j = 0; j < n; ++j) {
        std::swap(at(block, k, j), at(block, best, j));
        at(block, k, j) /= pivot;
      }
    for (int i = 0; i < n; ++i)
      if (const double factor = at(a, i, k); i != k)
        for (double *block : {a, inverse})
          for (int j = 0; j < n; ++j)
            at(block, i, j) -= factor * at(block, k, j);
  }
}

/// A = L U with a unit L, and the diagonal blocks of U inverted.
class IluSolver : public LocalSolver
{
public:
  IluSolver(const std::shared_ptr<IluAnalysis> &analysis, const SparseMatrix &matrix)
    : analysis(analysis), b(analysis->block_size), area(static_cast<std::size_t>(b) * b),
      values(analysis->blocks.items.size() * area, 0.), scratch(area)
  {
    const Graph &blocks = analysis->blocks;
    std::vector<double *> block_in_row(blocks.size(), nullptr);
    for (int i = 0; i < blocks.size(); ++i) {
      for (int e = blocks.start[i]; e < blocks.start[i + 1]; ++e)
        block_in_row[blocks.items[e]] = &values[e * area];
      for (int r = 0; r < b; ++r) {
        const RowView row = matrix.row(i * b + r);
        for (int k = 0; k < row.size; ++k)
          block_in_row[row.columns[k] / b][r * b + row.columns[k] % b] += row.values[k];
      }
      eliminate_row(i, block_in_row);
      for (const int j : blocks[i])
        block_in_row[j] = nullptr;
    }
  }

  void solve(double *x) const override
  {
    const Graph &blocks = analysis->blocks;
    const std::vector<int> &diagonal = analysis->diagonal;
    for (int i = 0; i < blocks.size(); ++i)
      for (int r = 0; r < b; ++r)
        x[i * b + r] -= row_product(r, blocks.start[i], diagonal[i], x);
    for (int i = blocks.size() - 1; i >= 0; --i) {
      for (int r = 0; r < b; ++r)
        x[i * b + r] -= row_product(r, diagonal[i] + 1, blocks.start[i + 1], x);
      for (int r = 0; r < b; ++r)
        scratch[r] = row_product(r, diagonal[i], diagonal[i] + 1, x);
      for (int r = 0; r < b; ++r)
        x[i * b + r] = scratch[r];
    }
  }

private:
  void eliminate_row(const int i, const std::vector<double *> &block_in_row)
  {
    const Graph &blocks = analysis->blocks;
    const std::vector<int> &diagonal = analysis->diagonal;
    for (int e = blocks.start[i]; e < diagonal[i]; ++e) {
      const int k = blocks.items[e];
      double *multiplier = &values[e * area];
      std::copy_n(multiplier, area, scratch.data());
      std::fill_n(multiplier, area, 0.);
      add_product(multiplier, 1, scratch.data(), &values[diagonal[k] * area], b);
      for (int u = diagonal[k] + 1; u < blocks.start[k + 1]; ++u)
        if (double *target = block_in_row[blocks.items[u]])
          add_product(target, -1, multiplier, &values[u * area], b);
    }
    std::copy_n(block_in_row[i], area, scratch.data());
    invert(block_in_row[i], scratch.data(), b);
  }

  /// Row @p r of the blocks [first, last) times x.
  double row_product(const int r, const int first, const int last, const double *x) const
  {
    const int *columns = analysis->blocks.items.data();
    if (b == 1)
      return dot(RowView{columns + first, values.data() + first, last - first}, x);
    double sum = 0;
    for (int e = first; e < last; ++e)
      for (int c = 0; c < b; ++c)
        sum += values[e * area + (r * b + c)] * x[columns[e] * b + c];
    return sum;
  }

  std::shared_ptr<IluAnalysis> analysis;
  int b;
  std::size_t area;
  std::vector<double> values;
  mutable std::vector<double> scratch;
};

/// A solver for a larger matrix, in which each row of ours has a slot.
class EmbeddedSolver : public LocalSolver
{
public:
  void solve(double *x) const override
  {
    std::fill(larger.begin(), larger.end(), 0.);
    for (std::size_t i = 0; i < slots.size(); ++i)
      larger[slots[i]] = x[i];
    solver->solve(larger.data());
    for (std::size_t i = 0; i < slots.size(); ++i)
      x[i] = larger[slots[i]];
  }

  std::unique_ptr<LocalSolver> solver;
  std::vector<int> slots;
  mutable std::vector<double> larger;
};

class IluSolvers : public AnalysingFactory<IluSolver, IluAnalysis>
{
public:
  IluSolvers(const int fill_level, const int block_size)
    : fill_level(fill_level), block_size(block_size)
  {}

  /// Constraints and overlap leave points incomplete; rows of the identity fill them up.
  std::unique_ptr<LocalSolver> factorize(SparseMatrix &matrix,
                                         const Span<const GlobalIndex> global_rows) override
  {
    if (block_size == 1)
      return AnalysingFactory::factorize(matrix, global_rows);

    auto embedded = std::make_unique<EmbeddedSolver>();
    std::map<GlobalIndex, int> points;
    for (const GlobalIndex row : global_rows) {
      const int point = points.try_emplace(row / block_size, size_of(points)).first->second;
      embedded->slots.push_back(point * block_size + static_cast<int>(row % block_size));
    }
    embedded->larger.resize(points.size() * block_size);

    const Lists<int> row_in_slot = group_by(embedded->slots);
    SparseMatrix filled;
    for (int slot = 0; slot < size_of(embedded->larger); ++slot) {
      if (slot < row_in_slot.size() && !row_in_slot[slot].empty()) {
        const RowView row = matrix.row(row_in_slot[slot][0]);
        for (int k = 0; k < row.size; ++k)
          filled.append(embedded->slots[row.columns[k]], row.values[k]);
      } else
        filled.append(slot, 1.);
      filled.close_row();
    }
    embedded->solver = AnalysingFactory::factorize(filled, global_rows);
    return embedded;
  }

private:
  std::shared_ptr<IluAnalysis> analyze(const Graph &pattern) const override
  {
    return std::make_shared<IluAnalysis>(pattern, fill_level, block_size);
  }

  int fill_level;
  int block_size;
};
} // namespace

std::unique_ptr<LocalSolverFactory> make_ilu_solvers(const int fill_level, const int block_size)
{
  return std::make_unique<IluSolvers>(fill_level, block_size);
}
} // namespace dealdd::internal
