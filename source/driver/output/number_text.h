#pragma once

#include "base/text/real_numbers.h"

#include <array>
#include <cstdio>
#include <string>

namespace dealdd::internal
{
/// The fewest digits that give the number back, and never an integer's form.
inline std::string exact_text(const double number)
{
  const std::string digits = shortest_text(number);
  return digits.find_first_of(".en") == std::string::npos ? digits + ".0" : digits;
}

/// As by printf, for a line of a table.
template <typename... Values>
std::string formatted(const char *pattern, const Values... values)
{
  std::array<char, 256> line{};
  std::snprintf(line.data(), line.size(), pattern, values...);
  return line.data();
}
} // namespace dealdd::internal
