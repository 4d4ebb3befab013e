#include "solver/solver.h"

#include "base/hash.h"
#include "base/large_memory.h"
#include "base/random_state.h"
#include "decomposition/cells/cell_modes.h"
#include "decomposition/cells/vector_elements.h"
#include "lac/dense/blas_threads.h"
#include "solver/right_hand_sides.h"
#include "solver/stagnation.h"

namespace dealdd::internal
{
namespace
{
bool cells_have_partition(const ProblemData &data, MPI_Comm comm)
{
  return data.cells && on_any_rank(!data.cells->store().subdomains.empty(), comm);
}

/// Faulty cells are left to the method that needs them.
bool is_incompressible(const ProblemData &data, const MatrixSource &source,
                       const MatrixTraits &traits)
{
  try {
    return data.cells && !data.near_null_space.empty() &&
           find_compressibility(Cells(data.cells->store(), source, traits), data) !=
               Compressibility::ordinary;
  } catch (const InputError &) {
    return false;
  }
}

/// With a serial triangulation, every rank describes all unknowns, though the matrix is
/// distributed.
ProblemData owned_part(ProblemData data, const MatrixSource &source)
{
  const Layout &rows = source.matrix().rows();
  const auto keep_owned = [&](auto &values, const GlobalIndex width) {
    if (values.empty() || rows.local_size() == rows.global_size() ||
        static_cast<GlobalIndex>(values.size()) != width * rows.global_size())
      return;
    std::decay_t<decltype(values)> owned;
    for (int i = 0; i < rows.local_size(); ++i)
      if (const GlobalIndex name = source.row_name(i); name >= 0 && name < rows.global_size())
        owned.insert(owned.end(), values.begin() + name * width,
                     values.begin() + (name + 1) * width);
    values = std::move(owned);
  };
  keep_owned(data.coordinates, data.dimension);
  keep_owned(data.components, 1);
  keep_owned(data.subdomains, 1);
  keep_owned(data.coarse_functions, 1);
  for (Vector &vector : data.near_null_space)
    keep_owned(vector, 1);
  return data;
}
} // namespace

Solver::Solver(std::unique_ptr<MatrixSource> source_, Options options_, ProblemData data_)
  : source(std::move(source_)), options(std::move(options_)),
    settings(read_settings<SolverSettings>({options, &keys_read})),
    krylov(read_settings<KrylovSettings>({options, &keys_read})),
    stopping(read_settings<StoppingSettings>({options, &keys_read})),
    data(checked_problem_data(owned_part(std::move(data_), *source), source->matrix().rows(),
                              settings.block_size)),
    has_partition_of_rows(on_any_rank(!data.subdomains.empty(), comm())), scaling(source->matrix())
{
  if (source->matrix().rows().global_size() == 0)
    throw InputError("The matrix has no rows.");
  // It takes no memory until it is written, and apply() then need not allocate.
  input.reserve(n_rows());
}

bool Solver::read_matrix()
{
  source->read_values();
  MatrixTraits found = find_traits(
      source->matrix(), [this](const int row) { return source->row_name(row); }, source->round_off);
  correct_for_vector_element(found, data, comm());
  // Cell matrices sum to the matrix as it is, and a method that was named gets it as it is.
  const bool was_scaled = scaling.is_active();
  if (settings.method->is_automatic() && !data.cells)
    found = scaling.choose(std::move(found));
  const DistributedMatrix &matrix = scaling.matrix();
  const bool adds_rotations = data.near_null_space.empty() && may_be_a_solid(matrix, found, data);
  if (adds_rotations)
    set_rigid_body_modes(data);
  has_added_rotations = has_added_rotations || adds_rotations;
  NullSpace kernel = NullSpace::find(matrix, found, near_null_vectors(data, matrix.rows()));
  const bool is_same =
      !on_any_rank(found.is_constrained != traits.is_constrained, comm()) &&
      found.form() == traits.form() && found.is_saddle_point == traits.is_saddle_point &&
      scaling.is_active() == was_scaled && kernel.dimension() == null_space.dimension();
  traits = std::move(found);
  null_space = std::move(kernel);
  grounding.reset();
  if (traits.is_complex && settings.block_size == 1) {
    settings.block_size = 2;
    data = checked_problem_data(std::move(data), matrix.rows(), settings.block_size);
  }
  return is_same && !adds_rotations && (!cells || cells->matches_store());
}

void Solver::start_ladder()
{
  const Given given = {data.cells.has_value(), traits.is_symmetric, traits.is_complex,
                       data.dimension > 0, on_any_rank(!data.coarse_functions.empty(), comm())};
  Signs signs;
  if (settings.method->is_automatic()) {
    signs = find_signs(scaling.matrix(), traits, data, options);
    signs.has_given_partition = has_partition_of_rows || cells_have_partition(data, comm());
    signs.is_incompressible = signs.exact_solve_costs && is_incompressible(data, *source, traits);
  }
  std::vector<MethodChoice> choices = method_candidates(options, given, signs);
  for (const Part &part : choices.front().parts)
    part.require(given);
  ladder.emplace(std::move(choices),
                 [this](const MethodChoice &choice, std::unique_ptr<Method> &method) {
                   build(choice, method);
                 });
}

void Solver::build(const MethodChoice &choice, std::unique_ptr<Method> &method)
{
  const ChunkRecycling recycling;
  const PrivateRandomState random_state;
  if (!method) {
    const bool partitions_rows = !has_partition_of_rows && cells_have_partition(data, comm());
    cells = choice.uses_cells() || partitions_rows
                ? std::make_unique<Cells>(data.cells->store(), *source, traits)
                : nullptr;
    if (!has_partition_of_rows)
      data.subdomains = partitions_rows ? cells->subdomain_of_rows() : std::vector<unsigned int>();
    if (!choice.uses_cells())
      cells.reset();
  }
  if (cells)
    cells->check_sum(*source);
  if (!method)
    method = choice.kind->make({scaling.matrix(),
                                traits,
                                null_space,
                                {choice.options, &keys_read},
                                data,
                                cells.get(),
                                settings.block_size,
                                settings.method->is_automatic(),
                                choice.adjustments,
                                make_inner_solver});
  method->report.method = choice.kind->name;
  method->report.is_variable = choice.kind->is_variable;
  method->compute();
}

void Solver::compute(const Stopwatch &stopwatch)
{
  const SingleThreadedBlas single_thread;
  try {
    if (!read_matrix() || !ladder) {
      ladder.reset();
      start_ladder();
    }
    ladder->set_up();
  } catch (const Error &) {
    ladder.reset();
    throw;
  }
  is_tested = false;
  light_steps = {};
  is_applied = false;
  update_report();
  setup_report.seconds =
      stopwatch.seconds() + (data.cells ? std::exchange(data.cells->store().seconds, 0.) : 0.);
}

void Solver::update_report()
{
  const double seconds = setup_report.seconds;
  SetupReport &report = setup_report = method().report;
  report.seconds = seconds;
  report.kernel_dimension = null_space.dimension();
  if (has_added_rotations && !method().is_exact)
    report.description += "; rigid-body modes from the coordinates";
  if (null_space.dimension() > 0)
    report.description += "; kernel of dimension " + std::to_string(null_space.dimension());
  if (scaling.is_active()) {
    report.description += "; " + scaling.description;
    report.is_symmetric = report.is_symmetric && scaling.is_uniform;
  }
  if (const std::string reason = ladder->reason(); !reason.empty())
    report.description += " (auto: " + reason + ")";

  if (!ladder->input_fault.empty())
    report.warnings.push_back(ladder->input_fault);
  if (method().has_met_kernel)
    report.warnings.emplace_back(
        "The matrix is singular. A solution exists only for a consistent right-hand side, and is "
        "then one of many. If that is not meant, a boundary condition or a constraint is missing.");
  for (const OptionDeclaration &option : solver_option_declarations())
    if (keys_read.count(option.key) == 0 && !is_default(options, option) &&
        !(settings.method->is_automatic() && is_among(method_kind("direct").keys, option)))
      report.warnings.push_back("\"" + option.key + "\" is set, but has no effect: the method \"" +
                                report.method +
                                "\" does not use it with these settings. Remove the key, or choose "
                                "a method that it belongs to.");
}

const Method &Solver::method() const
{
  if (!ladder || ladder->method() == nullptr)
    throw Error("The preconditioner has not been computed, or computing it failed.");
  return *ladder->method();
}

const SetupReport &Solver::report() const
{
  method();
  return setup_report;
}

void Solver::test_preconditioner()
{
  if (method().is_exact || std::exchange(is_tested, true) || !ladder->has_way_up())
    return;
  const Stopwatch stopwatch;
  const SingleThreadedBlas single_thread;
  if (const std::optional<ExactSolveCosts> costs = ladder->alternative())
    test_rate(*costs);
  if (!is_plainly_definite() && !method().is_exact && ladder->has_way_up())
    test_convergence();
  setup_report.seconds += stopwatch.seconds();
}

/// A random load has its share of every slow mode, so a few steps show the rate.
void Solver::test_rate(const ExactSolveCosts &costs)
{
  Vector load = random_vector();
  null_space.project_out(load.data());
  KrylovControl control;
  control.tolerance = 1e-4 * norm(load, comm());
  control.max_iterations = krylov.max_iterations;
  control.is_hopeless = StagnationWatch::against(control, costs);
  Vector x;
  const KrylovResult result = method().correct(krylov_kind("cg"), control, x, std::move(load));
  if (result.status == KrylovResult::Status::converged)
    return;
  ladder->move_up("a trial stalled after " + std::to_string(result.iterations) + " steps", 0);
  update_report();
}

Vector Solver::random_vector() const
{
  Vector x(n_rows());
  for (int i = 0; i < n_rows(); ++i)
    x[i] = traits.is_constrained[i] != 0 ? 0. : noise(source->matrix().rows().first() + i);
  return x;
}

void Solver::test_convergence()
{
  // A b in the range of the matrix, which may have a kernel that is not known. It holds little of
  // the smooth modes, so the residual has to fall far before they show.
  Vector x = random_vector();
  Vector b(n_rows());
  source->matrix().vmult(b.data(), x.data());
  std::fill(x.begin(), x.end(), 0.);
  KrylovSettings probe = read_settings<KrylovSettings>(Options());
  probe.tolerance = 1e-6;
  const SolverReport outcome =
      iterate({scaling, traits, null_space, nullptr}, *ladder, probe, x.data(), b.data(), {});
  update_report();
  if (!outcome.converged)
    setup_report.warnings.push_back("The preconditioner failed its own test, so a Krylov method "
                                    "will hardly converge with it. " +
                                    outcome.failure);
}

void Solver::apply(double *z, const double *r, const bool transpose)
{
  test_preconditioner();
  is_applied = true;
  if (transpose && !has_transpose())
    throw Error("The transpose is available only where the preconditioner is symmetric, and the "
                "columns of constrained rows are eliminated.");
  const SingleThreadedBlas single_thread;
  const DistributedMatrix &matrix = scaling.matrix();
  if (traits.couples_to_constrained || traits.has_penalty_rows || z == r ||
      null_space.dimension() > 0 || scaling.is_active()) {
    input.resize(n_rows());
    for (int i = 0; i < n_rows(); ++i)
      input[i] = scaling.factor(i) * r[i];
    r = input.data();
  }
  if (traits.couples_to_constrained) {
    // The values at the constrained rows are known, and go to the right-hand side.
    std::fill_n(z, n_rows(), 0.);
    for (const int i : traits.constrained_rows)
      z[i] = input[i] / traits.diagonal[i];
    const double *known = matrix.with_ghosts(z);
    for (int i = 0; i < n_rows(); ++i)
      if (traits.is_constrained[i] == 0)
        input[i] -= dot(matrix.row(i), known);
  }
  null_space.project_out(input.data());
  method().apply(z, r);
  null_space.project_out(z);
  for (const int i : traits.constrained_rows)
    z[i] = r[i] / traits.diagonal[i];
  solve_penalty_rows(matrix, traits, z, r);
}

LinearSystem Solver::linear_system()
{
  method();
  scaling.update_values();
  if (stopping.weighs_rows && !grounding)
    grounding.emplace(scaling.matrix(), traits, null_space.dimension() > 0);
  return {scaling, traits, null_space, grounding ? &*grounding : nullptr};
}

bool Solver::stays_light(const int n_waiting)
{
  const std::optional<ExactSolveCosts> costs = ladder->alternative();
  if (!costs)
    return false;
  // The user's own Krylov method may be in the middle of a solve.
  if (is_applied || !light_steps.are_worth_a_change(*costs, n_waiting))
    return true;
  ladder->move_up("the right-hand sides are so many that exact local solves are faster", HUGE_VAL);
  return false;
}

void Solver::note_steps(const SolverReport &report)
{
  if (const std::optional<ExactSolveCosts> costs = ladder->alternative())
    light_steps.add_solve(report.iterations, *costs);
}

std::vector<SolverReport> Solver::solve_all(const std::vector<double *> &x,
                                            const std::vector<const double *> &b)
{
  DEALDD_ASSERT_SIZE(b.size(), x.size());
  const SingleThreadedBlas single_thread;
  const LinearSystem system = linear_system();
  has_solved = true;
  const int moves = ladder->n_moves();
  std::vector<SolverReport> reports;
  // Multilevel Schwarz takes them one by one, and each tells more about its speed.
  const Stopwatch stopwatch;
  auto done = x.begin();
  for (; done != x.end() && stays_light(static_cast<int>(x.end() - done)); ++done)
    note_steps(
        reports.emplace_back(iterate(system, *ladder, krylov, *done, b[reports.size()], nullptr)));
  for (SolverReport &report : iterate_together(system, *ladder, krylov, {done, x.end()},
                                               {b.begin() + (done - x.begin()), b.end()}))
    reports.push_back(std::move(report));
  for (SolverReport &report : reports)
    report.seconds = stopwatch.seconds();
  if (ladder->n_moves() != moves)
    update_report();
  return reports;
}

SolverReport Solver::solve(double *x, const double *b, const Monitor &monitor)
{
  const SingleThreadedBlas single_thread;
  const LinearSystem system = linear_system();
  has_solved = true;
  const int moves = ladder->n_moves();
  const Stopwatch stopwatch;
  stays_light(1);
  SolverReport outcome = iterate(system, *ladder, krylov, x, b, monitor);
  note_steps(outcome);
  outcome.seconds = stopwatch.seconds();
  if (ladder->n_moves() != moves)
    update_report();
  return outcome;
}
} // namespace dealdd::internal
