#include <dealdd/dofs/parameters.h>

#include "base/text/text.h"
#include "solver/solver_options.h"

#include <deal.II/base/parameter_handler.h>

namespace dealdd
{
using namespace dealii;
using internal::OptionDeclaration;

namespace
{
std::unique_ptr<Patterns::PatternBase> pattern_of(const OptionDeclaration &declaration)
{
  const auto integer = [&] {
    return Patterns::Integer(static_cast<int>(declaration.minimum),
                             static_cast<int>(declaration.maximum));
  };
  switch (declaration.type) {
  case OptionDeclaration::Type::boolean:
    return Patterns::Selection("true|false").clone();
  case OptionDeclaration::Type::integer:
    return integer().clone();
  case OptionDeclaration::Type::integer_list:
    return Patterns::List(integer()).clone();
  case OptionDeclaration::Type::real:
    return Patterns::Double(declaration.minimum, declaration.maximum).clone();
  case OptionDeclaration::Type::selection:
    return Patterns::Selection(internal::join(declaration.choices, "|")).clone();
  case OptionDeclaration::Type::integer_or_auto: // Options::set() checks it.
  case OptionDeclaration::Type::text:
    break;
  }
  return Patterns::Anything().clone();
}

/// The sections of a key, and its name.
std::pair<std::vector<std::string>, std::string> take_apart(const std::string &key)
{
  std::vector<std::string> sections = internal::split(key, '/');
  const std::string name = sections.back();
  sections.pop_back();
  return {sections, name};
}
} // namespace

void declare_parameters(ParameterHandler &prm)
{
  for (const OptionDeclaration &declaration : internal::solver_option_declarations()) {
    const auto [sections, name] = take_apart(declaration.key);
    for (const std::string &section : sections)
      prm.enter_subsection(section);
    prm.declare_entry(name, declaration.default_value, *pattern_of(declaration),
                      declaration.description);
    for (std::size_t i = 0; i < sections.size(); ++i)
      prm.leave_subsection();
  }
}

Options parse_parameters(const ParameterHandler &prm)
{
  Options options;
  for (const OptionDeclaration &declaration : internal::solver_option_declarations()) {
    const auto [sections, name] = take_apart(declaration.key);
    options.set(declaration.key, prm.get(sections, name));
  }
  return options;
}
} // namespace dealdd
