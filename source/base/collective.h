#pragma once

#include <dealdd/base/error.h>

#include <mpi.h>

#include <cstdint>
#include <functional>
#include <type_traits>

namespace dealdd::internal
{
using GlobalIndex = long long;

int this_rank(MPI_Comm comm);
int n_ranks(MPI_Comm comm);

/**
 * Runs @p work, which must not communicate. If it throws on any rank, all ranks throw the message
 * of the lowest such rank: as an InputError if it was one, else as an Error.
 */
void raise_on_all_ranks(MPI_Comm comm, const std::function<void()> &work);

template <typename T>
MPI_Datatype mpi_type()
{
  if constexpr (std::is_same_v<T, double>)
    return MPI_DOUBLE;
  else if constexpr (std::is_same_v<T, int>)
    return MPI_INT;
  else if constexpr (std::is_same_v<T, std::uint64_t>)
    return MPI_UINT64_T;
  else {
    static_assert(std::is_same_v<T, long long>);
    return MPI_LONG_LONG;
  }
}

template <typename T>
T all_reduce(T value, MPI_Op operation, MPI_Comm comm)
{
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, mpi_type<T>(), operation, comm);
  return value;
}

template <typename T>
T global_sum(const T value, MPI_Comm comm)
{
  return all_reduce(value, MPI_SUM, comm);
}

template <typename T>
T global_max(const T value, MPI_Comm comm)
{
  return all_reduce(value, MPI_MAX, comm);
}

template <typename T>
T global_min(const T value, MPI_Comm comm)
{
  return all_reduce(value, MPI_MIN, comm);
}

inline bool on_any_rank(const bool condition, MPI_Comm comm)
{
  return global_max(condition ? 1 : 0, comm) == 1;
}

/// A duplicate of a communicator, so that our messages never meet the caller's.
class PrivateCommunicator
{
public:
  explicit PrivateCommunicator(MPI_Comm original);
  ~PrivateCommunicator();
  PrivateCommunicator(const PrivateCommunicator &) = delete;
  PrivateCommunicator &operator=(const PrivateCommunicator &) = delete;

  MPI_Comm get() const { return comm; }

private:
  MPI_Comm comm = MPI_COMM_NULL;
};

/// False after MPI_Finalize, when destructors must leave MPI objects alone.
bool mpi_is_running();
} // namespace dealdd::internal
