#include "base/memory.h"

#include "base/collective.h"
#include "base/text/text.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>

namespace dealdd::internal
{
namespace
{
double first_number(const char *path, const double otherwise)
{
  std::ifstream file(path);
  double number = 0;
  return file >> number ? number : otherwise;
}

/// From a line "KEY N kB" of one of Linux's tables. Other systems have none.
std::optional<double> listed_bytes(const char *path, const std::string &key)
{
  std::ifstream table(path);
  for (std::string word; table >> word;)
    if (double kibibytes = 0; word == key && table >> kibibytes)
      return 1024 * kibibytes;
  return std::nullopt;
}

double peak_bytes_of_process()
{
  // Unlike getrusage(), this leaves out the process that started ours, and follows a reset.
  if (const auto peak = listed_bytes("/proc/self/status", "VmHWM:"))
    return *peak;
#ifdef __APPLE__
  constexpr double unit = 1;
#else
  constexpr double unit = 1024;
#endif
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return unit * static_cast<double>(usage.ru_maxrss);
}
} // namespace

double memory_of_process(const int n_processes)
{
  constexpr double unlimited = std::numeric_limits<double>::max();
  double bytes = unlimited;
  if (const long n_pages = sysconf(_SC_PHYS_PAGES); n_pages > 0) {
    bytes = std::min({static_cast<double>(n_pages) * static_cast<double>(sysconf(_SC_PAGESIZE)),
                      first_number("/sys/fs/cgroup/memory.max", unlimited),
                      first_number("/sys/fs/cgroup/memory/memory.limit_in_bytes", unlimited)}) +
            listed_bytes("/proc/meminfo", "SwapTotal:").value_or(0);
    bytes /= n_processes;
  }
  if (rlimit limit = {}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur) -
                                listed_bytes("/proc/self/status", "VmSize:").value_or(0));
  return std::max(bytes, 0.);
}

double memory_of_rank(MPI_Comm comm)
{
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  const int n_neighbors = n_ranks(machine);
  MPI_Comm_free(&machine);
  return global_min(memory_of_process(n_neighbors), comm);
}

double unused_memory_of_rank(MPI_Comm comm)
{
  const double resident =
      listed_bytes("/proc/self/status", "VmRSS:").value_or(peak_bytes_of_process());
  return memory_of_rank(comm) - global_max(resident, comm);
}

void require_memory(const std::string &subject, const double needed, const double available)
{
  if (needed > available)
    throw InputError(subject + " needs at least " + brief(needed / 1e9) +
                     " GB of memory on a rank, which has " + brief(available / 1e9) + " GB.");
}

void require_memory_for_matrix(const double n_entries, MPI_Comm comm)
{
  const double most = global_max(n_entries, comm);
  const std::string subject = "The matrix, with " + brief(most) + " entries or more on a rank,";
  require_memory(subject, most * (sizeof(int) + sizeof(double)), memory_of_rank(comm));
  if (most > std::numeric_limits<int>::max())
    throw InputError(subject + " is beyond 32-bit indices. Use more ranks.");
}

double peak_bytes(MPI_Comm comm)
{
  return global_sum(peak_bytes_of_process(), comm);
}

double peak_megabytes(MPI_Comm comm)
{
  return peak_bytes(comm) / (1024 * 1024);
}
} // namespace dealdd::internal
