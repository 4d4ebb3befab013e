#include "solver.h"

#include <dealdd/base/error.h>

#include <Epetra_Comm.h>
#include <dmumps_c.h>
#include <mpi.h>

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
  return list;
}

/// A Cholesky factorization of the lower triangle.
class Mumps : public Peer
{
public:
  Mumps(const System &system, const Overrides &overrides)
    : Peer(system, default_settings(system.workload), overrides)
  {
    system.for_each_entry([&](const long long row, const long long column, const double value) {
      if (column <= row) {
        rows.push_back(row + 1);
        columns.push_back(column + 1);
        values.push_back(value);
      }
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
    mumps.sym = 1; // positive definite: no pivoting
    run(initialize);
  }

  ~Mumps() override
  {
    mumps.job = finalize;
    dmumps_c(&mumps);
  }

  void set_up() override
  {
    control(1) = control(2) = control(3) = control(4) = 0; // no output
    control(7) = settings.get<int>("ordering");
    control(8) = 0;  // no scaling, which Cholesky does not need
    control(18) = 3; // distributed entries
    mumps.n = system.matrix().NumGlobalRows();
    mumps.nnz_loc = values.size();
    mumps.irn_loc = rows.data();
    mumps.jcn_loc = columns.data();
    mumps.a_loc = values.data();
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
    const std::size_t length = is_host ? mumps.n : 0;
    std::vector<double> whole(length * rhs.NumVectors());
    for (int j = 0; j < rhs.NumVectors(); ++j)
      MPI_Gatherv(rhs[j], rhs.MyLength(), MPI_DOUBLE, whole.data() + j * length, sizes.data(),
                  offsets.data(), MPI_DOUBLE, 0, MPI_COMM_WORLD);
    mumps.rhs = whole.data();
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
    dmumps_c(&mumps);
    if (mumps.infog[0] < 0)
      throw dealdd::Error("MUMPS stopped with INFOG(1) = " + std::to_string(mumps.infog[0]) + ".");
  }

  std::vector<MUMPS_INT> rows, columns;
  std::vector<double> values;
  std::vector<int> sizes, offsets;
  DMUMPS_STRUC_C mumps = {};
};

const bool registered = register_peer<Mumps>("mumps");
} // namespace
} // namespace benchmark
