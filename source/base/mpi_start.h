#pragma once

namespace dealdd::internal
{
/// For serial programs, which know nothing of MPI. What is started here ends at the exit.
void start_mpi_if_needed();
} // namespace dealdd::internal
