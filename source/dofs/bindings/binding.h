#pragma once

#include "lac/sources/copied_source.h"
#include "solver/solver.h"

#include <dealdd/dofs/precondition.h>

namespace dealdd::internal
{
/// What a Precondition knows of the matrix that it was given. Each kind of matrix has a file.
struct Binding
{
  /// Until the solver takes it over.
  std::unique_ptr<MatrixSource> source;

  /// Whether the matrix has been given new storage since.
  std::function<bool()> is_replaced = [] { return false; };

  /// Brings a copy of the values up to date. Collective.
  std::function<void()> refresh = [] {};

  /// Whether each of the user's rows has become two, for the real and the imaginary part.
  bool is_complex = false;

  /// Makes a copy the source.
  void take(std::unique_ptr<CopiedSource> copy)
  {
    refresh = [copy = copy.get()] { copy->read_values(); };
    source = std::move(copy);
  }

  std::unique_ptr<Solver> solver;

  /// For the Krylov methods of the library that the matrix is from.
  std::shared_ptr<dealii::TrilinosWrappers::PreconditionBase> for_trilinos;
  std::shared_ptr<dealii::PETScWrappers::PreconditionBase> for_petsc;
};
} // namespace dealdd::internal
