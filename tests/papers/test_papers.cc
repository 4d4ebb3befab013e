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
} // namespace
} // namespace dealdd::test
