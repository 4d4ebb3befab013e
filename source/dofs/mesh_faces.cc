#include "dofs/mesh_faces.h"

#include "base/cell_operator.h"
#include "base/lists.h"
#include "dofs/quadrature.h"
#include "dofs/support_points.h"

#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/dofs/dof_accessor.h>

#include <optional>

namespace dealdd::internal
{
using namespace dealii;

/// For one finite element, on cells with straight sides.
template <int dim>
class MeshFaces<dim>::Integrator
{
public:
  using Cell = typename Triangulation<dim>::cell_iterator;

  /// It keeps a copy, since the handler may drop its element first.
  explicit Integrator(const FiniteElement<dim> &element)
    : copy(element.clone()), fe(*copy), kind(fe.reference_cell()),
      mapping(linear_mapping<dim>(kind)), points(mapping, fe),
      cell_values(mapping, fe, gauss_rule<dim>(kind.is_simplex(), fe.degree / 2 + 2),
                  update_values | update_quadrature_points | update_JxW_values),
      face_values(mapping, fe, gauss_rule<dim - 1>(kind.is_simplex(), fe.degree + 1),
                  update_values | update_gradients | update_normal_vectors | update_JxW_values),
      dofs_of(fe.n_components()), operators(fe.n_components())
  {
    for (unsigned int i = 0; i < fe.n_dofs_per_cell(); ++i) {
      dofs_of[fe.system_to_component_index(i).first].push_back(i);
      identity.push_back({i, static_cast<int>(i), 1.});
    }
  }

  /// Without @p terms, the stored rows are the cell's unknowns.
  std::vector<CellFace> integrate(const Cell &cell, const double *matrix,
                                  const std::vector<ConstraintTerm> *terms,
                                  const std::vector<char> &is_candidate, const bool is_complex)
  {
    terms = terms != nullptr ? terms : &identity;
    is_eligible.assign(fe.n_dofs_per_cell(), 0);
    for (const ConstraintTerm &term : *terms) {
      AssertIndexRange(term.local, is_eligible.size());
      AssertIndexRange(static_cast<std::size_t>(term.master), is_candidate.size());
      is_eligible[term.local] = 1;
    }
    for (const ConstraintTerm &term : *terms)
      if (is_candidate[term.master] == 0)
        is_eligible[term.local] = 0;
    std::fill(operators.begin(), operators.end(), std::nullopt);

    std::vector<CellFace> faces;
    for (const unsigned int f : cell->face_indices()) {
      if (!has_eligible_vertices(f) || cell->at_boundary(f))
        continue;
      face_values.reinit(cell, f);
      for (unsigned int c = 0; c < (is_complex ? 1 : fe.n_components()); ++c) {
        find_dofs_on_face(c);
        if (on_face.empty() ||
            std::any_of(on_face.begin(), on_face.end(),
                        [&](const unsigned int i) { return is_eligible[i] == 0; }))
          continue;
        CellFace face = integrate_face(*terms);
        face.traits = shape_of(cell, f);
        if (!operators[c])
          operators[c].emplace(nodes_of(cell, c, is_complex), matrix, fe.n_dofs_per_cell());
        operators[c]->describe(face.traits);
        face.traits.depth = (kind.is_simplex() ? dim : 1) * nodes.volume / face.traits.area;
        faces.push_back(std::move(face));
      }
    }
    return faces;
  }

private:
  bool has_eligible_vertices(const unsigned int f) const
  {
    const unsigned int n = fe.n_dofs_per_vertex();
    for (unsigned int v = 0; v < kind.face_reference_cell(f).n_vertices(); ++v)
      if (const char *flags = &is_eligible[kind.face_to_cell_vertices(f, v, 1) * n];
          std::count(flags, flags + n, 1) == 0)
        return false;
    return true;
  }

  void find_dofs_on_face(const unsigned int component)
  {
    on_face.clear();
    for (const unsigned int i : dofs_of[component])
      for (const unsigned int q : face_values.quadrature_point_indices())
        if (std::abs(face_values.shape_value(i, q)) > 1e-8) {
          on_face.push_back(i);
          break;
        }
  }

  CellFace integrate_face(const std::vector<ConstraintTerm> &terms)
  {
    CellFace face;
    face_terms.clear();
    for (const ConstraintTerm &term : terms)
      if (std::binary_search(on_face.begin(), on_face.end(), term.local)) {
        const int place =
            std::find(face.rows.begin(), face.rows.end(), term.master) - face.rows.begin();
        if (place == size_of(face.rows))
          face.rows.push_back(term.master);
        face_terms.push_back({term.local, place, term.weight});
      }

    const std::size_t n = face.rows.size();
    face.mass.resize(n * n);
    face.stiffness.resize(n * n);
    for (const unsigned int q : face_values.quadrature_point_indices()) {
      const Tensor<1, dim> &normal = face_values.normal_vector(q);
      values.assign(n, 0.);
      gradients.assign(n, {});
      for (const auto &[i, place, weight] : face_terms) {
        const Tensor<1, dim> &gradient = face_values.shape_grad(i, q);
        values[place] += weight * face_values.shape_value(i, q);
        gradients[place] += weight * (gradient - (gradient * normal) * normal);
      }
      for (std::size_t i = 0; i < n; ++i)
        for (std::size_t j = 0; j < n; ++j) {
          face.mass[i * n + j] += values[i] * values[j] * face_values.JxW(q);
          face.stiffness[i * n + j] += gradients[i] * gradients[j] * face_values.JxW(q);
        }
    }
    return face;
  }

  FaceTraits shape_of(const Cell &cell, const unsigned int f) const
  {
    FaceTraits traits = {};
    Tensor<1, dim> normal;
    for (const unsigned int q : face_values.quadrature_point_indices()) {
      normal += face_values.normal_vector(q) * face_values.JxW(q);
      traits.area += face_values.JxW(q);
    }
    const auto face = cell->face(f);
    const unsigned int n_vertices = face->n_vertices();
    double shortest = HUGE_VAL;
    Point<dim> center;
    for (unsigned int v = 0; v < n_vertices; ++v) {
      center += face->vertex(v) / n_vertices;
      for (unsigned int w = 0; w < v; ++w) {
        const double distance = face->vertex(v).distance(face->vertex(w));
        shortest = std::min(shortest, distance);
        traits.diameter = std::max(traits.diameter, distance);
      }
    }
    traits.degree = static_cast<int>(fe.degree);
    traits.spacing = shortest / fe.degree;
    for (int d = 0; d < dim; ++d) {
      traits.center[d] = center[d];
      traits.normal[d] = normal[d] / normal.norm();
    }
    return traits;
  }

  const CellNodes &nodes_of(const Cell &cell, const unsigned int component, const bool is_complex)
  {
    cell_values.reinit(cell);
    points.reinit(cell);
    nodes.dimension = dim;
    nodes.volume = 0;
    nodes.inertia = {};
    Tensor<1, dim> centroid;
    for (const unsigned int q : cell_values.quadrature_point_indices()) {
      nodes.volume += cell_values.JxW(q);
      centroid += cell_values.quadrature_point(q) * cell_values.JxW(q);
    }
    centroid /= nodes.volume;
    for (const unsigned int q : cell_values.quadrature_point_indices())
      for (int d = 0; d < dim; ++d)
        for (int e = 0; e < dim; ++e)
          nodes.inertia[d][e] += (cell_values.quadrature_point(q)[d] - centroid[d]) *
                                 (cell_values.quadrature_point(q)[e] - centroid[e]) *
                                 cell_values.JxW(q);

    nodes.nodes.clear();
    const bool has_imaginary_part =
        is_complex && dofs_of.size() == 2 && dofs_of[0].size() == dofs_of[1].size();
    for (const unsigned int i : dofs_of[component]) {
      CellNodes::Node node = {static_cast<int>(i),
                              has_imaginary_part ? static_cast<int>(dofs_of[1][nodes.nodes.size()])
                                                 : -1,
                              {},
                              0,
                              false};
      for (int d = 0; d < dim; ++d)
        node.position[d] = points[i][d] - centroid[d];
      for (const unsigned int q : cell_values.quadrature_point_indices())
        node.integral += cell_values.shape_value(i, q) * cell_values.JxW(q);
      nodes.nodes.push_back(node);
    }
    for (const unsigned int f : cell->face_indices())
      if (cell->at_boundary(f))
        for (CellNodes::Node &node : nodes.nodes)
          node.is_on_boundary = node.is_on_boundary || lies_in_plane(points[node.row], cell, f);
    return nodes;
  }

  static bool lies_in_plane(const Point<dim> &point, const Cell &cell, const unsigned int f)
  {
    const auto face = cell->face(f);
    const Tensor<1, dim> edge = face->vertex(1) - face->vertex(0);
    Tensor<1, dim> normal;
    if constexpr (dim == 2)
      normal = cross_product_2d(edge);
    else
      normal = cross_product_3d(edge, face->vertex(2) - face->vertex(0));
    const double depth = (cell->center() - face->vertex(0)) * normal;
    return std::abs((point - face->vertex(0)) * normal) < 0.1 * std::abs(depth);
  }

  std::unique_ptr<FiniteElement<dim>> copy;
  const FiniteElement<dim> &fe;
  const CellKind<dim> kind;
  const Mapping<dim> &mapping;
  SupportPoints<dim> points;
  FEValues<dim> cell_values;
  FEFaceValues<dim> face_values;
  std::vector<std::vector<unsigned int>> dofs_of;
  std::vector<ConstraintTerm> identity;

  std::vector<std::optional<CellOperator>> operators;
  CellNodes nodes;
  std::vector<char> is_eligible;
  std::vector<unsigned int> on_face;
  std::vector<ConstraintTerm> face_terms;
  std::vector<double> values;
  std::vector<Tensor<1, dim>> gradients;
};

template <int dim>
MeshFaces<dim>::MeshFaces(const DoFHandler<dim> &dof_handler) : dof_handler(dof_handler)
{}

template <int dim>
MeshFaces<dim>::~MeshFaces() = default;

template <int dim>
void MeshFaces<dim>::set_constraints(std::vector<ConstraintTerm> terms,
                                     std::vector<double> unresolved_matrix)
{
  Assert(!cells.empty() && unresolved.count(size_of(cells) - 1) == 0,
         ExcMessage("set_constraints() comes once after add_cell()."));
  unresolved.emplace_hint(unresolved.end(), size_of(cells) - 1,
                          Unresolved{std::move(terms), std::move(unresolved_matrix)});
}

template <int dim>
void MeshFaces<dim>::clear()
{
  cells.clear();
  unresolved.clear();
  integrators.clear();
  traces.reset();
}

template <int dim>
std::vector<CellFace> MeshFaces<dim>::faces_of(const int cell, const double *matrix,
                                               const std::vector<char> &is_candidate,
                                               const bool is_complex) const
{
  if (cell >= size_of(cells))
    return {};
  const typename DoFHandler<dim>::cell_iterator iterator(
      &dof_handler.get_triangulation(), cells[cell].first, cells[cell].second, &dof_handler);
  Assert(iterator->is_active(), ExcMessage("The mesh has changed since the cells were added."));
  const FiniteElement<dim> &fe = iterator->get_fe();
  if (!fe.is_primitive() || !fe.has_support_points() || fe.n_dofs_per_vertex() == 0 ||
      !(fe.reference_cell().is_simplex() || fe.reference_cell().is_hyper_cube()))
    return {};
  std::unique_ptr<Integrator> &integrator = integrators[iterator->active_fe_index()];
  if (!integrator)
    integrator = std::make_unique<Integrator>(fe);
  const auto original = unresolved.find(cell);
  if (original == unresolved.end()) {
    AssertDimension(is_candidate.size(), fe.n_dofs_per_cell());
    return integrator->integrate(iterator, matrix, nullptr, is_candidate, is_complex);
  }
  AssertDimension(original->second.matrix.size(),
                  std::size_t{fe.n_dofs_per_cell()} * fe.n_dofs_per_cell());
  return integrator->integrate(iterator, original->second.matrix.data(), &original->second.terms,
                               is_candidate, is_complex);
}

template class MeshFaces<2>;
template class MeshFaces<3>;
} // namespace dealdd::internal
