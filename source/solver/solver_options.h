#pragma once

#include "base/options/key_binder.h"

namespace dealdd::internal
{
struct MethodKind;

struct SolverSettings
{
  void bind(KeyBinder &keys);

  const MethodKind *method;
  int block_size;
};

/// The keys of the sections `Decomposition` and `Solver`, section by section.
const std::vector<OptionDeclaration> &solver_option_declarations();

/// By value, so that 8.0 is 8.
bool is_default(const Options &options, const OptionDeclaration &option);

/// Whether it is worth collecting cell matrices for these options.
bool may_use_cells(const Options &options);

/// The same for the coordinates of the rows, where there are cell matrices.
bool may_use_coordinates(const Options &options);

bool is_among(const std::vector<OptionDeclaration> &keys, const OptionDeclaration &option);
} // namespace dealdd::internal
