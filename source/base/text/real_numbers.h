#pragma once

#include <optional>
#include <string>
#include <string_view>

/// Doubles as text, whatever the locale. Apple's standard library long lacked `std::from_chars`
/// and `std::to_chars` for them, so there are slower versions on streams as well.
namespace dealdd::internal
{
/// Nothing unless the whole text is a finite number, without blanks or a plus in front.
std::optional<double> read_double(std::string_view text);
std::optional<double> read_double_by_stream(std::string_view text);

/// Few digits that give the number back.
std::string shortest_text(double number);
std::string shortest_text_by_stream(double number);
} // namespace dealdd::internal
