#include "driver/output/console.h"

#include "base/text/text.h"
#include "driver/output/number_text.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

namespace dealdd::internal
{
namespace
{
bool writes_to_terminal()
{
  if (isatty(STDOUT_FILENO) == 0)
    return false;
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr)
    return true;
  // Open MPI gives its ranks a terminal even when its own output goes to a file.
  std::error_code unknown;
  const std::string target =
      std::filesystem::read_symlink("/proc/" + std::to_string(getppid()) + "/fd/1", unknown);
  return starts_with(target, "/dev/pts/") || starts_with(target, "/dev/tty");
}

std::string without_digits(std::string text)
{
  const auto is_digit = [](const char letter) { return letter >= '0' && letter <= '9'; };
  text.erase(std::remove_if(text.begin(), text.end(), is_digit), text.end());
  return text;
}
} // namespace

Console::Console(const bool is_speaker)
  : is_speaker(is_speaker), is_live(is_speaker && writes_to_terminal())
{}

void Console::print(const std::string &line) const
{
  if (!is_speaker)
    return;
  std::printf("%s%s\n", is_live ? "\r\033[K" : "", line.c_str());
  std::fflush(stdout);
}

void Console::show_residual(const unsigned int iteration, const double residual)
{
  if (!is_live || (iteration > 0 && clock.seconds() < next_update))
    return;
  next_update = clock.seconds() + 0.05;
  std::printf("\r\033[K  iteration %u, residual %.2e", iteration, residual);
  std::fflush(stdout);
}

void Console::print_row(const std::vector<CycleRecord> &cycles) const
{
  const CycleRecord &cycle = cycles.back();
  // The steps in pseudo-time stand between the rows.
  if (cycles.size() == 1 || cycle.newton_steps)
    print(std::string("\ncycle     cells      dofs subdomains  coarse iterations  residual "
                      "condition setup/s solve/s") +
          (cycle.l2_error ? "  L2 error" : ""));

  const std::string cells = cycle.n_cells > 0 ? std::to_string(cycle.n_cells) : "-";
  std::string row = formatted("%5u %9s %9lld", cycle.number, cells.c_str(), cycle.n_dofs);
  if (cycle.setup) {
    const SolverReport &solver = cycle.solver;
    const std::string condition =
        solver.condition_estimate ? brief(*solver.condition_estimate) : "-";
    row += formatted(" %10lld %7lld %10u %9.2e %9s %7.2f %7.2f", cycle.setup->n_subdomains,
                     cycle.setup->n_coarse_dofs, solver.iterations, solver.relative_residual,
                     condition.c_str(), cycle.setup->seconds, solver.seconds);
    if (cycle.l2_error)
      row += formatted(" %9.3e", *cycle.l2_error);
  }
  print(row + (cycle.solver.converged ? "" : "  failed"));
}

void Console::add_time(const std::string &phase, const double seconds)
{
  const auto entry = std::find_if(times.begin(), times.end(),
                                  [&](const auto &time) { return time.first == phase; });
  if (entry == times.end())
    times.emplace_back(phase, seconds);
  else
    entry->second += seconds;
}

void Console::print_summary(const std::vector<CycleRecord> &cycles) const
{
  print("");
  // Of successive cycles whose methods differ in their numbers alone, the last one speaks.
  const auto method = [&](const std::size_t c) {
    return c < cycles.size() && cycles[c].setup
               ? cycles[c].solver.krylov_method + "; " + cycles[c].setup->description
               : "";
  };
  for (std::size_t c = 0; c < cycles.size(); ++c)
    if (cycles[c].setup && without_digits(method(c)) != without_digits(method(c + 1)))
      print(formatted("Cycle %u: ", cycles[c].number) + method(c));

  const CycleRecord &last = cycles.back();
  for (const auto &[name, value] : last.loads)
    print(formatted("Coefficient of %s: %.6f", name.c_str(), value));
  for (std::size_t p = 0; p < last.probes.size(); ++p)
    for (const auto &[name, value] : last.probes[p])
      print(formatted("Probe %zu: %s = %.10g", p, name.c_str(), value));

  const double total = clock.seconds();
  print("\nphase              seconds  share");
  for (const auto &[phase, seconds] : times)
    print(formatted("%-17s %8.2f %4.0f %%", phase.c_str(), seconds, 100 * seconds / total));
  print(formatted("%-17s %8.2f\n", "total", total));
  print(formatted("Peak memory of all ranks: %.0f MB", last.peak_megabytes));
}
} // namespace dealdd::internal
