#include "lac/direct/distributed_solver.h"

#include "base/libraries.h"
#include "lac/local_solvers/local_solver.h"

#if DEALDD_HAS_MUMPS

#include <dmumps_c.h>
#if DEALDD_HAS_COMPLEX_MUMPS
#include <zmumps_c.h>
#endif

#include <limits>
#include <utility>

namespace dealdd::internal
{
namespace
{
enum Symmetry
{
  unsymmetric = 0,
  positive_definite = 1,
  symmetric = 2
};

/// One MUMPS instance. The numbers of its controls are those of the MUMPS manual.
template <typename Data, void (*call)(Data *)>
class Instance
{
public:
  using Number = std::remove_pointer_t<decltype(Data::a)>;

  enum Job
  {
    start = -1,
    finish = -2,
    analyze = 1,
    factorize = 2,
    solve = 3
  };

  Instance(MPI_Comm comm, const Symmetry symmetry)
  {
    data.comm_fortran = static_cast<MUMPS_INT>(MPI_Comm_c2f(comm));
    data.par = 1;
    data.sym = symmetry;
    run(start);
    control(1) = control(2) = control(3) = -1; // No output.
    control(4) = 0;
    control(13) = 1; // Without ScaLAPACK for the root, the count of negative pivots is whole.
    control(18) = 3; // The matrix is distributed.
  }

  ~Instance()
  {
    if (mpi_is_running())
      run(finish);
  }

  Instance(const Instance &) = delete;
  Instance &operator=(const Instance &) = delete;

  MUMPS_INT &control(const int number) { return data.icntl[number - 1]; }
  int global_info(const int number) const { return data.infog[number - 1]; }

  /// The status, which is the same on all ranks.
  int run(const Job job)
  {
    data.job = job;
    call(&data);
    return global_info(1);
  }

  Data data{};
};

constexpr int structurally_singular = -6;
constexpr int numerically_singular = -10;

bool lacks_workspace(const int status)
{
  return status == -8 || status == -9 || status == -11 || status == -14 || status == -15 ||
         status == -17 || status == -20;
}

bool has_negligible_diagonal_entry(const DistributedMatrix &matrix)
{
  bool is_found = false;
  for (int i = 0; i < matrix.n_rows() && !is_found; ++i)
    is_found = std::abs(entry_of(matrix.row(i), i)) <= 1e-8 * absolute_sum(matrix.row(i));
  return on_any_rank(is_found, matrix.comm());
}

template <typename Mumps>
class MumpsSolver : public DistributedSolver
{
public:
  MumpsSolver(const MatrixKind kind, CostCheck check)
    : kind(kind), check(std::move(check)),
      symmetry(kind.form == MatrixForm::general                             ? unsymmetric
               : kind.may_be_singular || kind.form != MatrixForm::symmetric ? symmetric
                                                                            : positive_definite)
  {}

  void factorize(const DistributedMatrix &matrix) override
  {
    layout = matrix.rows();
    if (layout.global_size() > std::numeric_limits<MUMPS_INT>::max())
      throw InputError("The matrix has more rows than this MUMPS can count.");
    if (on_any_rank(copy_entries(matrix), layout.comm()))
      mumps.reset();
    if (!mumps)
      has_irregular_diagonal = symmetry == unsymmetric && has_negligible_diagonal_entry(matrix);
    whole.resize(this_rank(layout.comm()) == 0 ? layout.global_size() : 0);

    int status = analyze_and_factorize();
    if (symmetry == positive_definite &&
        (status == numerically_singular || (status >= 0 && !is_positive()))) {
      symmetry = symmetric; // An indefinite matrix needs pivoting.
      mumps.reset();
      status = analyze_and_factorize();
    }
    if (status >= 0)
      return;
    const int detail = mumps->global_info(2);
    mumps.reset(); // Its analysis may be what failed.
    if (status == numerically_singular || status == structurally_singular)
      throw SingularMatrix();
    throw Error(std::string("MUMPS ") + (status == -13 ? "ran out of memory" : "failed") +
                ", with INFOG(1) = " + std::to_string(status) +
                " and INFOG(2) = " + std::to_string(detail) + ".");
  }

  void solve(double *x) const override
  {
    DEALDD_ASSERT(mumps != nullptr, "Call factorize() first.");
    // A solve has the workspace that the factorization was given, so more takes a new one.
    const int status = with_enough_workspace([&](const bool is_retry) {
      if (const int failure = is_retry ? mumps->run(Mumps::factorize) : 0; failure < 0)
        return failure;
      layout.gather(x, whole.data());
      mumps->data.rhs = reinterpret_cast<typename Mumps::Number *>(whole.data());
      return mumps->run(Mumps::solve);
    });
    if (status < 0)
      throw Error("A solve with MUMPS failed, with INFOG(1) = " + std::to_string(status) + ".");
    layout.scatter(whole.data(), x);
  }

  bool is_positive() const override
  {
    return !is_real_symmetric(kind.form) || mumps->global_info(12) == 0;
  }

  int n_null_pivots() const override { return mumps->global_info(28); }

private:
  /// Returns whether the pattern has changed.
  bool copy_entries(const DistributedMatrix &matrix)
  {
    std::vector<MUMPS_INT> new_rows;
    std::vector<MUMPS_INT> new_columns;
    values.clear();
    const int parts = n_parts(kind.form);
    for (int i = 0; i < matrix.n_rows(); i += parts) {
      const RowView row = matrix.row(i);
      const GlobalIndex global_row = (layout.first() + i) / parts;
      for (int k = 0; k < row.size; ++k) {
        const GlobalIndex column = matrix.columns().to_global(row.columns[k]);
        if (symmetry != unsymmetric && column / parts > global_row)
          continue;
        // MUMPS sums the two parts of an entry if they are not neighbours.
        if (parts == 1 || new_rows.empty() || new_rows.back() != global_row + 1 ||
            new_columns.back() != column / parts + 1) {
          new_rows.push_back(static_cast<MUMPS_INT>(global_row + 1));
          new_columns.push_back(static_cast<MUMPS_INT>(column / parts + 1));
          values.resize(values.size() + parts, 0.);
        }
        values[values.size() - parts + column % parts] =
            column % parts == 0 ? row.values[k] : -row.values[k];
      }
    }
    const bool has_changed = new_rows != rows || new_columns != columns;
    rows = std::move(new_rows);
    columns = std::move(new_columns);
    return has_changed;
  }

  /// Rows in another order than their columns fill the factors of A + A^T. MUMPS undoes that by a
  /// matching, but only for a matrix that the first rank holds whole.
  bool wants_matching() const
  {
    constexpr double most_entries = 1e7;
    return has_irregular_diagonal &&
           global_sum<double>(static_cast<double>(rows.size()), layout.comm()) <= most_entries;
  }

  void centralize()
  {
    const Layout entries(layout.comm(), size_of(rows));
    const std::size_t size = this_rank(layout.comm()) == 0 ? entries.global_size() : 0;
    all_values.resize(size);
    for (const auto &[part, all] :
         {std::pair(&rows, &all_rows), std::pair(&columns, &all_columns)}) {
      all->resize(size);
      entries.gather(part->data(), all->data());
    }
    entries.gather(values.data(), all_values.data());
    mumps->control(18) = 0;
    mumps->data.nnz = static_cast<MUMPS_INT8>(entries.global_size());
    mumps->data.irn = all_rows.data();
    mumps->data.jcn = all_columns.data();
    mumps->data.a = reinterpret_cast<typename Mumps::Number *>(all_values.data());
  }

  int analyze_and_factorize()
  {
    const bool is_new = !mumps;
    if (is_new)
      mumps = std::make_unique<Mumps>(layout.comm(), symmetry);
    auto &data = mumps->data;
    data.n = static_cast<MUMPS_INT>(layout.global_size() / n_parts(kind.form));
    data.nnz_loc = static_cast<MUMPS_INT8>(rows.size());
    data.irn_loc = rows.data();
    data.jcn_loc = columns.data();
    data.a_loc = reinterpret_cast<typename Mumps::Number *>(values.data());
    if (wants_matching())
      centralize();
    if (kind.may_be_singular) {
      mumps->control(24) = 1; // Null pivots, relative to the scaled matrix.
      data.cntl[2] = 1e-12;
    }

    if (const int status = is_new ? mumps->run(Mumps::analyze) : 0; status < 0)
      return status;
    if (check && !std::exchange(is_checked, true))
      check({data.rinfog[0], 1e6 * std::max(1, mumps->global_info(16))});
    return with_enough_workspace([this](bool) { return mumps->run(Mumps::factorize); });
  }

  /// Runs `work(is_retry)`, which returns a status, until that does not ask for more.
  template <typename Work>
  int with_enough_workspace(const Work &work) const
  {
    int status = work(false);
    for (int attempt = 0; attempt < 10 && lacks_workspace(status); ++attempt) {
      mumps->control(14) = 2 * mumps->control(14) + 20; // Extra workspace, in per cent.
      status = work(true);
    }
    return status;
  }

  MatrixKind kind;
  CostCheck check;
  bool is_checked = false;
  Symmetry symmetry;
  Layout layout;
  std::vector<MUMPS_INT> rows;
  std::vector<MUMPS_INT> columns;
  std::vector<double> values;
  bool has_irregular_diagonal = false;
  std::vector<MUMPS_INT> all_rows;
  std::vector<MUMPS_INT> all_columns;
  std::vector<double> all_values;
  mutable std::vector<double> whole;
  std::unique_ptr<Mumps> mumps;
};
} // namespace

std::unique_ptr<DistributedSolver> make_mumps_solver(MatrixKind kind, CostCheck check)
{
#if DEALDD_HAS_COMPLEX_MUMPS
  if (kind.form == MatrixForm::complex_symmetric)
    return std::make_unique<MumpsSolver<Instance<ZMUMPS_STRUC_C, zmumps_c>>>(kind,
                                                                             std::move(check));
#endif
  // The real form of a complex matrix takes four times the memory.
  if (n_parts(kind.form) == 2)
    kind.form = MatrixForm::general;
  return std::make_unique<MumpsSolver<Instance<DMUMPS_STRUC_C, dmumps_c>>>(kind, std::move(check));
}
} // namespace dealdd::internal

#endif
