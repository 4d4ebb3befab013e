#pragma once

#include "base/hash.h"

#include <Eigen/Core>

#include <random>

namespace dealdd::test
{
/// A weighted graph Laplacian with some three random edges a row, plus a shift.
inline Eigen::MatrixXd random_laplacian(const int n, const double shift, const unsigned int seed)
{
  std::mt19937 random(seed);
  Eigen::MatrixXd matrix = shift * Eigen::MatrixXd::Identity(n, n);
  for (int edge = 0; edge < 3 * n; ++edge) {
    const int i = edge % n;
    const int j = edge < n ? (i + 1) % n : static_cast<int>(random() % n);
    const double weight = 1.5 + internal::noise(random());
    matrix(i, i) += weight;
    matrix(j, j) += weight;
    matrix(i, j) -= weight;
    matrix(j, i) -= weight;
  }
  return matrix;
}
} // namespace dealdd::test
