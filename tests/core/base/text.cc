#include "base/hash.h"
#include "base/text/real_numbers.h"
#include "base/text/unicode.h"

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>

namespace dealdd::internal
{
namespace
{
TEST(RealNumbers, BothVersionsGiveEveryNumberBack)
{
  for (int seed = 0; seed < 2000; ++seed) {
    const double number = std::ldexp(noise(seed), static_cast<int>(scramble(seed) % 2090) - 1070);
    for (const std::string &text : {shortest_text(number), shortest_text_by_stream(number)}) {
      EXPECT_EQ(std::strtod(text.c_str(), nullptr), number) << text;
      EXPECT_EQ(read_double(text), number) << text;
      EXPECT_EQ(read_double_by_stream(text), number) << text;
    }
  }
  EXPECT_EQ(shortest_text_by_stream(0.1), "0.1");
}

TEST(RealNumbers, BothVersionsRefuseTheSame)
{
  for (const char *text : {"", " 1", "1 ", "+1", "1e", "1,5", "0x10", "nan", "inf", "1e999", "1-2"})
    EXPECT_FALSE(read_double(text) || read_double_by_stream(text)) << text;
}

template <typename Unit>
std::string bytes_of(const std::basic_string<Unit> &text, const bool is_big_endian)
{
  std::string bytes;
  for (const Unit unit : text)
    for (std::size_t k = 0; k < sizeof(Unit); ++k)
      bytes += static_cast<char>(unit >> (8 * (is_big_endian ? sizeof(Unit) - 1 - k : k)));
  return bytes;
}

TEST(WideEncodings, AreDecodedAsTheCompilerEncodesThem)
{
  for (const bool is_big_endian : {false, true})
    for (std::string bytes :
         {bytes_of<char16_t>(u"\uFEFFa\u00B5\u2212\U0001D70B", is_big_endian),
          bytes_of<char32_t>(U"\uFEFFa\u00B5\u2212\U0001D70B", is_big_endian)}) {
      const WideEncoding encoding = WideEncoding::of(bytes).value();
      for (const std::size_t lost : {std::size_t{1}, std::size_t{2}}) {
        std::string cut = bytes.substr(0, bytes.size() - lost);
        EXPECT_FALSE(encoding.convert_to_utf8(cut)) << encoding.name();
      }
      EXPECT_TRUE(encoding.convert_to_utf8(bytes));
      EXPECT_EQ(bytes, "\uFEFFa\u00B5\u2212\U0001D70B") << encoding.name();
    }
}
} // namespace
} // namespace dealdd::internal
