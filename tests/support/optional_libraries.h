#pragma once

#include "base/libraries.h"

#include <map>
#include <string>

namespace dealdd::test
{
/// The name of a local or coarse solver, or `auto` if this build lacks its library.
inline std::string if_built(const std::string &solver)
{
  const std::map<std::string, int> is_built = {{"mumps", DEALDD_HAS_MUMPS},
                                               {"cholmod", DEALDD_HAS_CHOLMOD},
                                               {"umfpack", DEALDD_HAS_UMFPACK},
                                               {"klu", DEALDD_HAS_KLU}};
  return is_built.at(solver) != 0 ? solver : "auto";
}
} // namespace dealdd::test
