// The assemblers' Tpetra systems against their Epetra ones, and through Factory and Belos.

#include "support/belos.h"
#include "support/helpers.h"

#include "dofs/quadrature.h"
#include "grid/mesh.h"

#include <dealdd/dofs/subassembled_matrix.h>
#include <dealdd/equations/convection_diffusion.h>
#include <dealdd/equations/helmholtz.h>
#include <dealdd/equations/lagrange_element.h>
#include <dealdd/equations/tpetra_system.h>
#include <dealdd/preconditioners/factory.h>

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/trilinos_solver.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_vector.h>

#include <Tpetra_CrsMatrix.hpp>

#include <numeric>

namespace
{
using namespace dealii;
using dealdd::TpetraSystem;
using dealdd::internal::global_max;
using Settings = std::map<std::string, std::string>;
using EpetraVector = TrilinosWrappers::MPI::Vector;

enum class Cells
{
  hanging,
  simplices,
  one
};

template <int dim>
dealdd::internal::MeshSettings mesh_settings(const Cells cells)
{
  const std::string n = cells == Cells::one ? "1" : dim == 2 ? "12" : "4";
  return {"subdivided_hyper_cube", n + " : 0 : 1 : true", "", cells == Cells::simplices};
}

/// One problem in both libraries.
template <int dim>
struct Twins
{
  Twins(const Cells cells, const unsigned int degree, const unsigned int n_components = 1)
    : mesh(mesh_settings<dim>(cells), MPI_COMM_WORLD), dofs(mesh.triangulation())
  {
    if (cells == Cells::hanging) {
      for (const auto &cell : mesh.triangulation().active_cell_iterators())
        if (cell->is_locally_owned() && cell->center().norm() < 0.7)
          cell->set_refine_flag();
      mesh.triangulation().execute_coarsening_and_refinement();
    }
    const auto element = dealdd::make_lagrange_element<dim>(mesh.reference_cell(), degree);
    if (n_components == 1)
      dofs.distribute_dofs(*element);
    else {
      dofs.distribute_dofs(FESystem<dim>(*element, 2));
      dealdd::interleave_complex_dofs(dofs);
    }
  }

  /// No rank owns a range afterwards.
  void scatter_numbers()
  {
    types::global_dof_index stride = 7;
    while (std::gcd(stride, dofs.n_dofs()) != 1)
      ++stride;
    std::vector<types::global_dof_index> numbers;
    for (const types::global_dof_index index : dofs.locally_owned_dofs())
      numbers.push_back(index * stride % dofs.n_dofs());
    dofs.renumber_dofs(numbers);
  }

  template <typename Assembler>
  void assemble(Assembler &&assembler)
  {
    assembler.assemble(mesh.mapping(), dofs, constraints, matrix, rhs);
    assembler.assemble(mesh.mapping(), dofs, constraints, system, &local);
  }

  static void expect_equal(const EpetraVector &expected, const TpetraSystem::Vector &found,
                           const double tolerance)
  {
    const double scale = expected.linfty_norm();
    EXPECT_GT(scale, 0);
    double difference = 0;
    const auto values = found.getData();
    for (const types::global_dof_index row : expected.locally_owned_elements()) {
      const double distance =
          std::abs(expected(row) - values[found.getMap()->getLocalElement(row)]);
      difference = std::max(difference, std::isfinite(distance) ? distance : HUGE_VAL);
    }
    EXPECT_LE(difference, tolerance * scale);
  }

  void expect_equal_systems() const
  {
    ASSERT_TRUE(system.matrix->isFillComplete());
    EXPECT_EQ(system.matrix->getGlobalNumEntries(), matrix.n_nonzero_elements());
    const double scale = matrix.linfty_norm();
    int n_different = 0;
    for (const types::global_dof_index row : dofs.locally_owned_dofs()) {
      TpetraSystem::Matrix::local_inds_host_view_type columns;
      TpetraSystem::Matrix::values_host_view_type values;
      system.matrix->getLocalRowView(system.matrix->getRowMap()->getLocalElement(row), columns,
                                     values);
      for (std::size_t k = 0; k < columns.size(); ++k) {
        const long long column = system.matrix->getColMap()->getGlobalElement(columns[k]);
        n_different += std::abs(values[k] - matrix.el(row, column)) <= 1e-14 * scale ? 0 : 1;
      }
    }
    EXPECT_EQ(n_different, 0);
    expect_equal(rhs, *system.rhs, 1e-14);
  }

  /// By Amesos and deal.II.
  EpetraVector direct_solution() const
  {
    EpetraVector solution(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
    SolverControl control;
    TrilinosWrappers::SolverDirect(control).solve(matrix, solution, rhs);
    constraints.distribute(solution);
    return solution;
  }

  Teuchos::RCP<dealdd::Preconditioner> set_up(const Settings &settings,
                                              const dealdd::ProblemData &problem) const
  {
    Teuchos::ParameterList list;
    list.set("Decomposition/Partitioner", "metis").set("Decomposition/Subdomains", 6);
    for (const auto &[key, value] : settings)
      list.set(key, value);
    const auto preconditioner = dealdd::Factory::create(settings.at("Method"), system.matrix);
    preconditioner->setParameters(list);
    preconditioner->set_problem_data(problem);
    preconditioner->initialize();
    preconditioner->compute();
    return preconditioner;
  }

  void expect_solution(const EpetraVector &expected,
                       const Teuchos::RCP<dealdd::Preconditioner> &preconditioner) const
  {
    SCOPED_TRACE(preconditioner->description());
    dealdd::test::solve_with_belos(system.matrix, preconditioner, *system.solution, *system.rhs);
    dealdd::distribute_constraints(constraints, *system.solution);
    expect_equal(expected, *system.solution, 1e-8);
  }

  void expect_solved_by(const std::vector<Settings> &methods) const
  {
    expect_equal_systems();
    const EpetraVector expected = direct_solution();
    for (const Settings &settings : methods)
      expect_solution(expected, set_up(settings, local.complete({})));
  }

  dealdd::internal::Mesh<dim> mesh;
  DoFHandler<dim> dofs;
  AffineConstraints<double> constraints;
  dealdd::SubassembledMatrix<dim> local{dofs, constraints};
  TrilinosWrappers::SparseMatrix matrix;
  EpetraVector rhs;
  TpetraSystem system;
};

Settings method(const std::string &name)
{
  return {{"Method", name}};
}

/// The Taylor conditions are refused without faces.
Settings optimized_schwarz(const std::string &overlap, const std::string &condition)
{
  return {{"Method", "optimized schwarz"},
          {"Schwarz/Overlap", overlap},
          {"Optimized Schwarz/Condition", condition}};
}

template <int dim>
typename dealdd::ConvectionDiffusionAssembler<dim>::AdditionalData flow_data()
{
  typename dealdd::ConvectionDiffusionAssembler<dim>::AdditionalData data;
  data.diffusion = "0.02 * (1 + x)";
  data.velocity = dim == 2 ? "1 + y; -x" : "1 + y; -x; 0.3";
  data.source = "1 + x * y";
  data.dirichlet[0] = "1 + sin(3 * y) + z";
  data.neumann[1] = 0.1;
  data.robin[3] = 2.0;
  return data;
}

template <int dim>
typename dealdd::HelmholtzAssembler<dim>::AdditionalData wave_data()
{
  typename dealdd::HelmholtzAssembler<dim>::AdditionalData data;
  data.wave_number = dim == 2 ? "12; -0.2" : "5; -0.2";
  data.source = "x; y";
  data.dirichlet[0] = "cos(y); 1";
  data.impedance[1] = 1.0;
  return data;
}

template <int dim>
void test_elliptic()
{
  const dealdd::EllipticAssembler<dim> assembler(flow_data<dim>());
  for (const Cells cells : {Cells::hanging, Cells::simplices}) {
    Twins<dim> twins(cells, cells == Cells::hanging ? 2 : 1);
    twins.assemble(assembler);
    EXPECT_EQ(twins.system.solution->norm2(), 0);
    twins.expect_solved_by({method("auto"), method("schwarz")});
  }

  Twins<dim> scattered(Cells::hanging, 1);
  scattered.scatter_numbers();
  scattered.assemble(assembler);
  scattered.expect_solved_by({method("bddc")});

  Twins<dim> with_empty_ranks(Cells::one, 3);
  with_empty_ranks.assemble(assembler);
  with_empty_ranks.expect_solved_by({method("direct")});
}

TEST(TpetraSystem, Elliptic)
{
  test_elliptic<2>();
  test_elliptic<3>();
}

template <int dim>
void test_convection(const Cells cells)
{
  auto data = flow_data<dim>();
  data.time_step = 0.5;
  dealdd::ConvectionDiffusionAssembler<dim> assembler(data);
  Twins<dim> twins(cells, dim == 2 ? 2 : 1);
  twins.assemble(assembler);
  twins.expect_solved_by({method("robin-robin"), optimized_schwarz("0", "taylor 0"),
                          optimized_schwarz("1", "taylor 2")});

  EpetraVector previous(twins.dofs.locally_owned_dofs(),
                        DoFTools::extract_locally_relevant_dofs(twins.dofs), MPI_COMM_WORLD);
  const EpetraVector solution = twins.direct_solution();
  previous = solution;
  assembler.add_previous_step(previous, twins.constraints, twins.rhs);
  assembler.add_previous_step(twins.constraints, twins.system);
  twins.expect_equal(twins.rhs, *twins.system.rhs, 1e-8);
}

TEST(TpetraSystem, ConvectionDiffusionWithATimeStep)
{
  for (const Cells cells : {Cells::hanging, Cells::simplices}) {
    test_convection<2>(cells);
    test_convection<3>(cells);
  }
}

template <int dim>
void test_helmholtz(const Cells cells)
{
  using Assembler = dealdd::HelmholtzAssembler<dim>;
  auto data = wave_data<dim>();
  Twins<dim> twins(cells, dim == 2 ? 2 : 1, 2);
  const Mapping<dim> &mapping = twins.mesh.mapping();
  twins.assemble(Assembler(data));
  for (const double x : {0.4, 0.5, 0.74}) {
    Point<dim> point;
    for (unsigned int d = 0; d < dim; ++d)
      point[d] = x - 0.01 * d;
    Assembler::add_point_source(mapping, twins.dofs, twins.constraints, point, {1, x}, twins.rhs);
    Assembler::add_point_source(mapping, twins.dofs, twins.constraints, point, {1, x},
                                twins.system);
  }
  twins.expect_solved_by({optimized_schwarz("0", "taylor 0"), optimized_schwarz("1", "taylor 2")});

  // A sweep on one preconditioner, which survives a failed assembly.
  const auto preconditioner = twins.set_up(method("auto"), twins.local.complete({}));
  const auto reassemble = [&] {
    Assembler(data).reassemble(mapping, twins.dofs, twins.constraints, twins.system, &twins.local);
  };
  data.source = "sqrt(1.7 - x - y)";
  expect_refusal(reassemble, "The source is not finite");
  data.source = "1; x";
  data.frequency_factor = 1.2;
  reassemble();
  Assembler(data).reassemble(mapping, twins.dofs, twins.constraints, twins.matrix, twins.rhs);
  twins.expect_equal_systems();
  preconditioner->compute();
  twins.expect_solution(twins.direct_solution(), preconditioner);
}

TEST(TpetraSystem, HelmholtzWithPointSourcesAndASweep)
{
  for (const Cells cells : {Cells::hanging, Cells::simplices}) {
    test_helmholtz<2>(cells);
    test_helmholtz<3>(cells);
  }
}

TEST(TpetraSystem, OneThatDoesNotFitIsRefused)
{
  const dealdd::HelmholtzAssembler<2> assembler(wave_data<2>());
  Twins<2> twins(Cells::hanging, 1, 2);
  Twins<2> other(Cells::simplices, 1, 2);
  const Mapping<2> &mapping = twins.mesh.mapping();
  const auto reassemble = [&](TpetraSystem &system) {
    assembler.reassemble(mapping, twins.dofs, twins.constraints, system);
  };
  twins.assemble(assembler);
  expect_refusal([&] { reassemble(other.system); }, "call assemble() first");
  expect_refusal(
      [&] {
        assembler.add_point_source(mapping, twins.dofs, twins.constraints, {0.5, 0.5}, 1.,
                                   other.system);
      },
      "call assemble() first");
  other.assemble(assembler);
  expect_refusal([&] { reassemble(other.system); }, "other degrees of freedom");
  expect_refusal([&] { dealdd::distribute_constraints(twins.constraints, *other.system.solution); },
                 "one entry for each degree of freedom");

  twins.constraints.clear();
  twins.constraints.close();
  expect_refusal([&] { reassemble(twins.system); }, "lacks an entry");
}

/// What a user would integrate: for the first component, with hanging nodes resolved.
template <int dim>
std::vector<dealdd::CellMatrices::Face>
faces_of(const Twins<dim> &twins, const typename DoFHandler<dim>::active_cell_iterator &cell,
         const dealdd::CellMatrices::Face &coefficients)
{
  const FiniteElement<dim> &fe = cell->get_fe();
  const bool is_simplex = fe.reference_cell().is_simplex();
  FEFaceValues<dim> values(
      twins.mesh.mapping(), fe, dealdd::internal::gauss_rule<dim - 1>(is_simplex, fe.degree + 1),
      update_values | update_gradients | update_normal_vectors | update_JxW_values);
  std::vector<types::global_dof_index> indices(fe.n_dofs_per_cell());
  cell->get_dof_indices(indices);
  std::vector<dealdd::CellMatrices::Face> faces;
  for (const unsigned int f : cell->face_indices()) {
    if (cell->at_boundary(f))
      continue;
    values.reinit(cell, f);
    dealdd::CellMatrices::Face &face = faces.emplace_back(coefficients);
    const Tensor<1, dim> normal = values.normal_vector(0);
    double area = 0;
    for (const unsigned int q : values.quadrature_point_indices()) {
      std::map<long long, std::pair<double, Tensor<1, dim>>> shapes;
      for (const unsigned int i : values.dof_indices()) {
        if (fe.system_to_component_index(i).first > 0 || std::abs(values.shape_value(i, 0)) < 1e-9)
          continue;
        const auto *masters = twins.constraints.get_constraint_entries(indices[i]);
        const std::vector<std::pair<types::global_dof_index, double>> itself = {{indices[i], 1.}};
        const Tensor<1, dim> &gradient = values.shape_grad(i, q);
        for (const auto &[row, weight] :
             masters != nullptr && !masters->empty() ? *masters : itself) {
          shapes[row].first += weight * values.shape_value(i, q);
          shapes[row].second += weight * (gradient - (gradient * normal) * normal);
        }
      }
      face.rows.clear();
      face.mass.resize(shapes.size() * shapes.size());
      face.stiffness.resize(face.mass.size());
      std::size_t entry = 0;
      for (const auto &[row, v] : shapes) {
        face.rows.push_back(row);
        for (const auto &[column, u] : shapes) {
          face.mass[entry] += u.first * v.first * values.JxW(q);
          face.stiffness[entry++] += u.second * v.second * values.JxW(q);
        }
      }
      area += values.JxW(q);
    }
    face.corners.resize(cell->face(f)->n_vertices());
    for (unsigned int d = 0; d < dim; ++d) {
      face.normal[d] = 3 * normal[d];
      for (unsigned int v = 0; v < face.corners.size(); ++v)
        face.corners[v][d] = cell->face(f)->vertex(v)[d];
    }
    face.degree = fe.degree;
    if (is_simplex)
      face.depth = dim * cell->measure() / area;
  }
  return faces;
}

/// Constant coefficients are read off the cell matrices exactly.
template <int dim>
void expect_same_preconditioners(const Twins<dim> &twins,
                                 const dealdd::CellMatrices::Face &coefficients,
                                 const std::vector<Settings> &methods)
{
  std::vector<typename DoFHandler<dim>::active_cell_iterator> cells;
  for (const auto &cell : twins.dofs.active_cell_iterators())
    if (cell->is_locally_owned())
      cells.push_back(cell);
  dealdd::ProblemData problem = twins.local.complete({});
  TpetraSystem::Vector expected(twins.system.rhs->getMap());
  TpetraSystem::Vector found(expected.getMap());
  for (const Settings &settings : methods) {
    twins.set_up(settings, problem)->apply(*twins.system.rhs, expected);
    int n_calls = 0;
    problem.cells->set_faces([&](const std::size_t cell) {
      ++n_calls;
      return faces_of(twins, cells.at(cell), coefficients);
    });
    twins.set_up(settings, problem)->apply(*twins.system.rhs, found);
    problem.cells->set_faces({});
    EXPECT_GT(global_max(n_calls, MPI_COMM_WORLD), 0);
    found.update(-1, expected, 1);
    EXPECT_LE(found.norm2(), 1e-8 * expected.norm2())
        << dim << "D, " << twins.dofs.get_fe().get_name() << testing::PrintToString(settings);
  }
}

template <int dim>
void test_given_faces(const Cells cells)
{
  const unsigned int degree = dim == 2 && cells == Cells::hanging ? 2 : 1;
  std::vector<Settings> methods = {optimized_schwarz("0", "optimized 2"),
                                   optimized_schwarz("1", "optimized 2")};
  {
    auto data = wave_data<dim>();
    data.wave_number = "5; -0.2";
    data.diffusion = dim == 2 ? "1; 2" : "1; 2; 3";
    data.impedance.clear();
    dealdd::CellMatrices::Face face;
    face.diffusion = {1., 2., 3.};
    face.diffusion.resize(dim);
    face.reaction = -std::pow(std::complex<double>(5, -0.2), 2);
    Twins<dim> twins(cells, degree, 2);
    twins.assemble(dealdd::HelmholtzAssembler<dim>(data));
    expect_same_preconditioners(twins, face, methods);
  }

  auto data = flow_data<dim>();
  data.diffusion = dim == 2 ? "0.1; 0.02; 0.02; 0.2" : "0.1; 0.02; 0; 0.02; 0.2; 0; 0; 0; 0.3";
  data.velocity = dim == 2 ? "1; -0.6" : "1; -0.6; 0.3";
  data.reaction = 2.0;
  data.robin.clear();
  data.is_stabilized = false;
  dealdd::CellMatrices::Face face;
  face.diffusion = {0.1, 0.02, 0., 0.02, 0.2, 0., 0., 0., 0.3};
  if (dim == 2)
    face.diffusion = {0.1, 0.02, 0.02, 0.2};
  face.velocity = {1, -0.6, 0.3};
  face.reaction = 2;
  Twins<dim> twins(cells, degree);
  twins.assemble(dealdd::ConvectionDiffusionAssembler<dim>(data));
  methods.push_back(method("robin-robin"));
  expect_same_preconditioners(twins, face, methods);
}

TEST(GivenFaces, MakeTheSamePreconditionersAsThoseOfTheMesh)
{
  for (const Cells cells : {Cells::hanging, Cells::simplices}) {
    test_given_faces<2>(cells);
    test_given_faces<3>(cells);
  }
}
} // namespace
