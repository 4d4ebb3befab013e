#pragma once

#include "equations/residual_distribution/small_vectors.h"

/**
 * The schemes of Sala's table 4.1. Each shares the residual phi of a simplex among its n corners.
 * `k` are the inflow parameters (4.11), `outflow` their positive parts, of which one at least is
 * not zero, and `u` the values at the corners.
 */
namespace dealdd::internal::scalar_schemes
{
/// u_i less the value that flows in, chosen so that the N scheme's shares sum to phi.
template <typename T, std::size_t n>
std::array<T, n> excess_over_inflow(const std::array<T, n> &outflow, std::array<T, n> u,
                                    const T &phi)
{
  const T inflow = (inner(outflow, u) - phi) / total(outflow);
  for (T &value : u)
    value -= inflow;
  return u;
}

template <typename T, std::size_t n>
std::array<T, n> narrow(const std::array<T, n> &outflow, const std::array<T, n> &u, const T &phi)
{
  std::array<T, n> shares = excess_over_inflow(outflow, u, phi);
  for (std::size_t i = 0; i < n; ++i)
    shares[i] *= outflow[i];
  return shares;
}

template <typename T, std::size_t n>
std::array<T, n> low_diffusion(const std::array<T, n> &outflow, const T &phi)
{
  return scaled(outflow, T(phi / total(outflow)));
}

/// (1 / n + weight k_i) phi. Lax-Wendroff has the weight 1 / sum |k_j|, and SUPG tau / |T|.
template <typename T, std::size_t n>
std::array<T, n> streamline_biased(std::array<T, n> k, const T &weight, const T &phi)
{
  for (T &share : k)
    share = (1. / n + weight * share) * phi;
  return k;
}

template <typename T, std::size_t n>
std::array<T, n> lax_wendroff(const std::array<T, n> &k, const std::array<T, n> &outflow,
                              const T &phi)
{
  return streamline_biased(k, T(0.5 / total(outflow)), phi);
}

/**
 * PSI: phi goes to the corners whose share in the N scheme has its sign, in proportion. Where u
 * varies by less than @p threshold, the scheme turns smoothly into LDA, which spares Newton's
 * method the limiter's kinks. It is linearity preserving in any case, and positive for 0.
 */
template <typename T, std::size_t n>
std::array<T, n> psi(const std::array<T, n> &outflow, const std::array<T, n> &u, const T &phi,
                     const double threshold = 0)
{
  using std::sqrt;
  const std::array<T, n> excess = excess_over_inflow(outflow, u, phi);
  const T rounding = threshold * threshold * total(outflow);
  std::array<T, n> weights = {};
  bool is_constant = true;
  for (std::size_t i = 0; i < n; ++i)
    if (outflow[i] > 0.) {
      is_constant = is_constant && excess[i] == 0.;
      if (threshold > 0) {
        const T agreement = excess[i] * phi;
        weights[i] = outflow[i] * (agreement + sqrt(agreement * agreement + rounding * rounding));
      } else if (phi < 0. ? excess[i] < 0. : excess[i] > 0.)
        weights[i] = outflow[i] * excess[i];
    }
  // Without weights all shares vanish, and the choice matters to the derivative alone.
  if (total(weights) == 0.)
    return is_constant ? narrow(outflow, u, phi) : low_diffusion(outflow, phi);
  return scaled(weights, T(phi / total(weights)));
}
} // namespace dealdd::internal::scalar_schemes
