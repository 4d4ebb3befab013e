#include "preconditioners/schwarz/schwarz.h"

#include "coarse/coarse_level.h"
#include "coarse/spaces/gdsw.h"
#include "coarse/spaces/interface_hats.h"
#include "coarse/spaces/spectral_radius.h"
#include "decomposition/transmission/robin_problems.h"
#include "lac/local_solvers/local_solver.h"
#include "preconditioners/schwarz/further_schwarz_level.h"

#include <optional>

namespace dealdd::internal
{
namespace
{
Choices<Combination> combinations()
{
  return {{"additive", Combination::additive},
          {"hybrid", Combination::hybrid},
          {"multigrid", Combination::multigrid}};
}

struct CorrectionSettings
{
  void bind(KeyBinder &keys)
  {
    keys.selection_or_auto(
        is_restricted, "Solver/Schwarz/Restricted", {{"true", true}, {"false", false}},
        "Whether a subdomain corrects its own rows alone. That is not symmetric, so `auto` does it "
        "only for a matrix that is not, and for optimized Schwarz.");
    keys.selection_or_auto(combination, "Solver/Schwarz/Combination", combinations(),
                           "How the levels are joined: their sum; coarse, subdomains, coarse in "
                           "turn; or subdomains, coarse, subdomains in turn.");
  }

  std::optional<bool> is_restricted;
  std::optional<Combination> combination;
};

const CoarseSpaceKind &automatic_coarse_space(const AlgebraicProblem &problem,
                                              const RowDecomposition &decomposition)
{
  const auto space = [](const std::string &name) -> const CoarseSpaceKind & {
    return find_part(coarse_space_kinds(), name);
  };
  if (on_any_rank(!problem.data.coarse_functions.empty(), problem.comm()))
    return space("geometric");
  if (problem.traits.is_complex && problem.data.dimension > 0)
    return space("plane waves");
  const auto has_too_many_classes = [&] {
    return are_too_many(gdsw_classes(decomposition, decomposition.find_border(false)).size(),
                        problem);
  };
  if (problem.traits.form() == MatrixForm::general && flow_circulates(problem, decomposition) &&
      !has_too_many_classes())
    return space("interface hats");
  if (!problem.traits.is_symmetric || (problem.is_automatic && has_too_many_classes()))
    return space("aggregation");
  return space("gdsw");
}

/// The sum of R_i^T A_i^-1 R_i over the subdomains (Sala, 3.3), with a coarse level. Optimized, the
/// A_i have transmission conditions (St-Cyr, Gander and Thomas's ORAS).
class Schwarz : public Method
{
public:
  Schwarz(const AlgebraicProblem &problem, const SchwarzSettings &settings,
          const CorrectionSettings &correction, const bool is_optimized)
    : Method(problem),
      is_restricted(settings.overlap > 0 && correction.is_restricted.value_or(
                                                !problem.traits.is_symmetric || is_optimized)),
      combination(correction.combination.value_or(Combination::hybrid)),
      factory(make_local_solvers(problem.local_matrices(), problem.options)),
      decomposition(problem, settings.overlap),
      n_levels(problem.read<LevelSettings>().n_levels.value_or(2)),
      space(n_levels == 1                           ? find_part(coarse_space_kinds(), "none")
            : settings.coarse_space->is_automatic() ? automatic_coarse_space(problem, decomposition)
                                                    : *settings.coarse_space)
  {
    if (space.is_none() && (n_levels > 2 || settings.coarse_space->make != nullptr))
      throw InputError("\"Solver/Schwarz/Levels\" is " + std::to_string(n_levels) +
                       ", which does not go with the coarse space \"" +
                       settings.coarse_space->name + "\". Set one of them to auto.");
    if (is_optimized)
      robin.emplace(problem, decomposition, !space.is_none());
    residual.resize(numbering().size());
    sum.resize(residual.size());
    if (space.is_none())
      return;
    coarse_space = space.make(problem, decomposition);
    coarse_level.emplace(
        problem, combination,
        [this](double *y, const double *x) { this->problem.matrix.vmult(y, x); },
        [this](double *z, const double *r) { solve_on_subdomains(z, r); });
    if (n_levels > 2)
      coarse_level->set_further_level(
          [this](DistributedMatrix matrix, const DistributedMatrix &functions) {
            return make_further_schwarz_level(this->problem, n_levels - 1, decomposition.n_global,
                                              std::move(matrix), functions);
          });
  }

  void compute() override
  {
    decomposition.matrix.update_values();
    if (robin)
      robin->update_values();
    solvers.clear();
    factory->is_positive = factory->keeps_symmetry = true;
    if (coarse_level) {
      DistributedMatrix functions = coarse_space->prolongation();
      const DistributedMatrix coarse_matrix =
          transposed_product(functions, product(problem.matrix, functions));
      coarse_level->compute(std::move(functions), coarse_matrix, problem.traits.diagonal);
    }
    raise_on_all_ranks(problem.comm(), [this] { factorize_subdomains(); });
    if (coarse_level && combination == Combination::multigrid && !is_restricted)
      choose_damping();
    describe();
  }

  void apply(double *z, const double *r) const override
  {
    if (coarse_level)
      coarse_level->apply(z, r);
    else
      solve_on_subdomains(z, r);
  }

  std::vector<GlobalIndex> subdomain_of_rows() const override
  {
    return {decomposition.label_of.begin(),
            decomposition.label_of.begin() + problem.matrix.n_rows()};
  }

  void get_coarse_function(double *values, const GlobalIndex index) const override
  {
    if (!coarse_level)
      return Method::get_coarse_function(values, index);
    std::copy_n(coarse_level->function(index).data(), problem.matrix.n_rows(), values);
  }

  int n_analyses() const override { return factory->n_analyses(); }

private:
  const LocalNumbering &numbering() const
  {
    return robin ? robin->overlap.cells.numbering : decomposition.matrix.numbering();
  }
  Span<const int> rows_of(const int s) const
  {
    return robin ? robin->overlap.rows[s] : decomposition.rows[s];
  }

  void factorize_subdomains()
  {
    const ExtendedMatrix &matrix = decomposition.matrix;
    SubmatrixExtractor extractor(matrix.numbering().size());
    std::vector<GlobalIndex> global_rows;
    for (int s = 0; s < decomposition.n_local(); ++s) {
      const Span<const int> rows = rows_of(s);
      global_rows.clear();
      for (const int i : rows)
        global_rows.push_back(numbering().to_global(i));
      in_subdomain(decomposition.labels[s], [&] {
        solvers.push_back(factory->factorize(
            robin ? robin->matrix(s) : extractor.extract(matrix, rows), global_rows));
      });
      local.resize(std::max(size_of(local), rows.size()));
    }
    factory->forget_unused();
  }

  /// As a smoother, I - M A has to contract; with overlap, M A has eigenvalues above 2.
  void choose_damping()
  {
    damping = 1;
    Vector product(problem.matrix.n_rows());
    const double radius = spectral_radius(problem, [&](double *y, const double *x) {
      problem.matrix.vmult(product.data(), x);
      solve_on_subdomains(y, product.data());
    });
    if (radius > 2 || decomposition.overlap() > 0)
      damping = std::min(1., 1.5 / radius);
  }

  void solve_on_subdomains(double *z, const double *r) const
  {
    const GhostExchange &exchange =
        robin ? robin->overlap.cells.exchange : decomposition.matrix.row_exchange();
    std::copy_n(r, problem.matrix.n_rows(), residual.data());
    exchange.update_ghosts(residual.data());
    std::fill(sum.begin(), sum.end(), 0.);
    for (int s = 0; s < decomposition.n_local(); ++s) {
      const Span<const int> rows = rows_of(s);
      for (int k = 0; k < rows.size(); ++k)
        local[k] = residual[rows[k]];
      solvers[s]->solve(local.data());
      const int n_corrected = is_restricted ? decomposition.core(s).size() : rows.size();
      for (int k = 0; k < n_corrected; ++k)
        sum[rows[k]] += damping * local[k];
    }
    exchange.add_to_owners(sum.data());
    std::copy_n(sum.data(), problem.matrix.n_rows(), z);
  }

  void describe()
  {
    report.n_subdomains = decomposition.n_global;
    report.n_coarse_dofs = coarse_level ? coarse_level->size() : 0;
    report.is_symmetric = problem.traits.is_symmetric && !is_restricted &&
                          !on_any_rank(!factory->keeps_symmetry, problem.comm());

    is_positive = !on_any_rank(!factory->is_positive, problem.comm()) &&
                  (!coarse_level || coarse_level->solver().is_positive());

    report.description = std::string(is_restricted ? "restricted" : "unrestricted") +
                         (robin ? " optimized" : "") + " Schwarz with overlap " +
                         std::to_string(decomposition.overlap()) + " on " +
                         subdomains_by(decomposition.partitioner);
    if (robin)
      report.description += "; condition " + robin->choice.condition_name();
    if (coarse_level)
      report.description += "; " + name_in(combinations(), combination) + " " + space.name +
                            " coarse level, " + coarse_level->description();
  }

  bool is_restricted;
  Combination combination;
  std::unique_ptr<LocalSolverFactory> factory;
  RowDecomposition decomposition;
  int n_levels;
  const CoarseSpaceKind &space;
  std::optional<RobinProblems> robin;
  std::vector<std::unique_ptr<LocalSolver>> solvers;
  std::unique_ptr<CoarseSpace> coarse_space;
  std::optional<CoarseLevel> coarse_level;
  double damping = 1;
  mutable Vector residual;
  mutable Vector sum;
  mutable Vector local;
};
} // namespace

void SchwarzSettings::bind(KeyBinder &keys)
{
  keys.integer(overlap, "Solver/Schwarz/Overlap", 1, 0, 1000,
               "Layers of the matrix graph added to each subdomain; 0 is the minimal overlap. With "
               "0, optimized Schwarz iterates on the interface.");
  keys.part(
      coarse_space, coarse_space_kinds(),
      "The functions of the coarse level. Optimized Schwarz without overlap takes the constraints "
      "of `Dual-primal` for every value but `none`; with `auto`, from three subdomains on.");
}

void LevelSettings::bind(KeyBinder &keys)
{
  keys.integer_or_auto(n_levels, "Solver/Schwarz/Levels", 1, 100,
                       "Above 2, the coarse problem gets the same method again, on fewer "
                       "subdomains. `auto` is 2. For `multilevel schwarz` it is the greatest "
                       "number, and `auto` goes on until the coarse problem is small.");
}

std::unique_ptr<Method> make_overlapping_schwarz(const AlgebraicProblem &problem,
                                                 const bool is_optimized)
{
  return std::make_unique<Schwarz>(problem, problem.read<SchwarzSettings>(),
                                   problem.read<CorrectionSettings>(), is_optimized);
}

MethodKind describe_schwarz()
{
  MethodKind kind("schwarz",
                  "Overlapping Schwarz with exact local solves, from the assembled matrix.");
  kind.keys = keys_of<SchwarzSettings, CorrectionSettings, LevelSettings>();
  kind.chosen_parts = [](const Options &options, const Given &) {
    return std::vector<Part>{*read_settings<SchwarzSettings>(options).coarse_space};
  };
  kind.make = [](const AlgebraicProblem &problem) {
    return make_overlapping_schwarz(problem, /*is_optimized=*/false);
  };
  return kind;
}
} // namespace dealdd::internal
