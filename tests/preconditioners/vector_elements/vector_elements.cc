#include "base/cell_store.h"
#include "preconditioners/vector_elements/vector_problem.h"
#include "support/expectations.h"

#include <random>

namespace dealdd::test
{
namespace
{
using Element = VectorProblem::Element;
using Boundary = VectorProblem::Boundary;
using Shape = VectorProblem::Mesh;

constexpr int most_definite_steps = 25;
constexpr int most_wave_steps = 100;

VectorProblem vector_problem(const Element element, const int dimension, const unsigned int order)
{
  VectorProblem problem;
  problem.element = element;
  problem.dimension = dimension;
  problem.order = order;
  problem.cells_per_side = (dimension == 2 ? 27 : 9) / order;
  return problem;
}

/// The iterations of a solve that has to stay with BDDC and its space for these elements.
double steps_with_wirebasket(const Outcome &outcome)
{
  EXPECT_EQ(outcome.setup.method, "bddc") << outcome.setup.description;
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "wire basket", outcome.setup.description);
  EXPECT_PRED_FORMAT2(testing::IsNotSubstring, "moved up", outcome.setup.description);
  EXPECT_TRUE(outcome.report.converged) << outcome.report.failure;
  return outcome.iterations_to(1e-8);
}

double steps_for_random_load(TestSystem system, const Settings &settings)
{
  system.rhs = random_vector(system, 1);
  return steps_with_wirebasket(solve_by_residual(system, settings));
}

TEST(VectorElements, GiveTheExactFieldByDefault)
{
  for (const int dimension : {2, 3})
    for (const Element element : {Element::nedelec, Element::nedelec_sz, Element::raviart_thomas})
      for (const unsigned int order : {1, 2, 3}) {
        SCOPED_TRACE(testing::Message() << dimension << "D, element " << static_cast<int>(element)
                                        << ", order " << order);
        const auto system = vector_problem(element, dimension, order).assemble();
        for (const Settings &parts : {Settings{}, metis_parts(7)}) {
          const Outcome outcome = solve(system, parts);
          EXPECT_LE(steps_with_wirebasket(outcome), most_definite_steps);
          EXPECT_EQ(outcome.report.krylov_method, "cg");
          EXPECT_LT(system.error(outcome.solution), 1e-6);
        }
      }
}

TEST(VectorElements, MatchTheDirectSolverOnRandomProblems)
{
  for (unsigned int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    VectorProblem problem = vector_problem(static_cast<Element>(seed % 3), 2 + seed / 3 % 2, 1);
    problem.order += problem.dimension == 2 ? random() % 2 : 0;
    problem.seed = seed;
    // deal.II 9.4 has hanging nodes for two of the elements, and all orientations for the third.
    if (problem.element == Element::nedelec_sz) {
      problem.mesh = Shape::ring;
      problem.cells_per_side /= 2;
    } else {
      problem.n_random_refinements = 1;
      problem.cells_per_side = problem.cells_per_side * 3 / 4;
    }
    problem.boundary = random() % 2 == 0 ? Boundary::natural : Boundary::conducting;
    problem.stiffness = random_blocks(5, 4, seed);
    problem.mass = random_blocks(4, 4, seed + 100);
    const auto system = problem.assemble();
    const Settings parts = metis_parts(6 + static_cast<int>(random() % 20));
    EXPECT_LE(steps_with_wirebasket(solve(system, parts)), most_definite_steps);
    const Outcome tight = solve(system, parts + Settings{{"Tolerance", "1e-11"}});
    EXPECT_LT(relative_difference(tight.solution, direct_solution(system)), 1e-6);
  }
}

TEST(VectorElements, TakeNoMoreStepsOnMoreSubdomains)
{
  for (const int dimension : {2, 3})
    for (const Element element : {Element::nedelec, Element::raviart_thomas}) {
      const auto steps_on = [&](const int n_boxes) {
        VectorProblem problem = vector_problem(element, dimension, 1);
        problem.cells_per_side = 3 * n_boxes;
        return steps_for_random_load(problem.assemble(), square_boxes(n_boxes, dimension));
      };
      EXPECT_LE(steps_on(dimension == 2 ? 32 : 7), 1.3 * steps_on(4) + 2);
    }
}

/// Across a plate, the wire basket does not surround a face, and leaves a circulation open.
TEST(VectorElements, DoNotDependOnTheSizeOfTheMassTerm)
{
  for (const Shape shape : {Shape::cube, Shape::plate})
    for (const double mass : {1e-4, 1e6}) {
      VectorProblem problem = vector_problem(Element::nedelec, 3, 1);
      problem.mesh = shape;
      problem.mass = [=](const Position &) { return mass; };
      const auto system = problem.assemble();
      const Settings boxes = {
          {"Decomposition/Boxes", shape == Shape::cube ? "3, 3, 3" : "3, 3, 1"}};
      for (const char *precision : {"single", "double"})
        EXPECT_LE(steps_for_random_load(system, boxes + Settings{{"BDDC/Precision", precision}}),
                  most_definite_steps)
            << mass << " " << precision;
    }
}

TEST(VectorElements, ServeAFurtherLevelAndFetiDp)
{
  for (const Element element : {Element::nedelec, Element::raviart_thomas}) {
    VectorProblem problem = vector_problem(element, 3, 1);
    problem.cells_per_side = 12;
    const auto system = problem.assemble();
    const Outcome three =
        solve(system, square_boxes(4, 3) + Settings{{"Coarse solver/Type", "bddc"}});
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "coarse solve by BDDC", three.setup.description);
    EXPECT_LE(steps_with_wirebasket(three), most_definite_steps);
    EXPECT_LT(system.error(three.solution), 1e-6);
    const Outcome dual = solve(system, square_boxes(4, 3) + Settings{{"Method", "feti-dp"}});
    EXPECT_LE(dual.iterations_to(1e-8), most_definite_steps);
    EXPECT_LT(system.error(dual.solution), 1e-6);
  }
}

TEST(Maxwell, GivesTheExactFieldInClosedAndOpenDomains)
{
  for (const int dimension : {2, 3})
    for (const Element element : {Element::nedelec, Element::nedelec_sz})
      for (const Boundary boundary : {Boundary::natural, Boundary::absorbing})
        for (const unsigned int order : {1, 2}) {
          SCOPED_TRACE(testing::Message()
                       << dimension << "D, element " << static_cast<int>(element) << ", boundary "
                       << static_cast<int>(boundary) << ", order " << order);
          VectorProblem problem = vector_problem(element, dimension, order);
          problem.boundary = boundary;
          problem.n_wavelengths = dimension == 2 ? 3.3 : 1.3;
          const auto system = problem.assemble();
          const Outcome outcome = solve(system, metis_parts(9));
          EXPECT_LE(steps_with_wirebasket(outcome), most_wave_steps);
          EXPECT_LT(system.error(outcome.solution), 1e-5);
        }
}

TEST(Maxwell, MatchesTheDirectSolverInRandomMedia)
{
  for (unsigned int seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    VectorProblem problem = vector_problem(Element::nedelec, 2 + seed % 2, 1);
    problem.cells_per_side = problem.cells_per_side * 3 / 4;
    problem.seed = seed;
    problem.n_random_refinements = 1;
    problem.boundary = static_cast<Boundary>(seed % 3);
    problem.n_wavelengths = (problem.dimension == 2 ? 2 : 0.7) + 0.07 * seed;
    problem.mass = random_blocks(3, 1, seed);
    const auto system = problem.assemble();
    const Outcome outcome = solve(system, metis_parts(8 + 3 * static_cast<int>(seed)));
    EXPECT_LE(steps_with_wirebasket(outcome), most_wave_steps);
    EXPECT_LT(relative_difference(outcome.solution, direct_solution(system)), 1e-5);
  }
}

TEST(Maxwell, TakesEddyCurrentsAndLowFrequencies)
{
  VectorProblem problem = vector_problem(Element::nedelec, 3, 1);
  problem.n_wavelengths = 0.01;
  EXPECT_LE(steps_for_random_load(problem.assemble(), square_boxes(3, 3)), most_definite_steps);

  problem.n_wavelengths = 0;
  problem.boundary = Boundary::absorbing;
  problem.mass = [](const Position &) { return 0.; };
  problem.conductivity = random_blocks(4, 6, 1);
  const auto system = problem.assemble();
  const Outcome outcome = solve(system, metis_parts(12));
  EXPECT_LE(steps_with_wirebasket(outcome), most_definite_steps);
  EXPECT_LT(system.error(outcome.solution), 1e-5);
}

/// Where subdomains are many and the domain is closed, the eigenproblems alone lose the phase.
TEST(Maxwell, GainsFromThePlaneWavesOfTheMesh)
{
  VectorProblem problem = vector_problem(Element::nedelec, 3, 1);
  problem.cells_per_side = 16;
  problem.n_wavelengths = 2.1;
  const auto system = problem.assemble();
  const Settings boxes = square_boxes(4, 3) + Settings{{"Method", "bddc"}};
  const double with_waves = steps_for_random_load(system, boxes);
  EXPECT_LE(with_waves, 40);
  system.data.cells->store().traces.reset();
  EXPECT_GT(steps_for_random_load(system, boxes), 1.5 * with_waves);
}

TEST(Maxwell, TakesSubdomainsWithAKernel)
{
  VectorProblem problem = vector_problem(Element::nedelec_sz, 2, 1);
  problem.cells_per_side = 96;
  problem.is_underintegrated = true;
  problem.boundary = Boundary::absorbing;
  problem.n_wavelengths = 4.9;
  const auto system = problem.assemble();
  const Outcome outcome = solve(system, square_boxes(12));
  EXPECT_LE(steps_with_wirebasket(outcome), most_definite_steps);
  EXPECT_LT(system.error(outcome.solution), 1e-5);
}

TEST(Maxwell, TakesNoMoreStepsOnMoreSubdomains)
{
  for (const Boundary boundary : {Boundary::conducting, Boundary::absorbing})
    for (const int n_boxes : {4, 32}) {
      VectorProblem problem = vector_problem(Element::nedelec, 2, 1);
      problem.boundary = boundary;
      problem.n_wavelengths = 4.9;
      problem.cells_per_side = 96;
      EXPECT_LE(steps_for_random_load(problem.assemble(), square_boxes(n_boxes)), 40) << n_boxes;
    }
}

TEST(Maxwell, IsRefusedByAMethodThatNeedsAnEnergy)
{
  VectorProblem problem = vector_problem(Element::nedelec, 2, 1);
  problem.n_wavelengths = 1.3;
  const auto system = problem.assemble();
  EXPECT_THROW(solve(system, metis_parts(4) + Settings{{"Method", "feti-dp"}}), Error);
}
} // namespace
} // namespace dealdd::test
