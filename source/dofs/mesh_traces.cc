#include "dofs/mesh_traces.h"

#include "lac/dense/dense_algebra.h"
#include "lac/dense/dense_cholesky.h"
#include "lac/vector_operations.h"

#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/fe/fe_values.h>

namespace dealdd::internal
{
template <int dim>
struct MeshTraces<dim>::Evaluator
{
  explicit Evaluator(const dealii::FiniteElement<dim> &fe)
    : in_cell(linear_mapping<dim>(fe.reference_cell()), fe,
              fe.reference_cell().template get_gauss_type_quadrature<dim>(fe.degree + 1),
              dealii::update_values | dealii::update_gradients | dealii::update_JxW_values),
      on_face(
          linear_mapping<dim>(fe.reference_cell()), fe,
          fe.reference_cell().face_reference_cell(0).template get_gauss_type_quadrature<dim - 1>(
              fe.degree + 1),
          dealii::update_values | dealii::update_quadrature_points | dealii::update_normal_vectors |
              dealii::update_JxW_values),
      is_on_face(fe.reference_cell().n_faces(), std::vector<char>(fe.n_dofs_per_cell(), 0))
  {
    for (unsigned int i = 0; i < fe.n_dofs_per_cell(); ++i) {
      const auto [base, copy] = fe.system_to_base_index(i).first;
      unsigned int first = copy * fe.base_element(base).n_components();
      for (unsigned int b = 0; b < base; ++b)
        first += fe.element_multiplicity(b) * fe.base_element(b).n_components();
      first_component.push_back(first);
      has_divergence.push_back(
          fe.base_element(base).conforms(dealii::FiniteElementData<dim>::Hdiv));
      identity.push_back({i, static_cast<int>(i), 1.});
    }
    for (unsigned int f = 0; f < is_on_face.size(); ++f)
      for (unsigned int k = 0; k < fe.n_dofs_per_face(f); ++k)
        is_on_face[f][fe.face_to_cell_index(k, f)] = 1;
  }

  dealii::Tensor<1, 3> trace(const unsigned int i, const unsigned int q) const
  {
    dealii::Tensor<1, 3> u;
    dealii::Tensor<1, 3> normal;
    for (int d = 0; d < dim; ++d) {
      u[d] = on_face.shape_value_component(i, q, first_component[i] + d);
      normal[d] = on_face.normal_vector(q)[d];
    }
    return has_divergence[i] ? dealii::Point<3>(u * normal, 0, 0) : cross_product_3d(normal, u);
  }

  /// The square of the curl or of the divergence comes from these three numbers.
  dealii::Tensor<1, 3> derivative(const unsigned int i, const unsigned int q) const
  {
    dealii::Tensor<1, 3> result;
    for (int a = 0; a < dim; ++a) {
      const auto gradient = in_cell.shape_grad_component(i, q, first_component[i] + a);
      for (int b = 0; b < dim; ++b)
        if (has_divergence[i] && a == b)
          result[0] += gradient[b];
        else if (!has_divergence[i] && a != b)
          result[a + b - 1] += a > b ? gradient[b] : -gradient[b];
    }
    return result;
  }

  dealii::FEValues<dim> in_cell;
  dealii::FEFaceValues<dim> on_face;

  /// By shape function; the last by face first.
  std::vector<unsigned int> first_component;
  std::vector<bool> has_divergence;
  std::vector<ConstraintTerm> identity;
  std::vector<std::vector<char>> is_on_face;
};

template <int dim>
MeshTraces<dim>::MeshTraces(const dealii::DoFHandler<dim> &dof_handler, const int n_parts)
  : dof_handler(dof_handler), n_parts(n_parts)
{}

template <int dim>
MeshTraces<dim>::~MeshTraces() = default;

template <int dim>
void MeshTraces<dim>::add_cell(const int level, const int index,
                               const std::vector<ConstraintTerm> &terms)
{
  if (!terms.empty())
    constrained.emplace_hint(constrained.end(), size_of(cells), terms);
  cells.emplace_back(level, index);
}

template <int dim>
typename MeshTraces<dim>::CellIterator MeshTraces<dim>::iterator(const int cell) const
{
  return {&dof_handler.get_triangulation(), cells[cell].first, cells[cell].second, &dof_handler};
}

template <int dim>
typename MeshTraces<dim>::Evaluator &MeshTraces<dim>::evaluator_for(const CellIterator &cell) const
{
  std::unique_ptr<Evaluator> &evaluator = evaluators[cell->active_fe_index()];
  if (!evaluator)
    evaluator = std::make_unique<Evaluator>(cell->get_fe());
  return *evaluator;
}

template <int dim>
const std::vector<ConstraintTerm> &MeshTraces<dim>::terms_of(const int cell,
                                                             const Evaluator &evaluator) const
{
  const auto found = constrained.find(cell);
  return found != constrained.end() ? found->second : evaluator.identity;
}

template <int dim>
std::vector<FaceTrace> MeshTraces<dim>::traces_of(const int cell,
                                                  const std::vector<char> &is_candidate) const
{
  std::vector<FaceTrace> traces;
  const CellIterator at = iterator(cell);
  Evaluator &evaluator = evaluator_for(at);
  const std::vector<ConstraintTerm> &terms = terms_of(cell, evaluator);
  const unsigned int n_points = evaluator.on_face.n_quadrature_points;
  for (const unsigned int f : at->face_indices()) {
    const std::vector<char> &is_on_face = evaluator.is_on_face[f];
    const auto is_inside = [&](const ConstraintTerm &term) {
      return is_on_face[term.local] != 0 && is_candidate[n_parts * term.master] == 0;
    };
    if (std::any_of(terms.begin(), terms.end(), is_inside) ||
        (at->at_boundary(f) && !at->has_periodic_neighbor(f)))
      continue;
    evaluator.on_face.reinit(at, f);
    FaceTrace &trace = traces.emplace_back();
    for (unsigned int q = 0; q < n_points; ++q)
      for (int d = 0; d < 3; ++d)
        trace.points.push_back(d < dim ? evaluator.on_face.quadrature_point(q)[d] : 0.);
    for (const auto &[i, master, weight] : terms)
      if (is_on_face[i] != 0) {
        trace.rows.push_back(n_parts * master);
        trace.fields.push_back(static_cast<int>(evaluator.first_component[i]));
        for (unsigned int q = 0; q < n_points; ++q) {
          const auto value = weight * evaluator.on_face.JxW(q) * evaluator.trace(i, q);
          trace.values.insert(trace.values.end(), {value[0], value[1], value[2]});
        }
      }
  }
  return traces;
}

/// A constant field shows b, and what that leaves of the diagonal shows a.
template <int dim>
CellMedium MeshTraces<dim>::medium_of(const int cell, const double *matrix) const
{
  const CellIterator at = iterator(cell);
  Evaluator &evaluator = evaluator_for(at);
  dealii::FEValues<dim> &values = evaluator.in_cell;
  values.reinit(at);
  const std::vector<ConstraintTerm> &terms = terms_of(cell, evaluator);
  int n = 0;
  for (const ConstraintTerm &term : terms)
    n = std::max(n, term.master + 1);

  // Of the first field, with the roots of the weights.
  const int n_samples = 3 * static_cast<int>(values.n_quadrature_points);
  DenseMatrix shapes(n_samples, n);
  DenseMatrix derivatives(n_samples, n);
  DenseMatrix constant(n_samples, 1);
  CellMedium medium;
  for (const unsigned int q : values.quadrature_point_indices()) {
    const double root = std::sqrt(values.JxW(q));
    const int first = 3 * static_cast<int>(q);
    medium.volume += values.JxW(q);
    std::fill_n(&constant(first, 0), dim, root);
    for (const auto &[i, master, weight] : terms)
      if (const unsigned int component = evaluator.first_component[i];
          component == evaluator.first_component[terms[0].local]) {
        const dealii::Tensor<1, 3> derivative = evaluator.derivative(i, q);
        for (int d = 0; d < 3; ++d) {
          derivatives(first + d, master) += root * weight * derivative[d];
          if (d < dim)
            shapes(first + d, master) +=
                root * weight * values.shape_value_component(i, q, component + d);
        }
      }
  }

  // Masters of hanging unknowns are more than the cell can tell apart.
  const DenseMatrix mass = transposed_product(shapes, shapes);
  DenseMatrix regular = mass;
  for (int i = 0; i < n; ++i)
    regular(i, i) *= 1 + 1e-10;
  const DenseMatrix u = DenseCholesky(regular).solve(transposed_product(shapes, constant));
  const auto entry = [&](const std::size_t i, const std::size_t j) {
    return matrix[n_parts * (n_parts * i * n + j)];
  };
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < n; ++j)
      medium.mass += u(i, 0) * entry(i, j) * u(j, 0) / (dim * medium.volume);
  for (int i = 0; i < n; ++i)
    if (mass(i, i) > 0)
      medium.stiffness += entry(i, i) - medium.mass * mass(i, i);
  medium.stiffness /= dot(derivatives.column(0), derivatives.column(0), n_samples * n);
  return medium;
}

template class MeshTraces<2>;
template class MeshTraces<3>;
} // namespace dealdd::internal
