#pragma once

#include "base/option_declaration.h"

namespace dealdd::internal
{
/// All keys of a parameter file, the solver's included.
const std::vector<OptionDeclaration> &program_declarations();
} // namespace dealdd::internal
