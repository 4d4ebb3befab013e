#include "base/options/key_binder.h"

#include "base/text/text.h"

#include <algorithm>

namespace dealdd::internal
{
std::string KeyBinder::value_of(OptionDeclaration declaration)
{
  const OptionDeclaration &declared = keys.emplace_back(std::move(declaration));
  return options != nullptr ? options->get(declared.key) : declared.default_value;
}

void KeyBinder::integer(int &member, std::string key, const int default_value, const double minimum,
                        const double maximum, std::string description)
{
  const std::string value = value_of(OptionDeclaration::integer(
      std::move(key), default_value, minimum, maximum, std::move(description)));
  member = static_cast<int>(to_integer(value).value());
}

void KeyBinder::integer_or_auto(std::optional<int> &member, std::string key, const double minimum,
                                const double maximum, std::string description)
{
  member = to_integer(value_of({std::move(key), OptionDeclaration::Type::integer_or_auto, "auto",
                                std::move(description), minimum, maximum}));
}

void KeyBinder::integers(std::vector<int> &member, std::string key, const double minimum,
                         const double maximum, std::string description)
{
  const std::string value = value_of(
      OptionDeclaration::integer_list(std::move(key), minimum, maximum, std::move(description)));
  member.clear();
  for (const std::string &piece : split(value, ','))
    member.push_back(static_cast<int>(to_integer(piece).value()));
}

void KeyBinder::real(double &member, std::string key, std::string default_value,
                     const double minimum, const double maximum, std::string description)
{
  const std::string value = value_of(OptionDeclaration::real(
      std::move(key), std::move(default_value), minimum, maximum, std::move(description)));
  member = to_real(value).value();
}

void KeyBinder::text(std::string &member, std::string key, std::string default_value,
                     std::string description)
{
  member = value_of(
      OptionDeclaration::text(std::move(key), std::move(default_value), std::move(description)));
}

std::size_t KeyBinder::select(std::string key, std::vector<std::string> names,
                              std::string description)
{
  const std::string value = value_of(
      OptionDeclaration::selection(std::move(key), std::move(names), std::move(description)));
  const std::vector<std::string> &choices = keys.back().choices;
  return std::find(choices.begin(), choices.end(), value) - choices.begin();
}
} // namespace dealdd::internal
