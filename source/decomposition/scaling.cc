#include "decomposition/scaling.h"

#include "lac/dense_algebra.h"
#include "lac/dense_cholesky.h"

namespace dealdd::internal
{
Scaling::Scaling(const CellSubstructures &structures, std::string type)
  : type(std::move(type)), structures(structures)
{}

void Scaling::compute(const SchurComplement &schur,
                      const std::vector<std::vector<DenseMatrix>> *blocks)
{
  if (type == "deluxe")
    return blocks != nullptr ? compute_deluxe(schur, *blocks)
                             : compute_deluxe(schur, gather_schur_blocks(structures, schur));

  weights = type == "stiffness" ? schur.local_diagonals : Vector(structures.n_torn(), 1.);
  for (int s = 0; s < structures.n_local() && type == "coefficient"; ++s) {
    const Vector coefficients = structures.subassembler.coefficients(s);
    std::copy(coefficients.begin() + structures.interiors[s].size(), coefficients.end(),
              weights.begin() + structures.interfaces.start[s]);
  }
  Vector sums(structures.n_interface());
  Vector torn_sums(weights.size());
  structures.assemble(sums.data(), weights.data());
  structures.tear(torn_sums.data(), sums.data());
  for (std::size_t k = 0; k < weights.size(); ++k)
    weights[k] = torn_sums[k] != 0 ? weights[k] / torn_sums[k] : 0.;
}

void Scaling::compute_deluxe(const SchurComplement &schur,
                             const std::vector<std::vector<DenseMatrix>> &blocks)
{
  const InterfaceClasses &classes = structures.classes;
  std::vector<std::vector<DenseMatrix>> by_class(classes.size());
  raise_on_all_ranks(structures.comm(), [&] {
    for (int c = 0; c < classes.size(); ++c)
      if (classes.leads(c))
        in_subdomain(classes.sharers[c][0].label, [&] {
          // The stiffest sharer takes what is left of the identity, so that the sum is exact.
          const auto trace = [](const DenseMatrix &a) { return mean_diagonal(a.column(0), a.m()); };
          const auto stiffest = std::max_element(
              blocks[c].begin(), blocks[c].end(),
              [&](const DenseMatrix &a, const DenseMatrix &b) { return trace(a) < trace(b); });
          const auto total = DenseCholesky::shifted(sum(blocks[c]), 0,
                                                    on_class(schur.diagonal, classes, c).data());
          DenseMatrix rest = DenseMatrix::identity(stiffest->m());
          for (const DenseMatrix &block : blocks[c])
            if (DenseMatrix &weight = by_class[c].emplace_back(); &block != &*stiffest) {
              weight = total.solve(block);
              rest.add(-1, weight);
            }
          by_class[c][stiffest - blocks[c].begin()] = std::move(rest);
        });
  });
  deluxe = classes.scatter(std::move(by_class));
  for (const DenseMatrix &weight : deluxe)
    work.resize(std::max(size_of(work), weight.m()));
}

void Scaling::weigh(const int s, double *x, const bool transposed) const
{
  const int first = structures.interfaces.start[s];
  if (type != "deluxe") {
    for (int k = 0; k < structures.interfaces[s].size(); ++k)
      x[k] *= weights[first + k];
    return;
  }
  const auto &members = structures.classes.members;
  for (int m = members.start[s]; m < members.start[s + 1]; ++m) {
    double *part = x + (members.items[m].offset - first);
    std::copy_n(part, members.items[m].size, work.data());
    if (transposed)
      deluxe[m].Tvmult(part, work.data());
    else
      deluxe[m].vmult(part, work.data());
  }
}

void Scaling::average(double *u, double *torn) const
{
  for (int s = 0; s < structures.n_local(); ++s)
    weigh(s, torn + structures.interfaces.start[s]);
  structures.assemble(u, torn);
}

void Scaling::distribute(double *torn, const double *r) const
{
  structures.tear(torn, r);
  for (int s = 0; s < structures.n_local(); ++s)
    weigh(s, torn + structures.interfaces.start[s], true);
}

std::vector<std::vector<DenseMatrix>> Scaling::gather_blocks() const
{
  std::vector<DenseMatrix> blocks = deluxe;
  if (type != "deluxe")
    for (const auto &member : structures.classes.members.items) {
      DenseMatrix &block = blocks.emplace_back(member.size, member.size);
      for (int k = 0; k < member.size; ++k)
        block(k, k) = weights[member.offset + k];
    }
  return structures.classes.gather(std::move(blocks));
}

std::vector<std::vector<DenseMatrix>> gather_schur_blocks(const CellSubstructures &structures,
                                                          const SchurComplement &schur)
{
  std::vector<DenseMatrix> blocks;
  for (int s = 0; s < structures.n_local(); ++s) {
    const DenseMatrix complement = schur.local(s).dense();
    for (const auto &member : structures.classes.members[s]) {
      const int first = member.offset - structures.interfaces.start[s];
      blocks.push_back(complement.block(first, first, member.size, member.size));
    }
  }
  return structures.classes.gather(std::move(blocks));
}

Vector on_class(const Vector &values, const InterfaceClasses &classes, const int c)
{
  Vector part;
  for (const int k : classes.dofs[c])
    part.push_back(values[k]);
  return part;
}
} // namespace dealdd::internal
