#include "coarse/multilevel/hierarchy.h"

#include "base/large_memory.h"
#include "coarse/multilevel/galerkin_product.h"

namespace dealdd::internal
{
Hierarchy::Level::Level(NodeMatrix matrix_) : matrix(std::move(matrix_)) {}

Hierarchy::Hierarchy(const FinestLevel &finest, const double unit, const int most_levels,
                     const CoarseSolver &coarse_solver)
  : coarse_solver(coarse_solver)
{
  levels.emplace_back(finest.matrix(unit));
  // Even dense factors of that size are less than a rank's part of the finest matrix.
  const double small_enough =
      std::max(200., std::sqrt(0.5 * matrix(0).n_entries() / n_ranks(matrix(0).comm())));
  Vector modes = finest.modes();
  Links links = finest.links(matrix(0));
  while (true) {
    const GlobalIndex before = levels.back().matrix.nodes.layout().global_size();
    coarsen(std::move(links), modes);
    const NodeMatrix &last = levels.back().matrix;
    if (n_levels() == most_levels || static_cast<double>(last.n_global_unknowns()) <= small_enough)
      break;
    is_stalled = 10 * last.nodes.layout().global_size() > 9 * before;
    if (is_stalled)
      break;
    links = Links(last);
  }
  plan_cycle();
}

void Hierarchy::coarsen(Links links, Vector &modes)
{
  Level &fine = levels.back();
  Aggregates aggregates = find_aggregates(fine.matrix, links);
  // The links are freed before the product, which takes the most memory.
  Lists<Weight> weights = smoothed_weights(fine.matrix, Links(std::move(links)), aggregates);
  fine.transfer.emplace(fine.matrix, std::move(aggregates.numbering), std::move(weights),
                        std::move(modes));
  modes = fine.transfer->modes_of_next_level();
  levels.emplace_back(galerkin_product(fine.matrix, *fine.transfer));
  fine.smoother.emplace(fine.matrix);
}

/// Inexact coarse solves add up over the levels, so a level that is cheap enough is visited twice.
/// Each visit also costs messages, which limits their number.
void Hierarchy::plan_cycle()
{
  const double finest = matrix(0).n_entries();
  int n_visits = 1;
  for (int l = 0; l < n_levels(); ++l) {
    Level &level = levels[l];
    const double share = level.matrix.n_entries() / finest;
    level.is_visited_twice = l > 0 && level.transfer && n_visits < 8 && n_visits * share < 0.2;
    n_visits *= level.is_visited_twice ? 2 : 1;

    const std::size_t n = level.matrix.n_unknowns();
    level.solution = large_vector<double>(std::size_t{1} * level.matrix.nodes.size() *
                                          level.matrix.shape.size());
    level.residual = large_vector<double>(n);
    level.rhs.resize(l > 0 ? n : 0);
    level.first_correction.resize(level.is_visited_twice ? n : 0);
  }
}

bool Hierarchy::is_positive() const
{
  const bool has_negative_block = std::any_of(levels.begin(), levels.end(), [](const Level &level) {
    return level.smoother && !level.smoother->is_positive;
  });
  return !on_any_rank(has_negative_block || !coarse_solver.is_positive(), matrix(0).comm());
}

const double *Hierarchy::apply(const double *b) const
{
  cycle(0, b);
  return levels[0].solution.data();
}

void Hierarchy::cycle(const int level, const double *b) const
{
  const Level &fine = levels[level];
  if (!fine.smoother || !fine.transfer) {
    std::copy_n(b, fine.matrix.n_unknowns(), fine.solution.data());
    return coarse_solver.solve(fine.solution.data());
  }
  const Level &coarse = levels[level + 1];
  fine.smoother->forward(fine.solution.data(), fine.residual.data(), b);
  fine.transfer->restrict_to(coarse.rhs.data(), fine.residual.data());
  solve(level + 1);
  fine.transfer->prolongate_and_add(fine.solution.data(), coarse.solution.data());
  fine.smoother->backward(fine.solution.data(), fine.residual.data(), b);
}

/// A cycle B corrects too little, so the first of two is stretched. The error is then multiplied by
/// (1 - B A) (1 - s B A), as in Axelsson and Vassilevski's algebraic multilevel iteration.
void Hierarchy::solve(const int level) const
{
  const Level &own = levels[level];
  cycle(level, own.rhs.data());
  if (!own.is_visited_twice)
    return;
  constexpr double stretch = 1.7;
  scale(own.solution, stretch);
  std::copy_n(own.solution.data(), own.first_correction.size(), own.first_correction.data());
  own.matrix.residual(own.rhs.data(), own.solution.data(), own.rhs.data());
  cycle(level, own.rhs.data());
  add(own.solution.data(), 1, own.first_correction.data(), size_of(own.first_correction));
}
} // namespace dealdd::internal
