// What the scaling model of doc/performance.md rests on.
//
//   dealdd_scaling messages     the traffic of BDDC on this many ranks
//   dealdd_scaling coarse       coarse sizes and iterations for up to 16,384 subdomains
//   dealdd_scaling bandwidth    the share of the memory bandwidth that apply() reaches

#include "base/large_memory.h"
#include "base/lists.h"
#include "base/stopwatch.h"
#include "lac/vector_operations.h"
#include "support/forest_problem.h"

#include <deal.II/base/mpi.h>

#include <iostream>

namespace
{
struct Traffic
{
  double n_sends = 0;
  double bytes_sent = 0;
  double n_collectives = 0;
} traffic;
} // namespace

// Counts through MPI's profiling interface.
int MPI_Isend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm,
              MPI_Request *request)
{
  int size = 0;
  MPI_Type_size(datatype, &size);
  traffic.n_sends += 1;
  traffic.bytes_sent += 1. * count * size;
  return PMPI_Isend(buf, count, datatype, dest, tag, comm, request);
}

int MPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
                  MPI_Comm comm)
{
  traffic.n_collectives += 1;
  return PMPI_Allreduce(sendbuf, recvbuf, count, datatype, op, comm);
}

int MPI_Allgatherv(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
                   const int recvcounts[], const int displs[], MPI_Datatype recvtype, MPI_Comm comm)
{
  traffic.n_collectives += 1;
  return PMPI_Allgatherv(sendbuf, sendcount, sendtype, recvbuf, recvcounts, displs, recvtype, comm);
}

int MPI_Reduce_scatter_block(const void *sendbuf, void *recvbuf, int recvcount,
                             MPI_Datatype datatype, MPI_Op op, MPI_Comm comm)
{
  traffic.n_collectives += 1;
  return PMPI_Reduce_scatter_block(sendbuf, recvbuf, recvcount, datatype, op, comm);
}

namespace
{
using namespace dealdd;
using namespace dealdd::test;
using internal::global_max;
using internal::global_sum;

TestSystem square(const int n_refinements, const Coefficient &coefficient)
{
  ForestProblem problem;
  problem.n_global_refinements = n_refinements;
  problem.n_random_refinements = 0;
  problem.coefficient = coefficient;
  TestSystem system = problem.assemble();
  system.rhs = random_vector(system, 1);
  return system;
}

void print(const std::string &name, const Traffic &before, const Traffic &after)
{
  std::cout << name << ": " << global_max(after.n_sends - before.n_sends, MPI_COMM_WORLD)
            << " messages of " << global_max(after.bytes_sent - before.bytes_sent, MPI_COMM_WORLD)
            << " bytes in all from the busiest rank, and "
            << after.n_collectives - before.n_collectives << " collective calls\n";
}

void count_messages()
{
  TestSystem system = square(9, random_blocks(100, 6, 1));
  Precondition preconditioner;
  const Traffic at_start = traffic;
  preconditioner.initialize(*system.matrix, {{}, system.data});
  print("set-up", at_start, Traffic(traffic));

  Vector solution(system.rhs.size(), 0.);
  internal::Span<double> x(solution.data(), internal::size_of(solution));
  std::vector<Traffic> by_step;
  const SolverReport report = preconditioner.solve(
      x, {system.rhs.data(), x.size()}, [&](unsigned int, double) { by_step.push_back(traffic); });
  print("one iteration", by_step.at(1), by_step.at(2));
  std::cout << report.iterations << " iterations, " << preconditioner.setup_report().n_subdomains
            << " subdomains, " << preconditioner.setup_report().n_coarse_dofs
            << " coarse unknowns\n";
}

void measure_coarse_sizes()
{
  for (int level = 4; level <= 7; ++level) {
    // As in contrast-2d, some three blocks of the coefficient lie along a subdomain.
    const TestSystem system = square(level + 3, random_blocks(25 << (level - 3), 6, 1));
    for (const std::string type : {"redundant", "bddc"}) {
      const Outcome outcome =
          solve(system, square_boxes(1 << level) + Settings{{"Coarse solver/Type", type}});
      std::cout << outcome.setup.n_subdomains << " subdomains, " << (type == "bddc" ? 3 : 2)
                << " levels: " << outcome.setup.n_coarse_dofs << " coarse unknowns, "
                << outcome.iterations_to(1e-8) << " iterations\n";
    }
  }
}

template <typename Work>
double least_seconds(const Work &work)
{
  double least = HUGE_VAL;
  for (int repeat = 0; repeat < 10; ++repeat) {
    MPI_Barrier(MPI_COMM_WORLD);
    const internal::Stopwatch stopwatch;
    work();
    least = std::min(least, global_max(stopwatch.seconds(), MPI_COMM_WORLD));
  }
  return least;
}

void measure_bandwidth()
{
  constexpr int length = 1 << 25;
  const auto memory = internal::allocate_factor(std::size_t(2) * length);
  std::fill_n(memory.get(), 2 * length, 1.);
  double sum = 0;
  const double stream_seconds =
      least_seconds([&] { sum += internal::dot(memory.get(), memory.get() + length, length); });
  const double stream = global_sum(16 * sum / 10, MPI_COMM_WORLD) / stream_seconds;

  // Without stored complements, all factors in memory are those that apply() reads, twice each.
  TestSystem system = square(10, ForestProblem().coefficient);
  const std::size_t before = internal::factor_bytes_in_use();
  Precondition preconditioner;
  preconditioner.initialize(
      *system.matrix,
      {make_options({{"Substructuring/Local complements", "local solves"}}), system.data});
  const double bytes =
      global_sum(2 * static_cast<double>(internal::factor_bytes_in_use() - before), MPI_COMM_WORLD);
  internal::Span<double> x(system.rhs.data(), internal::size_of(system.rhs));
  const double seconds = least_seconds([&] { preconditioner.vmult(x, x); });
  std::cout << "a dot product reads " << 1e-9 * stream << " GB/s; apply() takes " << seconds
            << " s for " << 1e-9 * bytes << " GB of factors, which is "
            << 100 * bytes / seconds / stream << " % of that\n";
}
} // namespace

int main(int argc, char **argv)
{
  const std::string study = argc > 1 ? argv[1] : "";
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  if (internal::this_rank(MPI_COMM_WORLD) > 0)
    std::cout.setstate(std::ios::failbit);
  try {
    if (study == "messages")
      count_messages();
    else if (study == "coarse")
      measure_coarse_sizes();
    else if (study == "bandwidth")
      measure_bandwidth();
    else
      throw InputError("Name a study: messages, coarse or bandwidth.");
  } catch (const std::exception &error) {
    std::cout << error.what() << '\n';
    return 2;
  }
  return 0;
}
