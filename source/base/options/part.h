#pragma once

#include "base/options/option_declaration.h"

#include <dealdd/base/error.h>

namespace dealdd::internal
{
/// What a part cannot do without.
enum class Need
{
  symmetry,
  cell_matrices,
  coordinates,
  coordinates_or_coarse_mesh,
  complex_numbers
};

std::string in_words(Need need);

/// What a problem offers, the same on all ranks.
struct Given
{
  bool has_cells = false;
  bool is_symmetric = true;
  bool is_complex = false;
  bool has_coordinates = false;
  bool has_coarse_mesh = false;

  bool meets(Need need) const;
};

/**
 * One of the alternatives that a key chooses among, such as a method or a local solver, as it
 * describes itself in its own file. Each family derives a kind from this, to add how it is built.
 */
struct Part
{
  /// Of the whole family: what one calls a member, and the key that chooses it.
  std::string noun;
  std::string key;

  std::string name;

  /// One line.
  std::string description;

  /// The keys that came into being for it.
  std::vector<OptionDeclaration> keys = {};
  std::vector<Need> needs = {};

  /// The optional library that it needs, if this build lacks that.
  std::string missing_library = {};

  bool is_automatic() const { return name == "auto"; }
  bool has(Need need) const;

  /// As in `The method "bddc"`.
  std::string subject() const;

  /// Throws an InputError, which says what to do, unless all needs are met.
  void require(const Given &given) const;
};

/// For a @p subject that cannot do without an optional library, and is chosen by @p key.
InputError lacks_library(const std::string &subject, const std::string &library,
                         const std::string &key);

template <typename Kind>
const Kind &find_part(const std::vector<Kind> &kinds, const std::string &name)
{
  for (const Kind &kind : kinds)
    if (kind.name == name)
      return kind;
  throw InputError("There is no " + kinds.front().noun + " \"" + name + "\".");
}

/**
 * An entry in the list of a family: it declares and calls the function that describes a part.
 * Parts cannot enter themselves, since a static library drops the objects that nothing refers to.
 */
#define DEALDD_PART(Kind, describe)                                                                \
  [] {                                                                                             \
    extern Kind describe();                                                                        \
    return describe();                                                                             \
  }()
} // namespace dealdd::internal
