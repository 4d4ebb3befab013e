#include "driver/equations/description.h"

#include "base/text/text.h"
#include "driver/settings/keys.h"

#include <algorithm>
#include <array>

namespace dealdd::internal
{
/// A new equation adds its line here.
constexpr std::array equation_list = {
    &describe<struct EllipticKind>,            // elliptic_equation.cc
    &describe<struct ConvectionDiffusionKind>, // convection_diffusion_equation.cc
    &describe<struct HelmholtzKind>,           // helmholtz_equation.cc
    &describe<struct ConservationLawKind>,     // conservation_law_equation.cc
    &describe<struct EulerKind>,               // euler_equation.cc
};

bool EquationDescription::reads(const std::string &key) const
{
  return std::any_of(shared_keys.begin(), shared_keys.end(),
                     [&](const std::string &shared) {
                       return shared.back() == '/' ? starts_with(key, shared) : key == shared;
                     }) ||
         std::any_of(own_keys.begin(), own_keys.end(),
                     [&](const OptionDeclaration &own) { return own.key == key; });
}

const std::vector<EquationDescription> &equation_descriptions()
{
  static const std::vector<EquationDescription> descriptions = [] {
    std::vector<EquationDescription> all;
    all.reserve(equation_list.size());
    for (const auto description : equation_list)
      all.push_back(description());
    return all;
  }();
  return descriptions;
}

const EquationDescription &chosen_equation(const Settings &settings)
{
  const std::string name = settings.text(equation_key);
  // The key takes no other values.
  return *std::find_if(equation_descriptions().begin(), equation_descriptions().end(),
                       [&](const EquationDescription &equation) { return equation.name == name; });
}

void refuse_keys_of_other_equations(const Settings &settings)
{
  const EquationDescription &chosen = chosen_equation(settings);
  for (const OptionDeclaration &declaration : program_declarations()) {
    if (settings.text(declaration.key) == declaration.default_value ||
        chosen.reads(declaration.key))
      continue;
    std::vector<std::string> readers;
    for (const EquationDescription &equation : equation_descriptions())
      if (equation.reads(declaration.key))
        readers.push_back(equation.name);
    if (!readers.empty())
      throw settings.error(declaration.key, "It belongs to the equation " + join(readers, " or ") +
                                                ", and does not apply where \"" + equation_key +
                                                "\" is " + chosen.name + ".");
  }
}
} // namespace dealdd::internal
