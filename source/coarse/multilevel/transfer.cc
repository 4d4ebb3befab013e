#include "coarse/multilevel/transfer.h"

#include "base/large_memory.h"

namespace dealdd::internal
{
namespace
{
void add_weights_of_ghosts(Lists<Weight> &weights, const NodeMatrix &matrix,
                           LocalNumbering &coarse_nodes)
{
  const int n = matrix.n_nodes();
  std::vector<std::vector<Weight>> rows(matrix.nodes.ghosts().size());
  matrix.exchange.send_to_ghosts(
      [&](const int i, Message &message) {
        message.write(weights[i].size());
        for (const Weight &weight : weights[i]) {
          message.write(coarse_nodes.to_global(weight.node));
          message.write(weight.value);
        }
      },
      [&](const int j, Message &message) {
        rows[j - n].resize(message.read<int>());
        for (Weight &weight : rows[j - n]) {
          weight.node = coarse_nodes.to_local(message.read<GlobalIndex>());
          weight.value = message.read<float>();
        }
      });
  for (const std::vector<Weight> &row : rows)
    weights.add_list(row);
}
} // namespace

Lists<Weight> smoothed_weights(const NodeMatrix &matrix, const Links &links, Aggregates &aggregates)
{
  // Between Sala's 1.5 / rho for the rho = 2 of any graph, and for the 1.5 of bilinear elements.
  constexpr double damping = 0.8;
  constexpr double least_weight = 0.07;
  Lists<Weight> weights;
  reserve_large(weights.start, matrix.nodes.size() + 1);
  constexpr std::size_t usual_most = 6;
  reserve_large(weights.items, usual_most * matrix.nodes.size());

  // By aggregate, after one place for the nodes that have none.
  Vector sums(aggregates.numbering.size() + 1, 0.);
  std::vector<int> touched(sums.size() + 1);
  std::vector<int> strong;
  for (int i = 0; i < matrix.n_nodes(); ++i) {
    const RowView row = links.streamed(i);
    strong.resize(std::max(size_of(strong), row.size + 1));
    int n_strong = 0;
    for (int k = 0; k < row.size; ++k) {
      strong[n_strong] = k;
      n_strong += links.follows(i, row.values[k]) ? 1 : 0;
    }

    int n_touched = 0;
    const auto add_to = [&](const int node, const double value) {
      const int place = aggregates.of_node[node] + 1;
      touched[n_touched] = place;
      n_touched += sums[place] > 0 ? 0 : 1;
      sums[place] += value;
    };
    double total = n_strong > 0 ? links.to_ground(i) : 1.;
    for (int k = 0; k < n_strong; ++k) {
      add_to(row.columns[strong[k]], -row.values[strong[k]]);
      total -= row.values[strong[k]];
    }
    if (aggregates.of_node[i] >= 0) {
      add_to(i, n_strong > 0 ? total * (1 - damping) / damping : 1.);
      total /= n_strong > 0 ? damping : 1.;
    }

    // Small weights would widen the coarse stencils. The others make up for them.
    double wanted = 0;
    double kept = 0;
    int n_kept = 0;
    for (int k = 0; k < n_touched; ++k) {
      const int place = touched[k];
      const bool is_kept = place > 0 && sums[place] >= least_weight * total;
      wanted += place > 0 ? sums[place] : 0.;
      sums[place] = is_kept ? sums[place] : 0.;
      kept += sums[place];
      touched[n_kept] = place;
      n_kept += is_kept ? 1 : 0;
    }
    const double factor = n_kept > 0 ? wanted / kept / total : 0.;
    const int n_used = weights.start.back();
    Weight *next = room_after(weights.items, n_used, n_kept);
    for (int k = 0; k < n_kept; ++k)
      next[k] = {touched[k] - 1, static_cast<float>(factor * std::exchange(sums[touched[k]], 0.))};
    weights.start.push_back(n_used + n_kept);
  }
  weights.items.resize(weights.start.back());
  add_weights_of_ghosts(weights, matrix, aggregates.numbering);
  release_unused(weights.items);
  return weights;
}

Transfer::Transfer(const NodeMatrix &fine, LocalNumbering coarse_nodes_, Lists<Weight> weights,
                   Vector modes)
  : shape(fine.shape), n_fine_nodes(fine.n_nodes()), coarse_nodes(std::move(coarse_nodes_)),
    weights(std::move(weights)), exchange(coarse_nodes), fine_modes(std::move(modes)),
    ghosted(std::size_t{1} * coarse_nodes.size() * shape.coarse_size())
{
  // This sizes the buffers.
  exchange.update_ghosts({ghosted.data(), shape.coarse_size()});
  if (const int area = shape.n_components * shape.n_modes; area > 0) {
    fine_modes.resize(std::size_t{1} * fine.nodes.size() * area);
    fine.exchange.update_ghosts({fine_modes.data(), area});
    find_coarse_modes();
  }
}

/// The mean over each function. Modes about a distant point would be nearly dependent.
void Transfer::find_coarse_modes()
{
  const int area = shape.n_components * shape.n_modes;
  coarse_modes.assign(std::size_t{1} * coarse_nodes.size() * area, 0.);
  const Lanes sums = {coarse_modes.data(), area};
  Vector totals(coarse_nodes.size(), 0.);
  for (int i = 0; i < n_fine_nodes; ++i)
    for (const Weight &weight : weights[i]) {
      add(sums[weight.node], weight.value, ConstLanes(fine_modes.data(), area)[i], area);
      totals[weight.node] += weight.value;
    }
  exchange.add_to_owners(sums);
  exchange.add_to_owners(totals.data());
  for (int node = 0; node < coarse_nodes.n_owned(); ++node)
    for (int k = 0; k < area; ++k)
      sums[node][k] /= totals[node];
  exchange.update_ghosts(sums);
}

Vector Transfer::modes_of_next_level() const
{
  const std::ptrdiff_t n_owned = coarse_nodes.n_owned();
  return {coarse_modes.begin(),
          coarse_modes.begin() + n_owned * shape.n_components * shape.n_modes};
}

void Transfer::restrict_to(double *coarse, const double *fine) const
{
  std::fill(ghosted.begin(), ghosted.end(), 0.);
  with_shape(shape, [&](const auto s) {
    typename decltype(s)::Values own = {};
    for (int i = 0; i < n_fine_nodes; ++i) {
      std::copy_n(fine + i * s.size(), s.size(), own.data());
      for (const Weight &weight : weights[i])
        add_restricted(s, &ghosted[weight.node * s.coarse_size()], weight.value,
                       lever(s, i, weight.node), own.data());
    }
  });
  exchange.add_to_owners({ghosted.data(), shape.coarse_size()});
  std::copy_n(ghosted.data(), coarse_nodes.n_owned() * shape.coarse_size(), coarse);
}

void Transfer::prolongate_and_add(double *fine, const double *coarse) const
{
  std::copy_n(coarse, coarse_nodes.n_owned() * shape.coarse_size(), ghosted.data());
  exchange.update_ghosts({ghosted.data(), shape.coarse_size()});
  with_shape(shape, [&](const auto s) {
    for (int i = 0; i < n_fine_nodes; ++i) {
      typename decltype(s)::Values sum = {};
      for (const Weight &weight : weights[i]) {
        const double *values = &ghosted[weight.node * s.coarse_size()];
        const auto arm = lever(s, i, weight.node);
        for (int r = 0; r < s.size(); ++r) {
          double value = values[r];
          for (int m = 0; m < s.n_modes() && r < s.n_components(); ++m)
            value += arm[r * s.n_modes() + m] * values[s.n_components() + m];
          sum[r] += weight.value * value;
        }
      }
      for (int r = 0; r < s.size(); ++r)
        fine[i * s.size() + r] += sum[r];
    }
  });
}
} // namespace dealdd::internal
