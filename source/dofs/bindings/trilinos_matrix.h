#pragma once

#include "lac/sources/matrix_source.h"

#include <dealdd/dofs/deal_ii_versions.h>

namespace dealdd::internal
{
/// Whether deal.II wraps Epetra or Tpetra under that name. Collective.
std::unique_ptr<MatrixSource>
view_trilinos_matrix(const dealii::TrilinosWrappers::SparseMatrix &matrix);
} // namespace dealdd::internal
