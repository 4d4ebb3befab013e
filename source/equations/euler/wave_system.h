#pragma once

#include "equations/residual_distribution/small_vectors.h"

// The matrix schemes of Sala 4.2, for symmetric systems in a pressure and a velocity. The Euler
// equations without their entropy have that form, and so has the acoustic part of his (4.31).
namespace dealdd::internal::euler
{
template <typename T, int dim>
struct Waves
{
  T pressure;
  std::array<T, dim> velocity;

  template <typename U>
  void add(const U &factor, const Waves &other)
  {
    pressure += factor * other.pressure;
    add_scaled(velocity, factor, other.velocity);
  }

  T norm_squared() const { return pressure * pressure + inner(velocity, velocity); }
};

/// An inflow matrix K = [corner, border^T; border, diagonal I].
template <typename T, int dim>
struct WaveMatrix
{
  T corner;
  std::array<T, dim> border;
  T diagonal;

  /// Eigenvalues within this of zero are rounded off in K^+.
  T rounding;

  Waves<T, dim> operator*(const Waves<T, dim> &x) const
  {
    Waves<T, dim> y;
    y.pressure = corner * x.pressure + inner(border, x.velocity);
    for (int k = 0; k < dim; ++k)
      y.velocity[k] = border[k] * x.pressure + diagonal * x.velocity[k];
    return y;
  }
};

/// K^+ = [corner, side b^T; side b, diagonal I + rank_one b b^T], with K's border b.
template <typename T, int dim>
struct OutflowMatrix
{
  void set(const WaveMatrix<T, dim> &k)
  {
    using std::sqrt;
    // K has the eigenvalues mean +- radius in the plane of the pressure and b, else `diagonal`.
    b = k.border;
    const T b_squared = inner(b, b) + 1e-14 * k.rounding * k.rounding;
    const T mean = 0.5 * (k.corner + k.diagonal);
    const T half_gap = 0.5 * (k.corner - k.diagonal);
    const T radius = sqrt(half_gap * half_gap + b_squared);
    const T fast = positive_part(T(mean + radius), k.rounding);
    const T slow = positive_part(T(mean - radius), k.rounding);
    side = 0.5 * (fast - slow) / radius;
    corner = 0.5 * (fast + slow) + side * half_gap;
    diagonal = positive_part(k.diagonal, k.rounding);
    rank_one = (fast + slow - corner - diagonal) / b_squared;
  }

  Waves<T, dim> operator*(const Waves<T, dim> &x) const
  {
    const T along = inner(b, x.velocity);
    const T factor = side * x.pressure + rank_one * along;
    Waves<T, dim> y;
    y.pressure = corner * x.pressure + side * along;
    for (int k = 0; k < dim; ++k)
      y.velocity[k] = factor * b[k] + diagonal * x.velocity[k];
    return y;
  }

  std::array<T, dim> b;
  T corner;
  T side;
  T diagonal;
  T rank_one;
};

/// Shares the residual phi of a simplex among its corners. The shares always sum to phi.
template <typename T, int dim>
class WaveSystem
{
public:
  using AtCorners = std::array<Waves<T, dim>, dim + 1>;

  explicit WaveSystem(const std::array<WaveMatrix<T, dim>, dim + 1> &inflow) : inflow(inflow)
  {
    // The sum of the K^+ is positive definite, even at rest. The pressure comes last in it.
    for (int j = 0; j <= dim; ++j) {
      OutflowMatrix<T, dim> &k = outflow[j];
      k.set(inflow[j]);
      for (int r = 0; r < dim; ++r) {
        const T scaled_border = k.rank_one * k.b[r];
        for (int c = 0; c <= r; ++c)
          factor[at(r, c)] += scaled_border * k.b[c];
        factor[at(r, r)] += k.diagonal;
        factor[at(dim, r)] += k.side * k.b[r];
      }
      factor[at(dim, dim)] += k.corner;
    }
    // L D L^T, with the inverse of D.
    for (int p = 0; p <= dim; ++p) {
      factor[at(p, p)] = T(1. / factor[at(p, p)]);
      for (int r = dim; r > p; --r) {
        const T multiplier = factor[at(r, p)] * factor[at(p, p)];
        for (int c = p + 1; c <= r; ++c)
          factor[at(r, c)] -= multiplier * factor[at(c, p)];
        factor[at(r, p)] = multiplier;
      }
    }
  }

  /// K_i^+ (U_i - U_in). The values are relative to that at corner 0.
  AtCorners narrow(AtCorners values, const Waves<T, dim> &phi) const
  {
    Waves<T, dim> excess = phi;
    for (int j = 1; j <= dim; ++j)
      excess.add(-1., outflow[j] * values[j]);
    excess = solve(excess);
    for (int i = 0; i <= dim; ++i) {
      values[i].add(1., excess);
      values[i] = outflow[i] * values[i];
    }
    return values;
  }

  AtCorners low_diffusion(const Waves<T, dim> &phi) const
  {
    const Waves<T, dim> x = solve(phi);
    AtCorners shares;
    for (int i = 0; i <= dim; ++i)
      shares[i] = outflow[i] * x;
    return shares;
  }

  /// (I / (d + 1) + K_i (sum |K_j|)^-1) phi, where sum |K_j| = 2 sum K_j^+.
  AtCorners lax_wendroff(const Waves<T, dim> &phi) const
  {
    Waves<T, dim> x = {};
    x.add(0.5, solve(phi));
    AtCorners shares;
    for (int i = 0; i <= dim; ++i) {
      shares[i] = inflow[i] * x;
      shares[i].add(1. / (dim + 1), phi);
    }
    return shares;
  }

private:
  static constexpr int at(const int row, const int column) { return row * (row + 1) / 2 + column; }

  Waves<T, dim> solve(Waves<T, dim> waves) const
  {
    const auto x = [&](const int i) -> T & { return i < dim ? waves.velocity[i] : waves.pressure; };
    for (int r = 1; r <= dim; ++r)
      for (int c = 0; c < r; ++c)
        x(r) -= factor[at(r, c)] * x(c);
    for (int r = dim; r >= 0; --r) {
      x(r) *= factor[at(r, r)];
      for (int c = r + 1; c <= dim; ++c)
        x(r) -= factor[at(c, r)] * x(c);
    }
    return waves;
  }

  const std::array<WaveMatrix<T, dim>, dim + 1> &inflow;
  std::array<OutflowMatrix<T, dim>, dim + 1> outflow;
  std::array<T, (dim + 1) * (dim + 2) / 2> factor = {};
};
} // namespace dealdd::internal::euler
