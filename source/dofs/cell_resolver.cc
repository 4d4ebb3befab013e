#include "dofs/cell_resolver.h"

#include "base/lists.h"
#include "dofs/support_points.h"

#include <dealdd/base/error.h>

#include <deal.II/dofs/dof_accessor.h>

namespace dealdd::internal
{
namespace
{
/// C^T K C, row by row.
template <typename Sum, typename Number>
std::vector<Sum> moved_to_masters(const dealii::FullMatrix<Number> &matrix,
                                  const std::vector<ConstraintTerm> &terms, const std::size_t m)
{
  const std::size_t n = matrix.m();
  if (terms.empty())
    return {&matrix(0, 0), &matrix(0, 0) + n * n};
  std::vector<Sum> half(m * n, 0.);
  for (const ConstraintTerm &term : terms)
    for (unsigned int j = 0; j < n; ++j)
      half[term.master * n + j] += term.weight * matrix(term.local, j);
  std::vector<Sum> resolved(m * m, 0.);
  for (std::size_t i = 0; i < m; ++i)
    for (const ConstraintTerm &term : terms)
      resolved[i * m + term.master] += half[i * n + term.local] * term.weight;
  return resolved;
}
} // namespace

template <int dim>
template <typename Number>
void CellResolver<dim>::find_terms(const dealii::AffineConstraints<Number> &constraints,
                                   const dealii::FiniteElement<dim> &fe,
                                   const dealii::ComponentMask &block, const long long block_start)
{
  Assert(block.size() == 0 || block.size() == fe.n_components(),
         dealii::ExcMessage("The element has changed since select_block()."));
  const auto has_masters = [&](const dealii::types::global_dof_index index) {
    const auto *masters = constraints.get_constraint_entries(index);
    return masters != nullptr && !masters->empty();
  };
  terms.clear();
  if (block.size() == 0 && std::none_of(indices.begin(), indices.end(), has_masters))
    return rows.assign(indices.begin(), indices.end());

  rows.clear();
  const auto add_term = [&](const unsigned int local, const long long index, const Number weight) {
    if (std::imag(weight) != 0)
      throw InputError("SubassembledMatrix needs constraints with real weights, and that of the "
                       "unknown " +
                       std::to_string(indices[local]) + " is complex. Pass the matrix alone.");
    const long long row = index - block_start;
    const int master = std::find(rows.begin(), rows.end(), row) - rows.begin();
    if (master == size_of(rows))
      rows.push_back(row);
    terms.push_back({local, master, std::real(weight)});
  };
  for (unsigned int i = 0; i < indices.size(); ++i) {
    if (!block[component_of(fe, i)])
      continue;
    if (!has_masters(indices[i]))
      add_term(i, indices[i], 1.);
    else
      for (const auto &[master, weight] : *constraints.get_constraint_entries(indices[i]))
        add_term(i, master, weight);
  }
}

template <int dim>
template <typename Number>
const double *
CellResolver<dim>::resolve(const typename dealii::DoFHandler<dim>::active_cell_iterator &cell,
                           const dealii::FullMatrix<Number> &matrix,
                           const dealii::ComponentMask &block, const long long block_start)
{
  const unsigned int n = cell->get_fe().n_dofs_per_cell();
  if (matrix.m() != n || matrix.n() != n)
    throw InputError("SubassembledMatrix needs a matrix with as many rows and columns as the cell "
                     "has degrees of freedom, " +
                     std::to_string(n) + ".");
  (std::is_floating_point_v<Number> ? numbers.has_real : numbers.has_complex) = true;
  numbers.has_float = numbers.has_float || std::is_same_v<Number, float>;
  indices.resize(n);
  if (n > 0)
    cell->get_dof_indices(indices);
  if (real_constraints != nullptr)
    find_terms(*real_constraints, cell->get_fe(), block, block_start);
  else
    find_terms(*complex_constraints, cell->get_fe(), block, block_start);
  const std::size_t m = rows.size();
  if (m == 0)
    return nullptr;

  if constexpr (std::is_same_v<Number, double>)
    if (terms.empty())
      return &matrix(0, 0);
  if constexpr (std::is_floating_point_v<Number>)
    values = moved_to_masters<double>(matrix, terms, m);
  else {
    const std::vector<Complex> entries = moved_to_masters<Complex>(matrix, terms, m);
    values.clear();
    for (std::size_t i = 0; i < m; ++i) {
      for (std::size_t k = i * m; k < (i + 1) * m; ++k)
        values.insert(values.end(), {entries[k].real(), -entries[k].imag()});
      for (std::size_t k = i * m; k < (i + 1) * m; ++k)
        values.insert(values.end(), {entries[k].imag(), entries[k].real()});
    }
    for (const long long row : std::exchange(rows, {}))
      rows.insert(rows.end(), {2 * row, 2 * row + 1});
  }
  return values.data();
}

#define DEALDD_RESOLVE(dim, Number)                                                                \
  template const double *CellResolver<dim>::resolve(                                               \
      const dealii::DoFHandler<dim>::active_cell_iterator &, const dealii::FullMatrix<Number> &,   \
      const dealii::ComponentMask &, long long)
DEALDD_RESOLVE(2, double);
DEALDD_RESOLVE(3, double);
DEALDD_RESOLVE(2, float);
DEALDD_RESOLVE(3, float);
DEALDD_RESOLVE(2, std::complex<double>);
DEALDD_RESOLVE(3, std::complex<double>);
#undef DEALDD_RESOLVE
} // namespace dealdd::internal
