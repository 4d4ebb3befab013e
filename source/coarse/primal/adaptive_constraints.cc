#include "coarse/primal/primal_constraints.h"

#include "lac/dense/dense_algebra.h"
#include "lac/dense/dense_cholesky.h"

namespace dealdd::internal
{
namespace
{
/// The blocks (S_i^-1)_EE, on the leaders. The shift turns a kernel into eigenvalues that are far
/// above any threshold, yet leave the others some digits.
std::vector<std::vector<DenseMatrix>> gather_inverse_blocks(const CellSubstructures &structures,
                                                            const SchurComplement &schur,
                                                            const std::vector<char> &is_marked)
{
  constexpr double shift = 1e-12;
  std::vector<DenseMatrix> blocks(structures.classes.members.items.size());
  structures.for_each_subdomain([&](const int s) {
    const int start = structures.interfaces.start[s];
    const InterfaceClasses &classes = structures.classes;
    std::vector<std::pair<int, int>> ranges;
    std::vector<int> wanted;
    for (int m = classes.members.start[s]; m < classes.members.start[s + 1]; ++m)
      if (const auto &member = classes.members.items[m];
          is_marked[member.interface_class] != 0 &&
          classes.kinds[member.interface_class] != InterfaceClasses::Kind::vertex) {
        ranges.emplace_back(member.offset - start, member.size);
        wanted.push_back(m);
      }
    if (wanted.empty())
      return;
    std::vector<DenseMatrix> found =
        DenseCholesky::shifted(schur.energy(s), shift, schur.local_diagonals.data() + start)
            .inverse_blocks(ranges);
    for (std::size_t k = 0; k < wanted.size(); ++k)
      blocks[wanted[k]] = std::move(found[k]);
  });
  return structures.classes.gather(std::move(blocks));
}

DenseMatrix jump_energy(const std::vector<DenseMatrix> &schur_blocks,
                        const std::vector<DenseMatrix> &weights, const bool are_deluxe)
{
  // That is the parallel sum of the two blocks. Starting from the softer one loses no digits.
  if (are_deluxe && weights.size() == 2) {
    const auto trace = [](const DenseMatrix &a) { return mean_diagonal(a.column(0), a.m()); };
    const int softer = trace(schur_blocks[0]) < trace(schur_blocks[1]) ? 0 : 1;
    return symmetric_part(product(schur_blocks[softer], weights[1 - softer]));
  }
  const int size = weights[0].m();
  DenseMatrix energy(size, size);
  for (std::size_t l = 0; l < weights.size(); ++l) {
    DenseMatrix others(size, size);
    for (std::size_t m = 0; m < weights.size(); ++m)
      if (m != l)
        others.add(1, schur_blocks[m]);
    energy.add(1, transposed_product(weights[l], product(others, weights[l])));
  }
  return energy;
}
} // namespace

void add_adaptive_constraints(Constraints &constraints, const CellSubstructures &structures,
                              const SchurComplement &schur, const Scaling &scaling,
                              const std::vector<std::vector<DenseMatrix>> &schur_blocks,
                              const std::vector<char> &is_marked, const double threshold)
{
  const InterfaceClasses &classes = structures.classes;
  const auto inverse_blocks = gather_inverse_blocks(structures, schur, is_marked);
  const auto weights = scaling.gather_blocks(is_marked);
  raise_on_all_ranks(structures.comm(), [&] {
    for (int c = 0; c < classes.size(); ++c)
      if (classes.leads(c) && is_marked[c] != 0 &&
          classes.kinds[c] != InterfaceClasses::Kind::vertex)
        in_subdomain(classes.sharers[c][0].label, [&] {
          // With H = L L^T, the eigenvalues are those of L^T G L, and c = L y.
          const DenseMatrix root =
              DenseCholesky::shifted(
                  jump_energy(schur_blocks[c], weights[c],
                              scaling.type == ScalingType::deluxe && schur.is_multiplier.empty()),
                  0, on_class(schur.diagonal, classes, c).data())
                  .factor();
          const DenseMatrix vectors = eigenvectors_between(
              transposed_product(root, product(sum(inverse_blocks[c]), root)), threshold, 1e100);
          constraints[c].append_columns(product(root, vectors));
        });
  });
  classes.broadcast(constraints);
}
} // namespace dealdd::internal
