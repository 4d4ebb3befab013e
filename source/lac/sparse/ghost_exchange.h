#pragma once

#include "base/messages.h"
#include "lac/lanes.h"
#include "lac/sparse/layout.h"

namespace dealdd::internal
{
/**
 * Moves entries between their owners and the ranks that hold them as ghosts, with one message per
 * neighbour. Vectors are indexed by a LocalNumbering. All functions are collective.
 */
class GhostExchange
{
public:
  GhostExchange() = default;

  /// For all ghosts of the numbering.
  explicit GhostExchange(const LocalNumbering &numbering);

  /// For the ghosts with these local numbers.
  GhostExchange(const LocalNumbering &numbering, std::vector<int> ghosts);

  /// Copies owned entries to their ghosts, without allocating.
  void update_ghosts(Lanes values) const;

  /// The same where the ghosts have an array of their own, and are counted from @p first_ghost.
  void fetch_ghosts(Lanes ghosts, ConstLanes owned, int first_ghost) const;

  /// Adds ghost entries to their owners', without allocating.
  void add_to_owners(Lanes values) const;

  /// Overwrites the owners' entries instead, where each has one ghost at most.
  void copy_to_owners(double *values) const;

  /// For set-up: `write(owned, message)` on the owner, then `read(ghost, message)` on the holder.
  template <typename Write, typename Read>
  void send_to_ghosts(const Write &write, const Read &read) const
  {
    transfer(owned_side, ghost_side, write, read);
  }

  /// The other way: `write(ghost, message)`, then `read(owned, message)`.
  template <typename Write, typename Read>
  void send_to_owners(const Write &write, const Read &read) const
  {
    transfer(ghost_side, owned_side, write, read);
  }

  /// For set-up: update_ghosts() for any plain type, with @p width values an index.
  template <typename T>
  void copy_to_ghosts(std::vector<T> &values, const std::size_t width = 1) const
  {
    DEALDD_ASSERT_RELATION(n_entries * width, <=, values.size());
    send_to_ghosts(
        [&](const int i, Message &message) {
          for (std::size_t k = 0; k < width; ++k)
            message.write(values[i * width + k]);
        },
        [&](const int i, Message &message) {
          for (std::size_t k = 0; k < width; ++k)
            values[i * width + k] = message.read<T>();
        });
  }

  /// For set-up: gives all copies of an entry the result of `combine(a, b)` over them.
  template <typename T, typename Combine>
  void combine_copies(std::vector<T> &values, const Combine &combine) const
  {
    DEALDD_ASSERT_RELATION(n_entries, <=, values.size());
    send_to_owners(
        [&](const int i, Message &message) { message.write(values[i]); },
        [&](const int i, Message &message) { values[i] = combine(values[i], message.read<T>()); });
    copy_to_ghosts(values);
  }

  /// For set-up: gives all copies of an entry the sorted union of their lists. `list_of(i)` points
  /// to a vector, or is null on all ranks for an entry without one.
  template <typename ListOf>
  void unite_lists(const ListOf &list_of) const
  {
    using Item = typename std::remove_pointer_t<decltype(list_of(0))>::value_type;
    const auto write = [&](const int i, Message &message) {
      if (const auto *list = list_of(i))
        message.write_array(*list);
    };
    const auto read = [&](const int i, Message &message) {
      if (auto *list = list_of(i)) {
        for (const Item &item : message.read_array<Item>())
          list->push_back(item);
        sort_unique(*list);
      }
    };
    send_to_owners(write, read);
    send_to_ghosts(write, read);
  }

  int n_neighbors() const { return size_of(ghost_side.ranks); }

private:
  /// For each neighbour, the local numbers of the entries in its message.
  struct Side
  {
    std::vector<int> ranks;
    Lists<int> entries;
    mutable std::vector<double> buffer;
  };

  template <typename Write, typename Read>
  void transfer(const Side &from, const Side &to, const Write &write, const Read &read) const
  {
    DEALDD_ASSERT(comm != MPI_COMM_NULL, "The exchange has not been set up.");
    Messages outgoing;
    for (int k = 0; k < size_of(from.ranks); ++k) {
      Message &message = outgoing[from.ranks[k]];
      for (const int i : from.entries[k])
        write(i, message);
    }
    Messages incoming = deliver(std::move(outgoing), comm);
    for (int k = 0; k < size_of(to.ranks); ++k) {
      Message &message = incoming[to.ranks[k]];
      for (const int i : to.entries[k])
        read(i, message);
    }
  }

  void fill_buffer(const Side &from, const Side &to, ConstLanes values) const;

  MPI_Comm comm = MPI_COMM_NULL;

  /// One more than the greatest local number that takes part.
  int n_entries = 0;

  Side owned_side;
  Side ghost_side;
  mutable std::vector<MPI_Request> requests;
};
} // namespace dealdd::internal
