#include "base/text/text.h"

#include "base/text/real_numbers.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <numeric>
#include <sstream>

namespace dealdd::internal
{
namespace
{
/// Without blanks and a plus in front, and with Fortran's exponent of double precision as C's.
std::string bare_digits(const std::string &text)
{
  std::string digits = trim(text);
  if (const auto letter = digits.find_first_of("dD"); letter != std::string::npos)
    digits[letter] = 'e';
  if (digits.size() > 1 && digits[0] == '+' && digits[1] != '-')
    digits.erase(0, 1);
  return digits;
}

std::size_t edit_distance(const std::string &a, const std::string &b)
{
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j] ? 0 : 1);
      diagonal = row[j + 1];
      row[j + 1] = std::min({replaced, row[j] + 1, row[j + 1] + 1});
    }
  }
  return row.back();
}
} // namespace

std::string trim(const std::string &text)
{
  const char *blanks = " \t\r\n";
  const auto first = text.find_first_not_of(blanks);
  if (first == std::string::npos)
    return "";
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string to_lower(std::string text)
{
  for (char &letter : text)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return text;
}

std::vector<std::string> split(const std::string &text, const char separator)
{
  std::vector<std::string> pieces;
  if (trim(text).empty())
    return pieces;
  for (std::size_t begin = 0; begin <= text.size();) {
    const std::size_t end = std::min(text.find(separator, begin), text.size());
    pieces.push_back(trim(text.substr(begin, end - begin)));
    begin = end + 1;
  }
  return pieces;
}

std::string join(const std::vector<std::string> &pieces, const std::string &separator)
{
  std::string text;
  for (std::size_t i = 0; i < pieces.size(); ++i)
    text += (i > 0 ? separator : "") + pieces[i];
  return text;
}

std::optional<double> to_real(const std::string &text)
{
  return read_double(bare_digits(text));
}

std::optional<long long> to_integer(const std::string &text)
{
  const std::string digits = bare_digits(text);
  const char *end = digits.data() + digits.size();
  long long number = 0;
  const auto [stop, error] = std::from_chars(digits.data(), end, number);
  if (error != std::errc() || stop != end)
    return std::nullopt;
  return number;
}

std::string brief(const double number)
{
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(3);
  text << number;
  return text.str();
}

std::string nearest_name(const std::string &word, const std::vector<std::string> &candidates)
{
  // No name is longer, and the cost grows with the length.
  const std::string beginning = to_lower(word.substr(0, 200));
  std::string nearest;
  std::size_t least = std::string::npos;
  for (const std::string &candidate : candidates) {
    const std::size_t distance = edit_distance(beginning, to_lower(candidate));
    if (distance < least) {
      least = distance;
      nearest = candidate;
    }
  }
  return nearest;
}
} // namespace dealdd::internal
