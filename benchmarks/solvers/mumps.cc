#include "solver.h"

#include <dealdd/base/error.h>

#include <Epetra_Comm.h>
#include <dmumps_c.h>
#include <mpi.h>
#include <zmumps_c.h>

#include <numeric>
#include <vector>

namespace benchmark
{
namespace
{
Teuchos::ParameterList default_settings(const Workload &workload)
{
  Teuchos::ParameterList list;
  // ICNTL(7): 0 AMD, 2 AMF, 3 Scotch, 4 PORD, 5 METIS
  list.set("ordering", workload.dimension == 2 ? 2 : 3);
  // Only zeros on the diagonal need it, and MUMPS is faster without.
  const bool has_zeros =
      workload.equation == Workload::stokes || workload.equation == Workload::darcy;
  list.set("pivoting", has_zeros ? 1 : 0);
  list.set("scaling", has_zeros ? 77 : 0); // ICNTL(8): 77 lets MUMPS choose
  list.set("compression",
           has_zeros ? 0 : 1); // ICNTL(12): 0 lets it choose, 1 none, 2 pairs, 3 constrained
  return list;
}

/// Cholesky, LU, or complex L D L^T on the complex matrix itself.
template <typename Data, void (*call)(Data *)>
class Mumps : public Peer
{
public:
  using Number = std::remove_pointer_t<decltype(Data::a)>;
  static constexpr int n_parts = sizeof(Number) / sizeof(double);

  Mumps(const System &system, const Overrides &overrides)
    : Peer(system, default_settings(system.workload), overrides)
  {
    const bool is_symmetric = system.workload.is_symmetric();
    system.for_each_entry([&](const long long row, const long long column, const double value) {
      if (row % n_parts != 0 || (column / n_parts > row / n_parts && is_symmetric))
        return;
      // The parts of an entry are side by side, but a constrained row has no imaginary one.
      if (column % n_parts == 0) {
        rows.push_back(row / n_parts + 1);
        columns.push_back(column / n_parts + 1);
        values.push_back(value);
        values.resize(n_parts * rows.size());
      } else
        values.back() = -value;
    });

    int n_ranks = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &n_ranks);
    sizes.resize(n_ranks);
    offsets.resize(n_ranks);
    const int n_rows = system.matrix().NumMyRows();
    MPI_Allgather(&n_rows, 1, MPI_INT, sizes.data(), 1, MPI_INT, MPI_COMM_WORLD);
    std::exclusive_scan(sizes.begin(), sizes.end(), offsets.begin(), 0);

    mumps.comm_fortran = MPI_Comm_c2f(MPI_COMM_WORLD);
    mumps.par = 1; // the first rank works too
                   // 0: unsymmetric; 1: symmetric without pivoting; 2: with it
    mumps.sym = !is_symmetric ? 0 : 1 + settings.get<int>("pivoting");
    // The first refuses negative pivots in the last front. A threshold of 0 still avoids pivoting.
    if (n_parts == 1 && system.workload.n_wavelengths > 0)
      mumps.sym = 2;
    run(initialize);
  }

  ~Mumps() override
  {
    mumps.job = finalize;
    call(&mumps);
  }

  void set_up() override
  {
    control(1) = control(2) = control(3) = control(4) = 0; // no output
    control(7) = settings.get<int>("ordering");
    control(8) = settings.get<int>("scaling");
    control(12) = settings.get<int>("compression");
    if (settings.get<int>("pivoting") != 0)
      control(14) = 200; // room for delayed pivots, in percent; what stays unused is not touched
    if (settings.get<int>("pivoting") == 0)
      mumps.cntl[0] = 0;
    control(18) = 3; // distributed entries
    mumps.n = system.matrix().NumGlobalRows() / n_parts;
    mumps.nnz_loc = rows.size();
    mumps.irn_loc = rows.data();
    mumps.jcn_loc = columns.data();
    mumps.a_loc = reinterpret_cast<Number *>(values.data());
    run(analyze_and_factorize);
  }

private:
  enum Job
  {
    finalize = -2,
    initialize = -1,
    substitute = 3,
    analyze_and_factorize = 4
  };

  int reduce(Epetra_MultiVector &solution, Epetra_MultiVector &rhs, double) override
  {
    const bool is_host = rhs.Comm().MyPID() == 0;
    const std::size_t length = is_host ? mumps.n * n_parts : 0;
    std::vector<double> whole(length * rhs.NumVectors());
    for (int j = 0; j < rhs.NumVectors(); ++j)
      MPI_Gatherv(rhs[j], rhs.MyLength(), MPI_DOUBLE, whole.data() + j * length, sizes.data(),
                  offsets.data(), MPI_DOUBLE, 0, MPI_COMM_WORLD);
    mumps.rhs = reinterpret_cast<Number *>(whole.data());
    mumps.nrhs = rhs.NumVectors();
    mumps.lrhs = mumps.n;
    run(substitute);
    for (int j = 0; j < rhs.NumVectors(); ++j)
      MPI_Scatterv(whole.data() + j * length, sizes.data(), offsets.data(), MPI_DOUBLE, solution[j],
                   solution.MyLength(), MPI_DOUBLE, 0, MPI_COMM_WORLD);
    return 1;
  }

  /// MUMPS takes all columns at once.
  int reduce_all(Epetra_MultiVector &solution, Epetra_MultiVector &rhs,
                 const double reduction) override
  {
    return reduce(solution, rhs, reduction);
  }

  /// Numbered as in the manual.
  MUMPS_INT &control(const int number) { return mumps.icntl[number - 1]; }

  void run(const Job job)
  {
    mumps.job = job;
    call(&mumps);
    if (mumps.infog[0] < 0)
      throw dealdd::Error("MUMPS stopped with INFOG(1) = " + std::to_string(mumps.infog[0]) + ".");
  }

  std::vector<MUMPS_INT> rows, columns;
  std::vector<double> values;
  std::vector<int> sizes, offsets;
  Data mumps = {};
};

std::unique_ptr<Solver> make_mumps(const System &system, const Overrides &overrides)
{
  if (system.workload.is_complex())
    return std::make_unique<Mumps<ZMUMPS_STRUC_C, zmumps_c>>(system, overrides);
  return std::make_unique<Mumps<DMUMPS_STRUC_C, dmumps_c>>(system, overrides);
}

const bool registered = solvers().emplace("mumps", make_mumps).second;
} // namespace
} // namespace benchmark
