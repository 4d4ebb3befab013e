// The measuring half of scripts/benchmark. It prints records, of which compare.py makes a report.
//
//   dealdd_benchmark
//   dealdd_benchmark WORKLOAD SCALE REPEATS [SOLVER N_OVERRIDES [KEY VALUE]...]...

#include "measurement.h"
#include "workloads.h"

#include <dealdd/base/error.h>

#include <deal.II/base/mpi.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iomanip>
#include <iostream>

namespace
{
using namespace benchmark;

bool is_first_rank()
{
  return dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0;
}

/// A JSON object on a line of its own, marked to stand out from what the peers print.
class Record
{
public:
  explicit Record(const std::string &kind) { line << "\n@record {\"kind\": \"" << kind << '"'; }

  Record &add(const std::string &key, const double number)
  {
    line << ", \"" << key << "\": ";
    if (std::isfinite(number))
      line << std::setprecision(15) << number;
    else
      line << "null";
    return *this;
  }

  Record &add(const std::string &key, const std::string &text)
  {
    line << ", \"" << key << "\": \"";
    for (const char c : text)
      if (const auto code = static_cast<unsigned char>(c); code < ' ' || c == '"' || c == '\\')
        line << "\\u" << std::hex << std::setfill('0') << std::setw(4) << +code << std::dec;
      else
        line << c;
    line << '"';
    return *this;
  }

  void print() const
  {
    if (is_first_rank())
      std::cout << line.str() << '}' << std::endl;
  }

private:
  std::ostringstream line;
};

void list_choices()
{
  for (const Workload &workload : workloads())
    Record("workload")
        .add("name", workload.name)
        .add("equation", std::array{"elliptic", "recirculation", "waves"}.at(workload.equation))
        .print();
  for (const auto &solver : solvers())
    Record("solver").add("name", solver.first).print();
}

void run_once(const std::string &name, const Overrides &overrides, const System &system)
{
  // Outside the handler: a bad setting ends the benchmark.
  const std::unique_ptr<Solver> solver = solvers().at(name)(system, overrides);

  Record record("run");
  record.add("solver", name);
  try {
    const Measurement result = measure(*solver, system);
    record.add("settings", solver->description())
        .add("setup_seconds", result.setup_seconds)
        .add("second_setup_seconds", result.second_setup_seconds)
        .add("solve_seconds", result.solve_seconds)
        .add("iterations", result.iterations)
        .add("relative_residual", result.relative_residual)
        .add("energy", result.energy)
        .add("peak_megabytes", result.peak_megabytes)
        .add("base_megabytes", result.base_megabytes);
  } catch (const dealdd::Error &error) {
    record.add("failure", error.what());
  }
  record.print();
}

void run(const std::vector<std::string> &arguments)
{
  std::size_t position = 0;
  const auto next = [&] { return arguments.at(position++); };

  const std::string name = next();
  const auto found = std::find_if(workloads().begin(), workloads().end(),
                                  [&](const Workload &each) { return each.name == name; });
  if (found == workloads().end())
    throw dealdd::InputError("There is no workload '" + name + "'.");
  Workload workload = *found;
  const double scale = std::stod(next());
  workload.cells_per_side = std::max(2l, std::lround(workload.cells_per_side * scale));
  workload.n_wavelengths *= scale;
  const int n_repeats = std::stoi(next());

  std::vector<std::pair<std::string, Overrides>> entries;
  while (position < arguments.size()) {
    Overrides &overrides = entries.emplace_back(next(), Overrides()).second;
    for (int n = std::stoi(next()); n > 0; --n) {
      const std::string key = next();
      overrides[key] = next();
    }
  }

  const std::unique_ptr<System> system = assemble(workload);
  const long long n_unknowns =
      system->matrix().NumGlobalRows64() / (workload.equation == Workload::waves ? 2 : 1);
  Record("system")
      .add("cells_per_side", workload.cells_per_side)
      .add("unknowns", n_unknowns)
      .add("nonzeros", system->matrix().NumGlobalNonzeros64())
      .add("tolerance", workload.tolerance())
      .print();

  // Interleaved, so that a slow spell of the machine hits all solvers alike.
  for (int repeat = 0; repeat < n_repeats; ++repeat)
    for (const auto &[solver, overrides] : entries)
      run_once(solver, overrides, *system);
}
} // namespace

int main(int argc, char **argv)
{
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  int argc_for_mpi = 1; // PETSc would read the rest as its options.
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc_for_mpi, argv, 1);
  try {
    if (arguments.empty())
      list_choices();
    else
      run(arguments);
  } catch (const dealdd::InputError &error) {
    if (is_first_rank())
      std::cerr << error.what() << '\n';
    return 2;
  } catch (const std::exception &error) {
    // The other ranks may know nothing of it.
    std::cerr << error.what() << '\n';
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
  return 0;
}
