#pragma once

/// @file
/// All that differs between the versions and the configurations of deal.II. It includes little, so
/// a file includes the headers of the classes that it passes to these functions.

#include <deal.II/base/config.h>

/// Whether `TrilinosWrappers` are on Epetra. If not, they are other names for `TpetraWrappers`.
#if !DEAL_II_VERSION_GTE(9, 8, 0) || defined(DEAL_II_TRILINOS_WITH_EPETRA)
#define DEALDD_WRAPS_EPETRA 1
#else
#define DEALDD_WRAPS_EPETRA 0
#include <deal.II/lac/trilinos_tpetra_to_trilinos_wrappers.h>
#endif

/// Whether `TpetraWrappers` have a matrix.
#if DEAL_II_VERSION_GTE(9, 6, 0) && defined(DEAL_II_TRILINOS_WITH_TPETRA)
#define DEALDD_WRAPS_TPETRA 1
#else
#define DEALDD_WRAPS_TPETRA 0
#endif

/// Whether `PETScWrappers` exist, for real numbers.
#if defined(DEAL_II_WITH_PETSC) && !defined(DEAL_II_PETSC_WITH_COMPLEX)
#define DEALDD_WRAPS_PETSC 1
#else
#define DEALDD_WRAPS_PETSC 0
#endif

/// @cond INTERNAL

// Under C++20, each declaration of a class has to repeat its constraints.
#if DEAL_II_VERSION_GTE(9, 5, 0) && defined(DEAL_II_HAVE_CXX20)
#include <deal.II/base/template_constraints.h>
#define DEALDD_VALID_DIMENSIONS                                                                    \
  DEAL_II_CXX20_REQUIRES((concepts::is_valid_dim_spacedim<dim, spacedim>))
#else
#define DEALDD_VALID_DIMENSIONS
#endif

// NOLINTBEGIN(bugprone-macro-parentheses): these are names of files.
#if DEAL_II_VERSION_GTE(9, 7, 0)
#define DEALDD_OBSERVED_HEADER <deal.II/base/enable_observer_pointer.h>
#define DEALDD_FOREST_TRANSFER_HEADER <deal.II/numerics/solution_transfer.h>
#else
#define DEALDD_OBSERVED_HEADER <deal.II/base/subscriptor.h>
#define DEALDD_FOREST_TRANSFER_HEADER <deal.II/distributed/solution_transfer.h>
#endif
// NOLINTEND(bugprone-macro-parentheses)

namespace dealii
{
template <int dim, int spacedim>
DEALDD_VALID_DIMENSIONS class DoFHandler;
template <int dim, int spacedim>
DEALDD_VALID_DIMENSIONS class Triangulation;
template <int dim, int spacedim>
class Mapping;
template <int dim>
class QProjector;

#if DEAL_II_VERSION_GTE(9, 8, 0)
template <int dim>
class ReferenceCell;
#else
class ReferenceCell;
#endif

#if DEAL_II_VERSION_GTE(9, 7, 0)
class EnableObserverPointer;
template <int dim, typename VectorType, int spacedim>
class SolutionTransfer;
#else
class Subscriptor;
namespace parallel::distributed
{
template <int dim, typename VectorType, int spacedim>
class SolutionTransfer;
}
#endif

#if DEALDD_WRAPS_EPETRA
namespace TrilinosWrappers
{
class SparseMatrix;
class BlockSparseMatrix;
class PreconditionBase;
namespace MPI
{
class Vector;
}
} // namespace TrilinosWrappers
#endif

#if DEALDD_WRAPS_TPETRA
namespace LinearAlgebra::TpetraWrappers
{
template <typename Number, typename MemorySpace>
class SparseMatrix;
}
#endif
} // namespace dealii

namespace dealdd::internal
{
#if DEAL_II_VERSION_GTE(9, 7, 0)
using Observed = dealii::EnableObserverPointer;
template <int dim, typename VectorType>
using ForestTransfer = dealii::SolutionTransfer<dim, VectorType, dim>;
#else
using Observed = dealii::Subscriptor;
template <int dim, typename VectorType>
using ForestTransfer = dealii::parallel::distributed::SolutionTransfer<dim, VectorType, dim>;
#endif

/// Of a triangulation or a `DoFHandler`.
template <typename Mesh>
auto communicator_of(const Mesh &mesh)
{
#if DEAL_II_VERSION_GTE(9, 7, 0)
  return mesh.get_mpi_communicator();
#else
  return mesh.get_communicator();
#endif
}

template <int dim, typename Kind>
const dealii::Mapping<dim, dim> &linear_mapping(const Kind &reference_cell)
{
  return reference_cell.template get_default_linear_mapping<dim>();
}

/// Where the points of a face begin among those that `QProjector` makes for all faces.
template <int dim, typename Cell, typename Rules>
unsigned int face_offset(const Cell &cell, const unsigned int f, const Rules &rules)
{
  using Descriptor = typename dealii::QProjector<dim>::DataSetDescriptor;
#if DEAL_II_VERSION_GTE(9, 6, 0)
  return Descriptor::face(cell->reference_cell(), f, cell->combined_face_orientation(f), rules);
#else
  return Descriptor::face(cell->reference_cell(), f, cell->face_orientation(f), cell->face_flip(f),
                          cell->face_rotation(f), rules);
#endif
}

/// The place of an index among the entries that a vector of `TrilinosWrappers` stores, or -1.
template <typename VectorType, typename Index>
int local_index(const VectorType &vector, const Index index)
{
#if DEALDD_WRAPS_EPETRA && defined(DEAL_II_WITH_64BIT_INDICES)
  return vector.trilinos_partitioner().LID(static_cast<long long>(index));
#elif DEALDD_WRAPS_EPETRA
  return vector.trilinos_partitioner().LID(static_cast<int>(index));
#else
  return vector.trilinos_partitioner().getLocalElement(index);
#endif
}

/// A `PETScWrappers::PreconditionBase` whose `pc` is made for a matrix.
template <typename Base>
struct WithPetscContext : Base
{
  template <typename Matrix>
  explicit WithPetscContext(const Matrix &given)
  {
#if DEAL_II_VERSION_GTE(9, 5, 0)
    this->create_pc_with_mat(given);
#else
    this->matrix = given;
    this->create_pc();
#endif
  }
};
} // namespace dealdd::internal

/// @endcond

namespace dealdd
{
/// `dealii::ReferenceCell`, which is a template from deal.II 9.8 on.
#if DEAL_II_VERSION_GTE(9, 8, 0)
template <int dim>
using CellKind = dealii::ReferenceCell<dim>;
#else
template <int dim>
using CellKind = dealii::ReferenceCell;
#endif

/// `AffineConstraints::reinit()`, which takes the owned indices too from deal.II 9.6 on.
template <typename Constraints, typename Indices>
void reinit_constraints(Constraints &constraints, [[maybe_unused]] const Indices &owned,
                        const Indices &relevant)
{
#if DEAL_II_VERSION_GTE(9, 6, 0)
  constraints.reinit(owned, relevant);
#else
  constraints.reinit(relevant);
#endif
}
} // namespace dealdd
