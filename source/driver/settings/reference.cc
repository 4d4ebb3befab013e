#include "driver/settings/reference.h"

#include "base/text/text.h"
#include "coarse/spaces/coarse_spaces.h"
#include "driver/equations/description.h"
#include "driver/settings/keys.h"
#include "grid/io/mesh_reader.h"
#include "preconditioners/method.h"

#include <algorithm>
#include <iomanip>
#include <sstream>

namespace dealdd::internal
{
namespace
{
std::string escaped(const std::string &text, const char sign)
{
  std::string result;
  for (const char letter : text) {
    if (letter == sign)
      result += '\\';
    result += letter == '\n' ? ' ' : letter;
  }
  return result;
}

void write_comment(std::ostream &out, const std::string &indent, const std::string &text)
{
  std::string line = indent + "#";
  for (const std::string &word : split(text, ' ')) {
    if (line.size() + word.size() >= 90) {
      out << line << '\n';
      line = indent + "#";
    }
    line += " " + word;
  }
  out << line << '\n';
}

std::string section_of(const std::string &key)
{
  const auto slash = key.rfind('/');
  return slash == std::string::npos ? "" : key.substr(0, slash);
}

std::string name_of(const std::string &key)
{
  return key.substr(key.rfind('/') + 1);
}

std::string summary_of(const Part &part)
{
  std::vector<std::string> needs;
  needs.reserve(part.needs.size());
  for (const Need need : part.needs)
    needs.push_back(in_words(need));
  return part.description + (needs.empty() ? "" : " Needs " + join(needs, " and ") + ".");
}

std::string summary_of(const MethodKind &method)
{
  return summary_of(static_cast<const Part &>(method)) +
         (method.is_variable ? " Varies, so a Krylov method around it has to be flexible." : "");
}

template <typename Kind>
void write_table(std::ostream &out, const std::string &title, const std::vector<Kind> &kinds)
{
  out << "\n## " << title << "\n\n| `" << kinds.front().key << "` | meaning |\n|---|---|\n";
  for (const Kind &kind : kinds)
    out << "| " << kind.name << " | " << escaped(summary_of(kind), '|') << " |\n";
}

/// The shared keys as the equation names them, and its own by the sections that it has to itself.
std::string keys_of(const EquationDescription &equation)
{
  std::vector<std::string> names = equation.shared_keys;
  for (const OptionDeclaration &own : equation.own_keys) {
    const std::string section = section_of(own.key) + "/";
    const bool has_all =
        std::all_of(program_declarations().begin(), program_declarations().end(),
                    [&](const OptionDeclaration &other) {
                      return !starts_with(other.key, section) || equation.reads(other.key);
                    });
    if (const std::string name = has_all ? section : own.key;
        std::count(names.begin(), names.end(), name) == 0)
      names.push_back(name);
  }
  std::sort(names.begin(), names.end());
  return "`" + join(names, "`, `") + "`";
}

void write_equations(std::ostream &out)
{
  out << "\n## Equations\n\nA key that is listed here is refused by the equations that lack it.\n\n"
         "| `Problem/Equation` | meaning | keys and sections |\n|---|---|---|\n";
  for (const EquationDescription &equation : equation_descriptions())
    out << "| " << equation.name << " | " << escaped(equation.description, '|') << " | "
        << keys_of(equation) << " |\n";
}
} // namespace

std::string parameter_file_text(const Settings &settings)
{
  std::ostringstream out;
  std::vector<std::string> open;
  const auto indent = [&] { return std::string(2 * open.size(), ' '); };
  const auto leave_all_but = [&](const std::size_t n) {
    while (open.size() > n) {
      open.pop_back();
      out << indent() << "end\n";
    }
  };

  for (const OptionDeclaration &declaration : program_declarations()) {
    const std::vector<std::string> path = split(section_of(declaration.key), '/');
    leave_all_but(std::mismatch(open.begin(), open.end(), path.begin(), path.end()).first -
                  open.begin());
    if (out.tellp() > 0)
      out << '\n';
    while (open.size() < path.size()) {
      out << indent() << "subsection " << path[open.size()] << '\n';
      open.push_back(path[open.size()]);
    }
    const bool is_text = declaration.type == OptionDeclaration::Type::text;
    write_comment(out, indent(),
                  declaration.description + (is_text ? "" : " Takes " + declaration.range() + "."));
    out << indent()
        << trim("set " + name_of(declaration.key) + " = " +
                escaped(settings.portable_text(declaration.key), '#'))
        << '\n';
  }
  leave_all_but(0);
  return out.str();
}

std::string reference_page()
{
  std::ostringstream out;
  out << "# Parameters\n\n"
         "Every key of a parameter file. Those of `Decomposition` and `Solver`, but for\n"
         "`Subdomain expression`, are also the keys of `dealdd::Options`.\n"
         "[formats.md](formats.md) describes the file, fields and meshes.\n"
         "This page is the output of `dealdd --print-reference`.\n";

  std::vector<std::string> sections;
  for (const OptionDeclaration &declaration : program_declarations())
    if (std::count(sections.begin(), sections.end(), section_of(declaration.key)) == 0)
      sections.push_back(section_of(declaration.key));
  for (const std::string &section : sections) {
    out << "\n## " << (section.empty() ? "Top level" : section)
        << "\n\n| key | default | values | meaning |\n|---|---|---|---|\n";
    for (const OptionDeclaration &declaration : program_declarations())
      if (const std::string &value = declaration.default_value;
          section_of(declaration.key) == section)
        out << "| " << name_of(declaration.key) << " | "
            << (value.empty() ? "empty" : "`" + escaped(value, '|') + "`") << " | "
            << declaration.range() << " | " << escaped(declaration.description, '|') << " |\n";
  }
  write_equations(out);
  out << "\n## Mesh files\n\n| format | suffixes | meaning |\n|---|---|---|\n";
  for (const MeshReader &reader : mesh_readers())
    out << "| " << reader.name << " | " << join(reader.suffixes, ", ") << " | "
        << escaped(reader.description, '|') << " |\n";

  write_table(out, "Methods", method_kinds());
  write_table(out, "Coarse spaces", coarse_space_kinds());
  write_table(out, "Local solvers", local_solver_kinds());
  write_table(out, "Krylov methods", krylov_kinds());
  return out.str();
}

std::string method_list()
{
  std::size_t width = 0;
  for (const MethodKind &method : method_kinds())
    width = std::max(width, method.name.size());
  std::ostringstream out;
  for (const MethodKind &method : method_kinds())
    out << std::left << std::setw(static_cast<int>(width) + 2) << method.name << summary_of(method)
        << '\n';
  return out.str();
}
} // namespace dealdd::internal
