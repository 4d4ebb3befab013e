#include "solver/method_choice.h"

#include "base/hash.h"
#include "base/text/text.h"
#include "decomposition/cells/vector_elements.h"
#include "decomposition/partition/partition_settings.h"
#include "lac/sparse/saddle_point_blocks.h"
#include "solver/convergence_test.h"
#include "solver/solver_options.h"

namespace dealdd::internal
{
namespace
{
/// Whether a key that starts like this differs from its default.
bool has_settings(const Options &options, const std::string &start)
{
  const auto &declarations = solver_option_declarations();
  return std::any_of(declarations.begin(), declarations.end(),
                     [&](const OptionDeclaration &option) {
                       return starts_with(option.key, start) && !is_default(options, option);
                     });
}

/// By hashes of the pairs of neighbours, which cancel if each occurs both ways. A mesh has no row
/// far longer than the others, either.
bool has_pattern_of_a_mesh(const DistributedMatrix &matrix, const MatrixTraits &traits,
                           const double n_entries)
{
  const double longest = 100 + 20 * n_entries / static_cast<double>(matrix.rows().global_size());
  std::uint64_t balance = 0;
  bool has_long_row = false;
  for (int i = 0; i < matrix.n_rows(); ++i) {
    const RowView row = matrix.row(i);
    has_long_row = has_long_row || row.size > longest;
    const GlobalIndex from = matrix.rows().first() + i;
    for (int k = 0; k < row.size && traits.is_constrained[i] == 0; ++k)
      if (const GlobalIndex to = matrix.columns().to_global(row.columns[k]);
          traits.is_constrained[row.columns[k]] == 0 && to != from)
        balance += to > from ? scramble(scramble(from) + to) : 0 - scramble(scramble(to) + from);
  }
  return global_sum(balance, matrix.comm()) == 0 && !on_any_rank(has_long_row, matrix.comm());
}

/// The cheapest method that is likely to work, and why.
std::pair<std::string, std::string> first_method(const Given &given, const Signs &signs)
{
  if (signs.has_vector_element)
    return {"bddc",
            "the matrix is that of an edge or face element and comes with subdomain matrices"};
  if (given.has_cells && signs.is_saddle_point)
    return {"bddc", "the matrix has a saddle point and comes with subdomain matrices"};
  if (given.has_cells && !given.is_symmetric && !given.is_complex)
    return {"robin-robin", "the matrix is not symmetric and comes with subdomain matrices"};
  if (signs.is_incompressible)
    return {"bddc", "the matrix is that of a nearly incompressible solid"};
  if (given.has_cells)
    return {"bddc", std::string("the matrix is ") + (given.is_complex ? "complex " : "") +
                        "symmetric and comes with subdomain matrices"};
  if (given.has_coarse_mesh)
    return {"schwarz", "there is a coarse mesh"};
  if (signs.is_irregular)
    return {"schwarz", "the diagonal or the pattern of the matrix is irregular"};
  if (given.is_complex)
    return {
        "schwarz",
        "the matrix is complex, and there are no subdomain matrices; with them, BDDC is faster"};
  if (!given.is_symmetric)
    return {"schwarz",
            "the matrix is not symmetric, and there are no subdomain matrices for Robin-Robin"};
  return {"interface schwarz",
          "the matrix is symmetric, and there are no subdomain matrices for BDDC"};
}

/// Whoever says how to cut subdomains, or sets a key of one method, means to have that.
bool allows_light_start(const Options &options)
{
  // Under a low limit, a first attempt would leave too few iterations for a second.
  if (read_settings<KrylovSettings>(options).max_iterations < 60)
    return false;
  KeyBinder general;
  SolverSettings().bind(general);
  KrylovSettings().bind(general);
  StoppingSettings().bind(general);
  const auto &declarations = solver_option_declarations();
  return std::all_of(declarations.begin(), declarations.end(),
                     [&](const OptionDeclaration &option) {
                       return is_default(options, option) || is_among(general.keys, option) ||
                              is_among(method_kind("direct").keys, option);
                     });
}

/// BDDC is the faster where it has cell matrices, but for Darcy flow in 3D. Jumps in the viscosity
/// cost the block form several times its usual steps.
Signs::Turn turn_of_blocks(const SaddlePointBlocks &blocks, const ProblemData &data)
{
  const bool is_darcy = blocks.has_mass_matrix();
  if (data.cells)
    return is_darcy && data.dimension == 3 ? Signs::Turn::first : Signs::Turn::never;
  return is_darcy || !blocks.has_jumps() ? Signs::Turn::first : Signs::Turn::after_direct;
}

bool starts_light(const Given &given, const Signs &signs)
{
  return signs.exact_solve_costs && !signs.exact_solve_costs->are_low_anyway &&
         !signs.has_given_partition && !given.has_coarse_mesh &&
         !(signs.is_incompressible && signs.exact_solve_costs->fit_into_memory);
}

std::vector<MethodChoice> ladder(const Options &options, const Given &given, const Signs &signs)
{
  std::vector<MethodChoice> rungs;
  const auto add = [&](const std::string &name, const std::string &words) -> MethodChoice & {
    return rungs.emplace_back(name, options, given, words);
  };
  // A set-up and a few dozen iterations take as long as MUMPS does for this many flops an entry.
  constexpr double cost_of_an_attempt = 2e4;
  // With an irregular diagonal, an attempt can take long and is likely to fail.
  constexpr double few_seconds = 1e11;

  const auto [first, reason] = first_method(given, signs);
  const auto add_blocks_at = [&](const Signs::Turn turn) {
    if (signs.turn_of_blocks == turn && !signs.has_given_partition && !given.has_coarse_mesh)
      add("multilevel schwarz", "the matrix is large and has a saddle point, whose blocks suit the "
                                "lightest method")
          .title = "multilevel schwarz";
  };
  add_blocks_at(Signs::Turn::first);
  const bool starts_directly = signs.is_irregular && signs.is_small && !given.has_coarse_mesh;
  if (starts_directly)
    add("direct", reason + ", and the direct solver is cheap for it")
        .adjustments.most_flops_per_entry = std::max(
        2 * cost_of_an_attempt, signs.has_irregular_diagonal ? few_seconds / signs.n_entries : 0.);
  add_blocks_at(Signs::Turn::after_direct);
  if (starts_light(given, signs))
    add("multilevel schwarz",
        "the matrix is large and may be positive definite, so the lightest method comes first")
        .alternative = signs.exact_solve_costs;
  add(first, reason).title = first;
  if (signs.is_small && !starts_directly)
    add("direct", "the direct solver, which is cheaper here than another attempt")
        .adjustments.most_flops_per_entry = cost_of_an_attempt;

  // For waves, Schwarz is both weaker and dearer than the BDDC that has failed.
  if (!((given.is_complex || signs.is_real_wave) && given.has_cells)) {
    if (first != "schwarz")
      add("schwarz", "overlapping Schwarz");
    // The coarse matrix of an indefinite problem can be nearer to singular than the problem is.
    add("schwarz", "Schwarz without a coarse level").options.set("Schwarz/Coarse space", "none");
  }
  if (read_settings<PartitionSettings>(options).leaves_number_open() && !signs.has_given_partition)
    add(given.has_cells ? first : "schwarz", "larger subdomains").adjustments.subdomain_growth = 16;
  add("direct", "the direct solver");
  add("direct", "the direct solver for singular matrices").adjustments.expects_kernel = true;
  return rungs;
}
} // namespace

Signs find_signs(const DistributedMatrix &matrix, const MatrixTraits &traits,
                 const ProblemData &data, const Options &options)
{
  MPI_Comm comm = matrix.comm();
  const auto n_entries = global_sum<double>(matrix.n_entries(), comm);
  Signs signs;
  signs.is_saddle_point = traits.is_saddle_point;
  signs.is_small = n_entries <= 3e7;
  signs.has_vector_element = has_vector_element(data, comm);
  signs.is_real_wave = traits.is_real_wave;
  // Smoothers leave the gradients of an edge element, and the curls of a face element, as they are.
  if (traits.is_complex || signs.has_vector_element)
    return signs;
  bool is_positive = true;
  for (int i = 0; i < matrix.n_rows(); ++i)
    is_positive = is_positive && (traits.is_constrained[i] != 0 || traits.diagonal[i] > 0);
  is_positive = !on_any_rank(!is_positive, comm);
  // Below that, exact local solves take some hundredths of a second, and are the safer choice.
  constexpr double large = 2e5;
  const bool may_be_light = traits.is_symmetric && n_entries > large && allows_light_start(options);
  if (is_positive && may_be_light)
    signs.exact_solve_costs = estimate_exact_solve_costs(matrix, traits, data);
  // The block form is triangular, so it does not suit a Krylov method that needs symmetry.
  if (traits.is_saddle_point && may_be_light &&
      !read_settings<KrylovSettings>(options).kind->has(Need::symmetry))
    signs.turn_of_blocks = turn_of_blocks(SaddlePointBlocks(matrix, traits), data);
  if (data.cells)
    return signs;
  signs.n_entries = n_entries;
  signs.has_irregular_diagonal = !is_positive;
  signs.is_irregular =
      signs.has_irregular_diagonal || (!traits.is_symmetric && n_entries <= 2e6 &&
                                       !has_pattern_of_a_mesh(matrix, traits, n_entries));
  return signs;
}

MethodChoice::MethodChoice(const std::string &name, const Options &options, const Given &given,
                           std::string reason)
  : kind(&method_kind(name)), options(options), reason(std::move(reason)), title(this->reason)
{
  if (kind->chosen_parts != nullptr)
    parts = kind->chosen_parts(options, given);
  parts.insert(parts.begin(), *kind);
}

bool MethodChoice::uses_cells() const
{
  return std::any_of(parts.begin(), parts.end(),
                     [](const Part &part) { return part.has(Need::cell_matrices); });
}

std::vector<MethodChoice> method_candidates(const Options &options, const Given &given,
                                            const Signs &signs)
{
  const auto choice = [&](const std::string &name, const std::string &reason) {
    return MethodChoice(name, options, given, reason);
  };
  if (const MethodKind &wanted = *read_settings<SolverSettings>(options).method;
      !wanted.is_automatic())
    return {choice(wanted.name, "")};
  if (has_settings(options, "Solver/Optimized Schwarz/"))
    return {choice("optimized schwarz", "keys of optimized Schwarz are set")};
  if (has_settings(options, "Solver/Schwarz/") || has_settings(options, "Solver/Local solver/Type"))
    return {choice("schwarz", "keys of Schwarz are set")};
  return ladder(options, given, signs);
}

std::vector<std::string> methods_for(const Given &given)
{
  std::vector<std::string> names;
  for (const MethodKind &kind : method_kinds())
    if (std::all_of(kind.needs.begin(), kind.needs.end(),
                    [&](const Need need) { return given.meets(need); }))
      names.push_back(kind.name);
  return names;
}
} // namespace dealdd::internal
