#include "base/memory.h"

#include <gtest/gtest.h>

#include <sys/resource.h>

namespace
{
TEST(PeakMemory, IsTheSumOfWhatTheSystemCounts)
{
  const double found = dealdd::internal::peak_megabytes(MPI_COMM_WORLD);
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  double expected = static_cast<double>(usage.ru_maxrss) / 1024;
#ifdef __APPLE__
  expected /= 1024; // It counts bytes.
#endif
  MPI_Allreduce(MPI_IN_PLACE, &expected, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  // The kernel adds up its counts for each processor lazily.
  EXPECT_NEAR(found, expected, 0.1 * expected);
}
} // namespace
