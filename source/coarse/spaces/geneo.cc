#include "coarse/spaces/coarse_spaces.h"

#include "coarse/interface_functions.h"
#include "decomposition/overlap/overlap_cells.h"
#include "lac/dense/dominant_eigenvectors.h"

namespace dealdd::internal
{
namespace
{
/// Sums values that are given by entry of the decomposition's rows.
Vector sum_by_row(const RowDecomposition &decomposition, const Vector &values)
{
  Vector sums(decomposition.matrix.numbering().size(), 0.);
  for (std::size_t k = 0; k < values.size(); ++k)
    sums[decomposition.rows.items[k]] += values[k];
  decomposition.matrix.row_exchange().add_to_owners(sums.data());
  decomposition.matrix.row_exchange().update_ghosts(sums.data());
  return sums;
}

/// The eigenvalues cluster at 1, so a lower threshold would take most of the subdomain.
constexpr double least_threshold = 1.1;

/// The most subdomains that hold a row. That is about the largest eigenvalue of M A, and the
/// smallest is about the inverse of the threshold.
double greatest_multiplicity(const RowDecomposition &decomposition)
{
  double greatest = 2;
  for (const double count : sum_by_row(decomposition, Vector(decomposition.rows.items.size(), 1.)))
    greatest = std::max(greatest, count);
  return global_max(greatest, decomposition.matrix.numbering().layout().comm());
}

/// By entry of the decomposition's rows: weights that fall linearly over the overlap, and sum to 1.
Vector partition_of_unity(const RowDecomposition &decomposition)
{
  const Lists<int> &rows = decomposition.rows;
  Vector weights(rows.items.size(), 0.);
  for (const std::vector<int> &sizes : decomposition.sizes_by_layer)
    for (int s = 0; s < rows.size(); ++s)
      for (int k = 0; k < sizes[s]; ++k)
        weights[rows.start[s] + k] += 1;
  const Vector sums = sum_by_row(decomposition, weights);
  for (std::size_t k = 0; k < weights.size(); ++k)
    weights[k] /= sums[rows.items[k]];
  return weights;
}

struct GeneoSettings
{
  void bind(KeyBinder &keys)
  {
    keys.real(condition_number, "Solver/Schwarz/Condition number", "8", 5, KeyBinder::unlimited,
              "What `geneo` aims at. A smaller number gives more coarse functions.");
  }

  double condition_number;
};

/// The functions that a partition of unity gives much more energy than they have on their subdomain
/// (Spillane, Dolean, Hauret, Nataf, Pechstein and Scheichl's GenEO).
class GeneoSpace : public CoarseSpace
{
public:
  GeneoSpace(const AlgebraicProblem &problem, const RowDecomposition &decomposition)
    : decomposition(decomposition), overlap(problem, decomposition, decomposition.overlap()),
      weights(partition_of_unity(decomposition)),
      threshold(std::max(least_threshold, problem.read<GeneoSettings>().condition_number /
                                              greatest_multiplicity(decomposition)))
  {}

  DistributedMatrix prolongation() override
  {
    const Layout &subdomains = overlap.subdomains;
    SubdomainCells &cells = overlap.cells;
    cells.update_values();
    std::vector<DenseMatrix> bases;
    int n_functions = 0;
    raise_on_all_ranks(subdomains.comm(), [&] {
      for (int s = 0; s < decomposition.n_local(); ++s)
        in_subdomain(decomposition.labels[s],
                     [&] { n_functions += bases.emplace_back(local_functions(s)).n(); });
    });
    cache.forget_unused();

    const Layout functions(subdomains.comm(), n_functions);
    MatrixBuilder builder(cells.numbering.layout(), functions);
    GlobalIndex function = functions.first();
    for (int s = 0; s < decomposition.n_local(); ++s) {
      std::vector<GlobalIndex> columns(bases[s].n());
      for (GlobalIndex &column : columns)
        column = function++;
      add_rows(builder, cells.numbering, decomposition.rows[s], columns, bases[s]);
    }
    return builder.build();
  }

private:
  /// A shift turns the kernel into eigenvalues far above any threshold.
  Multifrontal factorize_shifted(const SparseMatrix &matrix)
  {
    Multifrontal factors(cache.analysis_for(matrix.pattern, matrix.n_rows()));
    for (const double shift : {1e-13, 1e-11, 1e-9}) {
      SparseMatrix shifted = matrix;
      for (int i = 0; i < matrix.n_rows(); ++i)
        for (int k = matrix.pattern.start[i]; k < matrix.pattern.start[i + 1]; ++k)
          shifted.values[k] *= matrix.pattern.items[k] == i ? 1 + shift : 1.;
      if (factors.factorize(shifted, round_off_pivot) == 0)
        return factors;
    }
    throw NotPositiveDefinite();
  }

  /// D v for D N D v = mu N v with mu above the threshold, as L^-1 D N D L^-T y = mu y.
  DenseMatrix local_functions(const int s)
  {
    const SparseMatrix &neumann = overlap.subassembler.assemble(s);
    const Multifrontal factors = factorize_shifted(neumann);
    const int n = neumann.n_rows();
    const int n_inside = decomposition.rows[s].size();
    const double *weight = weights.data() + decomposition.rows.start[s];
    Vector function(n);
    const auto to_function = [&](const double *y) {
      std::copy_n(y, n, function.data());
      factors.backward(function.data());
      for (int i = 0; i < n; ++i)
        function[i] *= i < n_inside ? weight[i] : 0.;
    };
    const DenseMatrix vectors = dominant_eigenvectors(
        [&](double *image, const double *y) {
          to_function(y);
          for (int i = 0; i < n; ++i)
            image[i] = i < n_inside ? weight[i] * dot(neumann.row(i), function.data()) : 0.;
          factors.forward(image);
        },
        n, threshold);

    DenseMatrix functions(n_inside, vectors.n());
    for (int j = 0; j < vectors.n(); ++j) {
      to_function(vectors.column(j));
      add(functions.column(j), 1 / norm(function, MPI_COMM_SELF), function.data(), n_inside);
    }
    return functions;
  }

  const RowDecomposition &decomposition;
  OverlapCells overlap;
  Vector weights;
  double threshold;
  MultifrontalCache cache;
};
} // namespace

CoarseSpaceKind describe_geneo()
{
  CoarseSpaceKind kind(
      "geneo",
      "Eigenvectors of the subdomains, which bound the condition number for any coefficient.");
  kind.keys = keys_of<GeneoSettings>();
  kind.needs = {Need::cell_matrices, Need::symmetry};
  kind.make = make_space<GeneoSpace>;
  return kind;
}
} // namespace dealdd::internal
