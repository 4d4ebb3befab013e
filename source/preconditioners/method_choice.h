#pragma once

#include "preconditioners/method.h"

namespace dealdd::internal
{
struct MethodChoice
{
  std::string name;
  std::unique_ptr<Method> (*make)(const AlgebraicProblem &);
  bool uses_cells;

  /// Why `auto` took it; empty if it was asked for.
  std::string reason;
};

/**
 * The method that the options ask for, followed for `auto` by the one to take if its set-up fails.
 * Throws an InputError, which says what to add, if the problem lacks what the method needs.
 */
std::vector<MethodChoice> choose_methods(const Options &options, bool has_cells, MatrixForm form);

/// Whether it is worth collecting cell matrices for these options.
bool may_use_cells(const Options &options);

/// The same for the coordinates of the rows, where there are cell matrices.
bool may_use_coordinates(const Options &options);
} // namespace dealdd::internal
