#include "driver/convergence_plot.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <iomanip>
#include <sstream>

namespace dealdd::internal
{
namespace
{
// The frame of the plot, in pixels.
constexpr double left = 72;
constexpr double right = 560;
constexpr double top = 44;
constexpr double bottom = 384;

bool has_logarithm(const double residual)
{
  return std::isfinite(residual) && residual > 0;
}

/// The smallest of 1, 2, 5, 10, 20, ... that cuts the range into at most ten parts.
long long tick_step(const long long range)
{
  for (long long power = 1;; power *= 10)
    for (const long long factor : {1, 2, 5})
      if (10 * factor * power >= range)
        return factor * power;
}

/// From light green to dark violet, so that the order of the cycles shows in gray too.
std::string color(const std::size_t cycle, const std::size_t n_cycles)
{
  constexpr std::array<std::array<double, 3>, 3> stops = {
      {{170, 200, 60}, {30, 145, 150}, {70, 20, 110}}};
  const double t =
      n_cycles == 1 ? 1.5 : 2 * static_cast<double>(cycle) / static_cast<double>(n_cycles - 1);
  const int i = t < 1 ? 0 : 1;
  std::string text = "rgb(";
  for (unsigned int c = 0; c < 3; ++c)
    text += std::to_string(std::lround(stops[i][c] + (t - i) * (stops[i + 1][c] - stops[i][c]))) +
            (c < 2 ? "," : ")");
  return text;
}

class Plot
{
public:
  Plot(const std::vector<CycleRecord> &cycles, const double tolerance)
  {
    include(tolerance);
    for (const CycleRecord &cycle : cycles) {
      last = std::max(last, static_cast<long long>(cycle.solver.history.size()) - 1);
      for (const double residual : cycle.solver.history)
        include(residual);
    }
    svg << std::fixed << std::setprecision(1)
        << R"(<svg xmlns="http://www.w3.org/2000/svg" width="760" height="440" )"
        << R"(viewBox="0 0 760 440" font-family="sans-serif" font-size="13">)" << '\n'
        << R"(<rect width="760" height="440" fill="white"/>)" << '\n';
    draw_axes();
    if (tolerance > 0) {
      line(left, y(tolerance), right, y(tolerance), R"(stroke="#c33" stroke-dasharray="5 4")");
      label(left + 6, y(tolerance) - 5, "start", "tolerance", R"(fill="#c33")");
    }

    // The legend has room for 16 entries, and always holds the last cycle.
    const std::size_t stride = cycles.size() / 16 + 1;
    double height = top + 8;
    for (std::size_t c = 0; c < cycles.size(); ++c) {
      const std::string paint = color(c, cycles.size());
      draw_curve(cycles[c].solver.history, paint);
      if ((cycles.size() - 1 - c) % stride != 0)
        continue;
      line(right + 14, height, right + 34, height, "stroke-width=\"3\" stroke=\"" + paint + "\"");
      label(right + 40, height + 4, "start",
            std::to_string(c) + ": " + std::to_string(cycles[c].n_dofs) + " dofs");
      height += 21;
    }
    label(right + 14, top - 14, "start", "cycle");
    // Names of methods come from the declarations, and need no escaping.
    if (const auto &setup = cycles.back().setup)
      label(left, top - 14, "start", setup->method + " with " + cycles.back().solver.krylov_method,
            R"(font-size="15" font-weight="bold")");
    svg << "</svg>\n";
  }

  std::string text() const { return svg.str(); }

private:
  void include(const double residual)
  {
    if (!has_logarithm(residual))
      return;
    lowest = std::min(lowest, std::llround(std::floor(std::log10(residual))));
    highest = std::max(highest, std::llround(std::ceil(std::log10(residual))));
  }

  double x(const std::size_t iteration) const
  {
    return left + (right - left) * static_cast<double>(iteration) / static_cast<double>(last);
  }

  double y_of_exponent(const double exponent) const
  {
    return top + (bottom - top) * (static_cast<double>(highest) - exponent) /
                     static_cast<double>(highest - lowest);
  }

  /// A residual of zero lies on the lower edge.
  double y(const double residual) const
  {
    return residual > 0 ? y_of_exponent(std::log10(residual)) : bottom;
  }

  void line(const double x1, const double y1, const double x2, const double y2,
            const std::string &style)
  {
    svg << "<path d=\"M" << x1 << ' ' << y1 << 'L' << x2 << ' ' << y2 << "\" " << style << "/>\n";
  }

  void label(const double at_x, const double at_y, const char *anchor, const std::string &words,
             const char *style = "")
  {
    svg << "<text x=\"" << at_x << "\" y=\"" << at_y << "\" text-anchor=\"" << anchor << "\" "
        << style << '>' << words << "</text>\n";
  }

  void draw_axes()
  {
    const std::string grid = R"(stroke="#e2e2e2")";
    for (long long e = highest; e >= lowest; e -= tick_step(highest - lowest)) {
      const double height = y_of_exponent(static_cast<double>(e));
      line(left, height, right, height, grid);
      label(left - 7, height + 4, "end", e == 0 ? "1" : "1e" + std::to_string(e));
    }
    for (long long i = 0; i <= last; i += tick_step(last)) {
      line(x(i), top, x(i), bottom, grid);
      label(x(i), bottom + 18, "middle", std::to_string(i));
    }
    svg << "<path d=\"M" << left << ' ' << top << 'H' << right << 'V' << bottom << 'H' << left
        << R"(Z" fill="none" stroke="#444"/>)" << '\n';
    label((left + right) / 2, bottom + 42, "middle", "iteration");
    label(-(top + bottom) / 2, 20, "middle", "relative residual", "transform=\"rotate(-90)\"");
  }

  void draw_curve(const std::vector<double> &history, const std::string &paint)
  {
    svg << R"(<polyline fill="none" stroke-width="2" stroke=")" << paint << R"(" points=")";
    std::size_t n = 0;
    for (; n < history.size() && std::isfinite(history[n]); ++n)
      svg << x(n) << ',' << y(history[n]) << ' ';
    svg << "\"/>\n";
    if (n > 0)
      svg << "<circle cx=\"" << x(n - 1) << "\" cy=\"" << y(history[n - 1]) << R"(" r="3" fill=")"
          << paint << "\"/>\n";
  }

  long long last = 1;
  long long lowest = -1;
  long long highest = 0;
  std::ostringstream svg;
};
} // namespace

std::string convergence_plot(const std::vector<CycleRecord> &cycles, const double tolerance)
{
  return Plot(cycles, tolerance).text();
}
} // namespace dealdd::internal
