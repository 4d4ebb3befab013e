#include "equations/scalar/global_system.h"

#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_vector.h>

namespace dealdd::internal
{
using namespace dealii;

namespace
{
class WrappedVector : public GlobalVector
{
public:
  explicit WrappedVector(TrilinosWrappers::MPI::Vector &vector) : vector(vector)
  {
    Assert(vector.size() > 0, ExcMessage("The right-hand side is empty: call assemble() first."));
    Assert(!vector.has_ghost_elements(), ExcGhostsPresent());
  }

  void add(const AffineConstraints<double> &constraints, const dealii::Vector<double> &cell_vector,
           const DofIndices &indices) override
  {
    constraints.distribute_local_to_global(cell_vector, indices, vector);
  }

  void compress() override { vector.compress(VectorOperation::add); }

private:
  TrilinosWrappers::MPI::Vector &vector;
};

class WrappedSystem : public GlobalSystem
{
public:
  WrappedSystem(TrilinosWrappers::SparseMatrix &matrix, TrilinosWrappers::MPI::Vector &rhs)
    : matrix(matrix), rhs(rhs)
  {}

  void clear() override { matrix.clear(); }

  void reinit(const IndexSet &owned, const DynamicSparsityPattern &pattern, MPI_Comm comm) override
  {
    matrix.reinit(owned, owned, pattern, comm);
    rhs.reinit(owned, comm);
  }

  void set_zero([[maybe_unused]] const IndexSet &owned, MPI_Comm /*comm*/) override
  {
    Assert(matrix.m() == owned.size() && matrix.local_size() == owned.n_elements(),
           ExcMessage("The matrix is not for these degrees of freedom: call assemble() first."));
    AssertDimension(rhs.size(), owned.size());
    matrix = 0;
    rhs = 0;
  }

  void add(const AffineConstraints<double> &constraints, const FullMatrix<double> &cell_matrix,
           const dealii::Vector<double> &cell_rhs, const DofIndices &indices) override
  {
    constraints.distribute_local_to_global(cell_matrix, cell_rhs, indices, matrix, rhs);
  }

  void compress() override
  {
    matrix.compress(VectorOperation::add);
    rhs.compress(VectorOperation::add);
  }

private:
  TrilinosWrappers::SparseMatrix &matrix;
  TrilinosWrappers::MPI::Vector &rhs;
};
} // namespace

std::unique_ptr<GlobalSystem> global_system(TrilinosWrappers::SparseMatrix &matrix,
                                            TrilinosWrappers::MPI::Vector &rhs)
{
  return std::make_unique<WrappedSystem>(matrix, rhs);
}

std::unique_ptr<GlobalVector> global_rhs(TrilinosWrappers::MPI::Vector &rhs)
{
  return std::make_unique<WrappedVector>(rhs);
}

std::vector<double> solution_at(const TrilinosWrappers::MPI::Vector &ghosted,
                                const DofIndices &indices)
{
  std::vector<double> values(indices.size());
  ghosted.extract_subvector_to(indices, values);
  return values;
}
} // namespace dealdd::internal
