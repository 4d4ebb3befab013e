#pragma once

#include "coarse/primal/primal_basis.h"
#include "coarse/primal/primal_constraints.h"

namespace dealdd::internal
{
enum class ConstraintType
{
  automatic,
  corners,
  averages,
  adaptive,
  all
};

struct PrimalSettings
{
  void bind(KeyBinder &keys);

  ConstraintType constraints;
  double condition_number;
};

/// The primal unknowns of each class, and the scaling that goes with them. All work is collective.
class PrimalSpace
{
public:
  PrimalSpace(const AlgebraicProblem &problem, const CellSubstructures &structures,
              const SchurComplement &schur);

  /// As `Solver/Dual-primal` says. It takes the kernels of the S_i, and @p faces if they are
  /// shifted.
  void choose(const std::vector<DenseMatrix> &kernels, const InterfaceFaces *faces = nullptr);

  void choose_none();

  /// Whether every unknown of the interface is primal, so that no local problem is left.
  bool takes_whole_interface() const { return settings.constraints == ConstraintType::all; }

  /// Whether the element is one of H(curl) or H(div), and the keys leave its treatment open. That
  /// needs no kernels and no faces.
  bool takes_wirebasket() const
  {
    return has_vector_unknowns && settings.constraints == ConstraintType::automatic &&
           scaling_settings.type.value_or(ScalingType::deluxe) == ScalingType::deluxe;
  }

  const Scaling &scaling() const
  {
    DEALDD_ASSERT(weights.has_value(), "Call choose() first.");
    return *weights;
  }

  /// Whether plane waves enter by their fluxes, or by their values.
  bool constrains_fluxes = true;

  /// By class.
  std::vector<PrimalBasis> bases;

  /// The parts in words.
  std::string description;

private:
  std::vector<char> find_adaptive_classes() const;
  double aimed_condition_number() const;
  Constraints adapt(const std::vector<char> &is_adaptive, const Constraints &fluxes);
  void choose_all();
  void choose_wirebasket();
  void set_bases(Constraints constraints);

  AlgebraicProblem problem;
  PrimalSettings settings;
  ScalingSettings scaling_settings;
  const CellSubstructures &structures;
  const SchurComplement &schur;
  std::optional<Scaling> weights;
  bool has_vector_unknowns;
  bool locks = false;
};
} // namespace dealdd::internal
