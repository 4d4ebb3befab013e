#include "solver/solver_options.h"

#include "base/text/text.h"
#include "coarse/coarse_solver.h"
#include "decomposition/interface/scaling.h"
#include "solver/convergence_test.h"
#include "solver/method_choice.h"

namespace dealdd::internal
{
namespace
{
/// Each key once, and those of a section together.
std::vector<OptionDeclaration> by_section(const std::vector<OptionDeclaration> &all)
{
  const auto section = [](const OptionDeclaration &option) {
    return option.key.substr(0, option.key.rfind('/'));
  };
  std::vector<OptionDeclaration> sorted;
  for (const OptionDeclaration &option : all) {
    if (is_among(sorted, option))
      continue;
    const auto last =
        std::find_if(sorted.rbegin(), sorted.rend(), [&](const OptionDeclaration &other) {
          return section(other) == section(option);
        });
    sorted.insert(last == sorted.rend() ? sorted.end() : last.base(), option);
  }
  return sorted;
}

MethodChoice first_choice_with_cells(const Options &options)
{
  Given given;
  given.has_cells = true;
  return method_candidates(options, given).front();
}
} // namespace

void SolverSettings::bind(KeyBinder &keys)
{
  keys.part(method, method_kinds(), "The preconditioner.");
  keys.integer(
      block_size, "Solver/Block size", 1, 1, 1000,
      "The number of consecutive rows that belong to one point. They stay in one subdomain, form "
      "the blocks of `block ilu`, and are the vector components unless those are given.");
}

const std::vector<OptionDeclaration> &solver_option_declarations()
{
  // The parts that many methods share. Each method brings its own keys.
  static const std::vector<OptionDeclaration> declarations = by_section(
      keys_of<PartitionSettings, SolverSettings, KrylovSettings, LocalSolverSettings,
              CoarseSolverSettings, ScalingSettings, ComplementSettings, StoppingSettings>());
  return declarations;
}

bool is_default(const Options &options, const OptionDeclaration &option)
{
  const std::string value = options.get(option.key);
  return value == option.default_value ||
         (to_real(value) && to_real(value) == to_real(option.default_value));
}

bool is_among(const std::vector<OptionDeclaration> &keys, const OptionDeclaration &option)
{
  return std::any_of(keys.begin(), keys.end(),
                     [&](const OptionDeclaration &other) { return other.key == option.key; });
}

bool may_use_cells(const Options &options)
{
  return first_choice_with_cells(options).uses_cells();
}

bool may_use_coordinates(const Options &options)
{
  // `auto` may yet fall back on Schwarz, which needs them for boxes alone.
  const auto partition = read_settings<PartitionSettings>(options);
  return first_choice_with_cells(options).kind->uses_coordinates ||
         partition.partitioner == Partitioner::boxes || !partition.boxes.empty();
}
} // namespace dealdd::internal
