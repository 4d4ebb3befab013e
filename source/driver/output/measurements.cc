#include "driver/output/measurements.h"

#include "base/collective.h"
#include "dofs/quadrature.h"
#include "equations/fields/evaluate.h"
#include "equations/locate.h"

#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/fe/fe_values.h>

namespace dealdd::internal
{
using namespace dealii;

template <int dim>
std::vector<Point<dim>> parse_points(const std::string &text)
{
  std::vector<Point<dim>> points;
  for (const std::string &entry : split(text, ';')) {
    const std::vector<std::string> coordinates = split(entry, ',');
    Point<dim> &point = points.emplace_back();
    for (unsigned int d = 0; d < dim; ++d) {
      const auto x = coordinates.size() == dim ? to_real(coordinates[d]) : std::nullopt;
      if (!x)
        throw InputError("A point is " + std::to_string(dim) +
                         " numbers with commas between them, unlike \"" + entry + "\".");
      point[d] = *x;
    }
  }
  return points;
}

template <int dim>
std::vector<double> probe(const Mapping<dim> &mapping, const DoFHandler<dim> &dof_handler,
                          const DistributedVector &solution, const Point<dim> &point)
{
  AssertDimension(solution.size(), dof_handler.n_dofs());
  const FiniteElement<dim> &fe = dof_handler.get_fe();
  std::vector<Vector<double>> values(1, Vector<double>(fe.n_components()));
  bool is_here = false;
  for (const auto &cell : dof_handler.active_cell_iterators())
    if (const auto unit =
            cell->is_locally_owned() ? reference_point<dim>(mapping, cell, point) : std::nullopt) {
      FEValues<dim> fe_values(mapping, fe, Quadrature<dim>(*unit), update_values);
      fe_values.reinit(cell);
      fe_values.get_function_values(solution, values);
      is_here = true;
      break;
    }

  MPI_Comm comm = communicator_of(dof_handler);
  const int finder = global_max(is_here ? this_rank(comm) : -1, comm);
  if (finder < 0)
    return {};
  MPI_Bcast(values[0].data(), static_cast<int>(fe.n_components()), MPI_DOUBLE, finder, comm);
  return {values[0].begin(), values[0].end()};
}

template <int dim>
double l2_error(const Mapping<dim> &mapping, const DoFHandler<dim> &dof_handler,
                const DistributedVector &solution, const Field<dim> &exact,
                const bool is_up_to_constant)
{
  AssertDimension(solution.size(), dof_handler.n_dofs());
  AssertDimension(exact.function().n_components, dof_handler.get_fe().n_components());
  const FiniteElement<dim> &fe = dof_handler.get_fe();
  FEValues<dim> fe_values(mapping, fe,
                          gauss_rule<dim>(fe.reference_cell().is_simplex(), fe.degree + 2),
                          update_values | update_quadrature_points | update_JxW_values);
  std::vector<Vector<double>> values(fe_values.n_quadrature_points,
                                     Vector<double>(fe.n_components()));
  MPI_Comm comm = communicator_of(dof_handler);
  double mean = 0;
  double volume = 0;
  double integral = 0;
  double sum = 0;
  const auto integrate = [&] {
    volume = integral = sum = 0;
    for (const auto &cell : dof_handler.active_cell_iterators()) {
      if (!cell->is_locally_owned())
        continue;
      fe_values.reinit(cell);
      fe_values.get_function_values(solution, values);
      for (const unsigned int q : fe_values.quadrature_point_indices())
        for (unsigned int c = 0; c < fe.n_components(); ++c) {
          const double error =
              values[q][c] - mean -
              finite_value(exact, "exact solution", fe_values.quadrature_point(q), c);
          sum += error * error * fe_values.JxW(q);
          integral += error * fe_values.JxW(q);
          volume += fe_values.JxW(q);
        }
    }
  };
  raise_on_all_ranks(comm, integrate);
  if (is_up_to_constant) {
    mean = global_sum(integral, comm) / global_sum(volume, comm);
    raise_on_all_ranks(comm, integrate);
  }
  return std::sqrt(global_sum(sum, comm));
}

template std::vector<Point<2>> parse_points(const std::string &);
template std::vector<Point<3>> parse_points(const std::string &);
template std::vector<double> probe(const Mapping<2> &, const DoFHandler<2> &,
                                   const DistributedVector &, const Point<2> &);
template std::vector<double> probe(const Mapping<3> &, const DoFHandler<3> &,
                                   const DistributedVector &, const Point<3> &);
template double l2_error(const Mapping<2> &, const DoFHandler<2> &, const DistributedVector &,
                         const Field<2> &, bool);
template double l2_error(const Mapping<3> &, const DoFHandler<3> &, const DistributedVector &,
                         const Field<3> &, bool);
} // namespace dealdd::internal
