#pragma once

#include "decomposition/cells/cell_substructures.h"
#include "decomposition/interface/schur_complement.h"
#include "lac/lanes.h"

namespace dealdd::internal
{
enum class ScalingType
{
  multiplicity,
  coefficient,
  stiffness,
  deluxe
};

struct ScalingSettings
{
  void bind(KeyBinder &keys);

  std::optional<ScalingType> type;
};

/**
 * The weights D_i with sum R_i^T D_i R_i = I, by which torn values are averaged. They are diagonal,
 * but for the deluxe ones, which are (sum_j S_j,EE)^-1 S_i,EE on each class E.
 */
class Scaling
{
public:
  Scaling(const CellSubstructures &structures, ScalingType type)
    : type(type), structures(structures)
  {}

  /// As the options say, and by coefficient for `auto`.
  Scaling(const CellSubstructures &structures, const AlgebraicProblem &problem);

  /// Collective.
  void compute(const SchurComplement &schur);

  /// The same with the S_i,EE on the leaders. A class without them is scaled by coefficient.
  /// Where the sharers agree on the @p kept functionals of a class, their average does too.
  void compute(const SchurComplement &schur, const std::vector<std::vector<DenseMatrix>> &blocks,
               const std::vector<DenseMatrix> &kept = {});

  /// Takes the deluxe weights of some classes from their leaders, by sharer. Real ones of a complex
  /// problem may have half the rows. Collective.
  void set_deluxe(std::vector<std::vector<DenseMatrix>> by_class);

  /// u = R^T D torn, which overwrites @p torn. Collective, and does not allocate.
  void average(Lanes u, Lanes torn) const;

  /// torn = D^T R r, likewise.
  void distribute(Lanes torn, ConstLanes r) const;

  /// D_i x_i for one subdomain.
  void weigh(int s, Lanes x, bool transposed = false) const;

  /// The D_i,EE of the marked classes as dense matrices, on the leaders. Collective.
  std::vector<std::vector<DenseMatrix>> gather_blocks(const std::vector<char> &is_marked) const;

  std::string description() const;

  const ScalingType type;

private:
  void compute_deluxe(const SchurComplement &schur,
                      const std::vector<std::vector<DenseMatrix>> &blocks,
                      const std::vector<DenseMatrix> &kept);

  const CellSubstructures &structures;

  /// A torn vector, and for each member a matrix that overrules it unless it is empty.
  Vector weights;
  std::vector<DenseMatrix> deluxe;
  bool is_complex = false;
  mutable Vector work;
};

/// The diagonal blocks S_i,EE of the marked classes, or of all, on the leaders. Collective.
std::vector<std::vector<DenseMatrix>> gather_schur_blocks(const CellSubstructures &structures,
                                                          const SchurComplement &schur,
                                                          const std::vector<char> &is_marked = {});

/// The entries of an interface vector with ghosts at the rows of a class.
Vector on_class(const Vector &values, const InterfaceClasses &classes, int c);
} // namespace dealdd::internal
