#include "lac/sparse/grounding.h"

#include <array>
#include <cmath>

namespace dealdd::internal
{
namespace
{
/// Links are classed by their share of the row, in powers of 16. Those of ordinary stencils are all
/// of class 0.
constexpr int weakest_class = 12;

int class_of(const double share)
{
  return share >= 0x1p-8 ? 0
         : share > 0     ? std::min(weakest_class, (-5 - std::ilogb(share)) / 4)
                         : weakest_class;
}

/// By local column: the least, over all paths, of the greatest class on the path.
std::vector<int> bottlenecks(const DistributedMatrix &matrix, const MatrixTraits &traits)
{
  struct Dependent
  {
    int row;
    int link_class;
  };
  const auto is_free = [&](const int j) { return traits.is_constrained[j] == 0; };
  std::vector<int> classes(matrix.columns().size(), weakest_class);
  const auto dependents = collect_lists<Dependent>(size_of(classes), [&](const auto &emit) {
    for (int i = 0; i < matrix.n_rows(); ++i) {
      const RowView row = matrix.row(i);
      const double unit = row.size / traits.row_sizes[i];
      double sum = 0;
      for (int k = 0; k < row.size && is_free(i); ++k)
        if (const int j = row.columns[k]; is_free(j)) {
          sum += row.values[k];
          if (j != i)
            emit(j, Dependent{i, class_of(unit * std::abs(row.values[k]))});
        }
      // A reaction, or a link to a constrained row, leaves a row sum.
      classes[i] = class_of(unit * std::abs(sum));
    }
  });

  std::array<std::vector<int>, weakest_class + 1> waiting;
  for (int i = 0; i < matrix.n_rows(); ++i)
    if (classes[i] < weakest_class)
      waiting[classes[i]].push_back(i);
  for (bool has_news = true; on_any_rank(has_news, matrix.comm());) {
    for (int c = 0; c < weakest_class; ++c)
      while (!waiting[c].empty()) {
        const int j = waiting[c].back();
        waiting[c].pop_back();
        if (classes[j] == c)
          for (const auto [i, link_class] : dependents[j])
            if (const int offer = std::max(c, link_class); offer < classes[i])
              waiting[classes[i] = offer].push_back(i);
      }
    has_news = false;
    matrix.exchange().send_to_ghosts(
        [&](const int i, Message &message) { message.write(classes[i]); },
        [&](const int j, Message &message) {
          if (const int offer = message.read<int>(); offer < classes[j]) {
            waiting[classes[j] = offer].push_back(j);
            has_news = true;
          }
        });
  }
  return classes;
}
} // namespace

Grounding::Grounding(const DistributedMatrix &matrix, const MatrixTraits &traits,
                     const bool is_singular)
{
  softest = HUGE_VAL;
  for (int i = 0; i < matrix.n_rows(); ++i)
    if (traits.is_constrained[i] == 0)
      softest = std::min(softest, traits.row_sizes[i]);
  softest = global_min(softest, matrix.comm());
  // Multipliers have other units, so each kind of row has its own softest.
  if (traits.is_saddle_point) {
    std::array<double, 2> least = {HUGE_VAL, HUGE_VAL};
    for (int i = 0; i < matrix.n_rows(); ++i)
      if (double &own = least[traits.is_multiplier(i) ? 1 : 0]; traits.is_constrained[i] == 0)
        own = std::min(own, traits.row_sizes[i]);
    for (double &own : least)
      own = global_min(own, matrix.comm());
    for (int i = 0; i < matrix.n_rows(); ++i)
      by_row.push_back(least[traits.is_multiplier(i) ? 1 : 0]);
    return;
  }
  // A kernel has no path to a fixed value, and is one only if rows and columns are on one scale.
  if (traits.form() != MatrixForm::general || is_singular)
    return;
  by_row = traits.row_sizes;
  const std::vector<int> classes = bottlenecks(matrix, traits);
  for (int i = 0; i < matrix.n_rows(); ++i)
    if (classes[i] > 0)
      by_row[i] = std::ldexp(by_row[i], -4 * classes[i] - 4);
}
} // namespace dealdd::internal
