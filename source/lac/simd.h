#pragma once

#include <cstddef>
#include <cstring>

/**
 * Kernels are written once, as always-inlined functions on 4 doubles, and compiled into a portable
 * entry point and one marked DEALDD_AVX2. No file needs flags that deal.II was not built with.
 */
#define DEALDD_INLINE inline __attribute__((always_inline))
#if defined(__x86_64__)
#define DEALDD_AVX2 __attribute__((target("avx2,fma")))
#else
#define DEALDD_AVX2
#endif

namespace dealdd::internal
{
#if defined(__x86_64__)
constexpr bool has_wide_registers = true;
#else
constexpr bool has_wide_registers = false;
#endif

/// Four doubles in vector registers. Memory is reached through pack_at() and store_pack() alone.
struct Pack
{
  /// A compiler keeps a vector that is wider than the processor's in memory.
  static constexpr int lanes = has_wide_registers ? 4 : 2;
  static constexpr int n_registers = 4 / lanes;
  using Register = double __attribute__((vector_size(lanes * sizeof(double))));

  DEALDD_INLINE double operator[](const int i) const { return registers[i / lanes][i % lanes]; }

  DEALDD_INLINE void operator+=(const Pack &other)
  {
    for (int r = 0; r < n_registers; ++r)
      registers[r] += other.registers[r];
  }

  DEALDD_INLINE void operator-=(const Pack &other)
  {
    for (int r = 0; r < n_registers; ++r)
      registers[r] -= other.registers[r];
  }

  DEALDD_INLINE void operator*=(const double factor)
  {
    for (Register &part : registers)
      part *= factor;
  }

  Register registers[n_registers];
};

DEALDD_INLINE Pack operator+(const Pack &a, const Pack &b)
{
  Pack sum = a;
  sum += b;
  return sum;
}

DEALDD_INLINE Pack operator-(const Pack &a, const Pack &b)
{
  Pack difference = a;
  difference -= b;
  return difference;
}

DEALDD_INLINE Pack operator*(const Pack &a, const Pack &b)
{
  Pack product = a;
  for (int r = 0; r < Pack::n_registers; ++r)
    product.registers[r] *= b.registers[r];
  return product;
}

DEALDD_INLINE Pack operator*(const Pack &a, const double factor)
{
  Pack product = a;
  product *= factor;
  return product;
}

DEALDD_INLINE Pack operator*(const double factor, const Pack &a)
{
  return a * factor;
}

/// From any address of a double. Compilers turn such a copy into an unaligned load.
DEALDD_INLINE Pack pack_at(const double *address)
{
  Pack pack;
  for (std::ptrdiff_t r = 0; r < Pack::n_registers; ++r) {
    Pack::Register part;
    std::memcpy(&part, address + r * Pack::lanes, sizeof(part));
    pack.registers[r] = part;
  }
  return pack;
}

DEALDD_INLINE Pack pack_of(const double a, const double b, const double c, const double d)
{
#if defined(__x86_64__)
  return {{Pack::Register{a, b, c, d}}};
#else
  return {{Pack::Register{a, b}, Pack::Register{c, d}}};
#endif
}

DEALDD_INLINE Pack pack_at(const float *address)
{
  return pack_of(address[0], address[1], address[2], address[3]);
}

DEALDD_INLINE Pack gather_pack(const double *x, const int *indices)
{
  return pack_of(x[indices[0]], x[indices[1]], x[indices[2]], x[indices[3]]);
}

DEALDD_INLINE void store_pack(double *address, const Pack &pack)
{
  for (std::ptrdiff_t r = 0; r < Pack::n_registers; ++r) {
    const Pack::Register part = pack.registers[r];
    std::memcpy(address + r * Pack::lanes, &part, sizeof(part));
  }
}

DEALDD_INLINE void add_pack(double *address, const Pack &pack)
{
  store_pack(address, pack_at(address) + pack);
}

DEALDD_INLINE double sum_of(const Pack &pack)
{
  return (pack[0] + pack[2]) + (pack[1] + pack[3]);
}

template <auto kernel, typename... Arguments>
auto portable(Arguments... arguments)
{
  return kernel(arguments...);
}

template <auto kernel, typename... Arguments>
DEALDD_AVX2 auto avx2(Arguments... arguments)
{
  return kernel(arguments...);
}

inline bool has_avx2()
{
#if defined(__x86_64__)
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
  return false;
#endif
}
} // namespace dealdd::internal
