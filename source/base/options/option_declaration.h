#pragma once

#include <limits>
#include <string>
#include <vector>

namespace dealdd::internal
{
/// One key with all that is known of it. Parameter files, parameter lists and the reference page
/// derive from these.
struct OptionDeclaration
{
  enum class Type
  {
    boolean,
    integer,
    integer_or_auto,
    integer_list,
    real,
    selection,
    text
  };

  static constexpr double largest_integer = std::numeric_limits<int>::max();

  /// The sections and the name, joined by slashes.
  std::string key;
  Type type;
  std::string default_value;
  std::string description;
  double minimum = 0;
  double maximum = 0;
  std::vector<std::string> choices = {};

  static OptionDeclaration boolean(std::string key, bool default_value, std::string description);
  static OptionDeclaration integer(std::string key, int default_value, double minimum,
                                   double maximum, std::string description);
  static OptionDeclaration integer_list(std::string key, double minimum, double maximum,
                                        std::string description);
  static OptionDeclaration real(std::string key, std::string default_value, double minimum,
                                double maximum, std::string description);
  /// The first choice is the default.
  static OptionDeclaration selection(std::string key, std::vector<std::string> choices,
                                     std::string description);
  static OptionDeclaration text(std::string key, std::string default_value,
                                std::string description);

  /// The allowed values in words.
  std::string range() const;

  /// The value in its standard spelling. Throws an InputError that names the key.
  std::string checked(const std::string &value) const;
};

/// Throws an InputError that names the nearest key if there is no such declaration.
const OptionDeclaration &find_declaration(const std::vector<OptionDeclaration> &declarations,
                                          const std::string &key);
} // namespace dealdd::internal
