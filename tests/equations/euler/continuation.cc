// The solver in pseudo-time, with each of its options, and how it fails.

#include "equations/flows.h"
#include "support/optional_libraries.h"

namespace dealdd::test
{
namespace
{
/// Transonic flow over a bump in a channel.
template <int dim>
struct Channel
{
  explicit Channel(const Scheme scheme = Scheme::split)
    : mesh(patch_of<dim>(box_mesh(dim == 2 ? std::vector{24U, 8U} : std::vector{12U, 4U, 2U}, 0.1,
                                  [](auto &x) {
                                    x[0] = 3 * x[0] - 1.5;
                                    x[1] += (1 - x[1]) * 0.1 * std::exp(-8 * x[0] * x[0]);
                                  }))),
      problem(mesh, make_flow<dim>(scheme, 0.7, 0,
                                   {Boundary::inflow, Boundary::outflow, Boundary::slip_wall,
                                    Boundary::symmetry, Boundary::symmetry, Boundary::symmetry}))
  {}

  VertexMesh<dim> mesh;
  euler::EulerProblem<dim> problem;
};

Options options_of(const std::map<std::string, std::string> &values)
{
  Options options;
  for (const auto &[key, value] : values)
    options.set(key, value);
  return options;
}

template <int dim>
void check_linear_solvers()
{
  const Channel<dim> channel;
  const Vector expected = steady_state(channel.problem, {}, options_of({{"Method", "direct"}}));
  const std::vector<std::map<std::string, std::string>> choices = {
      {{"Schwarz/Overlap", "0"}, {"Krylov method", "bicgstab"}},
      {{"Schwarz/Coarse space", "aggregation"},
       {"Schwarz/Combination", "additive"},
       {"Krylov method", "tfqmr"}},
      {{"Schwarz/Coarse space", "aggregation"},
       {"Schwarz/Aggregates per subdomain", "2"},
       {"Decomposition/Partitioner", "metis"}},
      {{"Local solver/Type", dealdd::test::if_built("umfpack")}},
      {{"Method", "schur"}},
      {{"Method", "approximate schur"}, {"Decomposition/Partitioner", "metis"}}};
  for (const auto &choice : choices) {
    SCOPED_TRACE(testing::PrintToString(choice));
    Vector state = channel.problem.default_state();
    const PseudoTimeReport report =
        iterate(channel.problem, state, {}, options_of(choice).set("Decomposition/Subdomains", 4));
    ASSERT_TRUE(report.solver.converged) << report.solver.failure;
    EXPECT_LT(largest_difference(state, expected), 1e-6);
    const SetupReport setup = report.setup.value_or(SetupReport());
    EXPECT_EQ(setup.n_subdomains, 4);
    // A vector for each variable and aggregate.
    EXPECT_EQ(setup.n_coarse_dofs > 0, choice.count("Schwarz/Coarse space") == 1);
    EXPECT_EQ(setup.n_coarse_dofs % (dim + 2), 0);
  }
}

TEST(Continuation, EveryLinearSolverFindsWhatTheDirectOneDoes)
{
  check_linear_solvers<2>();
  check_linear_solvers<3>();
}

TEST(Continuation, EveryStrategyFindsOneFlow)
{
  const Channel<2> channel;
  const Vector expected = steady_state(channel.problem);
  std::vector<PseudoTimeSettings> strategies(5);
  strategies[0].rule = PseudoTimeSettings::Rule::ser;
  strategies[1].jacobian = PseudoTimeSettings::Jacobian::finite_differences;
  strategies[2].jacobian = PseudoTimeSettings::Jacobian::defect_correction;
  strategies[2].max_steps = 1000;
  strategies[3].preconditioner_lag = 0;
  strategies[3].first_order_tolerance = 1e100;
  strategies[4].preconditioner_lag = 100;
  strategies[4].initial_cfl = 1e8;
  for (const PseudoTimeSettings &settings : strategies)
    EXPECT_LT(largest_difference(steady_state(channel.problem, settings), expected), 1e-5);
}

TEST(Continuation, TheRulesSetTheCflNumber)
{
  const Channel<2> channel(Scheme::narrow);
  for (const auto rule : {PseudoTimeSettings::Rule::exponential, PseudoTimeSettings::Rule::ser}) {
    PseudoTimeSettings settings;
    settings.rule = rule;
    settings.initial_cfl = 2;
    settings.growth = 3;
    settings.max_cfl = 500;
    Vector state = channel.problem.default_state();
    const PseudoTimeReport report = iterate(channel.problem, state, settings);
    ASSERT_GT(report.steps.size(), 6U);
    for (int k = 0; k < 6; ++k) {
      const double factor =
          rule == PseudoTimeSettings::Rule::ser ? 1 / report.solver.history[k] : std::pow(3, k);
      EXPECT_NEAR(report.steps[k].cfl / (2 * factor), 1, 1e-12);
    }
    EXPECT_EQ(report.steps.back().cfl, 500);
  }
}

TEST(Continuation, NewtonsMethodConvergesQuadratically)
{
  const Channel<2> channel;
  PseudoTimeSettings settings;
  settings.tolerance = 1e-3;
  Vector state = steady_state(channel.problem, settings);
  settings.tolerance = 1e-11;
  settings.linear_tolerance = 1e-8;
  settings.max_cfl = 1e14;
  const PseudoTimeReport report =
      iterate(channel.problem, state, settings, {}, {0, Stage::final, 1e14});
  EXPECT_TRUE(report.solver.converged);
  EXPECT_LE(report.end.step, 3);
}

TEST(Continuation, AnUnfinishedSolveSaysSoAndCanGoOn)
{
  const Channel<2> channel;
  PseudoTimeSettings settings;
  settings.max_steps = 4;
  Vector state = channel.problem.default_state();
  const PseudoTimeReport report = iterate(channel.problem, state, settings);
  EXPECT_FALSE(report.solver.converged);
  EXPECT_GT(report.solver.relative_residual, 1e-3);
  EXPECT_NE(report.solver.failure.find("max_steps"), std::string::npos);
  EXPECT_TRUE(iterate(channel.problem, state, {}, {}, report.end).solver.converged);
  EXPECT_LT(largest_difference(state, steady_state(channel.problem)), 1e-7);
}

TEST(Continuation, AVacuumStopsTheRunWithItsPlace)
{
  // Air at Mach 10 can turn by 28 degrees at most.
  const VertexMesh<2> mesh(patch_of<2>(box_mesh({10, 10}, 0)));
  const euler::EulerProblem<2> problem(mesh,
                                       make_flow<2>(Scheme::lax_wendroff, 10, 70,
                                                    {Boundary::far_field, Boundary::far_field,
                                                     Boundary::slip_wall, Boundary::far_field}));
  Vector state = problem.default_state();
  const PseudoTimeReport report = iterate(problem, state);
  EXPECT_FALSE(report.solver.converged);
  for (const char *part : {"diverged", " at (", "with density"})
    EXPECT_NE(report.solver.failure.find(part), std::string::npos) << report.solver.failure;
  const Vector values = problem.to_stored(state);
  for (int i = 0; i < mesh.n_owned(); ++i)
    ASSERT_TRUE(values[4 * i] > 0 && values[4 * i + 3] > 0);
}

TEST(Continuation, MethodsForSymmetricMatricesAreRefused)
{
  const Channel<2> channel;
  for (const auto &choice : std::vector<std::map<std::string, std::string>>{
           {{"Method", "bddc"}},
           {{"Krylov method", "cg"}},
           {{"Method", "approximate schur"}, {"Krylov method", "gmres"}}})
    EXPECT_THROW(steady_state(channel.problem, {}, options_of(choice)), InputError);
}
} // namespace
} // namespace dealdd::test
