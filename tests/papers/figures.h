#pragma once

#include <cmath>
#include <string>
#include <vector>

/// The figures of the papers, for the tests and for `scripts/benchmark papers`.
namespace dealdd::test
{
struct Figure
{
  enum class Check
  {
    /// Within the relative tolerance of the reference.
    near,
    at_most,
    /// The set-up differs from the paper's, so the figure is for the reader.
    none
  };

  std::string table;
  std::string name;
  double measured;
  double reference;
  Check check = Check::none;
  double tolerance = 0;

  bool holds() const
  {
    return check == Check::none ||
           (check == Check::near ? std::abs(measured - reference) <= tolerance * reference
                                 : measured <= reference);
  }
};

enum class Sizes
{
  small,
  all
};

std::vector<Figure> schwarz_figures(Sizes sizes);
std::vector<Figure> bps_figures(Sizes sizes);
std::vector<Figure> swiss_carpet_figures(Sizes sizes);
std::vector<Figure> balancing_figures(Sizes sizes);
std::vector<Figure> dual_primal_figures(Sizes sizes);
std::vector<Figure> robustness_figures(Sizes sizes);
std::vector<Figure> robin_robin_figures(Sizes sizes);
std::vector<Figure> robin_parameter_figures(Sizes sizes);
std::vector<Figure> helmholtz_figures(Sizes sizes);
} // namespace dealdd::test
