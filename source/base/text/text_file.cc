#include "base/text/text_file.h"

#include "base/memory.h"
#include "base/text/text.h"
#include "base/text/unicode.h"

#include <dealdd/base/error.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <filesystem>
#include <fstream>

namespace dealdd::internal
{
namespace
{
using namespace std::string_view_literals;
using Pair = std::pair<std::string_view, std::string_view>;

InputError failure(const std::string &path, const std::string &kind, const std::string &cause)
{
  return InputError{"Cannot read the " + kind + " \"" + path + "\": " + cause + "."};
}

/// In place: no replacement is longer than what it replaces.
void simplify(std::string &text)
{
  static constexpr std::array<Pair, 11> replacements = {{{"\r\r\n", "\n"},
                                                         {"\r\n", "\n"},
                                                         {"\r", "\n"},
                                                         {"\f", " "},
                                                         {"\x1A", ""},
                                                         {"\uFEFF", ""},
                                                         {"\u200B", ""},
                                                         {"\u00A0", " "},
                                                         {"\u2009", " "},
                                                         {"\u202F", " "},
                                                         {"\u2212", "-"}}};
  std::size_t size = 0;
  for (std::string_view rest = text; !rest.empty();) {
    Pair step = {rest.substr(0, 1), rest.substr(0, 1)};
    if (const auto byte = static_cast<unsigned char>(rest[0]); byte < ' ' || byte > '~')
      for (const Pair &replacement : replacements)
        if (starts_with(rest, replacement.first)) {
          step = replacement;
          break;
        }
    if (!step.second.empty())
      text[size++] = step.second[0];
    rest.remove_prefix(step.first.size());
  }
  text.resize(size);
}
} // namespace

std::string read_file(const std::string &path, const std::string &kind)
{
  std::error_code error;
  if (std::filesystem::is_directory(path, error))
    throw failure(path, kind, "it is a directory");
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    const std::string cause = std::strerror(errno);
    const bool has_backslash = path.find('\\') != std::string::npos;
    throw failure(path, kind, cause + (has_backslash ? ". Folders have \"/\" between them" : ""));
  }

  std::string bytes;
  if (const std::uintmax_t size = std::filesystem::file_size(path, error); !error) {
    if (size > 1000000)
      require_memory("The " + kind + " \"" + path + "\"", static_cast<double>(size),
                     memory_of_process());
    bytes.reserve(size);
  }
  // A pipe or a device tells no size, and may never end.
  const std::size_t most = error ? 100000000 : bytes.max_size();
  for (std::array<char, 16384> block; file && bytes.size() <= most;) {
    file.read(block.data(), block.size());
    bytes.append(block.data(), file.gcount());
  }
  if (file.bad())
    throw failure(path, kind, std::strerror(errno));
  if (file)
    throw failure(path, kind, "it is no regular file, and has not ended after 100 MB");
  return bytes;
}

std::string decode_text(std::string bytes, const std::string &path, const std::string &kind)
{
  for (const auto &[mark, cause] :
       {Pair{"\x1F\x8B", "it is compressed by gzip. Unpack it"},
        Pair{"PK\3\4", "it is a ZIP archive or a spreadsheet. Unpack it, or save it as text"},
        Pair{"{\\rtf", "it is rich text. Save it as plain text"}})
    if (starts_with(bytes, mark))
      throw failure(path, kind, std::string(cause));
  if (const auto encoding = WideEncoding::of(bytes); encoding && !encoding->convert_to_utf8(bytes))
    throw failure(path, kind, "it begins as " + encoding->name() + ", but is cut short or damaged");
  simplify(bytes);
  if (const auto zero = bytes.find('\0'); zero != std::string::npos)
    throw failure(path, kind,
                  "it is not text, for line " +
                      std::to_string(1 + std::count(bytes.data(), bytes.data() + zero, '\n')) +
                      " holds a zero byte");
  return bytes;
}

std::string read_text_file(const std::string &path, const std::string &kind)
{
  return decode_text(read_file(path, kind), path, kind);
}
} // namespace dealdd::internal
