#include "support/grid_problem.h"

#include "base/collective.h"
#include "base/hash.h"
#include "lac/dense_matrix.h"

#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>

#include <cmath>

namespace dealdd::test
{
namespace
{
using internal::DenseMatrix;
using internal::size_of;

/// A square, a cube or half a square. Corner k lies at the bits of k.
struct Shape
{
  std::vector<int> corners;
  DenseMatrix stiffness;

  /// Convection and reaction.
  DenseMatrix lower_order;
  double load;
};

/// Tensor products of the matrices of an interval.
Shape hypercube(const GridProblem &problem, const double h)
{
  const int n = 1 << problem.dimension;
  Shape shape = {{}, {n, n}, {n, n}, std::pow(h / 2, problem.dimension)};
  for (int i = 0; i < n; ++i) {
    shape.corners.push_back(i);
    for (int j = 0; j < n; ++j) {
      const auto agree = [&](const int axis) { return ((i ^ j) >> axis & 1) == 0; };
      const auto mass_1d = [&](const int axis) { return agree(axis) ? h / 3 : h / 6; };
      double mass = 1;
      for (int axis = 0; axis < problem.dimension; ++axis)
        mass *= mass_1d(axis);
      shape.lower_order(i, j) = problem.reaction * mass;
      for (int axis = 0; axis < problem.dimension; ++axis) {
        shape.stiffness(i, j) += mass / mass_1d(axis) * (agree(axis) ? 1 : -1) / h;
        shape.lower_order(i, j) +=
            mass / mass_1d(axis) * problem.velocity[axis] * ((j >> axis & 1) - 0.5);
      }
    }
  }
  return shape;
}

/// The right angle is at the first corner, and the second lies along x from it.
Shape triangle(const GridProblem &problem, const double h, const bool is_lower)
{
  Shape shape = {is_lower ? std::vector{1, 0, 3} : std::vector{2, 3, 0}, {3, 3}, {3, 3}, h * h / 6};
  const double slope = (is_lower ? 1 : -1) / h;
  const std::array<double, 3> dx = {slope, -slope, 0};
  const std::array<double, 3> dy = {-slope, 0, slope};
  for (int i = 0; i < 3; ++i)
    for (int j = 0; j < 3; ++j) {
      shape.stiffness(i, j) = h * h / 2 * (dx[i] * dx[j] + dy[i] * dy[j]);
      shape.lower_order(i, j) =
          problem.reaction * h * h / (i == j ? 12 : 24) +
          shape.load * (problem.velocity[0] * dx[j] + problem.velocity[1] * dy[j]);
    }
  return shape;
}

class Assembler
{
public:
  explicit Assembler(const GridProblem &problem)
    : problem(problem), n(problem.n_cells + 1), n_points(problem.dimension == 2 ? n * n : n * n * n)
  {}

  TestSystem run()
  {
    distribute_rows();
    const double h = 1. / problem.n_cells;
    const std::vector<Shape> shapes =
        problem.triangles ? std::vector{triangle(problem, h, true), triangle(problem, h, false)}
                          : std::vector{hypercube(problem, h)};
    for (int point = 0; point < n_points; ++point) {
      Position center = position(point);
      for (int axis = 0; axis < problem.dimension; ++axis)
        center[axis] += h / 2;
      if (*std::max_element(center.begin(), center.end()) < 1)
        for (const Shape &shape : shapes)
          add_cell(point, shape, problem.diffusion(center));
    }
    system.matrix->FillComplete();
    return system;
  }

private:
  Position position(const int point) const
  {
    const std::array<int, 3> index = {point % n, point / n % n, point / (n * n)};
    return {index[0] / (n - 1.), index[1] / (n - 1.), index[2] / (n - 1.)};
  }

  bool is_fixed(const int point) const
  {
    const Position x = position(point);
    const auto is_end = [](const double t) { return t == 0 || t == 1; };
    return std::any_of(x.begin(), x.begin() + problem.dimension, is_end) && problem.is_dirichlet(x);
  }

  int owner(const int point) const
  {
    const int n_ranks = internal::n_ranks(MPI_COMM_WORLD);
    if (problem.distribution == GridProblem::Distribution::scattered)
      return static_cast<int>(internal::scramble(point / 7) % n_ranks);
    const int idle =
        n_ranks > 1 && problem.distribution != GridProblem::Distribution::slabs ? 1 : 0;
    return idle + static_cast<int>(1LL * point * (n_ranks - idle) / n_points);
  }

  void distribute_rows()
  {
    std::vector<int> points;
    for (int point = 0; point < n_points; ++point)
      if (owner(point) == internal::this_rank(MPI_COMM_WORLD))
        points.push_back(point);
    if (problem.distribution == GridProblem::Distribution::scattered)
      std::sort(points.begin(), points.end(), [](const int a, const int b) {
        return internal::scramble(a) < internal::scramble(b);
      });

    std::vector<int> rows;
    system.data.dimension = problem.dimension;
    for (const int point : points)
      for (int c = 0; c < problem.n_components; ++c) {
        rows.push_back(point * problem.n_components + c);
        const Position x = position(point);
        system.data.coordinates.insert(system.data.coordinates.end(), x.begin(),
                                       x.begin() + problem.dimension);
        system.data.components.push_back(c);
      }
    const Epetra_Map map(-1, size_of(rows), rows.data(), 0, Epetra_MpiComm(MPI_COMM_WORLD));
    system.matrix = std::make_shared<Epetra_CrsMatrix>(Copy, map, 0);
    system.rhs.assign(rows.size(), 0.);
    for (const int row : rows)
      if (is_fixed(row / problem.n_components))
        system.matrix->InsertGlobalValues(row, 1, &problem.dirichlet_diagonal, &row);
  }

  void add_cell(const int origin, const Shape &shape, const double diffusion)
  {
    const int b = problem.n_components;
    std::vector<int> rows;
    for (const int corner : shape.corners)
      for (int c = 0; c < b; ++c)
        rows.push_back((origin + (corner & 1) + (corner >> 1 & 1) * n + (corner >> 2) * n * n) * b +
                       c);

    DenseMatrix matrix(size_of(rows), size_of(rows));
    for (int i = 0; i < matrix.m(); ++i)
      for (int j = 0; j < matrix.n(); ++j)
        matrix(i, j) = (i % b == j % b ? 1 : 0.3) * (diffusion * shape.stiffness(i / b, j / b) +
                                                     shape.lower_order(i / b, j / b));

    for (int i = 0; i < matrix.m(); ++i)
      if (const int local = system.matrix->LRID(rows[i]); local >= 0) {
        system.rhs[local] += is_fixed(rows[i] / b) ? 0. : shape.load;
        for (int j = 0; j < matrix.n(); ++j)
          add_entry(rows[i], rows[j], matrix(i, j));
      }
  }

  void add_entry(const int row, const int column, double value)
  {
    using Elimination = GridProblem::Elimination;
    const bool is_eliminated =
        is_fixed(row / problem.n_components) || (is_fixed(column / problem.n_components) &&
                                                 problem.elimination != Elimination::columns_kept);
    value = is_eliminated ? 0. : value;
    if (!is_eliminated || problem.elimination != Elimination::removed)
      system.matrix->InsertGlobalValues(row, 1, &value, &column);
  }

  const GridProblem &problem;
  int n;
  int n_points;
  TestSystem system;
};
} // namespace

TestSystem GridProblem::assemble() const
{
  return Assembler(*this).run();
}

std::function<double(const Position &)> random_blocks(const int n, const double decades,
                                                      const unsigned int seed)
{
  return [=](const Position &x) {
    std::uint64_t block = seed;
    for (const double coordinate : x)
      block = internal::scramble(block) + static_cast<std::uint64_t>(std::floor(coordinate * n));
    return std::pow(10., decades / 2 * internal::noise(block));
  };
}
} // namespace dealdd::test
