#include "base/collective.h"
#include "lac/dense/dense_algebra.h"
#include "lac/frontal/multifrontal.h"

#include <gtest/gtest.h>

namespace dealdd::test
{
namespace
{
using namespace internal;

TEST(Assertions, AreEvaluatedInDebugBuildsAlone)
{
  int n_evaluations = 0;
  const auto counted = [&] { return ++n_evaluations; };
  DEALDD_ASSERT(counted() > 0, "It counts from one.");
  DEALDD_ASSERT_SIZE(counted(), 2);
  EXPECT_EQ(n_evaluations, checks_assertions ? 2 : 0);
}

TEST(Assertions, StopAtAWrongIndexSizeOrOrderOfCalls)
{
  if (!checks_assertions || n_ranks(MPI_COMM_WORLD) > 1)
    GTEST_SKIP() << "It needs a debug build, and one rank to fork.";
  DenseMatrix matrix(2, 3);
  EXPECT_DEATH(matrix(2, 0) = 1, "i < rows, with 2 and 2");
  EXPECT_DEATH(product(matrix, matrix), "with 2 and 3");
  EXPECT_DEATH(Multifrontal().forward(matrix.column(0)), "Call factorize");
}
} // namespace
} // namespace dealdd::test
