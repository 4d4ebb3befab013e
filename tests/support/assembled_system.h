#pragma once

#include <dealdd/base/problem_data.h>

#include <memory>

class Epetra_CrsMatrix;

namespace dealdd::test
{
using Vector = std::vector<double>;

/// A linear system with all that a solver may be told of it.
struct TestSystem
{
  std::shared_ptr<Epetra_CrsMatrix> matrix;
  Vector rhs;
  ProblemData data;

  /// Keeps the mesh and the SubassembledMatrix alive, for methods that integrate over faces.
  std::shared_ptr<void> owner = nullptr;
};
} // namespace dealdd::test
