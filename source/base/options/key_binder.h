#pragma once

#include "base/options/part.h"

#include <dealdd/base/options.h>

#include <optional>
#include <set>

namespace dealdd::internal
{
/// The words that a key takes, and what each stands for.
template <typename T>
using Choices = std::vector<std::pair<std::string, T>>;

template <typename T>
std::string name_in(const Choices<T> &choices, const T &value)
{
  for (const auto &[name, candidate] : choices)
    if (candidate == value)
      return name;
  throw Error("A choice has no name.");
}

/**
 * Ties keys to the members of a struct of settings, whose `void bind(KeyBinder &)` calls one of
 * these functions for each member. That one list serves both read_settings() and keys_of(), so a
 * key cannot be read without being declared.
 */
class KeyBinder
{
public:
  static constexpr double unlimited = OptionDeclaration::largest_integer;

  /// Without @p options, the members get their defaults.
  explicit KeyBinder(const Options *options = nullptr) : options(options) {}

  void integer(int &member, std::string key, int default_value, double minimum, double maximum,
               std::string description);
  /// The default is `auto`, which leaves @p member empty.
  void integer_or_auto(std::optional<int> &member, std::string key, double minimum, double maximum,
                       std::string description);
  void integers(std::vector<int> &member, std::string key, double minimum, double maximum,
                std::string description);
  void real(double &member, std::string key, std::string default_value, double minimum,
            double maximum, std::string description);
  void text(std::string &member, std::string key, std::string default_value,
            std::string description);

  /// The first choice is the default.
  template <typename T>
  void selection(T &member, std::string key, const Choices<T> &choices, std::string description)
  {
    std::vector<std::string> names;
    for (const auto &choice : choices)
      names.push_back(choice.first);
    member = choices[select(std::move(key), std::move(names), std::move(description))].second;
  }

  /// The default is `auto`, which leaves @p member empty.
  template <typename T>
  void selection_or_auto(std::optional<T> &member, std::string key, const Choices<T> &choices,
                         std::string description)
  {
    Choices<std::optional<T>> all = {{"auto", std::nullopt}};
    all.insert(all.end(), choices.begin(), choices.end());
    selection(member, std::move(key), all, std::move(description));
  }

  /// One of a family of parts, whose own keys are declared along with it.
  template <typename Kind>
  void part(const Kind *&member, const std::vector<Kind> &kinds, std::string description)
  {
    Choices<const Kind *> choices;
    for (const Kind &kind : kinds) {
      choices.emplace_back(kind.name, &kind);
      if (options == nullptr)
        keys_of_parts.insert(keys_of_parts.end(), kind.keys.begin(), kind.keys.end());
    }
    selection(member, kinds.front().key, choices, std::move(description));
  }

  std::vector<OptionDeclaration> keys;
  std::vector<OptionDeclaration> keys_of_parts;

private:
  std::string value_of(OptionDeclaration declaration);
  std::size_t select(std::string key, std::vector<std::string> names, std::string description);

  const Options *options;
};

/// Options that belong to someone else, who may want to know which keys were of use.
struct OptionReader
{
  OptionReader(const Options &options, std::set<std::string> *keys_read = nullptr)
    : options(options), keys_read(keys_read)
  {}

  const Options &options;
  std::set<std::string> *keys_read;
};

template <typename Settings>
Settings read_settings(const OptionReader &reader)
{
  KeyBinder binder(&reader.options);
  Settings settings{};
  settings.bind(binder);
  if (reader.keys_read != nullptr)
    for (const OptionDeclaration &declaration : binder.keys)
      reader.keys_read->insert(declaration.key);
  return settings;
}

template <typename... Settings>
std::vector<OptionDeclaration> keys_of()
{
  KeyBinder binder;
  (Settings{}.bind(binder), ...);
  binder.keys.insert(binder.keys.end(), binder.keys_of_parts.begin(), binder.keys_of_parts.end());
  return binder.keys;
}
} // namespace dealdd::internal
