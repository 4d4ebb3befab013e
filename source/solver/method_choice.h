#pragma once

#include "preconditioners/method.h"
#include "solver/exact_solve_costs.h"

namespace dealdd::internal
{
struct MethodChoice
{
  MethodChoice(const std::string &name, const Options &options, const Given &given,
               std::string reason = "");

  bool uses_cells() const;

  const MethodKind *kind;

  /// The method, and then what the options add to it.
  std::vector<Part> parts;

  /// The user's, with what `auto` has changed.
  Options options;
  Adjustments adjustments;

  /// For `auto`: why it would start with this, and what this is if it comes to it later.
  std::string reason;
  std::string title;

  /// For multilevel Schwarz under `auto`: those of the methods above it.
  std::optional<ExactSolveCosts> alternative;
};

/// What `auto` goes by beside what is Given, the same on all ranks.
struct Signs
{
  /// Zeros or both signs on the diagonal, or a pattern that no mesh gives.
  bool is_irregular = false;
  bool has_irregular_diagonal = false;
  bool is_saddle_point = false;

  /// When the block form of multilevel Schwarz is worth an attempt on a saddle point.
  enum class Turn
  {
    never,
    first,
    after_direct
  };
  Turn turn_of_blocks = Turn::never;

  double n_entries = 1;

  /// Whether the analysis of a direct solver takes little, even where it ends in a refusal.
  bool is_small = false;

  bool has_given_partition = false;

  /// Known only from cell matrices.
  bool is_incompressible = false;
  bool has_vector_element = false;
  bool is_real_wave = false;

  /// Only for a large symmetric matrix with a positive diagonal, as multilevel Schwarz needs it,
  /// and if the options leave the choice to `auto`.
  std::optional<ExactSolveCosts> exact_solve_costs;
};

/// Collective.
Signs find_signs(const DistributedMatrix &matrix, const MatrixTraits &traits,
                 const ProblemData &data, const Options &options);

/// The method that the options ask for. For `auto`, those to move up to follow it.
std::vector<MethodChoice> method_candidates(const Options &options, const Given &given,
                                            const Signs &signs = {});

/// The names of the methods that need nothing but what is @p given.
std::vector<std::string> methods_for(const Given &given);
} // namespace dealdd::internal
