#include "base/options/option_declaration.h"

#include "base/text/text.h"

#include <dealdd/base/error.h>

#include <algorithm>
#include <sstream>

namespace dealdd::internal
{
namespace
{
/// A bound that was rounded would name a value that is refused.
std::string exactly(const double bound)
{
  if (to_real(brief(bound)) == bound)
    return brief(bound);
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(15);
  text << bound;
  return text.str();
}
} // namespace

OptionDeclaration OptionDeclaration::boolean(std::string key, const bool default_value,
                                             std::string description)
{
  return {std::move(key), Type::boolean, default_value ? "true" : "false", std::move(description)};
}

OptionDeclaration OptionDeclaration::integer(std::string key, const int default_value,
                                             const double minimum, const double maximum,
                                             std::string description)
{
  return {std::move(key),         Type::integer, std::to_string(default_value),
          std::move(description), minimum,       maximum};
}

OptionDeclaration OptionDeclaration::integer_list(std::string key, const double minimum,
                                                  const double maximum, std::string description)
{
  return {std::move(key), Type::integer_list, "", std::move(description), minimum, maximum};
}

OptionDeclaration OptionDeclaration::real(std::string key, std::string default_value,
                                          const double minimum, const double maximum,
                                          std::string description)
{
  return {std::move(key),         Type::real, std::move(default_value),
          std::move(description), minimum,    maximum};
}

OptionDeclaration OptionDeclaration::selection(std::string key, std::vector<std::string> choices,
                                               std::string description)
{
  std::string first = choices.front();
  return {std::move(key),    Type::selection, std::move(first), std::move(description), 0, 0,
          std::move(choices)};
}

OptionDeclaration OptionDeclaration::text(std::string key, std::string default_value,
                                          std::string description)
{
  return {std::move(key), Type::text, std::move(default_value), std::move(description)};
}

std::string OptionDeclaration::range() const
{
  const auto bounds = [this] {
    const auto number = [this](const double x) {
      return type == Type::real ? exactly(x) : std::to_string(static_cast<long long>(x));
    };
    if (maximum >= largest_integer)
      return " of at least " + number(minimum);
    return " from " + number(minimum) + " to " + number(maximum);
  };
  switch (type) {
  case Type::boolean:
    return "true or false";
  case Type::integer:
    return "an integer" + bounds();
  case Type::integer_or_auto:
    return "auto, or an integer" + bounds();
  case Type::integer_list:
    return "integers" + bounds() + ", with commas between them";
  case Type::real:
    return "a number" + bounds();
  case Type::selection:
    return "one of: " + join(choices, ", ");
  case Type::text:
    break;
  }
  return "text";
}

std::string OptionDeclaration::checked(const std::string &value) const
{
  const auto in_range = [this](const auto &number) {
    return number && static_cast<double>(*number) >= minimum &&
           static_cast<double>(*number) <= maximum;
  };
  const auto is_integer = [&](const std::string &piece) { return in_range(to_integer(piece)); };

  std::string word = to_lower(trim(value));
  bool valid = false;
  switch (type) {
  case Type::boolean:
    valid = word == "true" || word == "false";
    break;
  case Type::integer:
    valid = is_integer(word);
    break;
  case Type::integer_or_auto:
    valid = word == "auto" || is_integer(word);
    break;
  case Type::integer_list: {
    const auto pieces = split(word, ',');
    valid = std::all_of(pieces.begin(), pieces.end(), is_integer);
    break;
  }
  case Type::real:
    valid = in_range(to_real(word));
    break;
  case Type::selection:
    valid = std::count(choices.begin(), choices.end(), word) > 0;
    break;
  case Type::text:
    return trim(value);
  }
  if (!valid)
    throw InputError("\"" + key + "\" cannot be \"" + value + "\": it takes " + range() + ".");
  return word;
}

const OptionDeclaration &find_declaration(const std::vector<OptionDeclaration> &declarations,
                                          const std::string &key)
{
  // A key in the wrong section is nearest to its namesake, so last names are compared too.
  const auto last_name = [](const std::string &path) {
    return to_lower(path.substr(path.rfind('/') + 1));
  };
  std::vector<std::string> keys;
  std::vector<std::string> namesakes;
  for (const OptionDeclaration &declaration : declarations) {
    if (declaration.key == key)
      return declaration;
    keys.push_back(declaration.key);
    if (last_name(declaration.key) == last_name(key))
      namesakes.push_back(declaration.key);
  }
  // So is one that lacks its first word.
  if (namesakes.empty())
    std::copy_if(
        keys.begin(), keys.end(), std::back_inserter(namesakes), [&](const std::string &name) {
          const std::size_t space = last_name(name).find(' ');
          return space != std::string::npos && last_name(name).substr(space + 1) == last_name(key);
        });
  throw InputError("There is no key \"" + key + "\". The nearest is \"" +
                   nearest_name(key, namesakes.empty() ? keys : namesakes) + "\".");
}
} // namespace dealdd::internal
