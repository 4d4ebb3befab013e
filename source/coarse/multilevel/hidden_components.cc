#include "coarse/multilevel/hidden_components.h"

#include "base/hash.h"

#include <array>

namespace dealdd::internal
{
namespace
{
struct Numbering
{
  /// For the index @p i among @p n.
  unsigned int component(const GlobalIndex i, const GlobalIndex n) const
  {
    return static_cast<unsigned int>(is_by_point ? i % n_components : i / (n / n_components));
  }

  int n_components;
  bool is_by_point;
};

/// By a vote of some rows, since those at a boundary need not agree.
bool fits(const Numbering &numbering, const DistributedMatrix &matrix, const MatrixTraits &traits)
{
  const int n = matrix.n_rows();
  if (on_any_rank(n % numbering.n_components != 0, matrix.comm()))
    return false;
  const Layout &rows = matrix.rows();
  const auto component = [&](const int column) {
    const GlobalIndex index = matrix.columns().to_global(column);
    const int rank = rows.owner(index);
    return numbering.component(index - rows.first_of(rank),
                               rows.first_of(rank + 1) - rows.first_of(rank));
  };
  int majority = 0;
  for (int sample = 0; sample < std::min(n, 100); ++sample) {
    const auto i = static_cast<int>(scramble(sample) % n);
    if (traits.is_constrained[i] != 0)
      continue;
    const RowView row = matrix.row(i);
    std::array<double, 3> sums = {};
    double foreign = 0;
    for (int k = 0; k < row.size; ++k)
      if (const unsigned int c = component(row.columns[k]); c != component(i)) {
        sums[c] += row.values[k];
        foreign += std::abs(row.values[k]);
      }
    const double force = std::abs(sums[0]) + std::abs(sums[1]) + std::abs(sums[2]);
    majority += foreign > 1e-6 * traits.row_sizes[i] && force < 1e-6 * foreign ? 1 : -1;
  }
  return global_sum(majority, matrix.comm()) > 0;
}
} // namespace

int find_hidden_components(const DistributedMatrix &matrix, const MatrixTraits &traits,
                           std::vector<unsigned int> &components)
{
  for (const Numbering numbering : {Numbering{3, true}, {2, true}, {3, false}, {2, false}})
    if (fits(numbering, matrix, traits)) {
      components.resize(matrix.n_rows());
      for (int i = 0; i < matrix.n_rows(); ++i)
        components[i] = numbering.component(i, matrix.n_rows());
      return numbering.n_components;
    }
  return 1;
}
} // namespace dealdd::internal
