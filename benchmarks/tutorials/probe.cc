#include "probe.h"

#include <mpi.h>
#include <sys/resource.h>

#include <cstdlib>
#include <fstream>
#include <iomanip>
#include <sstream>
#include <utility>

namespace probe
{
namespace
{
/// Since the last solve.
double seconds = 0;
std::string notes;

int n_results = 0;

std::string environment(const char *name)
{
  const char *value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::string file_stem(const bool of_dealdd)
{
  int has_started = 0;
  int rank = 0;
  MPI_Initialized(&has_started);
  if (has_started != 0)
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return (of_dealdd ? "dealdd-" : "original-") + std::to_string(rank);
}

std::ofstream open_log()
{
  return std::ofstream(file_stem(uses_dealdd()) + ".log", std::ios::app);
}

double peak_megabytes()
{
  rusage usage = {};
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return usage.ru_maxrss / 1024. / 1024.;
#else
  return usage.ru_maxrss / 1024.;
#endif
}
} // namespace

bool uses_dealdd()
{
  static const bool answer = environment("PROBE_SOLVER") == "dealdd";
  return answer;
}

unsigned int more_refinements()
{
  return std::stoi("0" + environment("PROBE_REFINEMENTS"));
}

Timer::~Timer()
{
  seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

Solve::~Solve()
{
  timer.reset();
  open_log() << "{\"unknowns\": " << n_unknowns << ", \"seconds\": " << std::exchange(seconds, 0.)
             << ", \"peak_megabytes\": " << peak_megabytes() << std::exchange(notes, {}) << "}\n";
}

void exchange_result(const dealdd::internal::OwnedEntries &entries, const bool is_up_to_a_constant)
{
  const std::string ending = "-" + std::to_string(n_results++) + ".vector";
  char *bytes = reinterpret_cast<char *>(entries.data);
  const std::streamsize size = entries.size * sizeof(double);
  std::ofstream(file_stem(uses_dealdd()) + ending, std::ios::binary).write(bytes, size);
  open_log() << "{\"up_to_a_constant\": " << std::boolalpha << is_up_to_a_constant << "}\n";
  // One of another size is left to the comparison.
  if (std::ifstream original(file_stem(false) + ending, std::ios::binary | std::ios::ate);
      uses_dealdd() && original.tellg() == size)
    original.seekg(0).read(bytes, size);
}

Precondition::~Precondition()
{
  if (std::uncaught_exceptions() > 0)
    return;
  const dealdd::SetupReport &report = setup_report();
  std::ostringstream text;
  text << ", \"method\": " << std::quoted(report.method)
       << ", \"description\": " << std::quoted(report.description)
       << ", \"setup_seconds\": " << report.seconds;
  if (n_applications > 0)
    text << ", \"iterations\": " << n_applications;
  notes = text.str();
}

void Precondition::add_options(dealdd::Options &options)
{
  std::istringstream lines(environment("PROBE_OPTIONS"));
  for (std::string key, value; std::getline(lines, key, '=') && std::getline(lines, value);)
    options.set(key, value);
}
} // namespace probe
