#pragma once

#include "decomposition/cells/cell_substructures.h"
#include "decomposition/interface/schur_complement.h"

namespace dealdd::internal
{
/**
 * How the two subdomains at a face respond to values on it. A face is a class with two sharers, and
 * its rim consists of the other classes that both share. The matrices are on the leaders, by class
 * and sharer. In a complex problem, those without an imaginary part have half the rows.
 */
struct FaceComplements
{
  /// Collective.
  FaceComplements(const CellSubstructures &structures, const SchurComplement &schur);

  /// S_i on the face, with the rest of the interface held at zero.
  std::vector<std::vector<DenseMatrix>> held;

  /// The Schur complement of S_i on the face and then its rim, with the rest left free.
  std::vector<std::vector<DenseMatrix>> released;
};

inline bool is_face(const InterfaceClasses &classes, const int c)
{
  return classes.sharers[c].size() == 2;
}

/// Of a complex matrix in its real form.
DenseMatrix real_part_of(const DenseMatrix &real_form);
} // namespace dealdd::internal
