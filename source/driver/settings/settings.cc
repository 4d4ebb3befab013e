#include "driver/settings/settings.h"

#include "base/options/parameter_file.h"
#include "base/text/spelling.h"
#include "base/text/text.h"
#include "driver/settings/keys.h"
#include "grid/io/input_file.h"
#include "solver/solver_options.h"

#include <algorithm>
#include <filesystem>

namespace dealdd::internal
{
namespace
{
/// The path of a section, without its last part; sections end in a slash.
std::string parent_of(const std::string &section)
{
  return section.substr(0, section.rfind('/', section.size() - 2) + 1);
}

/// The section as it is declared; letter case plays no part.
std::string find_section(const std::string &section, const std::string &origin)
{
  std::vector<std::string> known;
  for (const OptionDeclaration &declaration : program_declarations())
    for (std::string path = parent_of(declaration.key + "/"); !path.empty(); path = parent_of(path))
      known.push_back(path.substr(0, path.size() - 1));
  for (const std::string &name : known)
    if (to_lower(name) == to_lower(section))
      return name;
  throw InputError(origin + ": There is no subsection \"" + section + "\". The nearest is \"" +
                   nearest_name(section, known) + "\".");
}

const OptionDeclaration &find_key(const std::string &key)
{
  for (const OptionDeclaration &declaration : program_declarations())
    if (to_lower(declaration.key) == to_lower(key))
      return declaration;
  return find_declaration(program_declarations(), key);
}

/// As the declaration, or deal.II, wants it.
std::string standard_value(const OptionDeclaration &declaration, const std::string &text)
{
  std::string value = unquoted(text);
  std::string word = to_lower(value);
  if (declaration.type == OptionDeclaration::Type::boolean && (word == "yes" || word == "on"))
    return "true";
  if (declaration.type == OptionDeclaration::Type::boolean && (word == "no" || word == "off"))
    return "false";
  if (declaration.key == "Mesh/Arguments")
    return standard_formula(value);
  if (declaration.key != "Mesh/Generator")
    return value;
  // The one capital in the names of deal.II's generators.
  if (word == "hyper_l" || word == "subdivided_hyper_l")
    word.back() = 'L';
  return word;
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
  for (const auto &[origin, kind, name, value] : read_statements(path))
    switch (kind) {
    case Statement::Kind::set:
      set(section + name, value, origin);
      break;
    case Statement::Kind::subsection:
      section += name;
      section = find_section(section, origin) + '/';
      break;
    case Statement::Kind::end:
      if (section == outer_section)
        throw InputError(origin + ": This \"end\" has no subsection to close.");
      section = parent_of(section);
      break;
    case Statement::Kind::include:
      if (depth == 20)
        throw InputError(origin + ": The files include each other without end.");
      read(resolve_path(std::filesystem::path(path).parent_path().string(), name), section,
           depth + 1);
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
    const OptionDeclaration &declaration = find_key(key);
    entries[declaration.key] = {declaration.checked(standard_value(declaration, value)), origin};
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
  if (!starts_with(key, "Problem/") && key != subdomain_expression_key &&
      key != "Mesh/Transformation")
    return value;

  const std::string mark = "file:";
  for (auto begin = to_lower(value).find(mark); begin != std::string::npos;) {
    begin += mark.size();
    const std::size_t length = std::min(value.find_first_of(";|", begin), value.size()) - begin;
    const std::string path = " " + absolute(unquoted(value.substr(begin, length)));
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

std::string Settings::in_terms_of_keys(std::string message, const MemberKeys &members) const
{
  std::string origin;
  for (const auto &[member, key] : members)
    if (const auto at = message.find('"' + member + '"'); at != std::string::npos) {
      message.replace(at + 1, member.size(), key);
      if (const auto entry = entries.find(key); at == 0 && entry != entries.end())
        origin = entry->second.origin + ": ";
    }
  return origin + message;
}
} // namespace dealdd::internal
