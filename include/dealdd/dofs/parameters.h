#pragma once

#include <dealdd/base/error.h>
#include <dealdd/base/options.h>

namespace dealii
{
class ParameterHandler;
}

namespace dealdd
{
/**
 * Declares the sections `Decomposition` and `Solver` (doc/parameters.md) in the current subsection
 * of your program's parameter file.
 *
 * @code
 * dealdd::declare_parameters(prm);
 * prm.parse_input("input.prm");
 * data.options = dealdd::parse_parameters(prm);
 * @endcode
 */
void declare_parameters(dealii::ParameterHandler &prm);

/// Reads them from the same subsection. Throws an InputError for a value out of range.
Options parse_parameters(const dealii::ParameterHandler &prm);
} // namespace dealdd
