#pragma once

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
/// Four doubles at any address of a double.
using Pack = double __attribute__((vector_size(32), aligned(8), may_alias));

DEALDD_INLINE Pack &pack_at(double *address)
{
  return *reinterpret_cast<Pack *>(address);
}

DEALDD_INLINE const Pack &pack_at(const double *address)
{
  return *reinterpret_cast<const Pack *>(address);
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
