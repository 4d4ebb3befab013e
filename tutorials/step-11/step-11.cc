// A microwave oven: Maxwell's equations with edge elements and complex numbers.
//
//   step-11 [SUBDIVISIONS]

#include <dealdd/dofs/precondition.h>
#include <dealdd/dofs/subassembled_matrix.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_nedelec.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/lac/vector.h>
#include <deal.II/numerics/data_out.h>

#include <cstdio>
#include <fstream>
#include <iostream>

using namespace dealii;
using Complex = std::complex<double>;

// Lengths are in centimetres. The cavity, the loaf in it and the port lie on a grid of 3 cm.
const Point<3> far_corner(33, 27, 21);
const BoundingBox<3> loaf({{12, 9, 3}, {24, 18, 9}});
const BoundingBox<3> port({{-1, 6, 12}, {0.1, 15, 15}});
const Complex permittivity_of_loaf(4, -1.5);
constexpr types::boundary_id port_id = 1;

/// The field of the lowest mode of the waveguide that ends at the port.
Tensor<1, 3> port_mode(const Point<3> &x)
{
  return std::sin(numbers::PI * (x[1] - port.lower_bound(1)) / port.side_length(1)) *
         Point<3>::unit_vector(2);
}

class Oven
{
public:
  explicit Oven(unsigned int n_subdivisions);

  void sweep();
  void write_field() const;

private:
  void integrate_cell();
  void assemble();
  void add_port(const DoFHandler<3>::active_cell_iterator &cell, FullMatrix<Complex> &cell_matrix,
                Vector<Complex> &load);
  double absorbed_power() const;
  std::pair<double, double> incident_and_reflected_power() const;

  // Edge elements of the second order.
  const FE_Nedelec<3> fe{1};
  const FEValuesExtractors::Vector field{0};
  const unsigned int n = fe.n_dofs_per_cell();

  Triangulation<3> triangulation;
  DoFHandler<3> dof_handler{triangulation};
  AffineConstraints<Complex> constraints;
  mutable FEFaceValues<3> on_face{fe, QGauss<2>(4),
                                  update_values | update_quadrature_points | update_JxW_values};

  // All cells are alike, so these are integrated once.
  FullMatrix<double> curl_matrix{n, n};
  FullMatrix<double> mass_matrix{n, n};

  // In the open, and along the waveguide.
  double wave_number = 0;
  double guided_wave_number = 0;

  SparsityPattern pattern;
  SparseMatrix<Complex> system_matrix;
  dealdd::SubassembledMatrix<3> local{dof_handler, constraints};
  Vector<Complex> system_rhs;
  Vector<Complex> solution;
};

Oven::Oven(const unsigned int n_subdivisions)
{
  GridGenerator::subdivided_hyper_rectangle(
      triangulation, {11 * n_subdivisions, 9 * n_subdivisions, 7 * n_subdivisions}, {}, far_corner);
  for (const auto &face : triangulation.active_face_iterators())
    if (face->at_boundary() && port.point_inside(face->center()))
      face->set_boundary_id(port_id);
  dof_handler.distribute_dofs(fe);

  // On the metal walls, the tangential field vanishes.
  DoFTools::make_zero_boundary_constraints(dof_handler, 0, constraints);
  constraints.close();

  DynamicSparsityPattern entries(dof_handler.n_dofs());
  DoFTools::make_sparsity_pattern(dof_handler, entries, constraints, false);
  pattern.copy_from(entries);
  system_matrix.reinit(pattern);
  integrate_cell();
}

void Oven::integrate_cell()
{
  FEValues<3> values(fe, QGauss<3>(3), update_values | update_gradients | update_JxW_values);
  values.reinit(dof_handler.begin_active());
  for (const unsigned int q : values.quadrature_point_indices())
    for (const unsigned int i : values.dof_indices())
      for (const unsigned int j : values.dof_indices()) {
        curl_matrix(i, j) += values[field].curl(i, q) * values[field].curl(j, q) * values.JxW(q);
        mass_matrix(i, j) += values[field].value(i, q) * values[field].value(j, q) * values.JxW(q);
      }
}

void Oven::assemble()
{
  system_matrix = 0;
  system_rhs.reinit(dof_handler.n_dofs());
  local.clear();

  FullMatrix<Complex> cell_matrix(n, n);
  Vector<Complex> load(n);
  std::vector<types::global_dof_index> indices(n);
  for (const auto &cell : dof_handler.active_cell_iterators()) {
    const Complex permittivity = loaf.point_inside(cell->center()) ? permittivity_of_loaf : 1.;
    for (unsigned int i = 0; i < n; ++i)
      for (unsigned int j = 0; j < n; ++j)
        cell_matrix(i, j) =
            curl_matrix(i, j) - wave_number * wave_number * permittivity * mass_matrix(i, j);
    local.add(cell, cell_matrix); // The solver's share of the assembly.

    load = 0;
    add_port(cell, cell_matrix, load);
    cell->get_dof_indices(indices);
    constraints.distribute_local_to_global(cell_matrix, load, indices, system_matrix, system_rhs);
  }
}

/// The mode comes in with the amplitude 1, and what returns to the port leaves through it.
void Oven::add_port(const DoFHandler<3>::active_cell_iterator &cell,
                    FullMatrix<Complex> &cell_matrix, Vector<Complex> &load)
{
  if (cell->face(0)->boundary_id() != port_id)
    return;
  on_face.reinit(cell, 0);
  FullMatrix<Complex> face_matrix(n, n);
  for (const unsigned int q : on_face.quadrature_point_indices())
    for (unsigned int i = 0; i < n; ++i) {
      Tensor<1, 3> tangential = on_face[field].value(i, q);
      tangential[0] = 0;
      const Complex weight(0, guided_wave_number * on_face.JxW(q));
      load(i) += 2. * weight * (tangential * port_mode(on_face.quadrature_point(q)));
      for (unsigned int j = 0; j < n; ++j)
        face_matrix(i, j) += weight * (tangential * on_face[field].value(j, q));
    }
  local.add_face(cell, face_matrix);
  cell_matrix.add(1., face_matrix);
}

double Oven::absorbed_power() const
{
  double square = 0;
  Vector<Complex> u(n);
  for (const auto &cell : dof_handler.active_cell_iterators())
    if (loaf.point_inside(cell->center())) {
      cell->get_dof_values(solution, u);
      for (unsigned int i = 0; i < n; ++i)
        for (unsigned int j = 0; j < n; ++j)
          square += mass_matrix(i, j) * std::real(std::conj(u(i)) * u(j));
    }
  return -wave_number * wave_number * permittivity_of_loaf.imag() * square;
}

std::pair<double, double> Oven::incident_and_reflected_power() const
{
  double incident = 0;
  double reflected = 0;
  Vector<Complex> u(n);
  for (const auto &cell : dof_handler.active_cell_iterators())
    if (cell->face(0)->boundary_id() == port_id) {
      on_face.reinit(cell, 0);
      cell->get_dof_values(solution, u);
      for (const unsigned int q : on_face.quadrature_point_indices())
        for (const unsigned int d : {1, 2}) {
          const double mode = port_mode(on_face.quadrature_point(q))[d];
          Complex total = 0;
          for (unsigned int i = 0; i < n; ++i)
            total += u(i) * on_face[field].value(i, q)[d];
          incident += guided_wave_number * mode * mode * on_face.JxW(q);
          reflected += guided_wave_number * std::norm(total - mode) * on_face.JxW(q);
        }
    }
  return {incident, reflected};
}

void Oven::sweep()
{
  std::puts(" GHz unknowns method subdomains iterations absorbed reflected");
  dealdd::Precondition preconditioner;
  for (const double gigahertz : {2.35, 2.4, 2.45}) {
    const bool is_first = wave_number == 0;
    wave_number = 2 * numbers::PI * gigahertz / 29.9792458;
    guided_wave_number =
        std::sqrt(std::pow(wave_number, 2) - std::pow(numbers::PI / port.side_length(1), 2));
    assemble();

    // Nothing tells the solver of the element or of the frequency. New values keep the subdomains.
    if (is_first)
      preconditioner.initialize(system_matrix, local);
    else
      preconditioner.reinit();
    solution.reinit(dof_handler.n_dofs());
    const dealdd::SolverReport report = preconditioner.solve(solution, system_rhs);
    if (!report.converged)
      throw std::runtime_error(report.failure);

    const dealdd::SetupReport &setup = preconditioner.setup_report();
    const auto [incident, reflected] = incident_and_reflected_power();
    std::printf("%4.2f %8zu %6s %10lld %10u %8.5f %9.5f\n", gigahertz, std::size_t{solution.size()},
                setup.method.c_str(), setup.n_subdomains, report.iterations,
                absorbed_power() / incident, reflected / incident);
  }
}

void Oven::write_field() const
{
  Vector<double> real(solution.size());
  Vector<double> imaginary(solution.size());
  for (types::global_dof_index i = 0; i < solution.size(); ++i) {
    real(i) = solution(i).real();
    imaginary(i) = solution(i).imag();
  }
  const std::vector as_vector(3, DataComponentInterpretation::component_is_part_of_vector);
  DataOut<3> data_out;
  data_out.add_data_vector(dof_handler, real, "real", as_vector);
  data_out.add_data_vector(dof_handler, imaginary, "imaginary", as_vector);
  data_out.build_patches(2);
  std::ofstream file("oven.vtu");
  data_out.write_vtu(file);
}

int main(int argc, char **argv)
{
  const int n_subdivisions = argc > 1 ? std::atoi(argv[1]) : 2;
  if (n_subdivisions < 1 || n_subdivisions > 3) {
    std::cerr << "Usage: step-11 [SUBDIVISIONS, from 1 to 3]\n";
    return 2;
  }

  try {
    Oven oven(n_subdivisions);
    oven.sweep();
    oven.write_field();
  } catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
  return 0;
}
