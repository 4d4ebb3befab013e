#pragma once

#include "driver/console.h"
#include "driver/output_directory.h"
#include "driver/settings.h"
#include "equations/residual_distribution/checkpoint.h"
#include "equations/residual_distribution/pseudo_time.h"

namespace dealdd::internal
{
/// The solves in pseudo-time of one run of the program, with their log and checkpoints.
class SteadyRun
{
public:
  SteadyRun(const Settings &settings, MPI_Comm comm);

  /// Whether the next solve starts from a checkpoint, and needs no values.
  bool restarts() const
  {
    return n_solves == 0 && !settings.text("Checkpoint/Restart from").empty();
  }

  /// The first solve begins with the N scheme. Later ones have a good guess.
  bool is_first_solve() const { return n_solves == 0; }

  /**
   * @p values are the problem's stored variables with ghosts: the guess, and then the last good
   * state. @p loads gives figures of a state for the log and the record. Returns the subdomain of
   * each owned vertex. Collective.
   */
  std::vector<int> solve(const SteadyProblem &problem, Vector &values,
                         const std::vector<unsigned int> &subdomains,
                         const std::function<NamedValues(const Vector &)> &loads,
                         CycleRecord &record);

  /// Writes STEM-CYCLE.SUFFIX for the last solve, from the first rank. Collective.
  void write_result(const std::string &stem, const std::string &suffix,
                    const std::function<std::string()> &text) const;

private:
  /// Of the keys of the section `Problem`.
  std::string fingerprint() const;

  PseudoTimePosition restart(const SteadyProblem &problem, Vector &values) const;
  void save(const SteadyProblem &problem, const Vector &state,
            const PseudoTimePosition &position) const;
  void log_step(const PseudoTimeStep &step, int order, const NamedValues &loads);
  void write_on_first_rank(const std::string &name, const std::function<std::string()> &text) const;

  const Settings &settings;
  MPI_Comm comm;
  OutputDirectory directory;
  Console console;
  int n_solves = 0;
  std::string log;
};
} // namespace dealdd::internal
