#include "support/methods.h"

#include "coarse/spaces/coarse_spaces.h"
#include "preconditioners/method.h"
#include "support/optional_libraries.h"

namespace dealdd::test
{
namespace
{
/// GoogleTest takes letters, digits and underscores for the name of a case.
std::string as_identifier(std::string name)
{
  std::replace_if(
      name.begin(), name.end(), [](const char c) { return c == ' ' || c == '-'; }, '_');
  return name;
}

std::vector<MethodVariant> further_variants()
{
  const Settings schwarz = {{"Method", "schwarz"}};
  return {{"schwarz_wide",
           schwarz + Settings{{"Schwarz/Coarse space", "none"}, {"Schwarz/Overlap", "2"}}},
          {"schwarz_restricted", schwarz + Settings{{"Schwarz/Restricted", "true"},
                                                    {"Schwarz/Coarse space", "aggregation"},
                                                    {"Schwarz/Smoothing steps", "1"},
                                                    {"Local solver/Type", "ilu"}}},
          {"schwarz_three_levels", schwarz + Settings{{"Schwarz/Levels", "3"}}},
          {"schwarz_mumps", schwarz + Settings{{"Schwarz/Coarse space", "geometric"},
                                               {"Coarse solver/Type", if_built("mumps")}}},
          {"optimized_schwarz_without_overlap",
           {{"Method", "optimized schwarz"}, {"Schwarz/Overlap", "0"}}},
          {"optimized_schwarz_in_turn",
           {{"Method", "optimized schwarz"},
            {"Schwarz/Overlap", "0"},
            {"Optimized Schwarz/Condition", "optimized 0"},
            {"Optimized Schwarz/Sweeps", "in turn"}}},
          {"robin_robin_balanced",
           {{"Method", "robin-robin"}, {"Robin-Robin/Coarse level", "balancing"}}},
          {"schur_vertex_oriented",
           {{"Method", "schur"},
            {"Substructuring/Orientation", "vertex"},
            {"Substructuring/Local complements", "local solves"}}},
          {"bps_cheap",
           {{"Method", "bps"},
            {"BPS/Interpolation", "linear"},
            {"BPS/Blocks", "probed"},
            {"BPS/Coarse matrix", "assembled"}}},
          {"bddc_corners",
           {{"Method", "bddc"},
            {"Dual-primal/Constraints", "corners"},
            {"Substructuring/Scaling", "stiffness"}}},
          {"bddc_averages", {{"Method", "bddc"}, {"Dual-primal/Constraints", "averages"}}},
          {"bddc_three_levels",
           {{"Method", "bddc"},
            {"Dual-primal/Constraints", "adaptive"},
            {"Coarse solver/Type", "bddc"},
            {"Coarse solver/Group size", "3"}}}};
}
} // namespace

std::vector<MethodVariant> method_variants()
{
  std::vector<MethodVariant> variants;
  for (const internal::MethodKind &kind : internal::method_kinds())
    variants.push_back({as_identifier(kind.name), {{"Method", kind.name}}, !kind.is_variable});
  for (const internal::CoarseSpaceKind &space : internal::coarse_space_kinds())
    if (space.make != nullptr && !space.has(internal::Need::complex_numbers))
      variants.push_back({"schwarz_" + as_identifier(space.name),
                          {{"Method", "schwarz"}, {space.key, space.name}}});
  for (MethodVariant &variant : further_variants())
    variants.push_back(std::move(variant));
  return variants;
}
} // namespace dealdd::test
