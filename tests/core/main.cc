#include <gtest/gtest.h>

#include <dlfcn.h>
#include <mpi.h>

namespace
{
bool is_loaded(const char *symbol)
{
  return dlsym(RTLD_DEFAULT, symbol) != nullptr;
}

TEST(Core, DoesNotLoadDealII)
{
  EXPECT_TRUE(is_loaded("MPI_Init"));
  EXPECT_FALSE(is_loaded("_ZN6dealii7deallogE")); // dealii::deallog
}
} // namespace

int main(int argc, char **argv)
{
  MPI_Init(&argc, &argv);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  testing::GTEST_FLAG(brief) = rank != 0;
  testing::InitGoogleTest(&argc, argv);
  int status = RUN_ALL_TESTS();
  MPI_Allreduce(MPI_IN_PLACE, &status, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
  MPI_Finalize();
  return status;
}
