#include "coarse/multilevel/hierarchy.h"

#include "base/cell_values.h"
#include "base/large_memory.h"
#include "coarse/multilevel/galerkin_product.h"

namespace dealdd::internal
{
namespace
{
double trace_at(const NodeMatrix &matrix, const std::ptrdiff_t node)
{
  const int size = matrix.shape.size();
  return size * mean_diagonal(&matrix.diagonal[node * size * size], size);
}

std::vector<float> traces_of(const NodeMatrix &matrix)
{
  std::vector<float> traces(matrix.n_nodes());
  for (int node = 0; node < matrix.n_nodes(); ++node)
    traces[node] = static_cast<float>(trace_at(matrix, node));
  return traces;
}

/// The least and the greatest factor by which a diagonal block has grown.
std::pair<double, double> growth(const NodeMatrix &matrix, const std::vector<float> &first_traces)
{
  double least = HUGE_VAL;
  double greatest = 0;
  for (int node = 0; node < matrix.n_nodes(); ++node)
    if (first_traces[node] > 0) {
      const double factor = trace_at(matrix, node) / first_traces[node];
      least = std::min(least, factor);
      greatest = std::max(greatest, factor);
    }
  return {global_min(least, matrix.comm()), global_max(greatest, matrix.comm())};
}

/// Strong links stay strong while the energies change by the same factor, give or take this one.
bool is_even(const double least, const double greatest)
{
  constexpr double greatest_spread = 2;
  return greatest <= greatest_spread * least;
}
} // namespace

Hierarchy::Level::Level(NodeMatrix matrix_) : matrix(std::move(matrix_)) {}

Hierarchy::Hierarchy(const FinestLevel &finest, const double unit, const int most_levels,
                     const CoarseSolver &coarse_solver)
  : coarse_solver(coarse_solver), most_levels(most_levels), unit(unit)
{
  levels.emplace_back(finest.matrix(unit));
  add_levels(finest.links(matrix(0)), finest.modes());
  plan_cycle();
}

void Hierarchy::update(const FinestLevel &finest, const double new_unit)
{
  unit = new_unit;
  levels[0].smoother.reset();
  levels[0].matrix = {};
  levels[0].matrix = finest.matrix(unit);
  int l = 0;
  while (l + 1 < n_levels() && keep_transfer(l))
    ++l;
  n_kept_transfers = l;
  if (l + 1 < n_levels()) {
    while (n_levels() > l + 1)
      levels.pop_back();
    levels[l].transfer.reset();
    if (l == 0)
      add_levels(finest.links(matrix(0)), finest.modes());
    else
      add_levels(Links(matrix(l)), levels[l - 1].transfer.value().modes_of_next_level());
  }
  plan_cycle();
}

/// The diagonal of the coarse matrix holds the energies of the coarse functions. It shows a change
/// of anisotropy, which the fine one may hide.
bool Hierarchy::keep_transfer(const int level)
{
  Level &fine = levels[level];
  Level &coarse = levels[level + 1];
  const auto [least, greatest] = growth(fine.matrix, fine.first_traces);
  if (!is_even(least, greatest))
    return false;
  const std::vector<GlobalIndex> ghosts = coarse.matrix.nodes.ghosts();
  coarse.smoother.reset();
  coarse.matrix = {};
  coarse.matrix = galerkin_product(fine.matrix, fine.transfer.value());
  const auto [coarse_least, coarse_greatest] = growth(coarse.matrix, fine.first_coarse_traces);
  // The next transfer goes by the numbers of the ghosts, which entries that vanish can change.
  if (!is_even(std::min(least, coarse_least), std::max(greatest, coarse_greatest)) ||
      on_any_rank(ghosts != coarse.matrix.nodes.ghosts(), coarse.matrix.comm()))
    return false;
  fine.smoother.emplace(fine.matrix);
  return true;
}

bool Hierarchy::is_deep_enough() const
{
  // Even dense factors of that size are less than a rank's part of the finest matrix.
  const double small_enough =
      std::max(200., std::sqrt(0.5 * matrix(0).n_entries() / n_ranks(matrix(0).comm())));
  return n_levels() == most_levels ||
         static_cast<double>(levels.back().matrix.n_global_unknowns()) <= small_enough;
}

void Hierarchy::add_levels(Links links, Vector modes)
{
  is_stalled = false;
  while (true) {
    const GlobalIndex before = levels.back().matrix.nodes.layout().global_size();
    coarsen(std::move(links), modes);
    if (is_deep_enough())
      break;
    const NodeMatrix &last = levels.back().matrix;
    is_stalled = 10 * last.nodes.layout().global_size() > 9 * before;
    if (is_stalled)
      break;
    links = Links(last);
  }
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
  fine.first_traces = traces_of(fine.matrix);
  fine.first_coarse_traces = traces_of(levels.back().matrix);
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
    level.solution.resize(l > 0 ? n : 0);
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

void Hierarchy::cycle(const int level, double *x, const double factor, const double *b) const
{
  const Level &fine = levels[level];
  if (!fine.smoother || !fine.transfer) {
    std::copy_n(b, fine.matrix.n_unknowns(), x);
    return coarse_solver.solve(x);
  }
  const Level &coarse = levels[level + 1];
  fine.smoother->forward(x, fine.residual.data(), factor, b);
  fine.transfer->restrict_to(coarse.rhs.data(), fine.residual.data());
  solve(level + 1);
  fine.transfer->prolongate_and_add(x, coarse.solution.data());
  fine.smoother->backward(x, fine.residual.data(), factor, b);
}

/// A cycle B corrects too little, so the first of two is stretched. The error is then multiplied by
/// (1 - B A) (1 - s B A), as in Axelsson and Vassilevski's algebraic multilevel iteration.
void Hierarchy::solve(const int level) const
{
  const Level &own = levels[level];
  cycle(level, own.solution.data(), 1, own.rhs.data());
  if (!own.is_visited_twice)
    return;
  constexpr double stretch = 1.7;
  scale(own.solution, stretch);
  std::copy_n(own.solution.data(), own.first_correction.size(), own.first_correction.data());
  own.matrix.residual(own.rhs.data(), own.solution.data(), own.rhs.data());
  cycle(level, own.solution.data(), 1, own.rhs.data());
  add(own.solution.data(), 1, own.first_correction.data(), size_of(own.first_correction));
}
} // namespace dealdd::internal
