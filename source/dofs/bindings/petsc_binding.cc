#include <dealdd/dofs/deal_ii_versions.h>

#if DEALDD_WRAPS_PETSC

#include "dofs/bindings/block_rows.h"
#include "lac/sources/range_source.h"

#include <deal.II/lac/petsc_block_sparse_matrix.h>
#include <deal.II/lac/petsc_matrix_base.h>
#include <deal.II/lac/petsc_precondition.h>
#include <deal.II/lac/petsc_vector_base.h>

namespace dealdd
{
namespace
{
void expect_success(const PetscErrorCode code)
{
  if (code != 0)
    throw Error("PETSc failed with the code " + std::to_string(code) + ".");
}

PetscObjectId identity_of(Mat matrix)
{
  PetscObjectId id = 0;
  if (matrix != nullptr)
    expect_success(PetscObjectGetId(reinterpret_cast<PetscObject>(matrix), &id));
  return id;
}

/// PETSc keeps the owned and the other columns apart, so the values are copied.
class PetscSource : public internal::RangeSource
{
public:
  explicit PetscSource(const dealii::PETScWrappers::MatrixBase &matrix)
    : RangeSource(matrix.get_mpi_communicator(), static_cast<int>(matrix.local_size())),
      petsc(matrix)
  {
    if (matrix.m() != matrix.n())
      throw InputError("The matrix has to be square.");
    internal::LocalNumbering numbering(internal::Layout(comm(), n_rows()));
    std::vector<int> row_start = {0};
    for_each_row([&](const PetscInt size, const PetscInt *names, const PetscScalar *) {
      for (PetscInt k = 0; k < size; ++k)
        columns.push_back(numbering.to_local(names[k]));
      row_start.push_back(internal::size_of(columns));
    });
    std::vector<internal::GlobalIndex> names(numbering.size());
    for (int j = 0; j < numbering.size(); ++j)
      names[j] = numbering.to_global(j);
    set_graph(std::move(row_start), columns.data(), names);
    values.resize(columns.size());
  }

  void read_values() override
  {
    std::size_t n_entries = 0;
    for_each_row([&](const PetscInt size, const PetscInt *, const PetscScalar *row) {
      if (n_entries + size <= values.size())
        std::copy_n(row, size, values.data() + n_entries);
      n_entries += size;
    });
    set_values(columns.data(), values.data(), n_entries);
  }

private:
  int n_rows() const
  {
    PetscInt count = 0;
    expect_success(MatGetLocalSize(petsc, &count, nullptr));
    return static_cast<int>(count);
  }

  template <typename Visitor>
  void for_each_row(const Visitor &visit) const
  {
    PetscBool is_assembled = PETSC_FALSE;
    expect_success(MatAssembled(petsc, &is_assembled));
    if (internal::on_any_rank(is_assembled == PETSC_FALSE, comm()))
      throw InputError("The matrix is still open: call compress() first.");
    for (int i = 0, n = n_rows(); i < n; ++i) {
      const auto row = static_cast<PetscInt>(row_name(i));
      PetscInt size = 0;
      const PetscInt *names = nullptr;
      const PetscScalar *entries = nullptr;
      expect_success(MatGetRow(petsc, row, &size, &names, &entries));
      visit(size, names, entries);
      expect_success(MatRestoreRow(petsc, row, &size, &names, &entries));
    }
  }

  Mat petsc;
  std::vector<int> columns;
  std::vector<double> values;
};

class PetscPreconditioner
  : public internal::WithPetscContext<dealii::PETScWrappers::PreconditionBase>
{
public:
  PetscPreconditioner(Precondition &owner, const dealii::PETScWrappers::MatrixBase &given)
    : WithPetscContext(given)
  {
    expect_success(PCSetType(pc, PCSHELL));
    expect_success(PCShellSetContext(pc, &owner));
    expect_success(PCShellSetApply(pc, apply<false>));
    expect_success(PCShellSetApplyTranspose(pc, apply<true>));
  }

private:
  /// No exception may pass through PETSc, which is written in C.
  template <bool transpose>
  static PetscErrorCode apply(PC shell, Vec x, Vec y)
  {
    try {
      void *context = nullptr;
      expect_success(PCShellGetContext(shell, &context));
      const dealii::PETScWrappers::VectorBase src(x);
      dealii::PETScWrappers::VectorBase dst(y);
      if (transpose)
        static_cast<const Precondition *>(context)->Tvmult(dst, src);
      else
        static_cast<const Precondition *>(context)->vmult(dst, src);
      return 0;
    } catch (const std::exception &error) {
      return PetscError(PETSC_COMM_SELF, __LINE__, "apply", "dealdd", PETSC_ERR_LIB,
                        PETSC_ERROR_INITIAL, "%s", error.what());
    }
  }
};
} // namespace

internal::OwnedEntries internal::borrow_entries(const dealii::PETScWrappers::VectorBase &vector,
                                                const bool is_written)
{
  if (vector.has_ghost_elements())
    return {nullptr, -1, {}};
  Vec petsc = vector;
  const auto size = static_cast<std::ptrdiff_t>(vector.locally_owned_size());
  if (is_written) {
    double *data = nullptr;
    expect_success(VecGetArray(petsc, &data));
    return {data, size, {data, [petsc](double *lent) { VecRestoreArray(petsc, &lent); }}};
  }
  const double *lent = nullptr;
  expect_success(VecGetArrayRead(petsc, &lent));
  auto *data = const_cast<double *>(lent);
  return {data, size, {data, [petsc](const double *read) { VecRestoreArrayRead(petsc, &read); }}};
}

void Precondition::initialize(const dealii::PETScWrappers::MatrixBase &matrix,
                              const AdditionalData &data)
{
  bind(
      [&](internal::Binding &bound) {
        bound.source = std::make_unique<PetscSource>(matrix);
        bound.refresh = [source = bound.source.get()] { source->read_values(); };
        bound.is_replaced = [&matrix, id = identity_of(matrix)] {
          return identity_of(matrix) != id;
        };
        bound.for_petsc = std::make_shared<PetscPreconditioner>(*this, matrix);
      },
      data);
}

void Precondition::initialize(const dealii::PETScWrappers::MPI::BlockSparseMatrix &matrix,
                              const AdditionalData &data)
{
  using Block = dealii::PETScWrappers::MatrixBase;
  const auto write_row = [](internal::CopiedSource::Writer &writer, const Block &block,
                            const long long row, const long long first_column) {
    PetscBool is_assembled = PETSC_FALSE;
    expect_success(MatAssembled(block, &is_assembled));
    if (is_assembled == PETSC_FALSE)
      throw InputError("The matrix is still open: call compress() first.");
    PetscInt size = 0;
    const PetscInt *names = nullptr;
    const PetscScalar *values = nullptr;
    expect_success(MatGetRow(block, static_cast<PetscInt>(row), &size, &names, &values));
    for (PetscInt k = 0; k < size; ++k)
      writer.add(first_column + names[k], values[k]);
    expect_success(MatRestoreRow(block, static_cast<PetscInt>(row), &size, &names, &values));
  };
  bind(
      [&](internal::Binding &bound) {
        bound.take(internal::copy_blocks(matrix, write_row));
        bound.is_replaced =
            internal::watch_blocks(matrix, [](const Block &block) { return identity_of(block); });
      },
      data);
}
} // namespace dealdd

#endif
