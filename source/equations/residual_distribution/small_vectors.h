#pragma once

#include <array>
#include <cmath>
#include <cstddef>

// The kernels take any number type T: double, or one that carries derivatives. Results have the
// type of the first argument.
namespace dealdd::internal
{
template <typename T, typename U, std::size_t n>
T inner(const std::array<T, n> &a, const std::array<U, n> &b)
{
  T sum = a[0] * b[0];
  for (std::size_t k = 1; k < n; ++k)
    sum += a[k] * b[k];
  return sum;
}

template <typename T, std::size_t n>
T length(const std::array<T, n> &a)
{
  using std::sqrt;
  return sqrt(inner(a, a));
}

template <typename T, std::size_t n>
T total(const std::array<T, n> &a)
{
  T sum = a[0];
  for (std::size_t k = 1; k < n; ++k)
    sum += a[k];
  return sum;
}

template <typename T, std::size_t n>
std::array<T, n> difference(std::array<T, n> a, const std::array<T, n> &b)
{
  for (std::size_t k = 0; k < n; ++k)
    a[k] -= b[k];
  return a;
}

template <typename T, typename U, std::size_t n>
std::array<T, n> scaled(std::array<T, n> a, const U &factor)
{
  for (T &entry : a)
    entry *= factor;
  return a;
}

/// a += factor b.
template <typename T, typename U, typename V, std::size_t n>
void add_scaled(std::array<T, n> &a, const U &factor, const std::array<V, n> &b)
{
  for (std::size_t k = 0; k < n; ++k)
    a[k] += factor * b[k];
}

/// 0 up to @p low, 1 from @p high on, and with a continuous slope.
template <typename T>
T smooth_step(const T &x, const double low, const double high)
{
  if (x <= low)
    return T(0.);
  if (x >= high)
    return T(1.);
  const T t = (x - low) * (1 / (high - low));
  return t * t * (3. - 2. * t);
}

/// max(0, x), rounded off by Harten's parabola where |x| < @p width.
template <typename T, typename U>
T positive_part(const T &x, const U &width)
{
  if (x >= width)
    return x;
  const T shifted = x + width;
  if (shifted <= 0.)
    return T(0.);
  return shifted * shifted / (4. * width);
}
} // namespace dealdd::internal
