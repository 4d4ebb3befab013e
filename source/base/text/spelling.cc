#include "base/text/spelling.h"

#include "base/text/real_numbers.h"
#include "base/text/text.h"

#include <cmath>

namespace dealdd::internal
{
namespace
{
bool is_digit(const char letter)
{
  return letter >= '0' && letter <= '9';
}

/// The bytes of the first character, or 0 if they are not UTF-8 (RFC 3629).
std::size_t character_size(const std::string_view text)
{
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80)
    return 1;
  const std::size_t size = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < size)
    return 0;
  unsigned int low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  unsigned int high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  for (std::size_t i = 1; i < size; ++i, low = 0x80, high = 0xBF)
    if (const auto byte = static_cast<unsigned char>(text[i]); byte < low || byte > high)
      return 0;
  return size;
}
} // namespace

bool is_utf8(std::string_view text)
{
  while (!text.empty() && character_size(text) > 0)
    text.remove_prefix(character_size(text));
  return text.empty();
}

std::string printable(std::string_view text)
{
  constexpr std::string_view hexadecimal = "0123456789ABCDEF";
  std::string result;
  while (!text.empty()) {
    const auto byte = static_cast<unsigned char>(text[0]);
    const std::size_t size = byte < 0x20 || byte == 0x7F ? 0 : character_size(text);
    if (size > 0)
      result += text.substr(0, size);
    else
      result += {'\\', 'x', hexadecimal[byte / 16], hexadecimal[byte % 16]};
    text.remove_prefix(size > 0 ? size : 1);
  }
  return result;
}

std::string excerpt(const std::string_view text)
{
  constexpr std::size_t most = 40;
  return "\"" + printable(text.substr(0, most)) + (text.size() > most ? "...\"" : "\"");
}

std::string unquoted(const std::string &text)
{
  using Pair = std::pair<std::string_view, std::string_view>;
  std::string word = trim(text);
  for (const auto &[opening, closing] :
       {Pair{"\"", "\""}, Pair{"'", "'"}, Pair{"\u201C", "\u201D"}})
    if (starts_with(word, opening))
      if (const auto end = word.find(closing, opening.size());
          end != std::string::npos && end + closing.size() == word.size())
        return trim(word.substr(opening.size(), end - opening.size()));
  return word;
}

std::string standard_formula(const std::string &text)
{
  const std::string lower = to_lower(text);
  std::string result;
  for (std::size_t i = 0; i < lower.size(); ++i) {
    const char next = lower[i + 1];
    if (lower[i] == 'd' && i > 0 && (is_digit(lower[i - 1]) || lower[i - 1] == '.') &&
        is_digit(next == '+' || next == '-' ? lower[i + 2] : next))
      result += 'e';
    else if (lower[i] == '*' && next == '*') {
      result += '^';
      ++i;
    } else
      result += lower[i];
  }
  return result;
}

std::optional<double> to_datum(const std::string_view word)
{
  if (const std::optional<double> number = read_double(word))
    return number;

  std::string digits(word);
  if (const std::size_t sign = digits.size() - 4;
      digits.size() > 6 && (digits[sign] == '-' || digits[sign] == '+') &&
      is_digit(digits[sign - 1]) && digits.find('.') < sign)
    digits.insert(sign, "e");
  return to_real(digits);
}
} // namespace dealdd::internal
