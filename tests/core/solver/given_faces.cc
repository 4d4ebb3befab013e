// A finite element code of its own hands over cell matrices and faces.

#include "support/belos.h"

#include <dealdd/preconditioners/factory.h>

#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_CrsMatrix.hpp>

#include <gtest/gtest.h>

#include <map>

#ifdef DEAL_II_VERSION_MAJOR
#error "A public header of the core includes deal.II."
#endif

namespace
{
using dealdd::CellMatrices;
using Face = CellMatrices::Face;
using Convection = CellMatrices::Convection;
using Matrix = Tpetra::CrsMatrix<double>;
using Vector = dealdd::test::TpetraColumns;
using Row = Matrix::global_ordinal_type;
using Complex = std::complex<double>;
using Index = std::array<int, 3>;
using Settings = std::map<std::string, std::string>;

struct Coefficients
{
  double diffusion = 1;
  std::array<double, 3> velocity = {0, 0, 0};
  Complex reaction = 0;
  Convection convection = Convection::advective;

  /// Whether the solution is zero on the whole boundary, and not only at x = 0.
  bool is_enclosed = false;
};

const Coefficients poisson;
const Coefficients flow = {0.05, {1, 0.5, 0}, 0.1};
const Coefficients waves = {1, {0, 0, 0}, {-150, 20}};

/**
 * Multilinear elements on the unit square or cube. The cells beyond x = 1/2
 * are twice as large as the others, so nodes hang there. A node's place on the fine lattice is its
 * number, which leaves gaps, and each rank has a slab.
 */
class Problem
{
public:
  Problem(const int dim, const int n, const Coefficients &coefficients)
    : dim(dim), n(n), coefficients(coefficients), n_parts(coefficients.reaction.imag() != 0 ? 2 : 1)
  {
    std::vector<Row> owned;
    for (int number = 0; number < std::pow(n + 1, dim); ++number) {
      const Index at = place_of(number);
      const bool is_even = (at[0] | at[1] | at[2]) % 2 == 0;
      if (2 * at[0] >= n && !is_even)
        continue;
      if (number * comm->getSize() / static_cast<int>(std::pow(n + 1, dim)) != comm->getRank())
        continue;
      for (int part = 0; part < n_parts; ++part)
        owned.push_back(n_parts * number + part);
      if (*std::max_element(at.begin(), at.end()) < n)
        cells.push_back({at, 2 * at[0] < n ? 1 : 2});
    }
    const auto map =
        Teuchos::rcp(new Tpetra::Map<>(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(),
                                       owned.data(), static_cast<int>(owned.size()), 0, comm));
    matrix = Teuchos::rcp(new Matrix(map, 250));
    exact = Teuchos::rcp(new Vector(map, 1));
    data.dimension = dim;
    data.cells.emplace(dim);
    for (const Row row : owned) {
      const Index at = place_of(row / n_parts);
      for (int d = 0; d < dim; ++d)
        data.coordinates.push_back(1. * at[d] / n);
      exact->replaceGlobalValue(row, 0, at[0] * std::cos(0.7 * static_cast<double>(row)) / n);
      if (const double one = 1; !is_free(row))
        matrix->insertGlobalValues(row, 1, &one, &row);
    }
    for (const Cell &cell : cells)
      add(cell);
    matrix->fillComplete();
  }

  std::vector<Face> faces_of(const std::size_t number) const
  {
    const Cell &cell = cells.at(number);
    std::vector<Face> faces;
    for (int axis = 0; axis < dim; ++axis)
      for (const int side : {0, 1})
        if ((cell.origin[axis] + side * cell.size) % n != 0)
          faces.push_back(face_of(cell, axis, side));
    return faces;
  }

  /// With @p change made to each face.
  void give_faces(const std::function<void(Face &)> &change = [](Face &) {})
  {
    data.cells->set_faces([this, change](const std::size_t cell) {
      std::vector<Face> faces = faces_of(cell);
      std::for_each(faces.begin(), faces.end(), change);
      return faces;
    });
  }

  Teuchos::RCP<dealdd::Preconditioner> set_up(const Settings &settings) const
  {
    Teuchos::ParameterList list;
    list.set("Decomposition/Partitioner", "metis").set("Decomposition/Subdomains", 6);
    for (const auto &[key, value] : settings)
      list.set(key, value);
    const auto preconditioner = dealdd::Factory::create(settings.at("Method"), matrix);
    preconditioner->setParameters(list);
    preconditioner->set_problem_data(data);
    preconditioner->compute();
    return preconditioner;
  }

  /// Returns the number of iterations.
  int expect_solved(const Settings &settings) const
  {
    Vector rhs(exact->getMap(), 1);
    Vector solution(exact->getMap(), 1);
    matrix->apply(*exact, rhs);
    SCOPED_TRACE(std::to_string(dim) + "D, reaction " +
                 testing::PrintToString(coefficients.reaction) + ", " +
                 testing::PrintToString(settings));
    int iterations = 0;
    EXPECT_NO_THROW(iterations =
                        dealdd::test::solve_with_belos(matrix, set_up(settings), solution, rhs));
    solution.update(-1, *exact, 1);
    EXPECT_LT(solution.getVector(0)->normInf(), 1e-7);
    return iterations;
  }

  /// The norm of what the preconditioner makes of a rough vector.
  double response(const Settings &settings) const
  {
    Vector image(exact->getMap(), 1);
    set_up(settings)->apply(*exact, image);
    return image.getVector(0)->norm2();
  }

  void expect_refused(const Settings &settings, const std::string &cause) const
  {
    try {
      set_up(settings);
      ADD_FAILURE() << "no error with \"" << cause << "\"";
    } catch (const dealdd::InputError &error) {
      EXPECT_PRED_FORMAT2(testing::IsSubstring, cause, error.what());
    }
  }

  const Teuchos::RCP<const Teuchos::Comm<int>> comm =
      Teuchos::rcp(new Teuchos::MpiComm<int>(MPI_COMM_WORLD));
  dealdd::ProblemData data;

private:
  struct Cell
  {
    Index origin;
    int size;
  };

  /// A corner of a cell, whose bits are its sides, takes this share of a node.
  struct Term
  {
    int corner;
    std::size_t node;
    double weight;
  };

  struct Nodes
  {
    std::vector<long long> numbers;
    std::vector<Term> terms;
  };

  Index place_of(const long long number) const
  {
    const int k = static_cast<int>(number);
    return {k % (n + 1), k / (n + 1) % (n + 1), k / (n + 1) / (n + 1)};
  }

  bool is_free(const long long row) const
  {
    const Index at = place_of(row / n_parts);
    const auto is_inside = [&](const int i) { return i % n != 0; };
    return coefficients.is_enclosed ? std::all_of(at.begin(), at.begin() + dim, is_inside)
                                    : at[0] > 0;
  }

  static int bit(const int corner, const int axis) { return (corner >> axis) & 1; }

  static Index corner_of(const Cell &cell, const int corner)
  {
    Index at = cell.origin;
    for (int d = 0; d < 3; ++d)
      at[d] += bit(corner, d) * cell.size;
    return at;
  }

  /// Of the corners on one side, or of all if @p axis is -1.
  Nodes nodes_of(const Cell &cell, const int axis = -1, const int side = 0) const
  {
    Nodes nodes;
    for (int corner = 0; corner < 1 << dim; ++corner) {
      if (axis >= 0 && bit(corner, axis) != side)
        continue;
      const auto [x, y, z] = corner_of(cell, corner);
      const int dy = 2 * x == n ? y % 2 : 0;
      const int dz = 2 * x == n ? z % 2 : 0;
      for (const int j : {y - dy, y + dy})
        for (const int k : {z - dz, z + dz}) {
          const long long number = x + (n + 1) * (j + (n + 1) * k);
          const std::size_t node =
              std::find(nodes.numbers.begin(), nodes.numbers.end(), number) - nodes.numbers.begin();
          if (node == nodes.numbers.size())
            nodes.numbers.push_back(number);
          nodes.terms.push_back({corner, node, 0.25});
        }
    }
    return nodes;
  }

  /// The integral of u v, without the axis @p across. Along @p of_u and @p of_v, they are derived.
  std::vector<double> integrals(const Cell &cell, const Nodes &nodes, const int across,
                                const int of_u = -1, const int of_v = -1) const
  {
    const double h = 1. * cell.size / n;
    std::vector<double> result(nodes.numbers.size() * nodes.numbers.size(), 0.);
    for (const Term &v : nodes.terms)
      for (const Term &u : nodes.terms) {
        double product = u.weight * v.weight;
        for (int d = 0; d < dim; ++d) {
          const double slope_u = (2 * bit(u.corner, d) - 1) / h;
          const double slope_v = (2 * bit(v.corner, d) - 1) / h;
          if (d == of_u)
            product *= h * slope_u * (d == of_v ? slope_v : 0.5);
          else if (d == of_v)
            product *= h * slope_v * 0.5;
          else if (d != across)
            product *= h / (slope_u == slope_v ? 3 : 6);
        }
        result[v.node * nodes.numbers.size() + u.node] += product;
      }
    return result;
  }

  template <typename Number>
  static void add_to(std::vector<Number> &sum, const Number factor, const std::vector<double> &term)
  {
    sum.resize(term.size());
    for (std::size_t k = 0; k < term.size(); ++k)
      sum[k] += factor * term[k];
  }

  void add(const Cell &cell)
  {
    const Nodes nodes = nodes_of(cell);
    std::vector<Complex> form;
    add_to(form, coefficients.reaction, integrals(cell, nodes, -1));
    const double share = coefficients.convection == Convection::advective      ? 1
                         : coefficients.convection == Convection::conservative ? 0
                                                                               : 0.5;
    CellMatrices::Cell box;
    for (int d = 0; d < dim; ++d) {
      add_to<Complex>(form, coefficients.diffusion, integrals(cell, nodes, -1, d, d));
      add_to<Complex>(form, share * coefficients.velocity[d], integrals(cell, nodes, -1, d));
      add_to<Complex>(form, (share - 1) * coefficients.velocity[d],
                      integrals(cell, nodes, -1, -1, d));
      box.lower[d] = 1. * cell.origin[d] / n;
      box.upper[d] = 1. * (cell.origin[d] + cell.size) / n;
    }

    std::vector<long long> rows;
    for (const long long number : nodes.numbers)
      for (int part = 0; part < n_parts; ++part)
        rows.push_back(n_parts * number + part);
    std::vector<double> values;
    for (std::size_t i = 0; i < rows.size(); ++i)
      for (std::size_t j = 0; j < rows.size(); ++j) {
        const Complex entry = form[i / n_parts * nodes.numbers.size() + j / n_parts];
        values.push_back(i % n_parts == j % n_parts ? entry.real()
                         : i % n_parts == 1         ? entry.imag()
                                                    : -entry.imag());
        if (const auto column = static_cast<Row>(rows[j]); is_free(rows[i]) && is_free(column))
          matrix->insertGlobalValues(static_cast<Row>(rows[i]), 1, &values.back(), &column);
      }
    data.cells->add(rows, values.data(), box);
  }

  Face face_of(const Cell &cell, const int axis, const int side) const
  {
    const Nodes nodes = nodes_of(cell, axis, side);
    Face face;
    for (const long long number : nodes.numbers)
      face.rows.push_back(n_parts * number);
    face.mass = integrals(cell, nodes, axis);
    for (int d = 0; d < dim; ++d)
      if (d != axis)
        add_to(face.stiffness, 1., integrals(cell, nodes, axis, d, d));
    for (int corner = 0; corner < 1 << dim; ++corner)
      if (const auto [x, y, z] = corner_of(cell, corner); bit(corner, axis) == side)
        face.corners.push_back({1. * x / n, 1. * y / n, 1. * z / n});
    face.normal[axis] = 2 * side - 1;
    face.diffusion = {coefficients.diffusion};
    face.velocity = coefficients.velocity;
    face.reaction = coefficients.reaction;
    return face;
  }

  const int dim;
  const int n;
  const Coefficients coefficients;
  const int n_parts;
  std::vector<Cell> cells;
  Teuchos::RCP<Matrix> matrix;
  Teuchos::RCP<Vector> exact;
};

Settings optimized_schwarz(const std::string &overlap, const std::string &condition = "optimized 2")
{
  return {{"Method", "optimized schwarz"},
          {"Schwarz/Overlap", overlap},
          {"Schwarz/Coarse space", "none"},
          {"Optimized Schwarz/Condition", condition}};
}

const Settings robin_robin = {{"Method", "robin-robin"}};

int cells_per_side(const int dim)
{
  return dim == 2 ? 48 : 12;
}

TEST(Core, SolvesWithoutFaces)
{
  const Problem problem(2, 16, poisson);
  for (const char *method : {"auto", "schwarz", "bddc", "direct"})
    EXPECT_LT(problem.expect_solved({{"Method", method}}), 40) << method;
  problem.expect_refused(optimized_schwarz("1", "taylor 0"), "integrates over faces");
}

TEST(GivenFaces, ServeEveryEquationAndCondition)
{
  for (const int dim : {2, 3})
    for (const Coefficients &coefficients : {poisson, flow, waves}) {
      Problem problem(dim, cells_per_side(dim), coefficients);
      problem.give_faces();
      problem.expect_solved(robin_robin);
      for (const char *overlap : {"0", "1"})
        for (const char *condition : {"optimized 2", "given"})
          problem.expect_solved(optimized_schwarz(overlap, condition));
    }
}

TEST(GivenFaces, SaveIterationsInAFlow)
{
  for (const int dim : {2, 3}) {
    Problem problem(dim, cells_per_side(dim), flow);
    const int without = problem.expect_solved(optimized_schwarz("1"));
    problem.give_faces();
    EXPECT_LT(problem.expect_solved(optimized_schwarz("1")), without) << dim;
  }
}

/// Within fixed walls, the three forms have one matrix and the same Robin problems.
TEST(GivenFaces, MakeUpForTheFormOfConvection)
{
  Settings one_level = robin_robin;
  one_level["Robin-Robin/Coarse level"] = "none";
  one_level["Substructuring/Scaling"] = "multiplicity";
  for (const int dim : {2, 3})
    for (const Settings &settings : {one_level, optimized_schwarz("1")}) {
      const auto response = [&](const Convection assembled, const Convection told) {
        Coefficients coefficients = flow;
        coefficients.convection = assembled;
        coefficients.is_enclosed = true;
        Problem problem(dim, 8, coefficients);
        problem.give_faces([told](Face &face) { face.convection = told; });
        return problem.response(settings);
      };
      const double expected = response(Convection::advective, Convection::advective);
      for (const Convection form : {Convection::skew_symmetric, Convection::conservative})
        EXPECT_NEAR(response(form, form), expected, 1e-10 * expected) << dim;
      if (settings != one_level) {
        EXPECT_GT(std::abs(response(Convection::conservative, Convection::advective) - expected),
                  1e-4 * expected);
      }
    }
}

TEST(GivenFaces, FaultsAreRefusedOnAllRanks)
{
  const std::vector<std::pair<std::function<void(Face &)>, std::string>> faults = {
      {[](Face &face) { face.rows.clear(); }, "no rows"},
      {[](Face &face) { face.rows[0] = -7; }, "row -7 is not among those of the cell"},
      {[](Face &face) { face.rows[0] = face.rows[1]; }, "comes twice"},
      {[](Face &face) { face.mass.pop_back(); }, "the mass matrix needs"},
      {[](Face &face) { face.mass[0] = NAN; }, "the mass matrix is not finite"},
      {[](Face &face) { face.mass[1] += 1; }, "symmetric"},
      {[](Face &face) { face.mass.assign(face.mass.size(), 0.); }, "the mass matrix is zero"},
      {[](Face &face) { face.stiffness.clear(); }, "the stiffness matrix needs"},
      {[](Face &face) { face.stiffness[0] = -1; }, "not negative"},
      {[](Face &face) { face.corners.resize(5); }, "two corners in 2D"},
      {[](Face &face) { face.corners[0] = face.corners[1]; }, "coincide"},
      {[](Face &face) { face.corners[0][0] = HUGE_VAL; }, "a corner is not finite"},
      {[](Face &face) { face.normal = {}; }, "normal that is not zero"},
      {[](Face &face) {
         face.normal = {1, 1, 0};
       },
       "not perpendicular"},
      {[](Face &face) {
         face.normal = {-face.normal[0], -face.normal[1], -face.normal[2]};
       },
       "point out of it"},
      {[](Face &face) { face.depth = -1; }, "depth"},
      {[](Face &face) { face.degree = 0; }, "degree"},
      {[](Face &face) { face.diffusion.clear(); }, "the diffusion takes"},
      {[](Face &face) { face.diffusion = {-1.}; }, "the diffusion is negative"},
      {[](Face &face) { face.velocity[1] = NAN; }, "a coefficient is not finite"},
      {[](Face &face) {
         face.reaction = {0, 1};
       },
       "imaginary part"},
      {[](Face &) { throw dealdd::InputError("my own"); }, "my own"}};
  for (const int dim : {2, 3}) {
    Problem problem(dim, dim == 2 ? 12 : 4, flow);
    const bool is_last = problem.comm->getRank() + 1 == problem.comm->getSize();
    for (const auto &[fault, cause] : faults) {
      problem.give_faces(is_last ? fault : [](Face &) {});
      for (const Settings &settings : {Settings{{"Method", "auto"}}, optimized_schwarz("1")})
        problem.expect_refused(settings, cause);
    }

    problem.give_faces();
    if (is_last)
      problem.data.cells->set_faces({});
    if (problem.comm->getSize() > 1)
      problem.expect_refused(robin_robin, "on some ranks, but not on all");

    problem.give_faces([](Face &) { throw std::out_of_range("no such face"); });
    problem.expect_refused(robin_robin, "set_faces() failed for the cell");
  }
}
} // namespace
