#include "base/options/parameter_file.h"

#include "base/text/spelling.h"
#include "base/text/text.h"
#include "base/text/text_file.h"

#include <dealdd/base/error.h>

#include <sstream>

namespace dealdd::internal
{
namespace
{
std::string with_single_blanks(const std::string &name)
{
  std::istringstream stream(name);
  std::vector<std::string> words;
  for (std::string word; stream >> word;)
    words.push_back(word);
  return join(words, " ");
}

/// `#` begins a comment, and `\#` is the sign itself.
std::string without_comment(const std::string &line)
{
  std::string kept;
  for (std::size_t i = 0; i < line.size() && line[i] != '#'; ++i) {
    if (line[i] == '\\' && line[i + 1] == '#')
      ++i;
    kept += line[i];
  }
  return trim(kept);
}

Statement parse_statement(const std::string &line, const std::string &origin)
{
  if (!is_utf8(line))
    throw InputError(origin + ": The line \"" + printable(line) +
                     "\" is in an unknown encoding. Save the file as UTF-8.");
  const std::size_t blank = std::min(line.find_first_of(" \t"), line.size());
  const std::string keyword = to_lower(line.substr(0, blank));
  const std::string rest = trim(line.substr(blank));
  if (const auto equals = rest.find('='); keyword == "set" && equals != std::string::npos)
    return {origin, Statement::Kind::set, with_single_blanks(rest.substr(0, equals)),
            trim(rest.substr(equals + 1))};
  if (keyword == "subsection" && rest.find('/') == std::string::npos)
    return {origin, Statement::Kind::subsection, with_single_blanks(rest), ""};
  if (keyword == "end" && rest.empty())
    return {origin, Statement::Kind::end, "", ""};
  if (keyword == "include")
    return {origin, Statement::Kind::include, unquoted(rest), ""};
  if (starts_with(keyword, "%%matrixmarket"))
    throw InputError(origin + ": This is a matrix. Name it after --matrix.");
  throw InputError(origin + ": A line must be \"set KEY = VALUE\", \"subsection NAME\", \"end\", " +
                   "\"include FILE\" or a comment after \"#\", unlike " + excerpt(line) + ".");
}
} // namespace

std::vector<Statement> read_statements(const std::string &path)
{
  std::vector<Statement> statements;
  std::istringstream file(read_text_file(path, "parameter file"));
  unsigned int number = 0;
  for (std::string line; std::getline(file, line);) {
    const std::string origin = path + ", line " + std::to_string(++number);
    line = without_comment(line);
    for (std::string next; !line.empty() && line.back() == '\\' && std::getline(file, next);) {
      line.pop_back();
      line += without_comment(next);
      ++number;
    }
    if (!line.empty())
      statements.push_back(parse_statement(line, origin));
  }
  return statements;
}
} // namespace dealdd::internal
