#include "base/collective.h"

#include <array>
#include <string>

namespace dealdd::internal
{
int this_rank(MPI_Comm comm)
{
  int rank = 0;
  MPI_Comm_rank(comm, &rank);
  return rank;
}

int n_ranks(MPI_Comm comm)
{
  int size = 0;
  MPI_Comm_size(comm, &size);
  return size;
}

void raise_on_all_ranks(MPI_Comm comm, const std::function<void()> &work)
{
  std::string message;
  bool failed = true;
  bool is_input_error = false;
  try {
    work();
    failed = false;
  } catch (const InputError &error) {
    message = error.what();
    is_input_error = true;
  } catch (const std::bad_alloc &) {
    message = "Rank " + std::to_string(this_rank(comm)) + " ran out of memory.";
  } catch (const std::exception &error) {
    message = error.what();
  }

  const int root = global_min(failed ? this_rank(comm) : n_ranks(comm), comm);
  if (root == n_ranks(comm))
    return;

  std::array<int, 2> header = {static_cast<int>(message.size()), is_input_error ? 1 : 0};
  MPI_Bcast(header.data(), 2, MPI_INT, root, comm);
  message.resize(header[0]);
  MPI_Bcast(message.data(), header[0], MPI_CHAR, root, comm);
  if (header[1] == 1)
    throw InputError(message);
  throw Error(message);
}

PrivateCommunicator::PrivateCommunicator(MPI_Comm original)
{
  MPI_Comm_dup(original, &comm);
}

PrivateCommunicator::~PrivateCommunicator()
{
  if (mpi_is_running())
    MPI_Comm_free(&comm);
}

bool mpi_is_running()
{
  int finalized = 0;
  MPI_Finalized(&finalized);
  return finalized == 0;
}
} // namespace dealdd::internal
