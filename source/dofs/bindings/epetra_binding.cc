#include <dealdd/dofs/deal_ii_versions.h>

#if DEALDD_WRAPS_EPETRA

#include "dofs/bindings/block_rows.h"
#include "dofs/bindings/trilinos_matrix.h"
#include "lac/sources/epetra_source.h"

#include <deal.II/lac/trilinos_block_sparse_matrix.h>
#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

#include <Epetra_MultiVector.h>

namespace dealdd
{
namespace
{
/// Epetra calls the action of a preconditioner its inverse.
class EpetraPreconditioner : public Epetra_Operator
{
public:
  EpetraPreconditioner(const Precondition &preconditioner, const Epetra_Map &map)
    : preconditioner(preconditioner), map(map)
  {}

  int ApplyInverse(const Epetra_MultiVector &x, Epetra_MultiVector &y) const override
  {
    AssertDimension(x.NumVectors(), y.NumVectors());
    for (int j = 0; j < x.NumVectors(); ++j) {
      const internal::Span<double> src(x[j], x.MyLength());
      internal::Span<double> dst(y[j], y.MyLength());
      if (is_transposed)
        preconditioner.Tvmult(dst, src);
      else
        preconditioner.vmult(dst, src);
    }
    return 0;
  }

  int SetUseTranspose(const bool transpose) override
  {
    is_transposed = transpose;
    return 0;
  }

  int Apply(const Epetra_MultiVector &, Epetra_MultiVector &) const override { return -1; }
  double NormInf() const override { return -1; }
  bool HasNormInf() const override { return false; }
  const char *Label() const override { return "dealdd"; }
  bool UseTranspose() const override { return is_transposed; }
  const Epetra_Comm &Comm() const override { return map.Comm(); }
  const Epetra_Map &OperatorDomainMap() const override { return map; }
  const Epetra_Map &OperatorRangeMap() const override { return map; }

private:
  const Precondition &preconditioner;
  Epetra_Map map;
  bool is_transposed = false;
};

class TrilinosPreconditioner : public dealii::TrilinosWrappers::PreconditionBase
{
public:
  TrilinosPreconditioner(const Precondition &owner, const Epetra_Map &map)
  {
    preconditioner = Teuchos::rcp(new EpetraPreconditioner(owner, map));
    if (const auto *comm = dynamic_cast<const Epetra_MpiComm *>(&map.Comm()))
      communicator = *comm;
  }
};
} // namespace

void Precondition::initialize(const Epetra_CrsMatrix &matrix, const AdditionalData &data)
{
  bind(
      [&](internal::Binding &bound) {
        bound.source = internal::view_epetra_matrix(matrix);
        bound.for_trilinos = std::make_shared<TrilinosPreconditioner>(*this, matrix.RowMap());
      },
      data);
}

void Precondition::initialize(const dealii::TrilinosWrappers::SparseMatrix &matrix,
                              const AdditionalData &data)
{
  initialize(matrix.trilinos_matrix(), data);
  // The allocator may put a new matrix where the old one was. A graph that is held is not freed.
  binding->is_replaced = [&matrix, viewed = &matrix.trilinos_matrix(),
                          graph = matrix.trilinos_matrix().Graph()] {
    return &matrix.trilinos_matrix() != viewed || viewed->Graph().DataPtr() != graph.DataPtr();
  };
}

void Precondition::initialize(const dealii::TrilinosWrappers::BlockSparseMatrix &matrix,
                              const AdditionalData &data)
{
  using Block = dealii::TrilinosWrappers::SparseMatrix;
  const auto write_row = [](internal::CopiedSource::Writer &writer, const Block &block,
                            const long long row, const long long first_column) {
    const Epetra_CrsMatrix &epetra = block.trilinos_matrix();
    if (!epetra.Filled())
      throw InputError("The matrix is still open: call compress() first.");
    const int local_row =
        epetra.RowMap().GlobalIndicesInt() ? epetra.LRID(static_cast<int>(row)) : epetra.LRID(row);
    int size = 0;
    int *columns = nullptr;
    double *values = nullptr;
    if (local_row < 0 || epetra.ExtractMyRowView(local_row, size, values, columns) != 0)
      throw InputError("The blocks of one block row have to be distributed alike.");
    for (int k = 0; k < size; ++k)
      writer.add(first_column + epetra.GCID64(columns[k]), values[k]);
  };
  bind(
      [&](internal::Binding &bound) {
        bound.take(internal::copy_blocks(matrix, write_row));
        // A graph that is held is not freed, so no new one can take its address.
        std::vector<Epetra_CrsGraph> graphs;
        for (unsigned int b = 0; b < matrix.n_block_rows(); ++b)
          for (unsigned int c = 0; c < matrix.n_block_cols(); ++c)
            graphs.push_back(matrix.block(b, c).trilinos_matrix().Graph());
        bound.is_replaced = internal::watch_blocks(matrix, [graphs](const Block &block) {
          return block.trilinos_matrix().Graph().DataPtr();
        });
      },
      data);
}

Precondition::operator const dealii::TrilinosWrappers::PreconditionBase &() const
{
  initialized_solver();
  if (!binding->for_trilinos)
    throw InputError(
        "A solver of Trilinos needs a preconditioner made from a Trilinos matrix without blocks.");
  return *binding->for_trilinos;
}

std::unique_ptr<internal::MatrixSource>
internal::view_trilinos_matrix(const dealii::TrilinosWrappers::SparseMatrix &matrix)
{
  return view_epetra_matrix(matrix.trilinos_matrix());
}
} // namespace dealdd

#endif
