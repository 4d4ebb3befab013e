#pragma once

#include "support/settings.h"

#include <ostream>

namespace dealdd::test
{
/// A method with its settings. Every entry of method_variants() has to pass the contract suite.
struct MethodVariant
{
  std::string name;
  Settings settings;

  /// False for a method with an inner iteration.
  bool is_linear = true;
};

inline std::ostream &operator<<(std::ostream &out, const MethodVariant &variant)
{
  return out << variant.name;
}

/// Every method and every coarse space for real matrices that the library lists, and some settings
/// that take other paths through them.
std::vector<MethodVariant> method_variants();
} // namespace dealdd::test
