#include "decomposition/interface/scaling.h"

#include "lac/dense/dense_algebra.h"
#include "lac/dense/dense_cholesky.h"

namespace dealdd::internal
{
namespace
{
Choices<ScalingType> scaling_types()
{
  return {{"multiplicity", ScalingType::multiplicity},
          {"coefficient", ScalingType::coefficient},
          {"stiffness", ScalingType::stiffness},
          {"deluxe", ScalingType::deluxe}};
}

/// Takes Z F^T D (I - Z F^T) from a deluxe weight D, where Z holds the vectors of least @p energy
/// with F^T Z = I. Then F^T D is a combination of the @p functionals F^T.
void keep_functionals(DenseMatrix &weight, const DenseMatrix &functionals,
                      const DenseCholesky &energy)
{
  if (functionals.n() == 0)
    return;
  const DenseMatrix responses = energy.solve(functionals);
  const DenseMatrix lifts =
      transpose(solve(transposed_product(functionals, responses), transpose(responses)));
  DenseMatrix leak = transposed_product(functionals, weight);
  subtract_product(leak, 0, 0, product(leak, lifts), transpose(functionals));
  subtract_product(weight, 0, 0, lifts, leak);
}

/// x = D x or x = D^T x, without conjugation, for a D in its real form or a real one.
void weigh_complex(double *x, const int size, const DenseMatrix &weight, const bool transposed,
                   double *work)
{
  const int n = weight.m();
  const int step = size / n;
  const auto sign = [&](const int k) { return transposed && step == 1 && k % 2 != 0 ? -1. : 1.; };
  for (int part = 0; part < step; ++part) {
    for (int k = 0; k < n; ++k)
      work[k] = sign(k) * x[step * k + part];
    multiply_lanes(work + n, weight, transposed, work);
    for (int k = 0; k < n; ++k)
      x[step * k + part] = sign(k) * work[n + k];
  }
}
} // namespace

void ScalingSettings::bind(KeyBinder &keys)
{
  keys.selection_or_auto(
      type, "Solver/Substructuring/Scaling", scaling_types(),
      "How values are averaged where subdomains meet. `auto` is deluxe for BDDC and FETI-DP, but "
      "by coefficient for other methods and where `auto` constraints are averages.");
}

Scaling::Scaling(const CellSubstructures &structures, const AlgebraicProblem &problem)
  : Scaling(structures, problem.read<ScalingSettings>().type.value_or(ScalingType::coefficient))
{}

std::string Scaling::description() const
{
  return name_in(scaling_types(), type) + " scaling";
}

void Scaling::compute(const SchurComplement &schur)
{
  compute(schur, type == ScalingType::deluxe ? gather_schur_blocks(structures, schur)
                                             : std::vector<std::vector<DenseMatrix>>());
}

void Scaling::compute(const SchurComplement &schur,
                      const std::vector<std::vector<DenseMatrix>> &blocks,
                      const std::vector<DenseMatrix> &kept)
{
  if (type == ScalingType::deluxe && schur.matrix_form == MatrixForm::complex_symmetric)
    throw InputError("Deluxe scaling needs an energy, which a complex or wave problem lacks. Set "
                     "\"Solver/Substructuring/Scaling\" to auto.");
  is_complex = schur.matrix_form == MatrixForm::complex_symmetric;
  deluxe.assign(structures.classes.members.items.size(), {});
  if (type == ScalingType::deluxe)
    compute_deluxe(schur, blocks, kept);

  // A multiplier is stiff where the coefficient is soft.
  const bool by_diagonal = type == ScalingType::stiffness ||
                           (type != ScalingType::multiplicity && !schur.is_multiplier.empty());
  weights = by_diagonal ? schur.local_diagonals : Vector(structures.n_torn(), 1.);
  const auto is_diagonal = [](const DenseMatrix &block) { return block.m() == 0; };
  for (int s = 0; s < structures.n_local() && !by_diagonal &&
                  (type == ScalingType::coefficient || type == ScalingType::deluxe);
       ++s) {
    const std::vector<int> &start = structures.classes.members.start;
    if (std::none_of(deluxe.begin() + start[s], deluxe.begin() + start[s + 1], is_diagonal))
      continue;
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
                             const std::vector<std::vector<DenseMatrix>> &blocks,
                             const std::vector<DenseMatrix> &kept)
{
  const InterfaceClasses &classes = structures.classes;
  std::vector<std::vector<DenseMatrix>> by_class(classes.size());
  raise_on_all_ranks(structures.comm(), [&] {
    for (int c = 0; c < classes.size(); ++c)
      if (classes.leads(c) && blocks[c][0].m() > 0)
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
              if (!kept.empty())
                keep_functionals(weight, kept[c], total);
              rest.add(-1, weight);
            }
          by_class[c][stiffest - blocks[c].begin()] = std::move(rest);
        });
  });
  set_deluxe(std::move(by_class));
}

void Scaling::set_deluxe(std::vector<std::vector<DenseMatrix>> by_class)
{
  deluxe = structures.classes.scatter(std::move(by_class));
  for (const DenseMatrix &weight : deluxe)
    work.resize(std::max(size_of(work), 2 * weight.m()));
}

void Scaling::weigh(const int s, Lanes x, const bool transposed) const
{
  DEALDD_ASSERT(size_of(weights) == structures.n_torn(), "Call compute() first.");
  const auto &members = structures.classes.members;
  for (int m = members.start[s]; m < members.start[s + 1]; ++m) {
    const auto &member = members.items[m];
    if (deluxe[m].m() == 0)
      for (int k = 0; k < member.size; ++k)
        for (int lane = 0; lane < x.width; ++lane)
          x[k][lane] *= weights[member.offset + k];
    else if (is_complex)
      weigh_complex(x.data, member.size, deluxe[m], transposed, work.data());
    else {
      const Lanes input = with_room(work, member.size, x.width);
      copy(input, x, member.size);
      multiply_lanes(x, deluxe[m], transposed, input);
    }
    x = x.from(member.size);
  }
}

void Scaling::average(const Lanes u, const Lanes torn) const
{
  for (int s = 0; s < structures.n_local(); ++s)
    weigh(s, torn.from(structures.interfaces.start[s]), false);
  structures.assemble(u, torn);
}

void Scaling::distribute(const Lanes torn, const ConstLanes r) const
{
  structures.tear(torn, r);
  for (int s = 0; s < structures.n_local(); ++s)
    weigh(s, torn.from(structures.interfaces.start[s]), true);
}

std::vector<std::vector<DenseMatrix>>
Scaling::gather_blocks(const std::vector<char> &is_marked) const
{
  std::vector<DenseMatrix> blocks = deluxe;
  for (std::size_t m = 0; m < blocks.size(); ++m)
    if (const auto &member = structures.classes.members.items[m];
        blocks[m].m() == 0 && is_marked[member.interface_class] != 0) {
      blocks[m].reinit(member.size, member.size);
      for (int k = 0; k < member.size; ++k)
        blocks[m](k, k) = weights[member.offset + k];
    }
  return structures.classes.gather(std::move(blocks));
}

std::vector<std::vector<DenseMatrix>> gather_schur_blocks(const CellSubstructures &structures,
                                                          const SchurComplement &schur,
                                                          const std::vector<char> &is_marked)
{
  std::vector<DenseMatrix> blocks;
  structures.for_each_subdomain([&](const int s) {
    DenseMatrix energy;
    for (const auto &member : structures.classes.members[s]) {
      const int first = member.offset - structures.interfaces.start[s];
      DenseMatrix &block = blocks.emplace_back();
      if (!is_marked.empty() && is_marked[member.interface_class] == 0)
        continue;
      if (schur.matrix_form == MatrixForm::symmetric)
        block = schur.local(s).diagonal_block(first, member.size);
      else {
        if (energy.m() == 0)
          energy = schur.energy(s);
        block = energy.block(first, first, member.size, member.size);
      }
    }
  });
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
