#pragma once

#include "base/options/key_binder.h"
#include "decomposition/inner_solver.h"
#include "decomposition/points.h"
#include "lac/dense/dense_matrix.h"
#include "lac/local_solvers/local_solver.h"
#include "lac/sparse/null_space.h"

#include <dealdd/base/options.h>
#include <dealdd/base/problem_data.h>

namespace dealdd::internal
{
class Cells;

/// How `auto` departs from a method's usual form when an earlier choice has failed.
struct Adjustments
{
  /// A factor on the size of subdomains whose number is left open.
  int subdomain_growth = 1;

  /// For the direct solver: it declines beyond so many flops for each entry of the matrix.
  double most_flops_per_entry = std::numeric_limits<double>::infinity();

  /// Whether it looks for a kernel among its pivots.
  bool expects_kernel = false;
};

/// All that a method is built from. What it refers to outlives the method.
struct AlgebraicProblem
{
  const DistributedMatrix &matrix;
  const MatrixTraits &traits;
  const NullSpace &null_space;
  OptionReader options;

  /// As checked_problem_data() leaves it.
  const ProblemData &data;

  /// Null unless the method uses them.
  const Cells *cells;

  int block_size = 1;

  /// Whether `Solver/Method` is `auto`.
  bool is_automatic = false;

  Adjustments adjustments = {};

  InnerSolverFactory make_inner_solver = nullptr;

  template <typename Settings>
  Settings read() const
  {
    return read_settings<Settings>(options);
  }

  LocalMatrices local_matrices() const { return {traits.form(), is_singular(), block_size}; }

  bool is_singular() const { return null_space.dimension() > 0; }
  MPI_Comm comm() const { return matrix.comm(); }
  bool is_free(const int column) const { return traits.is_constrained[column] == 0; }
  Points points() const { return {static_cast<int>(data.dimension), data.coordinates.data()}; }
};

/**
 * Checks the sizes, and makes the ranks agree on the dimension and the number of near-null vectors,
 * which a rank without rows need not know. Components follow from @p block_size unless they are
 * given. Collective.
 */
ProblemData checked_problem_data(ProblemData data, const Layout &rows, int block_size);

/// Collective.
int count_components(const ProblemData &data, MPI_Comm comm);

/// Whether a symmetric matrix has as many components as coordinates, and couples them by a mixed
/// derivative, as elasticity does. Collective.
bool may_be_a_solid(const DistributedMatrix &matrix, const MatrixTraits &traits,
                    const ProblemData &data);

/// Those that are given, or else a constant for each component. Collective.
std::vector<Vector> near_null_vectors(const ProblemData &data, const Layout &rows);

/// What is known of the owned rows and of some ghosts, for building coarse functions.
class RowData
{
public:
  /// Collective. @p exchange belongs to @p numbering.
  RowData(const ProblemData &data, const LocalNumbering &numbering, const GhostExchange &exchange);

  Points points() const { return {dimension, coordinates.data()}; }
  int component(const int row) const { return components.empty() ? 0 : components[row]; }
  int n_components() const { return component_count; }

  /// Whether the components are displacements, with the rotations in the near-null space.
  bool is_solid() const
  {
    return dimension > 1 && component_count == dimension &&
           2 * size_of(near_null_space) >= dimension * (dimension + 1);
  }

  /// The sum of the near-null vectors, which is 1 in each component that has no other.
  double near_null_sum(int row) const;

  /// An orthonormal basis of the near-null space on these rows.
  DenseMatrix near_null_basis(Span<const int> rows) const;

private:
  int dimension;
  int component_count = 1;
  std::vector<double> coordinates;
  std::vector<int> components;
  std::vector<std::vector<double>> near_null_space;
};
} // namespace dealdd::internal
