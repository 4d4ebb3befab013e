// The measuring half of scripts/benchmark. It prints records, of which compare.py makes a report.
//
//   dealdd_benchmark
//   dealdd_benchmark WORKLOAD SCALE NUMBERING [SOLVER [KEY VALUE]...]

#include "measurement.h"
#include "workloads.h"

#include <dealdd/base/error.h>

#include <deal.II/base/mpi.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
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
  const std::array equations = {"elliptic",   "recirculation",    "waves",
                                "elasticity", "interior penalty", "stokes",
                                "darcy",      "maxwell",          "grad div"};
  for (const Workload &workload : workloads())
    Record("workload")
        .add("name", workload.name)
        .add("equation", equations.at(workload.equation))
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

Workload choose_workload(const std::string &name, const double scale, const std::string &numbering)
{
  const auto found = std::find_if(workloads().begin(), workloads().end(),
                                  [&](const Workload &each) { return each.name == name; });
  if (found == workloads().end())
    throw dealdd::InputError("There is no workload '" + name + "'.");
  Workload workload = *found;
  workload.cells_per_side = std::max(2l, std::lround(workload.cells_per_side * scale));
  workload.n_wavelengths *= scale;

  const std::map<std::string, Workload::Numbering> numberings = {
      {"natural", Workload::natural},
      {"lexicographic", Workload::lexicographic},
      {"cuthill-mckee", Workload::cuthill_mckee},
      {"random", Workload::random}};
  if (numberings.count(numbering) == 0)
    throw dealdd::InputError("There is no numbering '" + numbering + "'.");
  workload.numbering = numberings.at(numbering);
  return workload;
}

/// One run a process, so that none inherits the heap of another.
void run(const std::filesystem::path &program, const std::vector<std::string> &arguments)
{
  const bool has_solver = arguments.size() > 3;
  if (arguments.size() < 3 || (has_solver && arguments.size() % 2 != 0))
    throw dealdd::InputError("The arguments are WORKLOAD SCALE NUMBERING [SOLVER [KEY VALUE]...].");
  if (has_solver && solvers().count(arguments[3]) == 0)
    throw dealdd::InputError("There is no solver '" + arguments[3] + "'.");
  Workload workload = choose_workload(arguments[0], std::stod(arguments[1]), arguments[2]);
  workload.mesh_cache = (program.parent_path() / "meshes").string();
  Overrides overrides;
  for (std::size_t i = 4; i < arguments.size(); i += 2)
    overrides[arguments[i]] = arguments[i + 1];

  const double start = MPI_Wtime();
  const std::unique_ptr<System> system = assemble(workload);
  const double assembly_seconds = MPI_Wtime() - start;
  const long long n_unknowns = system->matrix().NumGlobalRows64() / (workload.is_complex() ? 2 : 1);
  Record("system")
      .add("cells_per_side", workload.cells_per_side)
      .add("unknowns", n_unknowns)
      .add("nonzeros", system->matrix().NumGlobalNonzeros64())
      .add("tolerance", workload.tolerance())
      .add("assembly_seconds", assembly_seconds)
      .add("product_seconds", time_product(*system))
      .print();
  if (has_solver)
    run_once(arguments[3], overrides, *system);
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
      run(argv[0], arguments);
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
