#include "base/cell_values.h"

#include <gtest/gtest.h>

#include <random>

namespace
{
using dealdd::internal::CellValues;

void expect_matrix(const CellValues &values, const int cell, const std::vector<double> &expected)
{
  const double *found = values.matrix(cell);
  for (std::size_t k = 0; k < expected.size(); ++k)
    EXPECT_NEAR(found[k], expected[k], 2e-15 * std::abs(expected[k])) << "cell " << cell;
}

TEST(CellValues, StoreMultiplesOnceAndGiveEachMatrixBack)
{
  // General, symmetric, and the real form of 3 + 7 i.
  const std::vector<std::vector<double>> shapes = {
      {0.3, -0.7, 0, 1.1}, {0.3, -0.7, -0.7, 1.1}, {3, -7, 7, 3}};
  std::mt19937 random(1);
  CellValues values;
  std::vector<std::vector<double>> given;
  for (int cell = 0; cell < 50; ++cell) {
    std::vector<double> &matrix = given.emplace_back(shapes[random() % shapes.size()]);
    const double factor = std::exp(std::uniform_real_distribution(-30., 30.)(random));
    for (double &entry : matrix)
      entry *= factor;
    values.add(matrix.data(), 2, cell);
  }
  EXPECT_EQ(values.n_numbers(), 4U + 3 + 2);

  // Nearly a multiple is none, and a face term changes its own cell alone.
  values.add(given.emplace_back(std::vector{0.3, -0.7, 0., 1.1 + 1e-13}).data(), 2, 50);
  values.add_to(7, std::vector{given[7][0], 0., 0., 0.}.data(), 2);
  given[7][0] *= 2;
  for (int cell = 0; cell <= 50; ++cell) {
    expect_matrix(values, cell, given[cell]);
    EXPECT_EQ(values.coefficient(cell), cell);
  }
}
} // namespace
