#include "support/equation_problem.h"
#include "support/expectations.h"

#include "base/collective.h"
#include "decomposition/transmission/robin_parameters.h"
#include "support/optional_libraries.h"

#include <random>

namespace dealdd::test
{
namespace
{
const Settings impedance_without_overlap = {{"Method", "optimized schwarz"},
                                            {"Schwarz/Overlap", "0"}};

/// exp(-i w d . x / 2) comes in through absorbing sides, in a medium with a = 4.
EquationProblem plane_wave(const int dimension, const unsigned int degree, const std::string &w)
{
  EquationProblem problem;
  problem.dimension = dimension;
  problem.degree = degree;
  problem.diffusion = "4";
  problem.wave_number = w;
  problem.incident_direction = dimension == 2 ? std::vector{3., 4.} : std::vector{1., 2., 2.};
  const std::string phase =
      w + (dimension == 2 ? " * (3 * x + 4 * y) / 10" : " * (x + 2 * y + 2 * z) / 6");
  problem.exact = "cos(" + phase + "); -sin(" + phase + ")";
  problem.impedance = problem.everywhere("1");
  return problem;
}

double error_of(const EquationProblem &problem, const double margin = 0)
{
  const auto system = problem.assemble();
  const Outcome outcome = solve(system, {{"Tolerance", "1e-11"}});
  EXPECT_TRUE(outcome.report.converged) << outcome.report.failure;
  return system.error(outcome.solution, margin);
}

TEST(Helmholtz, PlaneWavesConvergeAtTheOrderOfTheElement)
{
  for (const int dimension : {2, 3})
    for (unsigned int degree = 1; degree <= 3; ++degree)
      for (const bool has_simplices : {false, true}) {
        if (dimension == 3 && degree == 3 && has_simplices)
          continue;
        EquationProblem problem = plane_wave(dimension, degree, dimension == 2 ? "8" : "3");
        problem.has_simplices = has_simplices;
        problem.n_cells.assign(3, dimension == 2 ? 6 : degree == 1 ? 4 : has_simplices ? 3 : 2);
        problem.n_random_refinements = dimension == 2 ? 1 : 0;
        problem.impedance.erase(2);
        problem.dirichlet[2] = problem.exact;
        const double coarse = error_of(problem);
        ++problem.n_global_refinements;
        EXPECT_NEAR(std::log2(coarse / error_of(problem)), degree + 1, 0.25)
            << dimension << "D, degree " << degree << ", simplices " << has_simplices;
      }
}

TEST(Helmholtz, LossesDampAWaveThatTravelsToTheRight)
{
  EquationProblem problem;
  problem.degree = 3;
  problem.wave_number = "9; -2";
  problem.exact = "exp(-2 * x) * cos(9 * x); -exp(-2 * x) * sin(9 * x)";
  problem.neumann[0] = "2; 9";
  problem.impedance[1] = "1";
  const double coarse = error_of(problem);
  ++problem.n_global_refinements;
  EXPECT_NEAR(std::log2(coarse / error_of(problem)), 4, 0.25);
}

TEST(Helmholtz, MatchedLayersLetWavesLeaveAndEnter)
{
  EquationProblem problem = plane_wave(2, 3, "40");
  problem.n_global_refinements = 1;
  problem.impedance.clear();
  problem.layer_thickness = 0.25;
  EXPECT_LT(error_of(problem, 0.25), 1e-3);

  problem.incident_direction.clear();
  problem.exact = "0; 0";
  problem.diffusion = "1";
  problem.wave_number = "20";
  problem.point_source = {0.5, 0.5};
  const auto system = problem.assemble();
  const Vector u = direct_solution(system);
  double greatest = 0;
  for (std::size_t row = 0; row < u.size(); row += 2) {
    const double x = system.data.coordinates[2 * row] - 0.5;
    const double y = system.data.coordinates[2 * row + 1] - 0.5;
    // Green's function is -i H_0^(2)(w r) / 4.
    if (const double phase = 20 * std::hypot(x, y);
        phase > 3 && std::max(std::abs(x), std::abs(y)) <= 0.25)
      greatest = std::max(greatest, std::hypot(u[row] + y0(phase) / 4, u[row + 1] + j0(phase) / 4));
  }
  EXPECT_LT(internal::global_max(greatest, MPI_COMM_WORLD), 5e-4);
}

TEST(Helmholtz, BddcCarriesWavesThroughLayersAndInANearlyClosedCavity)
{
  for (const char *wave_number : {"63", "80 / (1 + 1.5 * (sin(37 * y + 3 * sin(6 * x)) > 0))"}) {
    EquationProblem problem;
    problem.degree = 3;
    problem.n_cells = {52, 44};
    problem.wave_number = wave_number;
    problem.impedance[0] = "1";
    problem.point_source = {0.37, 0.81};
    const Outcome outcome = solve(problem.assemble(), square_boxes(13));
    EXPECT_EQ(outcome.setup.method, "bddc") << wave_number;
    EXPECT_LE(outcome.iterations_to(1e-8), 15) << wave_number;
  }
}

TEST(Helmholtz, AllMethodsAgreeWithADirectSolveOnRandomProblems)
{
  std::mt19937 random(7);
  for (unsigned int seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    const int dimension = seed % 3 == 2 ? 3 : 2;
    EquationProblem problem = plane_wave(dimension, dimension == 2 ? 1 + seed % 3 + seed / 3 : 1,
                                         dimension == 2 ? "(x + y < 1 ? 20 : 27)" : "9");
    problem.seed = seed;
    problem.has_simplices = seed == 3;
    problem.n_cells.assign(3, dimension == 2 ? 8 : 4);
    problem.n_random_refinements = 1;
    problem.impedance.erase(0);
    problem.dirichlet[0] = "y; 1";
    if (seed == 1) {
      problem.impedance.clear(); // A real matrix.
      problem.incident_direction.clear();
    }
    const TestSystem system = problem.assemble();
    const Outcome direct = solve(system, {{"Method", "direct"}, {"Tolerance", "1e-13"}});
    EXPECT_EQ(direct.setup.description == "MUMPS, complex symmetric",
              DEALDD_HAS_COMPLEX_MUMPS != 0);
    const Settings partition = seed % 2 == 0 ? metis_parts(3 + static_cast<int>(random() % 6))
                                             : square_boxes(5 - dimension, dimension);
    const Settings no_coarse_level = {{"Schwarz/Coarse space", "none"}};
    for (const Settings &method : std::vector<Settings>{
             {{"Method", "auto"}},
             {{"Method", "bddc"}, {"Coarse solver/Type", if_built("mumps")}},
             {{"Method", "schwarz"}},
             {{"Method", "schur"}},
             {{"Method", "optimized schwarz"}, {"Coarse solver/Type", if_built("mumps")}},
             Settings{{"Method", "optimized schwarz"},
                      {"Optimized Schwarz/Condition", "taylor 0"}} +
                 no_coarse_level,
             impedance_without_overlap,
             impedance_without_overlap + no_coarse_level,
             impedance_without_overlap + Settings{{"Optimized Schwarz/Sweeps", "in turn"},
                                                  {"Optimized Schwarz/Condition", "optimized 0"}}})
      EXPECT_TRUE(
          solves_like(direct.solution, system, method + partition + Settings{{"Restart", "500"}}));
  }
}

TEST(Helmholtz, TheOtherTimeConventionIsRecognized)
{
  EquationProblem problem = plane_wave(2, 2, "40");
  problem.n_global_refinements = 1;
  problem.incident_direction.clear();
  problem.point_source = {0.3, 0.4};
  const Settings settings =
      impedance_without_overlap + square_boxes(3) + Settings{{"Schwarz/Coarse space", "none"}};
  const Outcome usual = solve(problem.assemble(), settings);
  problem.impedance = problem.everywhere("-1");
  Outcome other = solve(problem.assemble(), settings);
  EXPECT_TRUE(usual.report.converged);
  EXPECT_EQ(other.report.iterations, usual.report.iterations);
  for (std::size_t row = 1; row < other.solution.size(); row += 2)
    other.solution[row] *= -1;
  EXPECT_LT(relative_difference(other.solution, usual.solution), 1e-10);
}

TEST(Helmholtz, PlaneWavesKeepTheIterationsFlat)
{
  for (const int n : {4, 8}) {
    EquationProblem problem = plane_wave(2, 2, std::to_string(12 * n));
    problem.n_cells.assign(2, 6 * n);
    const TestSystem system = problem.assemble();
    EXPECT_LE(solve(system, square_boxes(n)).iterations_to(1e-8), 12) << n;
    EXPECT_LE(solve(system, square_boxes(n) + impedance_without_overlap).iterations_to(1e-8), 25)
        << n;
  }
}

/// At degree 4 the weights of the nodes along an edge differ by a factor of 7.
TEST(Helmholtz, SoTheyDoAtHighDegreeInARoughMedium)
{
  for (const unsigned int degree : {3, 4}) {
    EquationProblem problem;
    problem.degree = degree;
    problem.n_cells.assign(2, 160 / degree);
    problem.wave_number = "100 / (1 + (y < 0.8) * (1 - y + 0.3 * (sin(60 * y + 9 * x) > 0)))";
    problem.impedance = {{0, "1"}, {1, "1"}, {2, "1"}};
    problem.dirichlet = {{3, "0"}};
    problem.point_source = {0.4, 0.97};
    const TestSystem system = problem.assemble();
    for (const Settings &partition : {square_boxes(8), metis_parts(50)})
      EXPECT_LE(solve(system, partition + Settings{{"Method", "bddc"}}).iterations_to(1e-8), 15)
          << degree << ", " << to_string(partition);
  }
}

TEST(WaveParameters, FollowTheorem35AndStayBestWhereItsAssumptionsFail)
{
  const internal::WaveModes covered = {9.5 * M_PI, M_PI, 9 * M_PI, 10 * M_PI, 50 * M_PI};
  const double p = M_PI * std::sqrt(std::sqrt(9.5 * 9.5 - 81) * std::sqrt(2500 - 9.5 * 9.5) / 2);
  EXPECT_NEAR(std::abs(covered.optimized(0).p - std::complex(p, p)), 0, 1e-12);

  const auto modes = internal::WaveModes::of_interface(9.7 * M_PI, 1, true, 12 * M_PI);
  const auto worst_factor = [&](const std::complex<double> robin) {
    double greatest = 0;
    for (const double k : {modes.k_min, modes.below, modes.above, modes.k_max}) {
      const std::complex<double> symbol =
          std::sqrt(std::complex(k * k - modes.omega * modes.omega, 0.));
      greatest = std::max(greatest, std::abs((symbol - robin) / (symbol + robin)));
    }
    return greatest;
  };
  for (const double factor : {0.9, 1.1})
    EXPECT_LT(worst_factor(modes.optimized(0).p), worst_factor(factor * modes.optimized(0).p));
}
} // namespace
} // namespace dealdd::test
