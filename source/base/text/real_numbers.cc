#include "base/text/real_numbers.h"

#include <array>
#include <charconv>
#include <cmath>
#include <sstream>

namespace dealdd::internal
{
std::optional<double> read_double_by_stream(const std::string_view text)
{
  if (text.empty() || text[0] == '+' ||
      text.find_first_not_of("0123456789+-.eE") != std::string_view::npos)
    return std::nullopt;
  std::istringstream stream{std::string(text)};
  stream.imbue(std::locale::classic());
  double number = 0;
  stream >> number;
  // Some libraries take a subnormal number for an underflow, but still store it.
  if (!stream.eof() || (stream.fail() && std::fpclassify(number) != FP_SUBNORMAL))
    return std::nullopt;
  return number;
}

std::string shortest_text_by_stream(const double number)
{
  std::ostringstream text;
  text.imbue(std::locale::classic());
  for (int digits = 15; digits <= 17 && read_double_by_stream(text.str()) != number; ++digits) {
    text.str("");
    text.precision(digits);
    text << number;
  }
  return text.str();
}

std::optional<double> read_double(const std::string_view text)
{
#ifdef __cpp_lib_to_chars
  double number = 0;
  const char *end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (error != std::errc() || stop != end || !std::isfinite(number))
    return std::nullopt;
  return number;
#else
  return read_double_by_stream(text);
#endif
}

std::string shortest_text(const double number)
{
#ifdef __cpp_lib_to_chars
  std::array<char, 32> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), number).ptr};
#else
  return shortest_text_by_stream(number);
#endif
}
} // namespace dealdd::internal
