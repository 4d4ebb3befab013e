#include "lac/local_solvers/local_schur.h"

#include "lac/local_solvers/stored_complement.h"
#include "lac/vector_operations.h"

namespace dealdd::internal
{
namespace
{
/// The entries of the rows [first, last) whose columns pass the test.
template <typename Keep>
SparseMatrix part_of(const SparseMatrix &matrix, const int first, const int last, const Keep &keep)
{
  SparseMatrix part;
  for (int i = first; i < last; ++i) {
    const RowView row = matrix.row(i);
    for (int k = 0; k < row.size; ++k)
      if (keep(row.columns[k]))
        part.append(row.columns[k], row.values[k]);
    part.close_row();
  }
  return part;
}

class FrontalSchur : public LocalSchur
{
public:
  FrontalSchur(const int n_interior, const int n_interface) : LocalSchur(n_interior, n_interface) {}

  bool factorize(const SparseMatrix &matrix, const MatrixForm matrix_form, const SchurForm form,
                 MultifrontalCache &cache, const bool may_be_singular)
  {
    const FrontalMatrix frontal(matrix, n_interior, matrix_form);
    const bool is_lean = form == SchurForm::for_set_up;
    factors = cache.prepare(frontal, is_lean ? Precision::single : Precision::full);
    const double dense_cost = 0.5 * n_interface * n_interface / std::pow(n_parts(frontal.form), 2);
    const double solve_cost =
        static_cast<double>(factors.symbolic().factor_size) +
        1.5 * (matrix.pattern.start.back() - matrix.pattern.start[n_interior]);
    is_explicit = is_lean || form == SchurForm::dense ||
                  (form == SchurForm::cheaper && dense_cost <= solve_cost);

    // Only a subdomain without an interface can have a kernel in its interior.
    is_positive = frontal.form == MatrixForm::symmetric;
    const bool has_kernel = is_positive && may_be_singular && n_interface == 0;
    DenseMatrix complement;
    if (factors.factorize(frontal, has_kernel || !is_positive ? null_pivot : round_off_pivot,
                          is_explicit ? &complement : nullptr) > 0 &&
        !has_kernel)
      return false;
    if (is_explicit)
      stored = StoredComplement(std::move(complement), frontal.form,
                                is_lean ? Lifetime::set_up : Lifetime::method);
    else {
      interface_rows = part_of(matrix, n_interior, matrix.n_rows(), [](int) { return true; });
      extension.resize(matrix.n_rows());
    }
    return true;
  }

  void apply(const Lanes y, const ConstLanes u) const override
  {
    if (is_explicit)
      return stored.vmult(y, u);
    DEALDD_ASSERT_SIZE(u.width, 1);
    std::fill_n(extension.data(), n_interior, 0.);
    std::copy_n(u.data, n_interface, extension.data() + n_interior);
    factors.backward(extension.data());
    for (int i = 0; i < n_interface; ++i)
      y.data[i] = dot(interface_rows.row(i), extension.data());
  }

  void condense(const Lanes x) const override { factors.forward(x); }
  void recover(const Lanes x) const override { factors.backward(x); }

  DenseMatrix diagonal_block(const int first, const int size) const override
  {
    return is_explicit ? stored.diagonal_block(first, size)
                       : LocalSchur::diagonal_block(first, size);
  }

  void forget_complement() override { stored = {}; }

private:
  Multifrontal factors;
  StoredComplement stored;
  SparseMatrix interface_rows;
  mutable Vector extension;
};

/// The state between condense() and recover() is A_II^-1 f_I.
class GeneralSchur : public LocalSchur
{
public:
  GeneralSchur(const SparseMatrix &matrix, const Span<const GlobalIndex> interior_rows,
               const SchurForm form, LocalSolverFactory &solvers)
    : LocalSchur(interior_rows.size(), matrix.n_rows() - interior_rows.size()),
      a_ib(part_of(matrix, 0, n_interior, [this](const int j) { return j >= n_interior; })),
      interface_rows(part_of(matrix, n_interior, matrix.n_rows(), [](int) { return true; })),
      work(matrix.n_rows())
  {
    SparseMatrix a_ii =
        part_of(matrix, 0, n_interior, [this](const int j) { return j < n_interior; });
    if (n_interior > 0)
      solver = solvers.factorize(a_ii, interior_rows);

    // Forming S takes as many solves as it has columns, which a typical iteration has to repay.
    constexpr int expected_products = 100;
    if (form == SchurForm::dense ||
        (form == SchurForm::cheaper && n_interface <= expected_products &&
         n_interface * n_interface <= 3 * size_of(matrix.values))) {
      stored = LocalSchur::diagonal_block(0, n_interface);
      is_explicit = true;
    }
  }

  void apply(const Lanes y, const ConstLanes u) const override
  {
    DEALDD_ASSERT_SIZE(u.width, 1);
    if (is_explicit)
      return stored.vmult(y.data, u.data);
    extend(u.data);
    for (int i = 0; i < n_interface; ++i)
      y.data[i] = dot(interface_rows.row(i), work.data());
  }

  void condense(const Lanes x) const override
  {
    DEALDD_ASSERT_SIZE(x.width, 1);

    if (solver)
      solver->solve(x.data);
    std::copy_n(x.data, n_interior, work.data());
    std::fill_n(work.data() + n_interior, n_interface, 0.);
    for (int i = 0; i < n_interface; ++i)
      x.data[n_interior + i] -= dot(interface_rows.row(i), work.data());
  }

  void recover(const Lanes x) const override
  {
    DEALDD_ASSERT_SIZE(x.width, 1);
    extend(x[n_interior]);
    add(x.data, 1, work.data(), n_interior);
  }

private:
  /// work = [-A_II^-1 A_IB u, u].
  void extend(const double *u) const
  {
    std::copy_n(u, n_interface, work.data() + n_interior);
    for (int i = 0; i < n_interior; ++i)
      work[i] = -dot(a_ib.row(i), work.data());
    if (solver)
      solver->solve(work.data());
  }

  SparseMatrix a_ib;
  SparseMatrix interface_rows;
  std::unique_ptr<LocalSolver> solver;
  DenseMatrix stored;
  mutable Vector work;
};
} // namespace

DenseMatrix LocalSchur::diagonal_block(const int first, const int size) const
{
  DenseMatrix columns(n_interface, size);
  Vector unit(n_interface, 0.);
  for (int j = 0; j < size; ++j) {
    unit[first + j] = 1;
    apply(columns.column(j), unit.data());
    unit[first + j] = 0;
  }
  return columns.block(first, 0, size, size);
}

std::unique_ptr<LocalSchur> make_frontal_schur(const SparseMatrix &matrix, const int n_interior,
                                               const MatrixForm matrix_form, const SchurForm form,
                                               MultifrontalCache &cache, const bool may_be_singular)
{
  auto schur = std::make_unique<FrontalSchur>(n_interior, matrix.n_rows() - n_interior);
  if (!schur->factorize(matrix, matrix_form, form, cache, may_be_singular))
    return nullptr;
  return schur;
}

std::unique_ptr<LocalSchur> make_general_schur(const SparseMatrix &matrix,
                                               const Span<const GlobalIndex> interior_rows,
                                               const SchurForm form, LocalSolverFactory &solvers)
{
  return std::make_unique<GeneralSchur>(matrix, interior_rows, form, solvers);
}
} // namespace dealdd::internal
