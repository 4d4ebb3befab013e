#pragma once

#include "support/test_system.h"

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

inline std::vector<MethodVariant> method_variants()
{
  const Settings schwarz = {{"Method", "schwarz"}};
  return {{"auto", {{"Method", "auto"}}},
          {"direct", {{"Method", "direct"}}},
          {"schwarz_gdsw", schwarz},
          {"schwarz_one_level",
           schwarz + Settings{{"Schwarz/Coarse space", "none"}, {"Schwarz/Overlap", "2"}}},
          {"schwarz_restricted", schwarz + Settings{{"Schwarz/Restricted", "true"},
                                                    {"Schwarz/Coarse space", "aggregation"},
                                                    {"Schwarz/Smoothing steps", "1"},
                                                    {"Local solver/Type", "ilu"}}},
          {"schwarz_geometric", schwarz + Settings{{"Schwarz/Coarse space", "geometric"},
                                                   {"Coarse solver/Type", "mumps"}}}};
}
} // namespace dealdd::test
