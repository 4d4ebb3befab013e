#include <dealdd/dofs/deal_ii_versions.h>

#if DEALDD_WRAPS_TPETRA

#include "dofs/bindings/binding.h"
#include "dofs/bindings/trilinos_matrix.h"
#include "lac/sources/tpetra_source.h"

#include <deal.II/lac/trilinos_tpetra_sparse_matrix.h>

namespace dealdd
{
namespace wrappers = dealii::LinearAlgebra::TpetraWrappers;

template <typename MemorySpace>
void Precondition::initialize(const wrappers::SparseMatrix<double, MemorySpace> &matrix,
                              const AdditionalData &data)
{
  bind(
      [&](internal::Binding &bound) {
        bound.source = internal::view_tpetra_matrix(matrix.trilinos_rcp());
        // On a device, the values that the host sees are a copy.
        bound.refresh = [source = bound.source.get()] { source->read_values(); };
        bound.is_replaced = [&matrix, viewed = matrix.trilinos_rcp()] {
          return matrix.trilinos_rcp().get() != viewed.get();
        };
      },
      data);
}

template void
Precondition::initialize(const wrappers::SparseMatrix<double, dealii::MemorySpace::Host> &,
                         const AdditionalData &);
template void
Precondition::initialize(const wrappers::SparseMatrix<double, dealii::MemorySpace::Default> &,
                         const AdditionalData &);

#if !DEALDD_WRAPS_EPETRA
std::unique_ptr<internal::MatrixSource>
internal::view_trilinos_matrix(const dealii::TrilinosWrappers::SparseMatrix &matrix)
{
  return view_tpetra_matrix(matrix.trilinos_rcp());
}
#endif
} // namespace dealdd

#endif
