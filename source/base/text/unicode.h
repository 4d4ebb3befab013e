#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace dealdd::internal
{
/// UTF-16 or UTF-32, as editors on Windows save text.
struct WideEncoding
{
  /// By the beginning of a file. Nothing for an encoding of single bytes.
  static std::optional<WideEncoding> of(std::string_view bytes);

  std::string name() const;

  /// Returns whether all of @p bytes was valid, and else leaves them as they are.
  bool convert_to_utf8(std::string &bytes) const;

  std::size_t unit_size;
  bool is_big_endian;
};
} // namespace dealdd::internal
