#include "coarse/primal/primal_constraints.h"

#include "lac/dense/dense_algebra.h"

namespace dealdd::internal
{
namespace
{
using Member = InterfaceClasses::Member;

/// Chooses corners in one subdomain.
class CornerChoice
{
public:
  CornerChoice(const CellSubstructures &structures, const int s, const DenseMatrix &kernel,
               const Constraints &constraints)
    : first(structures.interfaces.start[s]), kernel(kernel), constraints(constraints)
  {}

  /// Adds corners on these classes until their constraints see all of the kernel that their rows
  /// do.
  void hold_by(const std::vector<Member> &members)
  {
    DenseMatrix held(kernel.n(), 0);
    std::vector<int> rows;
    for (const Member &member : members) {
      const DenseMatrix part = kernel.block(member.offset - first, 0, member.size, kernel.n());
      DenseMatrix unit_constraints = constraints[member.interface_class];
      unit_constraints.orthonormalize();
      held.append_columns(transposed_product(part, unit_constraints));
      for (int i = 0; i < member.size; ++i) {
        rows.push_back(member.offset - first + i);
        if (std::count(corners.begin(), corners.end(), rows.back()) > 0)
          held.append_columns(transpose(part.block(i, 0, 1, kernel.n())));
      }
    }

    // The kernel is orthonormal, so its rows have a length of about 1 / sqrt(m).
    const double negligible = 1e-4 / std::sqrt(kernel.m());
    DenseMatrix basis(kernel.n(), 0);
    for (const int j : independent_rows(transpose(held), negligible))
      basis.append_columns(held.block(0, j, kernel.n(), 1));
    basis.orthonormalize();
    if (basis.n() == kernel.n())
      return;

    DenseMatrix unseen(kernel.n(), size_of(rows));
    for (int j = 0; j < unseen.n(); ++j) {
      for (int i = 0; i < kernel.n(); ++i)
        unseen(i, j) = kernel(rows[j], i);
      basis.project_out(unseen.column(j));
    }
    for (const int j : independent_rows(transpose(unseen), negligible))
      corners.push_back(rows[j]);
  }

  /// Positions on the subdomain's interface.
  std::vector<int> corners;

private:
  int first;
  const DenseMatrix &kernel;
  const Constraints &constraints;
};

/// The members of a subdomain that @p neighbor shares.
std::vector<Member> shared_with(const InterfaceClasses &classes, const int s,
                                const Sharer &neighbor)
{
  std::vector<Member> shared;
  for (const Member &member : classes.members[s]) {
    const Span<const Sharer> sharers = classes.sharers[member.interface_class];
    if (std::binary_search(sharers.begin(), sharers.end(), neighbor))
      shared.push_back(member);
  }
  return shared;
}
} // namespace

Constraints no_constraints(const InterfaceClasses &classes)
{
  Constraints none;
  for (int c = 0; c < classes.size(); ++c)
    none.emplace_back(classes.dofs[c].size(), 0);
  return none;
}

Constraints corner_constraints(const InterfaceClasses &classes)
{
  Constraints constraints;
  for (int c = 0; c < classes.size(); ++c) {
    const int size = classes.dofs[c].size();
    constraints.push_back(classes.kinds[c] == InterfaceClasses::Kind::vertex
                              ? DenseMatrix::identity(size)
                              : DenseMatrix(size, 0));
  }
  return constraints;
}

void add_averages(Constraints &constraints, const CellSubstructures &structures,
                  const SchurComplement &schur, const std::vector<char> &is_marked)
{
  const InterfaceClasses &classes = structures.classes;
  for (int c = 0; c < classes.size(); ++c)
    if (classes.kinds[c] != InterfaceClasses::Kind::vertex && is_marked[c] == 0) {
      DenseMatrix averages = structures.data.near_null_basis(structures.to_rows(classes.dofs[c]));
      averages.scale_rows(on_class(schur.diagonal, classes, c));
      constraints[c].append_columns(averages);
    }
}

void add_corners_for_regularity(Constraints &constraints, const CellSubstructures &structures,
                                const std::vector<DenseMatrix> &kernels)
{
  const InterfaceClasses &classes = structures.classes;
  std::vector<char> is_corner(structures.interface_numbering.size(), 0);
  for (int s = 0; s < structures.n_local(); ++s) {
    if (kernels[s].n() == 0)
      continue;
    CornerChoice choice(structures, s, kernels[s], constraints);
    for (const Member &member : classes.members[s]) {
      const Span<const Sharer> sharers = classes.sharers[member.interface_class];
      if (sharers.size() == 2)
        choice.hold_by(shared_with(
            classes, s, sharers[sharers[0].number == structures.subdomains.first() + s ? 1 : 0]));
    }
    choice.hold_by({classes.members[s].begin(), classes.members[s].end()});
    for (const int row : choice.corners)
      is_corner[structures.interfaces[s][row]] = 1;
  }

  structures.interface_exchange.combine_copies(is_corner, Greater());
  for (int c = 0; c < classes.size(); ++c)
    for (int i = 0; i < classes.dofs[c].size(); ++i)
      if (is_corner[classes.dofs[c][i]] != 0) {
        constraints[c].resize_columns(constraints[c].n() + 1);
        constraints[c](i, constraints[c].n() - 1) = 1;
      }
}
} // namespace dealdd::internal
