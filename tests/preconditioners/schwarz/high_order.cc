#include "support/expectations.h"
#include "support/forest_problem.h"

#include <deal.II/base/polynomial.h>
#include <deal.II/base/quadrature_lib.h>

#include <Epetra_CrsMatrix.h>
#include <Epetra_Vector.h>

// Multilevel Schwarz on rows so long that it leaves out their small entries.
namespace dealdd::test
{
namespace
{
struct LineEntry
{
  int row;
  int column;
  double mass;
  double stiffness;
};

/// Cubic elements on (0, 1) with fixed ends. From cell to cell, the length grows by a factor.
std::vector<LineEntry> cubic_line(const int n_cells, const double growth)
{
  const auto shapes = dealii::Polynomials::generate_complete_Lagrange_basis(
      dealii::QGaussLobatto<1>(4).get_points());
  const dealii::QGauss<1> rule(4);
  std::vector<LineEntry> entries;
  for (int cell = 0; cell < n_cells; ++cell)
    for (int a = 0; a < 4; ++a)
      for (int b = 0; b < 4; ++b) {
        LineEntry entry = {3 * cell + a - 1, 3 * cell + b - 1, 0, 0};
        const double length = std::pow(growth, cell + 1 - n_cells) / n_cells;
        for (unsigned int q = 0; q < rule.size(); ++q) {
          std::vector<double> u(2);
          std::vector<double> v(2);
          shapes[a].value(rule.point(q)[0], u);
          shapes[b].value(rule.point(q)[0], v);
          entry.mass += rule.weight(q) * u[0] * v[0] * length;
          entry.stiffness += rule.weight(q) * u[1] * v[1] / length;
        }
        if (std::min(entry.row, entry.column) >= 0 &&
            std::max(entry.row, entry.column) < 3 * n_cells - 1)
          entries.push_back(entry);
      }
  return entries;
}

Outcome solve_on_cubic_cube(const double diffusion_in_z, const double growth_in_z)
{
  const int n_cells = 7;
  const int n = 3 * n_cells - 1;
  const std::vector<LineEntry> even = cubic_line(n_cells, 1);
  std::vector<Entry> entries;
  for (const LineEntry &z : cubic_line(n_cells, growth_in_z))
    for (const LineEntry &y : even)
      for (const LineEntry &x : even)
        entries.push_back({(x.row * n + y.row) * n + z.row,
                           (x.column * n + y.column) * n + z.column,
                           (x.stiffness * y.mass + x.mass * y.stiffness) * z.mass +
                               diffusion_in_z * x.mass * y.mass * z.stiffness});
  return solve_by_residual(system_of(n * n * n, entries), {{"Method", "multilevel schwarz"}});
}

bool is_thinned(const Outcome &outcome)
{
  return outcome.setup.description.find("large entries alone") != std::string::npos;
}

/// Without the small entries, the anisotropic problems take five to ten times the steps.
TEST(HighOrder, KeepsTheSmallEntriesWhereTheProblemIsAnisotropic)
{
  const double isotropic = solve_on_cubic_cube(1, 1).iterations_to(1e-8);
  EXPECT_LE(isotropic, 18);
  for (const auto &[diffusion, growth] : {std::pair{1e2, 1.}, {1e-2, 1.}, {1., 2.2}}) {
    const Outcome outcome = solve_on_cubic_cube(diffusion, growth);
    EXPECT_FALSE(is_thinned(outcome));
    EXPECT_LE(outcome.iterations_to(1e-8), 2 * isotropic) << diffusion << ", " << growth;
  }
}

TEST(HighOrder, TakesJumpsHangingNodesAndAKernel)
{
  for (unsigned int seed = 0; seed < 3; ++seed) {
    ForestProblem problem;
    problem.seed = seed;
    problem.dimension = 3;
    problem.degree = 4;
    problem.n_global_refinements = 2;
    problem.n_random_refinements = seed == 0 ? 0 : 1;
    if (seed == 1)
      problem.coefficient = [](const Position &x) { return x[0] + x[1] < 0.8 ? 1e4 : 1; };
    if (seed == 2)
      problem.boundary = ForestProblem::Boundary::free;
    TestSystem system = problem.assemble();
    // In the range of the matrix.
    Vector any = random_vector(system, seed);
    Epetra_Vector load(View, system.matrix->RowMap(), system.rhs.data());
    system.matrix->Multiply(false, Epetra_Vector(View, system.matrix->RowMap(), any.data()), load);
    const Outcome outcome = solve(system, {{"Method", "multilevel schwarz"}});
    EXPECT_TRUE(seed > 0 || is_thinned(outcome)) << outcome.setup.description;
    EXPECT_EQ(outcome.report.krylov_method, "cg");
    EXPECT_LE(outcome.iterations_to(1e-8), 35) << seed;
    EXPECT_LT(relative_residual(system, outcome.solution), 1.1e-8);
  }
}
} // namespace
} // namespace dealdd::test
