#include "driver/settings.h"

#include "base/solver_options.h"
#include "base/text.h"
#include "driver/keys.h"
#include "grid/input_file.h"

#include <algorithm>
#include <filesystem>
#include <sstream>

namespace dealdd::internal
{
namespace
{
struct Statement
{
  std::string origin;
  std::string keyword;
  std::string rest;
};

std::string with_single_blanks(const std::string &name)
{
  std::istringstream stream(name);
  std::vector<std::string> words;
  for (std::string word; stream >> word;)
    words.push_back(word);
  return join(words, " ");
}

/// `#` begins a comment, and `\#` is the sign itself.
std::string without_comment(std::string line)
{
  for (auto hash = line.find('#'); hash != std::string::npos; hash = line.find('#', hash)) {
    if (hash == 0 || line[hash - 1] != '\\')
      return trim(line.substr(0, hash));
    line.erase(hash - 1, 1);
  }
  return trim(line);
}

std::vector<Statement> read_statements(const std::string &path)
{
  std::vector<Statement> statements;
  std::istringstream file(read_file(path, "parameter file"));
  unsigned int number = 0;
  for (std::string line; std::getline(file, line);) {
    const std::string origin = path + ", line " + std::to_string(++number);
    line = without_comment(line);
    for (std::string next; !line.empty() && line.back() == '\\' && std::getline(file, next);) {
      line.pop_back();
      line += without_comment(next);
      ++number;
    }
    if (line.empty())
      continue;
    const std::size_t blank = std::min(line.find_first_of(" \t"), line.size());
    statements.push_back({origin, to_lower(line.substr(0, blank)), trim(line.substr(blank))});
  }
  return statements;
}

/// The path of a section, without its last part; sections end in a slash.
std::string parent_of(const std::string &section)
{
  return section.substr(0, section.rfind('/', section.size() - 2) + 1);
}

void require_section(const std::string &section, const std::string &origin)
{
  std::vector<std::string> known;
  for (const OptionDeclaration &declaration : program_declarations())
    for (std::string path = parent_of(declaration.key + "/"); !path.empty(); path = parent_of(path))
      known.push_back(path.substr(0, path.size() - 1));
  if (std::find(known.begin(), known.end(), section) == known.end())
    throw InputError(origin + ": There is no subsection \"" + section + "\". The nearest is \"" +
                     nearest_name(section, known) + "\".");
}
} // namespace

void Settings::read(const std::string &path)
{
  input_directory = std::filesystem::path(path).parent_path().string();
  read(path, "", 0);
}

void Settings::read(const std::string &path, const std::string &outer_section,
                    const unsigned int depth)
{
  std::string section = outer_section;
  for (const auto &[origin, keyword, rest] : read_statements(path)) {
    const auto equals = rest.find('=');
    if (keyword == "set" && equals != std::string::npos)
      set(section + with_single_blanks(rest.substr(0, equals)), trim(rest.substr(equals + 1)),
          origin);
    else if (keyword == "subsection" && rest.find('/') == std::string::npos) {
      section += with_single_blanks(rest);
      require_section(section, origin);
      section += '/';
    } else if (keyword == "end" && rest.empty()) {
      if (section == outer_section)
        throw InputError(origin + ": This \"end\" has no subsection to close.");
      section = parent_of(section);
    } else if (keyword == "include") {
      if (depth == 20)
        throw InputError(origin + ": The files include each other without end.");
      read(resolve_path(std::filesystem::path(path).parent_path().string(), rest), section,
           depth + 1);
    } else
      throw InputError(origin + ": A line must be \"set KEY = VALUE\", \"subsection NAME\", "
                                "\"end\" or \"include FILE\".");
  }
  if (section != outer_section)
    throw InputError(path + ": The subsection \"" + section.substr(0, section.size() - 1) +
                     "\" has no \"end\".");
}

void Settings::assign(const std::string &assignment)
{
  const auto equals = assignment.find('=');
  if (equals == std::string::npos)
    throw InputError("--set takes \"Section/Key=value\", not \"" + assignment + "\".");
  set(join(split(assignment.substr(0, equals), '/'), "/"), assignment.substr(equals + 1), "--set");
}

void Settings::set(const std::string &key, const std::string &value, const std::string &origin)
{
  try {
    entries[key] = {find_declaration(program_declarations(), key).checked(value), origin};
  } catch (const InputError &cause) {
    throw InputError(origin + ": " + cause.what());
  }
}

std::string Settings::text(const std::string &key) const
{
  const auto entry = entries.find(key);
  return entry != entries.end() ? entry->second.value
                                : find_declaration(program_declarations(), key).default_value;
}

unsigned int Settings::integer(const std::string &key) const
{
  return to_integer(text(key)).value_or(0);
}

double Settings::real(const std::string &key) const
{
  return to_real(text(key)).value_or(0);
}

bool Settings::boolean(const std::string &key) const
{
  return text(key) == "true";
}

Options Settings::solver_options() const
{
  Options options;
  for (const OptionDeclaration &declaration : solver_option_declarations())
    if (entries.count(declaration.key) > 0)
      options.set(declaration.key, text(declaration.key));
  return options;
}

std::string Settings::portable_text(const std::string &key) const
{
  const auto absolute = [this](const std::string &name) {
    return std::filesystem::absolute(resolve_path(input_directory, name)).string();
  };
  std::string value = text(key);
  if ((key == "Mesh/File" || key == "Checkpoint/Restart from") && !value.empty())
    return absolute(value);
  if (key.rfind("Problem/", 0) != 0 && key != subdomain_expression_key &&
      key != "Mesh/Transformation")
    return value;

  const std::string mark = "file:";
  for (auto begin = to_lower(value).find(mark); begin != std::string::npos;) {
    begin += mark.size();
    const std::size_t length = std::min(value.find_first_of(";|", begin), value.size()) - begin;
    const std::string path = " " + absolute(trim(value.substr(begin, length)));
    value.replace(begin, length, path);
    begin = to_lower(value).find(mark, begin + path.size());
  }
  return value;
}

InputError Settings::error(const std::string &key, const std::string &cause) const
{
  const auto entry = entries.find(key);
  const std::string origin = entry == entries.end() ? "" : entry->second.origin + ": ";
  return InputError{origin + "\"" + key + "\": " + cause};
}
} // namespace dealdd::internal
