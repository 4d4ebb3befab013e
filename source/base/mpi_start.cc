#include "base/mpi_start.h"

#include "base/collective.h"

#include <cstdlib>

namespace dealdd::internal
{
void start_mpi_if_needed()
{
  int has_started = 0;
  MPI_Initialized(&has_started);
  if (has_started != 0)
    return;
  // A lone process needs no daemon and no network, and Open MPI starts much sooner without them.
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr && std::getenv("PMIX_RANK") == nullptr) {
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
  }
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  std::atexit([] {
    if (mpi_is_running())
      MPI_Finalize();
  });
}
} // namespace dealdd::internal
