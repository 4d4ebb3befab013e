#pragma once

#include "workload.h"

#include <deal.II/base/function.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <vector>

namespace benchmark
{
/// On each block of the unit square or cube 10^U(-3, 3), for the mixed problems 10^U(-2, 2), or for
/// the composite 1 or 1e4.
template <int dim>
class RandomBlocks : public dealii::Function<dim>
{
public:
  explicit RandomBlocks(const Workload &workload)
  {
    n_blocks.fill(std::max(1u, workload.blocks_per_side));
    if (workload.medium == Workload::reservoir)
      n_blocks = {9, 17, 64};
    values.resize(n_blocks[0] * n_blocks[1] * (dim == 3 ? n_blocks[2] : 1), 1.);
    if (workload.blocks_per_side == 0)
      return;

    // The standard fixes the numbers of this engine, but not those of its distributions.
    std::mt19937 engine(1);
    for (double &value : values) {
      const double uniform = std::ldexp(engine(), -32);
      if (workload.medium == Workload::composite)
        value = uniform < 0.15 ? 1e4 : 1;
      else
        value = std::pow(10., (workload.is_mixed() ? 2 : 3) * (2 * uniform - 1));
    }
  }

  double value(const dealii::Point<dim> &point, const unsigned int) const override
  {
    unsigned int block = 0;
    for (unsigned int d = 0; d < dim; ++d)
      block = block * n_blocks[d] +
              std::min(static_cast<unsigned int>(point[d] * n_blocks[d]), n_blocks[d] - 1);
    return values[block];
  }

private:
  std::array<unsigned int, 3> n_blocks = {};
  std::vector<double> values;
};

/// Sediments under water: folded layers, cut by faults, whose speeds grow with the depth from 1 to
/// about 3.5 and jump by up to a half from one to the next. The value is the inverse of the speed.
template <int dim>
class RoughLayers : public dealii::Function<dim>
{
public:
  explicit RoughLayers(const unsigned int n_layers) : factors(n_layers)
  {
    std::mt19937 engine(2);
    for (double &factor : factors)
      factor = std::pow(1.5, std::ldexp(engine(), -32) - 0.5);
  }

  double value(const dealii::Point<dim> &point, const unsigned int) const override
  {
    const double depth = 1 - point[1];
    if (depth < 0.03)
      return 1;
    const double faults = std::floor(5 * point[0] + 2 * depth);
    const double age = depth + 0.08 * std::sin(7 * point[0] + 3 * depth) + 0.03 * faults + 0.1;
    const auto layer = static_cast<std::size_t>(age * static_cast<double>(factors.size()));
    return 1 / std::max(1., (1 + 1.5 * age) * factors[layer % factors.size()]);
  }

private:
  std::vector<double> factors;
};
} // namespace benchmark
