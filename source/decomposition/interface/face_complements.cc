#include "decomposition/interface/face_complements.h"

#include "lac/dense/dense_elimination.h"

namespace dealdd::internal
{
namespace
{
/// The rows of a face and then of its rim, and the place for the complement on them.
struct ClosedFace
{
  std::vector<int> rows;
  DenseMatrix *complement;
};

/// Half of the faces at a time, so that they share the elimination of the other half.
void release(const DenseMatrix &matrix, const MatrixForm form, const std::vector<ClosedFace> &faces)
{
  const auto complement_on = [&](const std::vector<int> &kept) {
    DenseMatrix complement;
    const DenseElimination elimination(matrix, form, kept, &complement);
    return complement;
  };
  const auto middle = faces.begin() + size_of(faces) / 2;
  for (std::vector<ClosedFace> half :
       {std::vector(faces.begin(), middle), std::vector(middle, faces.end())})
    if (half.size() == 1)
      *half[0].complement = complement_on(half[0].rows);
    else if (!half.empty()) {
      std::vector<int> kept;
      for (const ClosedFace &face : half)
        kept.insert(kept.end(), face.rows.begin(), face.rows.end());
      sort_unique(kept);
      for (ClosedFace &face : half)
        for (int &row : face.rows)
          row = position_in(kept, row);
      release(complement_on(kept), form, half);
    }
}

/// A face and its rim, in an order on which both sharers agree.
std::vector<InterfaceClasses::Member> with_rim(const CellSubstructures &structures,
                                               const InterfaceClasses::Member &face)
{
  const InterfaceClasses &classes = structures.classes;
  const Span<const Sharer> pair = classes.sharers[face.interface_class];
  std::vector<InterfaceClasses::Member> closure = {face};
  for (const auto &member : classes.members[face.subdomain])
    if (const Span<const Sharer> sharers = classes.sharers[member.interface_class];
        sharers.size() > 2 &&
        std::includes(sharers.begin(), sharers.end(), pair.begin(), pair.end()))
      closure.push_back(member);
  const auto name = [&](const InterfaceClasses::Member &member) {
    return structures.interface_numbering.to_global(classes.dofs[member.interface_class][0]);
  };
  std::sort(closure.begin() + 1, closure.end(),
            [&](const auto &a, const auto &b) { return name(a) < name(b); });
  return closure;
}

bool has_losses(const DenseMatrix &real_form)
{
  for (int j = 0; j < real_form.n(); j += 2)
    for (int i = j + 1; i < real_form.m(); i += 2)
      if (real_form(i, j) != 0)
        return true;
  return false;
}
} // namespace

DenseMatrix real_part_of(const DenseMatrix &real_form)
{
  DenseMatrix part(real_form.m() / 2, real_form.n() / 2);
  for (int j = 0; j < part.n(); ++j)
    for (int i = 0; i < part.m(); ++i)
      part(i, j) = real_form(2 * i, 2 * j);
  return part;
}

FaceComplements::FaceComplements(const CellSubstructures &structures, const SchurComplement &schur)
{
  const InterfaceClasses &classes = structures.classes;
  std::vector<DenseMatrix> held_by_member(classes.members.items.size());
  std::vector<DenseMatrix> released_by_member(held_by_member.size());
  structures.for_each_subdomain([&](const int s) {
    DenseMatrix matrix = schur.local(s).dense();
    const bool is_lossless =
        schur.matrix_form == MatrixForm::complex_symmetric && !has_losses(matrix);
    if (is_lossless)
      matrix = real_part_of(matrix);
    const int step = is_lossless ? 2 : 1;
    const int start = structures.interfaces.start[s];

    std::vector<ClosedFace> faces;
    for (int m = classes.members.start[s]; m < classes.members.start[s + 1]; ++m)
      if (const auto &member = classes.members.items[m]; is_face(classes, member.interface_class)) {
        const int first = (member.offset - start) / step;
        held_by_member[m] = matrix.block(first, first, member.size / step, member.size / step);
        faces.push_back({{}, &released_by_member[m]});
        for (const auto &part : with_rim(structures, member))
          for (int k = 0; k < part.size; k += step)
            faces.back().rows.push_back((part.offset - start + k) / step);
      }
    release(matrix, is_lossless ? MatrixForm::indefinite : schur.matrix_form, faces);
  });
  held = classes.gather(std::move(held_by_member));
  released = classes.gather(std::move(released_by_member));
}
} // namespace dealdd::internal
