#include "lac/sparse/ghost_exchange.h"

#include <numeric>

namespace dealdd::internal
{
namespace
{
std::vector<int> all_ghosts(const LocalNumbering &numbering)
{
  std::vector<int> ghosts(numbering.ghosts().size());
  std::iota(ghosts.begin(), ghosts.end(), numbering.n_owned());
  return ghosts;
}
} // namespace

GhostExchange::GhostExchange(const LocalNumbering &numbering)
  : GhostExchange(numbering, all_ghosts(numbering))
{}

GhostExchange::GhostExchange(const LocalNumbering &numbering, std::vector<int> ghosts)
  : comm(numbering.layout().comm())
{
  const Layout &layout = numbering.layout();
  std::sort(ghosts.begin(), ghosts.end(), [&](const int a, const int b) {
    return numbering.to_global(a) < numbering.to_global(b);
  });

  Messages wanted;
  for (auto ghost = ghosts.begin(); ghost != ghosts.end();) {
    const int rank = layout.owner(numbering.to_global(*ghost));
    Message &message = wanted[rank];
    for (; ghost != ghosts.end() && numbering.to_global(*ghost) < layout.first_of(rank + 1);
         ++ghost) {
      message.write(static_cast<int>(numbering.to_global(*ghost) - layout.first_of(rank)));
      ghost_side.entries.items.push_back(*ghost);
    }
    ghost_side.ranks.push_back(rank);
    ghost_side.entries.close_list();
  }

  for (auto &[rank, message] : deliver(std::move(wanted), comm)) {
    while (!message.at_end())
      owned_side.entries.items.push_back(message.read<int>());
    owned_side.ranks.push_back(rank);
    owned_side.entries.close_list();
  }

  for (const Side *side : {&owned_side, &ghost_side})
    for (const int i : side->entries.items)
      n_entries = std::max(n_entries, i + 1);
  DEALDD_ASSERT_RELATION(n_entries, <=, numbering.size());
  owned_side.buffer.resize(owned_side.entries.items.size());
  ghost_side.buffer.resize(ghost_side.entries.items.size());
  requests.resize(owned_side.ranks.size() + ghost_side.ranks.size());
}

void GhostExchange::fill_buffer(const Side &from, const Side &to, const ConstLanes values) const
{
  constexpr int tag = 2;
  const int width = values.width;
  const auto part = [&](const Side &side, const int k) {
    return side.buffer.data() + static_cast<std::size_t>(side.entries.start[k]) * width;
  };
  MPI_Request *request = requests.data();
  with_room(to.buffer, to.entries.items.size(), width);
  for (int k = 0; k < size_of(to.ranks); ++k)
    MPI_Irecv(part(to, k), to.entries[k].size() * width, MPI_DOUBLE, to.ranks[k], tag, comm,
              request++);
  gather(with_room(from.buffer, from.entries.items.size(), width), values, from.entries.items);
  for (int k = 0; k < size_of(from.ranks); ++k)
    MPI_Isend(part(from, k), from.entries[k].size() * width, MPI_DOUBLE, from.ranks[k], tag, comm,
              request++);
  MPI_Waitall(size_of(requests), requests.data(), MPI_STATUSES_IGNORE);
}

void GhostExchange::update_ghosts(const Lanes values) const
{
  fill_buffer(owned_side, ghost_side, values);
  scatter(values, {ghost_side.buffer.data(), values.width}, ghost_side.entries.items);
}

void GhostExchange::fetch_ghosts(const Lanes ghosts, const ConstLanes owned,
                                 const int first_ghost) const
{
  fill_buffer(owned_side, ghost_side, owned);
  const double *received = ghost_side.buffer.data();
  for (const int i : ghost_side.entries.items)
    for (int lane = 0; lane < owned.width; ++lane)
      ghosts[i - first_ghost][lane] = *received++;
}

void GhostExchange::add_to_owners(const Lanes values) const
{
  fill_buffer(ghost_side, owned_side, values);
  scatter_add(values, {owned_side.buffer.data(), values.width}, owned_side.entries.items);
}

void GhostExchange::copy_to_owners(double *values) const
{
  fill_buffer(ghost_side, owned_side, values);
  scatter(values, owned_side.buffer.data(), owned_side.entries.items);
}
} // namespace dealdd::internal
