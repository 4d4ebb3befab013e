#include "measurement.h"

#include "base/memory.h"

#include <cmath>
#include <fstream>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace benchmark
{
namespace
{
using dealdd::internal::peak_bytes;

/// Lowers the high-water mark of resident memory to what is in use, and returns that.
double reset_peak_megabytes()
{
#ifdef __GLIBC__
  // Else a solver would reuse, unseen, what the assembly has freed.
  malloc_trim(0);
#endif
  const bool is_reset =
      static_cast<bool>(std::ofstream("/proc/self/clear_refs") << 5 << std::flush);
  const double megabytes = peak_bytes(MPI_COMM_WORLD) / 1e6;
  return is_reset ? megabytes : NAN;
}

double time_at_barrier()
{
  MPI_Barrier(MPI_COMM_WORLD);
  return MPI_Wtime();
}
} // namespace

Measurement measure(Solver &solver, const System &system)
{
  Measurement result;
  Epetra_MultiVector solution(system.rhs().Map(), system.rhs().NumVectors());
  result.base_megabytes = reset_peak_megabytes();

  const double start = time_at_barrier();
  solver.set_up();
  const double middle = time_at_barrier();
  result.iterations = solver.solve(solution);
  result.solve_seconds = time_at_barrier() - middle;
  result.setup_seconds = middle - start;
  result.peak_megabytes = peak_bytes(MPI_COMM_WORLD) / 1e6 - result.base_megabytes;

  Epetra_MultiVector residual(solution.Map(), solution.NumVectors());
  result.relative_residual = system.compute_residual(solution, residual);
  std::vector<double> energies(solution.NumVectors());
  solution.Dot(system.rhs(), energies.data());
  result.energy = energies[0];

  const double again = time_at_barrier();
  result.second_setup_seconds = solver.set_up_again() ? time_at_barrier() - again : NAN;
  return result;
}

double time_product(const System &system)
{
  const Epetra_MultiVector vector(View, system.rhs(), 0, 1);
  Epetra_MultiVector product(vector.Map(), 1);
  double best = INFINITY;
  for (int i = 0; i < 7; ++i) {
    const double start = time_at_barrier();
    system.matrix().Multiply(false, vector, product);
    best = std::min(best, time_at_barrier() - start);
  }
  return best;
}
} // namespace benchmark
