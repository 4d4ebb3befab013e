#pragma once

#include <map>
#include <sstream>
#include <string>
#include <type_traits>

namespace dealdd
{
/**
 * The settings of a solver, under the keys of the sections `Decomposition` and `Solver` of a
 * parameter file (doc/parameters.md). The prefix `Solver/` may be left out.
 *
 * @code
 * options.set("Method", "schwarz").set("Schwarz/Overlap", 2).set("Decomposition/Boxes", "4, 4");
 * @endcode
 */
class Options
{
public:
  /// Throws an InputError for a value out of range, or for an unknown key, naming the nearest.
  Options &set(const std::string &key, const std::string &value);

  /// The same for a number or a `bool`.
  template <typename Number, typename = std::enable_if_t<std::is_arithmetic_v<Number>>>
  Options &set(const std::string &key, const Number value)
  {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(17);
    text << std::boolalpha << value;
    return set(key, text.str());
  }

  /// The value that was set, or else the default.
  std::string get(const std::string &key) const;

private:
  std::map<std::string, std::string> values;
};
} // namespace dealdd
