#include "lac/sparse/layout.h"

#include <limits>

namespace dealdd::internal
{
Layout::Layout(MPI_Comm comm, const int local_size) : communicator(comm), counts(n_ranks(comm))
{
  MPI_Allgather(&local_size, 1, MPI_INT, counts.data(), 1, MPI_INT, comm);
  for (const int count : counts) {
    // Displacements serve vectors that fit on one rank; larger ones are never gathered.
    displacements.push_back(
        static_cast<int>(std::min<GlobalIndex>(offsets.back(), std::numeric_limits<int>::max())));
    offsets.push_back(offsets.back() + count);
  }
  begin = offsets[this_rank(comm)];
  end = begin + local_size;
}

int Layout::owner(const GlobalIndex index) const
{
  DEALDD_ASSERT_INDEX(index, global_size());
  return position_in(offsets, index + 1) - 1;
}

void Layout::scatter(const double *whole, double *owned) const
{
  MPI_Scatterv(whole, counts.data(), displacements.data(), MPI_DOUBLE, owned, local_size(),
               MPI_DOUBLE, 0, communicator);
}

int LocalNumbering::ghost_to_local(const GlobalIndex global)
{
  const auto [entry, is_new] = ghost_numbers.try_emplace(global, size());
  if (is_new)
    ghost_indices.push_back(global);
  return entry->second;
}
} // namespace dealdd::internal
