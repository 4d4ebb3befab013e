#include "support/grid_problem.h"
#include "support/methods.h"

#include "lac/sources/epetra_source.h"
#include "solver/solver.h"
#include "support/optional_libraries.h"
#include "support/test_system.h"

#if __has_include(<SuiteSparse_config.h>)
#include <SuiteSparse_config.h>
#endif
#include <gtest/gtest.h>

#include <atomic>
#include <cstdlib>

namespace
{
std::atomic<long> n_allocations = 0;
int n_sends = 0;

void *counted_malloc(const std::size_t size)
{
  ++n_allocations;
  return std::malloc(size);
}

using Allocator = void *(*)(std::size_t);

/// Returns the one that SuiteSparse had.
Allocator let_suitesparse_use(const Allocator allocator)
{
#if !DEALDD_HAS_CHOLMOD && !DEALDD_HAS_UMFPACK && !DEALDD_HAS_KLU
  return allocator;
#elif SUITESPARSE_MAIN_VERSION >= 7
  const Allocator former = SuiteSparse_config_malloc_func_get();
  SuiteSparse_config_malloc_func_set(allocator);
  return former;
#else
  return std::exchange(SuiteSparse_config.malloc_func, allocator);
#endif
}
} // namespace

// Not inlined, since the compiler would take the pairing of new and free for a mistake.
[[gnu::noinline]] void *operator new(const std::size_t size)
{
  if (void *memory = counted_malloc(size > 0 ? size : 1))
    return memory;
  throw std::bad_alloc();
}

// A sanitizer has its own, whose memory must not reach the free() below.
[[gnu::noinline]] void *operator new(const std::size_t size, const std::nothrow_t &) noexcept
{
  return counted_malloc(size > 0 ? size : 1);
}

[[gnu::noinline]] void operator delete(void *memory) noexcept
{
  std::free(memory);
}

[[gnu::noinline]] void operator delete(void *memory, std::size_t /*size*/) noexcept
{
  std::free(memory);
}

/// Counts through MPI's profiling interface.
int MPI_Isend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm,
              MPI_Request *request)
{
  ++n_sends;
  return PMPI_Isend(buf, count, datatype, dest, tag, comm, request);
}

namespace dealdd::test
{
namespace
{
std::unique_ptr<internal::Solver> computed(const TestSystem &system, const Settings &settings)
{
  auto solver = std::make_unique<internal::Solver>(internal::view_epetra_matrix(*system.matrix),
                                                   make_options(settings), system.data);
  solver->compute();
  return solver;
}

TEST(FastPath, ApplyDoesNotAllocate)
{
  const TestSystem system = GridProblem().assemble();
  std::vector<MethodVariant> variants = method_variants();
  for (const std::string type : {"cholmod", "umfpack", "klu"})
    variants.push_back({type, {{"Method", "schwarz"}, {"Local solver/Type", if_built(type)}}});
  const auto original_malloc = let_suitesparse_use(counted_malloc);
  for (const MethodVariant &variant : variants)
    if (variant.is_linear) {
      const auto solver = computed(system, variant.settings + square_boxes(3));
      Vector x = system.rhs;
      const long before = n_allocations;
      solver->apply(x.data(), x.data());
      EXPECT_EQ(n_allocations - before, 0) << variant;
    }
  let_suitesparse_use(original_malloc);
}

TEST(FastPath, ManySubdomainsShareOneMessageEachWayPerNeighbour)
{
  GridProblem problem;
  problem.n_cells = 48;
  const TestSystem system = problem.assemble();
  const auto solver = computed(
      system, square_boxes(12) + Settings{{"Method", "schwarz"}, {"Schwarz/Coarse space", "none"}});
  Vector x = system.rhs;
  const int before = n_sends;
  solver->apply(x.data(), x.data());
  const int rank = internal::this_rank(MPI_COMM_WORLD);
  const int n_neighbors =
      (rank > 0 ? 1 : 0) + (rank + 1 < internal::n_ranks(MPI_COMM_WORLD) ? 1 : 0);
  EXPECT_EQ(n_sends - before, 2 * n_neighbors);
}

TEST(FastPath, EqualPatternsAndRepeatedComputesShareTheAnalysis)
{
  GridProblem problem;
  problem.n_cells = 96;
  const TestSystem system = problem.assemble();
  const auto solver = computed(system, square_boxes(24) + Settings{{"Method", "schwarz"}});
  const int n_analyses = solver->method().n_analyses();
  EXPECT_GT(n_analyses, 0);
  EXPECT_LT(n_analyses, 40); // For 576 subdomains.
  solver->compute();
  EXPECT_EQ(solver->method().n_analyses(), n_analyses);
}
} // namespace
} // namespace dealdd::test
