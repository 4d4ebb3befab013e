#include "driver/settings/steady_settings.h"

#include "base/hash.h"
#include "base/text/text.h"
#include "driver/settings/keys.h"
#include "grid/io/input_file.h"

namespace dealdd::internal
{
namespace
{
using D = OptionDeclaration;

PseudoTimeSettings pseudo_time_settings(const Settings &settings)
{
  const std::string section = "Pseudo-time/";
  using Jacobian = PseudoTimeSettings::Jacobian;
  const std::map<std::string, Jacobian> jacobians = {
      {"automatic", Jacobian::automatic},
      {"finite differences", Jacobian::finite_differences},
      {"defect correction", Jacobian::defect_correction}};
  PseudoTimeSettings result;
  result.tolerance = settings.real("Solver/Tolerance");
  result.max_steps = static_cast<int>(settings.integer(max_steps_key));
  result.rule = settings.text(section + "Rule") == "ser" ? PseudoTimeSettings::Rule::ser
                                                         : PseudoTimeSettings::Rule::exponential;
  result.initial_cfl = settings.real(section + "Initial CFL");
  result.growth = settings.real(section + "Growth");
  result.max_cfl = settings.real(section + "Maximum CFL");
  result.first_order_tolerance = settings.real(section + "First-order tolerance");
  result.jacobian = jacobians.at(settings.text(section + "Jacobian"));
  result.linear_tolerance = settings.real(section + "Linear tolerance");
  result.max_linear_iterations = static_cast<int>(settings.integer(section + "Linear iterations"));
  result.preconditioner_lag = static_cast<int>(settings.integer(section + "Preconditioner lag"));
  result.options = settings.solver_options();
  return result;
}

std::string fingerprint_of(const Settings &settings)
{
  std::vector<char> letters;
  for (const OptionDeclaration &declaration : program_declarations())
    if (const std::string value = settings.portable_text(declaration.key);
        starts_with(declaration.key, "Problem/") && value != declaration.default_value) {
      const std::string line = declaration.key + "=" + value + "\n";
      letters.insert(letters.end(), line.begin(), line.end());
    }
  return std::to_string(hash_of(letters));
}
} // namespace

std::vector<D> steady_declarations()
{
  const std::string section = "Pseudo-time/";
  return {
      D::integer(max_steps_key, 300, 0, D::largest_integer,
                 "A solve fails after this many. It ends when the residual is `Solver/Tolerance` "
                 "times that of the free stream, or of u = 0."),
      D::selection(section + "Rule", {"exponential", "ser"},
                   "After a full step the CFL number grows by `Growth`, or by the fall of the "
                   "residual."),
      D::real(section + "Initial CFL", "10", 1e-3, 1e100, "At the start of each order."),
      D::real(section + "Growth", "2", 1, 1e6, "Of the exponential rule."),
      D::real(section + "Maximum CFL", "1e8", 1e-3, 1e100, "The CFL number grows no further."),
      D::real(section + "First-order tolerance", "1e-3", 0, 1e100,
              "The relative residual down to which the N scheme runs first; 1e100 skips it."),
      D::boolean(section + "First order on first mesh", true,
                 "With `Adaptivity/Cycles` above 0, the first mesh gets the N scheme alone."),
      D::selection(section + "Jacobian", {"automatic", "finite differences", "defect correction"},
                   "By automatic differentiation, by differences, or that of the N scheme."),
      D::real(section + "Linear tolerance", "1e-2", 0, 0.5,
              "By how much each linear solve lowers its residual."),
      D::integer(section + "Linear iterations", 100, 1, D::largest_integer,
                 "The most that a linear solve takes. If it needs more, the CFL number falls."),
      D::integer(section + "Preconditioner lag", 2, 0, D::largest_integer,
                 "For how many further steps a preconditioner is kept while it does well."),

      D::integer("Checkpoint/Interval", 10, 0, D::largest_integer,
                 "The pseudo-time steps from one `checkpoint.bin` to the next. The last state of a "
                 "solve is written too, unless this is 0."),
      D::text(restart_key, "",
              "A checkpoint of a run that began with the same mesh, on any number of ranks. The "
              "run goes on in that cycle, on that cycle's mesh. If the problem has changed, the "
              "state is the first guess."),
  };
}

SteadySettings::SteadySettings(const Settings &settings)
  : pseudo_time(pseudo_time_settings(settings)),
    is_first_mesh_first_order(settings.integer("Adaptivity/Cycles") > 0 &&
                              settings.boolean("Pseudo-time/First order on first mesh")),
    output_directory(settings.text("Output/Directory")),
    checkpoint_interval(static_cast<int>(settings.integer("Checkpoint/Interval"))),
    restart_path(settings.text(restart_key)), fingerprint(fingerprint_of(settings))
{
  if (!restart_path.empty())
    restart_path = resolve_path(settings.directory(), restart_path);
}
} // namespace dealdd::internal
