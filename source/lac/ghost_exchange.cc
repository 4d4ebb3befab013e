#include "lac/ghost_exchange.h"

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

  owned_side.buffer.resize(owned_side.entries.items.size());
  ghost_side.buffer.resize(ghost_side.entries.items.size());
  requests.resize(owned_side.ranks.size() + ghost_side.ranks.size());
}

void GhostExchange::fill_buffer(const Side &from, const Side &to, const double *values) const
{
  constexpr int tag = 2;
  MPI_Request *request = requests.data();
  for (int k = 0; k < size_of(to.ranks); ++k)
    MPI_Irecv(to.buffer.data() + to.entries.start[k], to.entries[k].size(), MPI_DOUBLE, to.ranks[k],
              tag, comm, request++);
  for (std::size_t i = 0; i < from.buffer.size(); ++i)
    from.buffer[i] = values[from.entries.items[i]];
  for (int k = 0; k < size_of(from.ranks); ++k)
    MPI_Isend(from.buffer.data() + from.entries.start[k], from.entries[k].size(), MPI_DOUBLE,
              from.ranks[k], tag, comm, request++);
  MPI_Waitall(size_of(requests), requests.data(), MPI_STATUSES_IGNORE);
}

void GhostExchange::update_ghosts(double *values) const
{
  fill_buffer(owned_side, ghost_side, values);
  for (std::size_t i = 0; i < ghost_side.buffer.size(); ++i)
    values[ghost_side.entries.items[i]] = ghost_side.buffer[i];
}

void GhostExchange::add_to_owners(double *values) const
{
  fill_buffer(ghost_side, owned_side, values);
  for (std::size_t i = 0; i < owned_side.buffer.size(); ++i)
    values[owned_side.entries.items[i]] += owned_side.buffer[i];
}
} // namespace dealdd::internal
