#pragma once

#include "equations/euler/linearization.h"
#include "equations/residual_distribution/scalar_schemes.h"

namespace dealdd::internal::euler
{
/**
 * Shares the flux balance of one simplex among its corners. Roe's parameter vector is linear in
 * it, so the linearization at its mean gives that balance exactly.
 */
template <typename T, int dim>
class ElementKernel
{
public:
  static constexpr int n = dim + 1;
  using Normals = std::array<std::array<double, dim>, n>;
  using States = std::array<State<T, dim>, n>;

  /// The normals are the volume times the gradients of the shape functions.
  static States distribute(const Discretization &discretization, const Normals &normals,
                           const States &z)
  {
    return ElementKernel(discretization, normals, z).distribute();
  }

private:
  using Scalars = std::array<T, n>;
  using WavesAtCorners = typename WaveSystem<T, dim>::AtCorners;

  static State<T, dim> mean_of(const States &z)
  {
    State<T, dim> sum = z[0];
    for (int j = 1; j < n; ++j)
      add_scaled(sum, 1., z[j]);
    return scaled(sum, 1. / n);
  }

  ElementKernel(const Discretization &discretization, const Normals &normals, const States &z)
    : discretization(discretization), normals(normals), z(z), mean(discretization, mean_of(z))
  {
    for (int j = 0; j < n; ++j)
      inflow[j] = mean.inflow_matrix(normals[j]);
    for (int j = 1; j < n; ++j) {
      const Symmetrized<T, dim> change = mean.symmetrize(difference(z[j], z[0]));
      waves[j] = change.waves;
      entropy[j] = change.entropy;
      residual.waves.add(1., inflow[j] * waves[j]);
      residual.entropy += inflow[j].diagonal * entropy[j];
    }
  }

  States distribute()
  {
    const Scheme scheme = discretization.scheme;
    const bool captures_shocks = scheme == Scheme::split || scheme == Scheme::blended;
    const T narrow = captures_shocks ? shock_weight() : T(scheme == Scheme::narrow ? 1. : 0.);
    const T split = scheme == Scheme::split ? T((1. - narrow) * stream_weight()) : T(0.);
    if (split > 0.)
      add_split_scheme(split);
    if (split < 1.)
      add_system_schemes(narrow, 1. - narrow - split);

    States result;
    for (int i = 0; i < n; ++i)
      result[i] = mean.to_conservative(shares[i]);
    return result;
  }

  /**
   * The share of the N scheme. It grows with the relative change of pressure along the streamline,
   * where a corner is about sonic or faster. A steep fall counts too: no linearity-preserving
   * scheme would remove an expansion shock, whose flux balance is zero.
   */
  T shock_weight() const
  {
    using std::sqrt;
    T rise = 0.;
    T outflow_squared = 0.;
    for (int j = 0; j < n; ++j) {
      rise += inflow[j].diagonal * waves[j].pressure;
      outflow_squared += 0.5 * inflow[j].diagonal * inflow[j].diagonal;
    }
    if (!(outflow_squared > 0.))
      return 0.;
    rise *= mean.gamma * mean.sound_factor * mean.slowness /
            (mean.root_density * mean.root_density * sqrt(outflow_squared));
    const T steepness = rise > 0. ? smooth_step(rise, 0.02, 0.2) : smooth_step(T(-rise), 0.05, 0.3);
    if (steepness == 0.)
      return 0.;
    T subsonic = 1.;
    for (int j = 0; j < n; ++j)
      subsonic *= 1. - smooth_step(discretization.gas.mach_squared(z[j]), 0.5, 1);
    return steepness * (1. - subsonic);
  }

  /// The splitting needs a streamline, and fades out towards a stagnation point.
  T stream_weight() const
  {
    const double speed = discretization.reference_speed();
    return smooth_step(T(mean.speed_squared / (speed * speed)), 0.1 * 0.1, 0.4 * 0.4);
  }

  /// In units of pressure.
  double limiter_threshold() const
  {
    return discretization.limiter_threshold * std::pow(discretization.reference_speed(), 2);
  }

  void add_waves(const T &weight, const WavesAtCorners &part)
  {
    for (int i = 0; i < n; ++i)
      shares[i].waves.add(weight, part[i]);
  }

  void add_entropy(const T &weight, const Scalars &part)
  {
    for (int i = 0; i < n; ++i)
      shares[i].entropy += weight * part[i];
  }

  /// After Harten and Hyman, it covers the spread of the speeds in an expansion.
  void widen_entropy_fix()
  {
    using std::sqrt;
    T divergence = 0.;
    double size = 0;
    for (int j = 0; j < n; ++j) {
      divergence += inner(waves[j].velocity, normals[j]);
      size += 0.5 * inner(normals[j], normals[j]);
    }
    if (!(divergence > 0.))
      return;
    const T spread =
        divergence * mean.slowness / (mean.root_density * mean.root_density) *
        (0.5 * (mean.gamma + 1) / (std::sqrt(size) * mean.entropy_fix * mean.sound_factor));
    const T factor = sqrt(1. + spread * spread);
    for (WaveMatrix<T, dim> &k : inflow)
      k.rounding *= factor;
  }

  /// The N scheme and a second-order one, on the whole system.
  void add_system_schemes(const T &narrow, const T &second_order)
  {
    widen_entropy_fix();
    const WaveSystem<T, dim> system(inflow);
    Scalars k;
    Scalars outflow;
    for (int j = 0; j < n; ++j) {
      k[j] = inflow[j].diagonal;
      outflow[j] = positive_part(k[j], inflow[j].rounding);
    }

    const Scheme scheme = discretization.scheme;
    T blend = 0.;
    if (narrow > 0. || scheme == Scheme::blended) {
      const WavesAtCorners first_order = system.narrow(waves, residual.waves);
      if (scheme == Scheme::blended)
        blend = second_order * blending_weight(first_order);
      add_waves(narrow + blend, first_order);
      add_entropy(narrow, scalar_schemes::narrow(outflow, entropy, residual.entropy));
    }
    if (!(second_order > 0.))
      return;

    const bool is_upwind = scheme == Scheme::low_diffusion || scheme == Scheme::blended;
    add_waves(second_order - blend, is_upwind ? system.low_diffusion(residual.waves)
                                              : system.lax_wendroff(residual.waves));
    const double threshold = limiter_threshold() * (mean.gamma - 1) / mean.gamma;
    add_entropy(second_order,
                scheme == Scheme::blended
                    ? scalar_schemes::psi(outflow, entropy, residual.entropy, threshold)
                : is_upwind ? scalar_schemes::low_diffusion(outflow, residual.entropy)
                            : scalar_schemes::lax_wendroff(k, outflow, residual.entropy));
  }

  /// |phi| / sum |phi_j^N|, which is of order h in smooth flow, with the norms rounded off at 0.
  T blending_weight(const WavesAtCorners &first_order) const
  {
    using std::sqrt;
    double floor = 0;
    for (int j = 0; j < n; ++j)
      floor += inner(normals[j], normals[j]) * std::pow(limiter_threshold(), 2) / n;
    T sum = 0.;
    for (int j = 0; j < n; ++j)
      sum += sqrt(first_order[j].norm_squared() + floor);
    const T square = residual.waves.norm_squared();
    return square / (sum * sqrt(square + floor));
  }

  /**
   * Sala 4.3.1. With the streamline's direction t, the equations fall into
   *
   *     (M^2 - 1) dp/dt + div v = 0,  dv/dt + grad p = 0   across t, for v = rho q du,
   *
   * and the advection of total enthalpy and of entropy along t. The first part, which is symmetric
   * in (beta dp, v), goes to Lax-Wendroff, and the others to PSI.
   */
  void add_split_scheme(const T &weight)
  {
    using std::sqrt;
    constexpr double smallest_beta = 0.2;
    const T speed = sqrt(mean.speed_squared);
    const T inverse_speed = 1. / speed;
    const std::array<T, dim> tangent = scaled(mean.velocity, inverse_speed);
    const T mach = speed * mean.slowness;
    const T excess = mach * mach - 1.;
    const T beta = sqrt(sqrt(excess * excess + std::pow(smallest_beta, 4)));
    const T inverse_beta = 1. / beta;
    const T type = excess * inverse_beta * inverse_beta;
    const T entropy_unit = mean.sound * mean.sound * (1 / (mean.gamma - 1));

    std::array<WaveMatrix<T, dim>, n> acoustic;
    Scalars k;
    Scalars outflow;
    Scalars enthalpy = {};
    Scalars loss = {};
    for (int j = 0; j < n; ++j) {
      k[j] = inflow[j].diagonal * inverse_speed;
      const double rounding = 0.5 * discretization.entropy_fix * length(normals[j]);
      outflow[j] = positive_part(k[j], rounding);
      acoustic[j].corner = type * k[j];
      acoustic[j].diagonal = k[j];
      acoustic[j].rounding = rounding;
      for (int axis = 0; axis < dim; ++axis)
        acoustic[j].border[axis] = (normals[j][axis] - k[j] * tangent[axis]) * inverse_beta;
      if (j > 0) {
        // rho dH and rho T ds, whose sum is dp + rho u . du.
        enthalpy[j] = mean.root_density *
                      (z[j][dim + 1] - z[0][dim + 1] - mean.enthalpy * (z[j][0] - z[0][0]));
        loss[j] = entropy_unit * entropy[j];
      }
    }
    const Scalars enthalpy_shares =
        scalar_schemes::psi(outflow, enthalpy, inner(k, enthalpy), limiter_threshold());
    const Scalars loss_shares =
        scalar_schemes::psi(outflow, loss, inner(k, loss), limiter_threshold());

    const T along = inner(tangent, residual.waves.velocity);
    Waves<T, dim> phi = residual.waves;
    phi.pressure = (mach * phi.pressure * (1 / mean.sound_factor) - along) * inverse_beta;
    add_scaled(phi.velocity, T(-along), tangent);
    WavesAtCorners parts = WaveSystem<T, dim>(acoustic).lax_wendroff(phi);

    const T pressure_unit = mean.sound_factor / mach;
    for (int i = 0; i < n; ++i) {
      const T advected = enthalpy_shares[i] + loss_shares[i];
      parts[i].pressure = (beta * parts[i].pressure + advected) * pressure_unit;
      add_scaled(parts[i].velocity, advected, tangent);
    }
    add_waves(weight, parts);
    add_entropy(weight * speed / entropy_unit, loss_shares);
  }

  const Discretization &discretization;
  const Normals &normals;
  const States &z;
  const Linearization<T, dim> mean;
  std::array<WaveMatrix<T, dim>, n> inflow;

  /// Relative to corner 0.
  WavesAtCorners waves = {};
  Scalars entropy = {};

  Symmetrized<T, dim> residual = {};
  std::array<Symmetrized<T, dim>, n> shares = {};
};
} // namespace dealdd::internal::euler
