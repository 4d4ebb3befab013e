#include "papers/figures.h"

#include <gtest/gtest.h>

namespace dealdd::test
{
namespace
{
void expect_to_hold(const std::vector<Figure> &figures)
{
  EXPECT_FALSE(figures.empty());
  for (const Figure &figure : figures)
    EXPECT_TRUE(figure.holds()) << figure.table << ", " << figure.name << ": " << figure.measured
                                << " against " << figure.reference;
}

TEST(Papers, Schwarz)
{
  expect_to_hold(schwarz_figures(Sizes::small));
}

TEST(Papers, Bps)
{
  expect_to_hold(bps_figures(Sizes::small));
}

TEST(Papers, SwissCarpet)
{
  expect_to_hold(swiss_carpet_figures(Sizes::small));
}

TEST(Papers, Balancing)
{
  expect_to_hold(balancing_figures(Sizes::small));
}

TEST(Papers, DualPrimal)
{
  expect_to_hold(dual_primal_figures(Sizes::small));
}

TEST(Papers, RobinRobin)
{
  expect_to_hold(robin_robin_figures(Sizes::small));
}

TEST(Papers, RobinParameter)
{
  expect_to_hold(robin_parameter_figures(Sizes::small));
}

TEST(Papers, Helmholtz)
{
  expect_to_hold(helmholtz_figures(Sizes::small));
}

TEST(Papers, Robustness)
{
  expect_to_hold(robustness_figures(Sizes::small));
}
} // namespace
} // namespace dealdd::test
