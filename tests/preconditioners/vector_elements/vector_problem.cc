#include "preconditioners/vector_elements/vector_problem.h"

#include "base/collective.h"
#include "support/random_forest.h"

#include <dealdd/dofs/subassembled_matrix.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_nedelec.h>
#include <deal.II/fe/fe_nedelec_sz.h>
#include <deal.II/fe/fe_raviart_thomas.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_sparsity_pattern.h>
#include <deal.II/lac/trilinos_vector.h>

#include <map>

namespace dealdd::test
{
namespace
{
using dealii::FullMatrix;
using dealii::Point;
using dealii::Tensor;

template <int dim>
class VectorDiscretization
{
public:
  explicit VectorDiscretization(const VectorProblem &problem)
    : problem(problem), has_faces(problem.element == VectorProblem::Element::raviart_thomas),
      n_parts(problem.boundary == VectorProblem::Boundary::absorbing ? 2 : 1),
      wave_number(2 * M_PI * problem.n_wavelengths)
  {
    make_mesh();
    if (n_parts == 1)
      dofs.distribute_dofs(element());
    else
      dofs.distribute_dofs(dealii::FESystem<dim>(element(), 2));
    relevant = dealii::DoFTools::extract_locally_relevant_dofs(dofs);
    reinit_constraints(constraints, dofs.locally_owned_dofs(), relevant);
    if (problem.n_random_refinements > 0)
      dealii::DoFTools::make_hanging_node_constraints(dofs, constraints);
    if (problem.boundary == VectorProblem::Boundary::conducting)
      dealii::DoFTools::make_zero_boundary_constraints(dofs, constraints);
    constraints.close();
    assemble();
  }

  double error(const Vector &entries) const
  {
    dealii::TrilinosWrappers::MPI::Vector solution(rhs);
    std::copy(entries.begin(), entries.end(), solution.begin());
    constraints.distribute(solution);
    dealii::TrilinosWrappers::MPI::Vector ghosted(dofs.locally_owned_dofs(), relevant,
                                                  MPI_COMM_WORLD);
    ghosted = solution;
    dealii::FEValues<dim> at_center(dofs.get_fe(), dealii::QGauss<dim>(1), dealii::update_values);
    std::vector<Tensor<1, dim>> u(1);
    double greatest = 0;
    for (const auto &cell : dofs.active_cell_iterators())
      for (unsigned int part = 0; part < n_parts && cell->is_locally_owned(); ++part) {
        at_center.reinit(cell);
        at_center[field(part)].get_function_values(ghosted, u);
        greatest =
            std::max(greatest, (u[0] - (part == 0 ? 1. : 0.) * exact(cell->center())).norm());
      }
    return internal::global_max(greatest, MPI_COMM_WORLD);
  }

  dealii::parallel::distributed::Triangulation<dim> mesh{MPI_COMM_WORLD};
  dealii::DoFHandler<dim> dofs{mesh};
  dealii::AffineConstraints<double> constraints;
  SubassembledMatrix<dim> local{dofs, constraints};
  dealii::TrilinosWrappers::SparseMatrix matrix;
  dealii::TrilinosWrappers::MPI::Vector rhs;

private:
  static dealii::FEValuesExtractors::Vector field(const unsigned int part)
  {
    return dealii::FEValuesExtractors::Vector(part * dim);
  }

  unsigned int part_of(const unsigned int i) const
  {
    return dofs.get_fe().system_to_base_index(i).first.second;
  }

  /// Those of a high order take long to make, and so are kept.
  const dealii::FiniteElement<dim> &element() const
  {
    static std::map<std::pair<VectorProblem::Element, unsigned int>,
                    std::unique_ptr<dealii::FiniteElement<dim>>>
        known;
    auto &fe = known[{problem.element, problem.order}];
    if (!fe && has_faces)
      fe = std::make_unique<dealii::FE_RaviartThomas<dim>>(problem.order - 1);
    else if (!fe && problem.element == VectorProblem::Element::nedelec)
      fe = std::make_unique<dealii::FE_Nedelec<dim>>(problem.order - 1);
    else if (!fe)
      fe = std::make_unique<dealii::FE_NedelecSZ<dim>>(problem.order - 1);
    return *fe;
  }

  void make_mesh()
  {
    if (problem.mesh == VectorProblem::Mesh::ring) {
      dealii::GridGenerator::hyper_shell(mesh, Point<dim>(), 0.3, 0.6, dim == 2 ? 7 : 12);
      mesh.refine_global(static_cast<unsigned int>(std::log2(problem.cells_per_side)));
    } else {
      std::vector<unsigned int> counts(dim, problem.cells_per_side);
      if (problem.mesh == VectorProblem::Mesh::plate)
        counts.back() = 2;
      Point<dim> corner;
      for (int d = 0; d < dim; ++d)
        corner[d] = 1. * counts[d] / problem.cells_per_side;
      dealii::GridGenerator::subdivided_hyper_rectangle(mesh, counts, Point<dim>(), corner);
    }
    refine_at_random(mesh, problem.n_random_refinements, problem.seed);
  }

  Tensor<2, dim> exact_gradient() const
  {
    Tensor<2, dim> gradient;
    for (int a = 0; a < dim; ++a)
      for (int b = 0; b < dim; ++b)
        gradient[a][b] = has_faces ? (a == b ? 0.7 : 0.) : (a - b) * 0.3 * (a + b);
    return gradient;
  }

  Tensor<1, dim> exact(const Point<dim> &x) const
  {
    return exact_gradient() * x + Point<dim>::unit_vector(0) - 0.5 * Point<dim>::unit_vector(1);
  }

  /// The curl, or the divergence in the first component.
  Tensor<1, 3> derivative(const Tensor<2, dim> &gradient) const
  {
    Tensor<1, 3> result;
    if (has_faces)
      result[0] = trace(gradient);
    else
      for (int a = 0; a < dim; ++a)
        for (int b = 0; b < a; ++b)
          result[a + b - 1] = gradient[a][b] - gradient[b][a];
    return result;
  }

  /// As a product of two tables, which is fast even without optimization.
  void integrate(const dealii::FEValues<dim> &values, FullMatrix<double> &cell_matrix,
                 dealii::Vector<double> &load) const
  {
    const Position center = position_of(values.get_cell()->center());
    const double a = problem.stiffness(center);
    const double b = problem.mass(center) * (wave_number > 0 ? -wave_number * wave_number : 1.);
    const double loss = problem.conductivity(center);
    const unsigned int n = cell_matrix.m();
    FullMatrix<double> plain(n, 6 * n_parts * values.n_quadrature_points);
    FullMatrix<double> weighted(plain);
    load = 0;
    for (unsigned int i = 0; i < n; ++i)
      for (const unsigned int q : values.quadrature_point_indices()) {
        const unsigned int part = part_of(i);
        const Tensor<1, dim> u = values[field(part)].value(i, q);
        const Tensor<1, 3> du = derivative(values[field(part)].gradient(i, q));
        for (int d = 0; d < 3 + dim; ++d) {
          const unsigned int k = 6 * (n_parts * q + part) + d;
          plain(i, k) = d < 3 ? du[d] : u[d - 3];
          weighted(i, k) = (d < 3 ? a : b) * values.JxW(q) * plain(i, k);
          if (n_parts == 2 && d >= 3)
            weighted(i, part == 0 ? k + 6 : k - 6) =
                (part == 0 ? loss : -loss) * values.JxW(q) * plain(i, k);
        }
        if (part == 0)
          load(i) += values.JxW(q) * (a * (du * derivative(exact_gradient())) +
                                      b * (u * exact(values.quadrature_point(q))));
        else
          load(i) += values.JxW(q) * loss * (u * exact(values.quadrature_point(q)));
      }
    plain.mTmult(cell_matrix, weighted);
  }

  void absorb(const dealii::FEFaceValues<dim> &values, FullMatrix<double> &face_matrix,
              dealii::Vector<double> &load) const
  {
    face_matrix = 0;
    for (const unsigned int q : values.quadrature_point_indices())
      for (const unsigned int i : values.dof_indices()) {
        const Tensor<1, dim> &normal = values.normal_vector(q);
        Tensor<1, dim> v = wave_number * values.JxW(q) * values[field(1)].value(i, q);
        v -= (v * normal) * normal;
        load(i) += v * exact(values.quadrature_point(q));
        for (unsigned int j = 0; j < face_matrix.m() && part_of(i) == 1; ++j) {
          const double term = v * values[field(0)].value(j, q);
          face_matrix(i, j) += term;
          face_matrix(j, i) -= term;
        }
      }
  }

  void assemble()
  {
    using namespace dealii;
    TrilinosWrappers::SparsityPattern pattern(dofs.locally_owned_dofs(), MPI_COMM_WORLD, 0);
    DoFTools::make_sparsity_pattern(dofs, pattern, constraints, false);
    pattern.compress();
    matrix.reinit(pattern);
    rhs.reinit(dofs.locally_owned_dofs(), MPI_COMM_WORLD);

    const FiniteElement<dim> &fe = dofs.get_fe();
    const UpdateFlags flags = update_values | update_quadrature_points | update_JxW_values;
    FEValues<dim> values(fe, QGauss<dim>(problem.order + (problem.is_underintegrated ? 0 : 1)),
                         flags | update_gradients);
    FEFaceValues<dim> on_face(fe, QGauss<dim - 1>(problem.order + 1),
                              flags | update_normal_vectors);
    FullMatrix<double> cell_matrix(fe.n_dofs_per_cell());
    FullMatrix<double> face_matrix(cell_matrix);
    dealii::Vector<double> load(fe.n_dofs_per_cell());
    std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());
    for (const auto &cell : dofs.active_cell_iterators()) {
      if (!cell->is_locally_owned())
        continue;
      values.reinit(cell);
      integrate(values, cell_matrix, load);
      local.add(cell, cell_matrix);
      for (const unsigned int f : cell->face_indices())
        if (n_parts == 2 && cell->at_boundary(f)) {
          on_face.reinit(cell, f);
          absorb(on_face, face_matrix, load);
          local.add_face(cell, face_matrix);
          cell_matrix.add(1, face_matrix);
        }
      cell->get_dof_indices(indices);
      constraints.distribute_local_to_global(cell_matrix, load, indices, matrix, rhs);
    }
    matrix.compress(VectorOperation::add);
    rhs.compress(VectorOperation::add);
  }

  const VectorProblem problem;
  const bool has_faces;
  const unsigned int n_parts;
  const double wave_number;
  dealii::IndexSet relevant;
};

template <int dim>
VectorProblem::Assembled assemble_vector_problem(const VectorProblem &problem)
{
  const auto owner = std::make_shared<VectorDiscretization<dim>>(problem);
  return {{{owner, const_cast<Epetra_CrsMatrix *>(&owner->matrix.trilinos_matrix())},
           Vector(owner->rhs.begin(), owner->rhs.end()),
           owner->local.complete({}, Options()),
           owner},
          [owner](const Vector &solution) { return owner->error(solution); }};
}
} // namespace

VectorProblem::Assembled VectorProblem::assemble() const
{
  return dimension == 2 ? assemble_vector_problem<2>(*this) : assemble_vector_problem<3>(*this);
}
} // namespace dealdd::test
