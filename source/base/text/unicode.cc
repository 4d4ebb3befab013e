#include "base/text/unicode.h"

#include "base/text/text.h"

#include <array>

namespace dealdd::internal
{
namespace
{
void append_as_utf8(std::string &text, const char32_t code)
{
  constexpr std::array<char32_t, 4> first_marks = {0x00, 0xC0, 0xE0, 0xF0};
  const unsigned int n_further = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(first_marks[n_further] | code >> (6 * n_further));
  for (unsigned int k = n_further; k-- > 0;)
    text += static_cast<char>(0x80U | (code >> (6 * k) & 0x3FU));
}
} // namespace

std::optional<WideEncoding> WideEncoding::of(const std::string_view bytes)
{
  using namespace std::string_view_literals;
  if (starts_with(bytes, "\xFF\xFE\0\0"sv) || starts_with(bytes, "\0\0\xFE\xFF"sv))
    return WideEncoding{4, bytes[0] == 0};
  if (starts_with(bytes, "\xFF\xFE") || starts_with(bytes, "\xFE\xFF"))
    return WideEncoding{2, bytes[0] == '\xFE'};
  // Without a mark: all our formats begin in ASCII, of which every other byte is then zero.
  if (bytes.size() < 4 || (bytes[0] == 0) == (bytes[1] == 0) ||
      (bytes[0] == 0) != (bytes[2] == 0) || (bytes[1] == 0) != (bytes[3] == 0))
    return std::nullopt;
  return WideEncoding{2, bytes[0] == 0};
}

std::string WideEncoding::name() const
{
  return "UTF-" + std::to_string(8 * unit_size) + (is_big_endian ? "BE" : "LE");
}

bool WideEncoding::convert_to_utf8(std::string &bytes) const
{
  if (bytes.size() % unit_size != 0)
    return false;
  std::size_t position = 0;
  const auto next_unit = [&] {
    char32_t unit = 0;
    for (std::size_t k = 0; k < unit_size; ++k)
      unit = unit << 8U |
             static_cast<unsigned char>(bytes[position + (is_big_endian ? k : unit_size - 1 - k)]);
    position += unit_size;
    return unit;
  };

  // UTF-16 writes a code beyond 16 bits as a high and a low surrogate, of 10 bits each.
  constexpr char32_t high = 0xD800;
  constexpr char32_t low = 0xDC00;
  constexpr char32_t end_of_surrogates = 0xE000;
  std::string text;
  while (position < bytes.size()) {
    char32_t code = next_unit();
    if (unit_size == 2 && code >= high && code < low && position < bytes.size()) {
      const char32_t second = next_unit();
      if (second < low || second >= end_of_surrogates)
        return false;
      code = 0x10000 + ((code - high) << 10U) + (second - low);
    }
    if ((code >= high && code < end_of_surrogates) || code > 0x10FFFF)
      return false;
    append_as_utf8(text, code);
  }
  bytes = std::move(text);
  return true;
}
} // namespace dealdd::internal
