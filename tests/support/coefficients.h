#pragma once

#include <array>
#include <functional>

namespace dealdd::test
{
using Position = std::array<double, 3>;
using Coefficient = std::function<double(const Position &)>;

/// 10^U(-decades/2, decades/2), constant on each of n^d blocks.
Coefficient random_blocks(int n, double decades, unsigned int seed);

/// @p contrast in straight channels of that width and of random length and direction, else 1.
Coefficient random_channels(int dimension, int n_channels, double width, double contrast,
                            unsigned int seed);

/// @p contrast on every other of n^d blocks, else 1.
Coefficient checkerboard(int n, double contrast);

/// Seven oblique bands and seven rings, with the values of Giraud, Guevara Vasquez and Tuminaro.
/// In 3D they are slabs and shells.
Coefficient bands(int dimension);
Coefficient rings(int dimension);
} // namespace dealdd::test
