#include <dealdd/base/options.h>

#include "base/text/text.h"
#include "solver/solver_options.h"

namespace dealdd
{
namespace
{
const internal::OptionDeclaration &declaration_of(const std::string &key)
{
  const bool is_whole =
      internal::starts_with(key, "Solver/") || internal::starts_with(key, "Decomposition/");
  return internal::find_declaration(internal::solver_option_declarations(),
                                    is_whole ? key : "Solver/" + key);
}
} // namespace

Options &Options::set(const std::string &key, const std::string &value)
{
  const auto &declaration = declaration_of(key);
  std::string checked = declaration.checked(value);
  values[declaration.key] = std::move(checked);
  return *this;
}

std::string Options::get(const std::string &key) const
{
  const auto &declaration = declaration_of(key);
  const auto entry = values.find(declaration.key);
  return entry == values.end() ? declaration.default_value : entry->second;
}
} // namespace dealdd
