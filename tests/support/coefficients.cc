#include "support/coefficients.h"

#include "base/hash.h"

#include <algorithm>
#include <cmath>

namespace dealdd::test
{
using internal::noise;
using internal::scramble;

Coefficient random_blocks(const int n, const double decades, const unsigned int seed)
{
  return [=](const Position &x) {
    std::uint64_t block = seed;
    for (const double coordinate : x)
      block = scramble(block) + static_cast<std::uint64_t>(std::floor(coordinate * n));
    return std::pow(10., decades / 2 * noise(block));
  };
}

Coefficient random_channels(const int dimension, const int n_channels, const double width,
                            const double contrast, const unsigned int seed)
{
  std::vector<std::pair<Position, Position>> channels(n_channels);
  std::uint64_t state = scramble(seed);
  for (auto &[center, half] : channels)
    for (int axis = 0; axis < dimension; ++axis) {
      center[axis] = 0.5 + 0.5 * noise(++state);
      half[axis] = 0.3 * noise(++state);
    }
  return [=](const Position &x) {
    for (const auto &[center, half] : channels) {
      double along = 0;
      double length = 0;
      for (int axis = 0; axis < dimension; ++axis) {
        along += (x[axis] - center[axis]) * half[axis];
        length += half[axis] * half[axis];
      }
      double distance = 0;
      for (int axis = 0; axis < dimension; ++axis) {
        const double offset =
            x[axis] - center[axis] - std::clamp(along / length, -1., 1.) * half[axis];
        distance += offset * offset;
      }
      if (4 * distance <= width * width)
        return contrast;
    }
    return 1.;
  };
}

Coefficient checkerboard(const int n, const double contrast)
{
  return [=](const Position &x) {
    return std::fmod(std::floor(x[0] * n) + std::floor(x[1] * n) + std::floor(x[2] * n), 2) == 0
               ? 1.
               : contrast;
  };
}

Coefficient bands(const int dimension)
{
  return [=](const Position &x) {
    constexpr std::array<double, 7> values = {1e-2, 1e2, 1e-3, 1e3, 1e-3, 1e2, 1e-2};
    return values.at(static_cast<int>(7 * (2 * x[0] + x[1] + x[2]) / (dimension + 1)));
  };
}

Coefficient rings(const int dimension)
{
  return [=](const Position &x) {
    constexpr std::array<double, 7> values = {1e3, 1e2, 10, 1e-3, 0.1, 1, 0.1};
    const double radius = std::hypot(x[0] - 0.47, x[1] - 0.52, dimension == 3 ? x[2] - 0.49 : 0.);
    return values.at(std::min(6, static_cast<int>(radius / 0.075)));
  };
}
} // namespace dealdd::test
