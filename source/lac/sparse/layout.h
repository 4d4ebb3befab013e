#pragma once

#include "base/collective.h"
#include "base/lists.h"

#include <unordered_map>

namespace dealdd::internal
{
/// The indices from 0 to global_size(), of which each rank owns a consecutive range.
class Layout
{
public:
  Layout() = default;

  /// Collective.
  Layout(MPI_Comm comm, int local_size);

  MPI_Comm comm() const { return communicator; }
  int local_size() const { return static_cast<int>(end - begin); }
  GlobalIndex global_size() const { return offsets.back(); }
  GlobalIndex first() const { return begin; }
  GlobalIndex first_of(const int rank) const
  {
    DEALDD_ASSERT_INDEX(rank, offsets.size());
    return offsets[rank];
  }
  bool owns(const GlobalIndex index) const { return index >= begin && index < end; }
  int owner(GlobalIndex index) const;

  /// The whole vector on every rank, from each rank's part. Collective.
  template <typename T>
  void all_gather(const T *owned, T *whole) const
  {
    MPI_Allgatherv(owned, local_size(), mpi_type<T>(), whole, counts.data(), displacements.data(),
                   mpi_type<T>(), communicator);
  }

  /// The same on rank 0 alone, and back.
  template <typename T>
  void gather(const T *owned, T *whole) const
  {
    MPI_Gatherv(owned, local_size(), mpi_type<T>(), whole, counts.data(), displacements.data(),
                mpi_type<T>(), 0, communicator);
  }

  void scatter(const double *whole, double *owned) const;

private:
  MPI_Comm communicator = MPI_COMM_NULL;
  std::vector<GlobalIndex> offsets = {0};
  GlobalIndex begin = 0;
  GlobalIndex end = 0;
  std::vector<int> counts;
  std::vector<int> displacements;
};

/// Local numbers for the indices of a layout: first the owned ones, then ghosts as they turn up.
class LocalNumbering
{
public:
  LocalNumbering() = default;
  explicit LocalNumbering(Layout layout) : global_layout(std::move(layout)) {}

  const Layout &layout() const { return global_layout; }
  int n_owned() const { return global_layout.local_size(); }
  int size() const { return n_owned() + size_of(ghost_indices); }
  const std::vector<GlobalIndex> &ghosts() const { return ghost_indices; }

  GlobalIndex to_global(const int local) const
  {
    DEALDD_ASSERT_INDEX(local, size());
    return local < n_owned() ? global_layout.first() + local : ghost_indices[local - n_owned()];
  }

  /// Orders local numbers by their global ones, which puts the parts of a complex unknown together.
  void sort(int *first, int *last) const
  {
    std::sort(first, last,
              [this](const int a, const int b) { return to_global(a) < to_global(b); });
  }

  /// Adds the index if it is new.
  int to_local(const GlobalIndex global)
  {
    DEALDD_ASSERT_INDEX(global, global_layout.global_size());
    return global_layout.owns(global) ? static_cast<int>(global - global_layout.first())
                                      : ghost_to_local(global);
  }

private:
  int ghost_to_local(GlobalIndex global);

  Layout global_layout;
  std::vector<GlobalIndex> ghost_indices;
  std::unordered_map<GlobalIndex, int> ghost_numbers;
};
} // namespace dealdd::internal
