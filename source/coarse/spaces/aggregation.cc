#include "coarse/spaces/coarse_spaces.h"

#include "coarse/spaces/spectral_radius.h"
#include "decomposition/partition/partitioners.h"

namespace dealdd::internal
{
namespace
{
Lists<int> cut_subdomains(const RowDecomposition &decomposition, const Points &points,
                          const int n_parts)
{
  Lists<int> aggregates;
  SubmatrixExtractor extractor(decomposition.matrix.numbering().size());
  for (int s = 0; s < decomposition.n_local(); ++s) {
    const Span<const int> core = decomposition.core(s);
    std::vector<int> parts(core.size(), 0);
    if (n_parts > 1 && points.dimension > 0) {
      std::vector<double> coordinates;
      for (const int i : core)
        for (int axis = 0; axis < points.dimension; ++axis)
          coordinates.push_back(points(i, axis));
      parts =
          partition_into_equal_blocks({points.dimension, coordinates.data()}, core.size(), n_parts);
    } else if (n_parts > 1)
      parts = partition_by_metis(
          undirected_graph(extractor.extract(decomposition.matrix, core).pattern, core.size()),
          n_parts);

    const Lists<int> members = group_by(parts);
    for (int part = 0; part < members.size(); ++part) {
      for (const int k : members[part])
        aggregates.items.push_back(core[k]);
      aggregates.close_list();
    }
  }
  return connected_pieces(aggregates, decomposition.matrix);
}

/// I - omega D^-1 A on the free rows and columns.
DistributedMatrix jacobi_iteration(const AlgebraicProblem &problem, const double identity,
                                   const double omega)
{
  SparseMatrix rows;
  for (int i = 0; i < problem.matrix.n_rows(); ++i) {
    const RowView row = problem.matrix.row(i);
    const double diagonal = problem.traits.diagonal[i];
    if (problem.is_free(i))
      rows.append(i, identity - (diagonal != 0 ? omega : 0.));
    for (int k = 0; k < row.size; ++k)
      if (problem.is_free(i) && diagonal != 0 && row.columns[k] != i &&
          problem.is_free(row.columns[k]))
        rows.append(row.columns[k], -omega * row.values[k] / diagonal);
    rows.close_row();
  }
  return {problem.matrix.rows(), problem.matrix.columns(), std::move(rows)};
}

double jacobi_radius(const AlgebraicProblem &problem)
{
  const DistributedMatrix scaled = jacobi_iteration(problem, 0, -1);
  return std::max(
      1., spectral_radius(problem, [&](double *y, const double *x) { scaled.vmult(y, x); }));
}

struct AggregationSettings
{
  void bind(KeyBinder &keys)
  {
    keys.integer(n_aggregates, "Solver/Schwarz/Aggregates per subdomain", 1, 1,
                 KeyBinder::unlimited, "The number of aggregates that each subdomain is cut into.");
    keys.integer(n_smoothing_steps, "Solver/Schwarz/Smoothing steps", 0, 0, 100,
                 "Damped Jacobi steps on the basis functions of the aggregates.");
  }

  int n_aggregates;
  int n_smoothing_steps;
};

/// Sala, 3.2.3.
class AggregationSpace : public CoarseSpace
{
public:
  AggregationSpace(const AlgebraicProblem &problem, const RowDecomposition &decomposition)
    : problem(problem), settings(problem.read<AggregationSettings>())
  {
    const ExtendedMatrix &matrix = decomposition.matrix;
    const RowData data(problem.data, matrix.numbering(), matrix.exchange());

    Lists<int> aggregates;
    raise_on_all_ranks(problem.comm(), [&] {
      aggregates = cut_subdomains(decomposition, data.points(), settings.n_aggregates);
    });
    tentative = piecewise_near_null_space(aggregates, data, matrix.numbering());
  }

  /// Sala's (3.16), with the damping 1.5 / rho of his (3.45).
  DistributedMatrix prolongation() override
  {
    DistributedMatrix functions = tentative;
    if (settings.n_smoothing_steps > 0) {
      const DistributedMatrix smoother = jacobi_iteration(problem, 1, 1.5 / jacobi_radius(problem));
      for (int step = 0; step < settings.n_smoothing_steps; ++step)
        functions = product(smoother, functions);
    }
    return functions;
  }

private:
  AlgebraicProblem problem;
  AggregationSettings settings;
  DistributedMatrix tentative;
};
} // namespace

CoarseSpaceKind describe_aggregation()
{
  CoarseSpaceKind kind("aggregation",
                       "Near-null vectors cut off to aggregates of rows, and smoothed.");
  kind.keys = keys_of<AggregationSettings>();
  kind.make = make_space<AggregationSpace>;
  return kind;
}
} // namespace dealdd::internal
