#pragma once

#include "coarse/multilevel/aggregates.h"

namespace dealdd::internal
{
/// The share of a coarse node in the value at a fine one.
struct Weight
{
  int node;
  float value;
};

/**
 * The indicator functions of the aggregates, after a damped Jacobi step on the graph of the links
 * (Sala, 3.2.3). They sum to 1 but near fixed values. By owned node and ghost; the numbering of the
 * aggregates grows by what the ghosts refer to. Collective.
 */
Lists<Weight> smoothed_weights(const NodeMatrix &matrix, const Links &links,
                               Aggregates &aggregates);

/**
 * The prolongation P from a level to the next finer one, and its transpose.
 *
 * Coarse node J stands for the function t + (E(x) - E_J) a, with the components t and the
 * amplitudes a of the further modes E, such as rotations about the node. P takes the weighted mean
 * of these functions. So it reproduces all modes, and needs one number where a block would have up
 * to 36. All functions are collective, and those that are const do not allocate.
 */
class Transfer
{
public:
  /// @p modes are the E of the owned fine nodes, with a row for each component.
  Transfer(const NodeMatrix &fine, LocalNumbering coarse_nodes, Lists<Weight> weights,
           Vector modes);

  /// coarse = P^T fine.
  void restrict_to(double *coarse, const double *fine) const;

  /// fine += P coarse.
  void prolongate_and_add(double *fine, const double *coarse) const;

  /// Those of the owned coarse nodes.
  Vector modes_of_next_level() const;

  /// E_i - E_J, for a fine and a coarse node.
  template <typename Shape>
  typename Shape::Block lever(const Shape s, const int i, const int coarse_node) const
  {
    const std::ptrdiff_t area = s.n_components() * s.n_modes();
    typename Shape::Block difference;
    for (int k = 0; k < area; ++k)
      difference[k] = fine_modes[i * area + k] - coarse_modes[coarse_node * area + k];
    return difference;
  }

  const NodeShape shape;
  const int n_fine_nodes;
  const LocalNumbering coarse_nodes;
  const Lists<Weight> weights;

private:
  void find_coarse_modes();

  GhostExchange exchange;
  Vector fine_modes;
  Vector coarse_modes;
  mutable Vector ghosted;
};

/// coarse += factor S^T fine, where S is a block of P without its weight. The entries of both
/// vectors lie @p stride apart.
template <typename Shape>
void add_restricted(const Shape s, double *coarse, const double factor,
                    const typename Shape::Block &lever, const double *fine,
                    const std::ptrdiff_t stride = 1)
{
  for (int m = 0; m < s.n_modes(); ++m) {
    double moment = s.size() > s.n_components() ? fine[(s.n_components() + m) * stride] : 0.;
    for (int c = 0; c < s.n_components(); ++c)
      moment += lever[c * s.n_modes() + m] * fine[c * stride];
    coarse[(s.n_components() + m) * stride] += factor * moment;
  }
  for (int c = 0; c < s.n_components(); ++c)
    coarse[c * stride] += factor * fine[c * stride];
}
} // namespace dealdd::internal
