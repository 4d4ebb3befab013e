#include "coarse/primal/primal_space.h"

#include "base/text/text.h"
#include "coarse/primal/roughness.h"
#include "coarse/primal/wirebasket.h"
#include "decomposition/cells/cell_modes.h"
#include "decomposition/cells/vector_elements.h"
#include "decomposition/interface/face_complements.h"

namespace dealdd::internal
{
namespace
{
/// Where the solid is nearly incompressible, and no eigenproblem finds them. Returns whether any
/// rank has added some.
bool add_fluxes_of_solid(Constraints &constraints, const CellSubstructures &structures,
                         const std::vector<char> &is_adaptive)
{
  std::vector<char> needs_flux = find_incompressible_classes(structures);
  for (std::size_t c = 0; c < needs_flux.size(); ++c)
    if (is_adaptive[c] != 0)
      needs_flux[c] = 0;
  if (!on_any_rank(std::count(needs_flux.begin(), needs_flux.end(), 1) > 0, structures.comm()))
    return false;
  add_fluxes(constraints, structures, needs_flux);
  return true;
}
} // namespace

void PrimalSettings::bind(KeyBinder &keys)
{
  keys.selection(
      constraints, "Solver/Dual-primal/Constraints",
      {{"auto", ConstraintType::automatic},
       {"corners", ConstraintType::corners},
       {"averages", ConstraintType::averages},
       {"adaptive", ConstraintType::adaptive},
       {"all", ConstraintType::all}},
      "What BDDC and FETI-DP keep continuous: corners; with them, the near-null space on each edge "
      "and face; or with them, what local eigenproblems ask for. `auto` solves those where "
      "subdomains have contrast or anisotropy, and else takes averages. It adds the modes that a "
      "flow carries far, and takes plane waves for a complex matrix. For edge and face elements it "
      "takes the wire basket, and adapts on the faces. `all` keeps the whole "
      "interface, which makes a direct solver.");
  keys.real(condition_number, "Solver/Dual-primal/Condition number", "0", 0, KeyBinder::unlimited,
            "What adaptive constraints aim at. A smaller number gives more of them. 0 takes 2.5 in "
            "2D, where they are cheap. In 3D it takes 4, for a solid 10, and 50 if that locks. A "
            "saddle point gets 1.5 in 2D and 2.5 in 3D, and a wave on edge or face elements 2.5.");
}

PrimalSpace::PrimalSpace(const AlgebraicProblem &problem, const CellSubstructures &structures,
                         const SchurComplement &schur)
  : problem(problem), settings(problem.read<PrimalSettings>()),
    scaling_settings(problem.read<ScalingSettings>()), structures(structures), schur(schur),
    has_vector_unknowns(has_vector_element(problem.data, problem.comm()))
{}

std::vector<char> PrimalSpace::find_adaptive_classes() const
{
  const ConstraintType kind = settings.constraints;
  if (problem.traits.is_complex && kind == ConstraintType::adaptive)
    throw InputError("Adaptive constraints need an energy, which a complex or wave problem lacks. "
                     "Set \"Solver/Dual-primal/Constraints\" to auto.");
  // Streamline diffusion is an anisotropy that the convected modes deal with.
  if (kind == ConstraintType::automatic && !problem.traits.is_complex)
    return find_rough_classes(structures, problem.traits.is_symmetric, locks);
  std::vector<char> flags(structures.classes.size(), kind == ConstraintType::adaptive ? 1 : 0);
  return flags;
}

/// It is higher where a low one would take many constraints.
double PrimalSpace::aimed_condition_number() const
{
  if (settings.condition_number > 0)
    return settings.condition_number;
  // For a wave, what it leaves may have either sign, and so lie near zero.
  if (takes_wirebasket() && problem.traits.form() != MatrixForm::symmetric)
    return 2.5;
  // GMRES has further to go, since the residual mixes units.
  if (problem.traits.is_saddle_point)
    return problem.cells->dimension == 2 ? 1.5 : 2.5;
  if (problem.cells->dimension == 2)
    return 2.5;
  return locks ? 50 : structures.data.is_solid() ? 10 : 4;
}

/// Sets the scaling, and returns the corners with what the eigenproblems add.
Constraints PrimalSpace::adapt(const std::vector<char> &is_adaptive, const Constraints &fluxes)
{
  const ConstraintType kind = settings.constraints;
  const InterfaceClasses &classes = structures.classes;
  double n_adaptive = 0;
  double n_classes = 0;
  for (int c = 0; c < classes.size(); ++c)
    if (classes.leads(c)) {
      n_adaptive += is_adaptive[c];
      n_classes += 1;
    }
  n_adaptive = global_sum(n_adaptive, problem.comm());
  n_classes = global_sum(n_classes, problem.comm());

  // Left to itself, the scaling is deluxe just where the constraints adapt.
  const bool scales_all = scaling_settings.type == ScalingType::deluxe ||
                          (kind != ConstraintType::automatic && problem.traits.is_symmetric);
  weights.emplace(structures, scaling_settings.type.value_or(scales_all || n_adaptive > 0
                                                                 ? ScalingType::deluxe
                                                                 : ScalingType::coefficient));
  const auto blocks = gather_schur_blocks(
      structures, schur,
      scales_all && weights->type == ScalingType::deluxe ? std::vector<char>() : is_adaptive);
  weights->compute(schur, blocks, fluxes);
  description = weights->description() + ", ";

  Constraints constraints = corner_constraints(classes);
  if (n_adaptive == 0) {
    description += kind == ConstraintType::corners ? "corners" : "corners and averages";
    if (kind == ConstraintType::automatic && problem.traits.is_symmetric)
      description += ", as no subdomain has contrast or anisotropy";
    return constraints;
  }
  const double threshold = aimed_condition_number();
  add_adaptive_constraints(constraints, structures, schur, *weights, blocks, is_adaptive,
                           threshold);
  description += "adaptive constraints for a condition number of " + brief(threshold);
  if (kind == ConstraintType::automatic)
    description += " on the " + brief(100 * n_adaptive / n_classes) +
                   " % of the interface with contrast or anisotropy";
  return constraints;
}

void PrimalSpace::choose(const std::vector<DenseMatrix> &kernels, const InterfaceFaces *faces)
{
  if (takes_whole_interface())
    return choose_all();
  if (takes_wirebasket())
    return choose_wirebasket();
  const ConstraintType kind = settings.constraints;
  locks = solid_locks(problem);
  std::vector<char> is_adaptive = find_adaptive_classes();
  Constraints fluxes;
  const bool has_fluxes = problem.traits.is_saddle_point && kind != ConstraintType::corners;
  if (has_fluxes) {
    fluxes = no_constraints(structures.classes);
    add_fluxes(fluxes, structures, std::vector<char>(fluxes.size(), 1));
  }
  Constraints constraints;
  try {
    constraints = adapt(is_adaptive, fluxes);
  } catch (const Error &) {
    if (problem.traits.form() == MatrixForm::symmetric || kind != ConstraintType::automatic)
      throw;
    // The symmetric part is indefinite, as a flow that spreads can make it.
    std::fill(is_adaptive.begin(), is_adaptive.end(), 0);
    constraints = adapt(is_adaptive, fluxes);
  }

  if (kind == ConstraintType::automatic && problem.traits.is_complex &&
      problem.data.dimension > 0) {
    add_plane_waves(constraints, problem, structures, constrains_fluxes);
    description = weights->description() + ", corners and plane waves";
  } else if (kind != ConstraintType::corners)
    // The eigenproblems do not see the multipliers.
    add_averages(constraints, structures, schur,
                 problem.traits.is_saddle_point ? std::vector<char>(is_adaptive.size(), 0)
                                                : is_adaptive);
  if (has_fluxes) {
    for (std::size_t c = 0; c < fluxes.size(); ++c)
      constraints[c].append_columns(fluxes[c]);
    description += ", with the net fluxes";
  } else if (problem.traits.is_symmetric && structures.data.is_solid() &&
             kind != ConstraintType::corners) {
    if (add_fluxes_of_solid(constraints, structures, is_adaptive))
      description += ", with the net fluxes of a nearly incompressible solid";
  }
  if (faces != nullptr && (kind == ConstraintType::automatic || kind == ConstraintType::adaptive)) {
    add_convected_modes(constraints, structures, *faces);
    description += ", with the modes that the flow carries";
  }
  add_corners_for_regularity(constraints, structures, kernels);
  set_bases(std::move(constraints));
}

void PrimalSpace::choose_all()
{
  weights.emplace(structures, ScalingType::multiplicity);
  weights->compute(schur);
  description = "the whole interface as the coarse level";
  bases.clear();
  for (int c = 0; c < structures.classes.size(); ++c)
    bases.push_back(PrimalBasis::whole(structures.classes.dofs[c].size()));
}

void PrimalSpace::choose_wirebasket()
{
  const InterfaceClasses &classes = structures.classes;
  const double threshold = aimed_condition_number();
  Wirebasket wirebasket(structures, schur, std::max(threshold - 1, 0.));
  weights.emplace(structures, ScalingType::multiplicity);
  weights->compute(schur);
  weights->set_deluxe(std::move(wirebasket.weights));
  description =
      "deluxe scaling, the wire basket and adaptive constraints for a condition number of " +
      brief(threshold);
  set_bases(std::move(wirebasket.constraints));
  for (int c = 0; c < classes.size(); ++c)
    if (!is_face(classes, c))
      bases[c] = PrimalBasis::whole(classes.dofs[c].size());
}

void PrimalSpace::choose_none()
{
  weights.emplace(structures, problem);
  weights->compute(schur);
  description = "no coarse level";
  set_bases(no_constraints(structures.classes));
}

void PrimalSpace::set_bases(Constraints constraints)
{
  bases.clear();
  for (int c = 0; c < structures.classes.size(); ++c)
    if (problem.traits.is_complex)
      bases.push_back(PrimalBasis::for_complex(constraints[c]));
    else
      bases.emplace_back(std::move(constraints[c]),
                         on_class(schur.diagonal, structures.classes, c));
}
} // namespace dealdd::internal
