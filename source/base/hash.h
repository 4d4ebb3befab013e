#pragma once

#include <array>
#include <cstdint>
#include <cstring>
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

/// Quick rather than strong. Checkpoints hold its values, so it cannot change.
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

/// Stands for a list of numbers. Two lists share one by chance once in 2^64 times, or less often.
using Fingerprint = std::array<std::uint64_t, 4>;

/// Adds to the lists that @p state stands for. Its words take turns, so that their products
/// overlap.
template <typename Integer>
Fingerprint fingerprint_of(const std::vector<Integer> &numbers, Fingerprint state = {})
{
  const auto *bytes = reinterpret_cast<const unsigned char *>(numbers.data());
  const std::size_t size = numbers.size() * sizeof(Integer);
  const auto absorb = [&](const std::size_t first, const std::size_t length) {
    Fingerprint words = {};
    std::memcpy(words.data(), bytes + first, length);
    for (std::size_t k = 0; k < words.size(); ++k)
      state[k] = scramble(state[k] ^ words[k]);
  };
  std::size_t done = 0;
  for (; done + sizeof(Fingerprint) <= size; done += sizeof(Fingerprint))
    absorb(done, sizeof(Fingerprint));
  if (done < size)
    absorb(done, size - done);
  state[0] = scramble(state[0] ^ size);
  return state;
}
} // namespace dealdd::internal
