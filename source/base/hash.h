#pragma once

#include <cstdint>
#include <vector>

namespace dealdd::internal
{
/// The finalizer of Steele, Lea and Flood's SplitMix64.
inline std::uint64_t scramble(std::uint64_t x)
{
  x += 0x9e3779b97f4a7c15ULL;
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111ebULL;
  return x ^ (x >> 31U);
}

/// A reproducible pseudo-random number in [-1, 1).
inline double noise(const std::uint64_t seed)
{
  return static_cast<double>(scramble(seed) >> 11U) * 0x1p-52 - 1;
}

/// Quick rather than strong: whoever finds equal hashes compares the numbers.
template <typename Integer>
std::uint64_t hash_of(const std::vector<Integer> &numbers)
{
  std::uint64_t sum = 0;
  std::uint64_t sum_of_sums = 0;
  for (const Integer number : numbers) {
    sum += static_cast<std::uint64_t>(number);
    sum_of_sums += sum ^ (sum << 21U);
  }
  return scramble(sum_of_sums) ^ sum;
}
} // namespace dealdd::internal
