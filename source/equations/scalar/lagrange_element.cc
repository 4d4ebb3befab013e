#include <dealdd/equations/lagrange_element.h>

#include <dealdd/base/error.h>

#include <deal.II/base/qprojector.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

#include <algorithm>
#include <map>
#include <numeric>

namespace dealdd
{
using namespace dealii;

namespace
{
using Numbers = std::vector<unsigned int>;

/// All ways to write @p sum as @p n positive terms: the nodes inside an object with n corners.
std::vector<Numbers> compositions(const unsigned int sum, const unsigned int n)
{
  if (n == 1)
    return {{sum}};
  std::vector<Numbers> all;
  for (unsigned int last = 1; last < sum; ++last)
    for (Numbers terms : compositions(sum - last, n - 1)) {
      terms.push_back(last);
      all.push_back(terms);
    }
  return all;
}

/**
 * P_p on equidistant nodes. Neighbours must agree on the order of the nodes inside a common edge
 * or face. deal.II's orientation flags differ between ranks and are not applied to triangles, so
 * the order comes from geometry: it counts from the corners sorted by their coordinates.
 */
template <int dim>
class SimplexLagrange : public FiniteElement<dim>
{
public:
  explicit SimplexLagrange(const unsigned int degree) : SimplexLagrange(element_data(degree)) {}

  std::unique_ptr<FiniteElement<dim>> clone() const override
  {
    return std::make_unique<SimplexLagrange>(*this);
  }

  std::string get_name() const override
  {
    return "SimplexLagrange<" + std::to_string(dim) + ">(" + std::to_string(this->degree) + ")";
  }

  UpdateFlags requires_update_flags(const UpdateFlags flags) const override
  {
    if ((flags & (update_hessians | update_3rd_derivatives)) != 0)
      throw Error(get_name() + " has no second derivatives.");
    return (flags & update_gradients) != 0 ? flags | update_covariant_transformation : flags;
  }

private:
  /// Barycentric coordinates times the degree.
  using Node = std::array<unsigned int, dim + 1>;

  /// The place of each corner among the sorted ones.
  using Order = std::array<unsigned int, dim + 1>;

  using Cell = typename Triangulation<dim>::cell_iterator;
  using DataBase = typename FiniteElement<dim>::InternalDataBase;
  using MappingData = typename Mapping<dim>::InternalDataBase;
  using Geometry = dealii::internal::FEValuesImplementation::MappingRelatedData<dim, dim>;
  using Output = dealii::internal::FEValuesImplementation::FiniteElementRelatedData<dim, dim>;

  struct Data : DataBase
  {
    Table<2, double> values;
    Table<2, Tensor<1, dim>> gradients;
  };

  explicit SimplexLagrange(const FiniteElementData<dim> &data)
    : FiniteElement<dim>(data, std::vector<bool>(data.dofs_per_cell, false),
                         std::vector<ComponentMask>(data.dofs_per_cell, ComponentMask(1, true)))
  {
    Order order;
    std::iota(order.begin(), order.end(), 0);
    nodes = nodes_for(order);
    for (const Node &node : nodes) {
      Point<dim> &point = this->unit_support_points.emplace_back();
      for (unsigned int d = 0; d < dim; ++d)
        point[d] = static_cast<double>(node[d + 1]) / this->degree;
      // Those of the first face, which an FESystem reads.
      if (node[dim] == 0) {
        Point<dim - 1> &on_face = this->unit_face_support_points[0].emplace_back();
        for (unsigned int d = 0; d + 1 < dim; ++d)
          on_face[d] = point[d];
      }
    }
    do
      for (const Node &node : nodes_for(order))
        permutations[order].push_back(std::find(nodes.begin(), nodes.end(), node) - nodes.begin());
    while (std::next_permutation(order.begin(), order.end()));
  }

  static FiniteElementData<dim> element_data(const unsigned int degree)
  {
    Numbers dofs_per_object(dim + 1);
    for (unsigned int d = 0; d <= dim; ++d)
      dofs_per_object[d] = compositions(degree, d + 1).size();
    return {dofs_per_object, ReferenceCells::get_simplex<dim>(), 1, degree,
            FiniteElementData<dim>::H1};
  }

  std::vector<Node> nodes_for(const Order &order) const
  {
    // The corners of the vertices, lines, faces and the cell, as deal.II numbers them.
    const std::vector<Numbers> triangle = {{0}, {1}, {2}, {0, 1}, {1, 2}, {0, 2}, {0, 1, 2}};
    const std::vector<Numbers> tetrahedron = {
        {0},    {1},    {2},       {3},       {0, 1},    {1, 2},    {0, 2},      {0, 3},
        {1, 3}, {2, 3}, {0, 1, 2}, {0, 1, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3}};
    std::vector<Node> list;
    for (const Numbers &corners : dim == 2 ? triangle : tetrahedron)
      for (const Numbers &terms : compositions(this->degree, corners.size())) {
        Node &node = list.emplace_back();
        for (const unsigned int corner : corners)
          node[corner] = terms[std::count_if(corners.begin(), corners.end(), [&](const auto other) {
            return order[other] < order[corner];
          })];
      }
    return list;
  }

  /// The product over corners k and m < node[k] of (p lambda_k - m) / (m + 1), and its gradient.
  std::pair<double, Tensor<1, dim>> basis_function(const Node &node, const Point<dim> &x) const
  {
    double value = 1;
    Tensor<1, dim> gradient;
    for (unsigned int k = 0; k <= dim; ++k) {
      Tensor<1, dim> slope;
      for (unsigned int d = 0; d < dim; ++d)
        slope[d] = k == 0 ? -1 : (k == d + 1 ? 1 : 0);
      const double lambda = (k == 0 ? 1 : 0) + slope * x;
      for (unsigned int m = 0; m < node[k]; ++m) {
        const double factor = (this->degree * lambda - m) / (m + 1);
        gradient = factor * gradient + value * this->degree / (m + 1) * slope;
        value *= factor;
      }
    }
    return {value, gradient};
  }

  std::unique_ptr<DataBase> get_data(const UpdateFlags flags, const Mapping<dim> &,
                                     const Quadrature<dim> &quadrature, Output &) const override
  {
    auto data = std::make_unique<Data>();
    data->update_each = requires_update_flags(flags);
    data->values.reinit(nodes.size(), quadrature.size());
    data->gradients.reinit(nodes.size(), quadrature.size());
    for (unsigned int i = 0; i < nodes.size(); ++i)
      for (unsigned int q = 0; q < quadrature.size(); ++q)
        std::tie(data->values(i, q), data->gradients(i, q)) =
            basis_function(nodes[i], quadrature.point(q));
    return data;
  }

  void fill(const Cell &cell, const unsigned int offset, const unsigned int n_points,
            const Mapping<dim> &mapping, const MappingData &mapping_data, const DataBase &base,
            Output &output) const
  {
    const auto position = [&](const unsigned int v) {
      const Point<dim> &x = cell->vertex(v);
      return std::make_tuple(x[0], x[1], x[dim - 1]);
    };
    Order order{};
    for (unsigned int v = 0; v <= dim; ++v)
      for (unsigned int w = 0; w <= dim; ++w)
        order[v] += position(w) < position(v) ? 1 : 0;
    const Numbers &permutation = permutations.at(order);

    const auto &data = static_cast<const Data &>(base);
    AssertDimension(data.values.n_rows(), nodes.size());
    AssertIndexRange(offset + n_points, data.values.n_cols() + 1);
    for (unsigned int i = 0; i < nodes.size(); ++i) {
      if ((data.update_each & update_values) != 0)
        std::copy_n(&data.values(permutation[i], offset), n_points, &output.shape_values(i, 0));
      if ((data.update_each & update_gradients) != 0)
        mapping.transform(make_array_view(data.gradients, permutation[i], offset, n_points),
                          mapping_covariant, mapping_data,
                          make_array_view(output.shape_gradients, i));
    }
  }

  void fill_fe_values(const Cell &cell, CellSimilarity::Similarity,
                      const Quadrature<dim> &quadrature, const Mapping<dim> &mapping,
                      const MappingData &mapping_data, const Geometry &, const DataBase &data,
                      Output &output) const override
  {
    fill(cell, 0, quadrature.size(), mapping, mapping_data, data, output);
  }

  using FiniteElement<dim>::fill_fe_face_values;
  void fill_fe_face_values(const Cell &cell, const unsigned int f,
                           const hp::QCollection<dim - 1> &quadrature, const Mapping<dim> &mapping,
                           const MappingData &mapping_data, const Geometry &, const DataBase &data,
                           Output &output) const override
  {
    const unsigned int offset = dealdd::internal::face_offset<dim>(cell, f, quadrature);
    fill(cell, offset, quadrature[quadrature.size() == 1 ? 0 : f].size(), mapping, mapping_data,
         data, output);
  }

  void fill_fe_subface_values(const Cell &, unsigned int, unsigned int, const Quadrature<dim - 1> &,
                              const Mapping<dim> &, const MappingData &, const Geometry &,
                              const DataBase &, Output &) const override
  {
    throw Error(get_name() + " needs a mesh without hanging nodes.");
  }

  std::vector<Node> nodes;
  std::map<Order, Numbers> permutations;
};
} // namespace

template <int dim>
std::unique_ptr<FiniteElement<dim>> make_lagrange_element(const CellKind<dim> &cell,
                                                          const unsigned int degree)
{
  if (degree == 0)
    throw InputError("A continuous element has a degree of at least 1.");
  if (cell == ReferenceCells::get_hypercube<dim>())
    return std::make_unique<FE_Q<dim>>(degree);
  if (cell != ReferenceCells::get_simplex<dim>())
    throw InputError("There is no Lagrange element for cells of the kind " + cell.to_string() +
                     ".");
  if (degree <= 2)
    return std::make_unique<FE_SimplexP<dim>>(degree);
  return std::make_unique<SimplexLagrange<dim>>(degree);
}

template std::unique_ptr<FiniteElement<2>> make_lagrange_element<2>(const CellKind<2> &,
                                                                    unsigned int);
template std::unique_ptr<FiniteElement<3>> make_lagrange_element<3>(const CellKind<3> &,
                                                                    unsigned int);
} // namespace dealdd
