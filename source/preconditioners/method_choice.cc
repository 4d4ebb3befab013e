#include "preconditioners/method_choice.h"

#include "base/solver_options.h"

namespace dealdd::internal
{
namespace
{
MethodChoice named(const std::string &name, const Options &options, const bool has_cells,
                   const std::string &reason = "")
{
  const std::string orientation =
      get_choice(options, "Substructuring/Orientation", has_cells ? "element" : "vertex");
  const std::vector<MethodChoice> methods = {
      {"schwarz", make_schwarz, options.get("Schwarz/Coarse space") == "geneo", reason},
      {"schur", make_schur, orientation == "element", reason},
      {"bps", make_bps, true, reason},
      {"neumann-neumann", make_neumann_neumann, true, reason},
      {"balancing", make_balancing, true, reason},
      {"feti", make_feti, true, reason},
      {"feti-dp", make_feti_dp, true, reason},
      {"bddc", make_bddc, true, reason},
      {"swiss carpet", make_swiss_carpet, true, reason},
      {"approximate schur", make_approximate_schur, false, reason},
      {"direct", make_direct, false, reason}};
  return *std::find_if(methods.begin(), methods.end(),
                       [&](const MethodChoice &method) { return method.name == name; });
}

/// Whether a key that Schwarz alone reads differs from its default.
bool has_schwarz_settings(const Options &options)
{
  const auto &declarations = solver_option_declarations();
  return std::any_of(declarations.begin(), declarations.end(),
                     [&](const OptionDeclaration &option) {
                       return (option.key.rfind("Solver/Schwarz/", 0) == 0 ||
                               option.key == "Solver/Local solver/Type") &&
                              options.get(option.key) != option.default_value;
                     });
}

std::vector<MethodChoice> candidates(const Options &options, const bool has_cells,
                                     const bool is_symmetric)
{
  const auto schwarz = [&](const std::string &reason) {
    return named("schwarz", options, has_cells, reason);
  };
  if (options.get("Method") != "auto")
    return {named(options.get("Method"), options, has_cells)};
  if (has_schwarz_settings(options))
    return {schwarz("keys of Schwarz are set")};
  if (!is_symmetric)
    return {schwarz("the matrix is not symmetric")};
  if (!has_cells)
    return {schwarz("there are no subdomain matrices; with them, BDDC is faster")};
  return {named("bddc", options, has_cells,
                "the matrix is symmetric and comes with subdomain matrices"),
          schwarz("BDDC failed")};
}
} // namespace

std::vector<MethodChoice> choose_methods(const Options &options, const bool has_cells,
                                         const bool is_symmetric)
{
  std::vector<MethodChoice> choices = candidates(options, has_cells, is_symmetric);
  const MethodChoice &first = choices.front();
  const std::string subject =
      first.name == "schwarz" ? "The coarse space \"geneo\"" : "The method \"" + first.name + "\"";
  if (first.uses_cells && !has_cells)
    throw InputError(
        subject +
        " needs subdomain matrices, and was given none. Make a "
        "dealdd::SubassembledMatrix<dim> local(dof_handler, constraints), call local.add(cell, "
        "cell_matrix) in the assembly loop, and call initialize(matrix, local, data). Without "
        "deal.II, fill ProblemData::cells.");
  if (first.uses_cells && !is_symmetric && first.name != "schur")
    throw InputError(subject +
                     " needs a symmetric matrix, and this one is not. The methods schwarz, schur, "
                     "approximate schur and direct take any matrix.");
  return choices;
}

bool may_use_cells(const Options &options)
{
  return candidates(options, true, true).front().uses_cells;
}

bool may_use_coordinates(const Options &options)
{
  // `auto` may yet fall back on Schwarz, which needs them for boxes alone.
  const std::string name = candidates(options, true, true).front().name;
  return (name != "bddc" && name != "feti-dp") ||
         options.get("Decomposition/Partitioner") == "boxes" ||
         !options.get("Decomposition/Boxes").empty();
}
} // namespace dealdd::internal
