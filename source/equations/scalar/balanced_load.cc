#include "equations/scalar/balanced_load.h"

#include "base/collective.h"
#include "base/text/text.h"
#include "dofs/quadrature.h"

#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_values.h>

#include <numeric>

namespace dealdd::internal
{
using namespace dealii;

namespace
{
/// Changes a load in proportion to its size. A constant would put a source where there is none,
/// which a region of low diffusion turns into a large error.
template <int dim>
class Rescaled : public Function<dim>
{
public:
  Rescaled(Field<dim> field, const double share) : field(std::move(field)), share(share) {}

  double value(const Point<dim> &point, const unsigned int /*component*/) const override
  {
    const double load = field.function().value(point);
    return load + share * std::abs(load);
  }

private:
  Field<dim> field;
  double share;
};

/// Integrates the load of a cell, with the flux through its boundary faces, by a rule of n points.
template <int dim>
class LoadIntegral
{
public:
  LoadIntegral(const Mapping<dim> &mapping, const FiniteElement<dim> &fe, const unsigned int n)
    : in_cell(mapping, fe, gauss_rule<dim>(fe.reference_cell().is_simplex(), n),
              update_quadrature_points | update_JxW_values),
      on_face(mapping, fe, gauss_rule<dim - 1>(fe.reference_cell().is_simplex(), n),
              update_quadrature_points | update_JxW_values)
  {}

  double operator()(const typename Triangulation<dim>::cell_iterator &cell,
                    const typename EllipticAssembler<dim>::AdditionalData &data)
  {
    in_cell.reinit(cell);
    double sum = integral(in_cell, data.source);
    for (const unsigned int f : cell->face_indices())
      if (const auto flux = data.neumann.find(cell->face(f)->boundary_id());
          cell->at_boundary(f) && flux != data.neumann.end()) {
        on_face.reinit(cell, f);
        sum += integral(on_face, flux->second);
      }
    return sum;
  }

  FEValues<dim> in_cell;

  /// The integral of the modulus, over all cells so far.
  double absolute = 0;

private:
  double integral(const FEValuesBase<dim> &values, const Field<dim> &field)
  {
    double sum = 0;
    for (const unsigned int q : values.quadrature_point_indices()) {
      const double term = field.function().value(values.quadrature_point(q)) * values.JxW(q);
      sum += term;
      absolute += std::abs(term);
    }
    return sum;
  }

  FEFaceValues<dim> on_face;
};

/// How large an imbalance the assembly's rule can have caused, given its @p loads on the cells.
template <int dim>
double quadrature_error(const typename EllipticAssembler<dim>::AdditionalData &data,
                        const Mapping<dim> &mapping, const DoFHandler<dim> &dof_handler,
                        const std::vector<double> &loads)
{
  LoadIntegral<dim> finer(mapping, dof_handler.get_fe(), dof_handler.get_fe().degree + 3);
  double error = 0;
  double squared_errors = 0;
  MPI_Comm comm = communicator_of(dof_handler);
  raise_on_all_ranks(comm, [&] {
    auto load = loads.begin();
    for (const auto &cell : dof_handler.get_triangulation().active_cell_iterators())
      if (cell->is_locally_owned()) {
        const double difference = *load++ - finer(cell, data);
        error += difference;
        squared_errors += difference * difference;
      }
  });
  // Smooth data give errors of one sign, and jumps give errors that cancel like random ones.
  return 2 * std::abs(global_sum(error, comm)) + 3 * std::sqrt(global_sum(squared_errors, comm));
}
} // namespace

template <int dim>
void balance_load(typename EllipticAssembler<dim>::AdditionalData &data,
                  const Mapping<dim> &mapping, const DoFHandler<dim> &dof_handler)
{
  if (!data.dirichlet.empty() || !data.robin.empty())
    return;
  LoadIntegral<dim> as_assembled(mapping, dof_handler.get_fe(), dof_handler.get_fe().degree + 1);
  std::vector<double> loads;
  bool has_reaction = false;
  MPI_Comm comm = communicator_of(dof_handler);
  raise_on_all_ranks(comm, [&] {
    for (const auto &cell : dof_handler.get_triangulation().active_cell_iterators())
      if (cell->is_locally_owned() && !has_reaction) {
        loads.push_back(as_assembled(cell, data));
        for (const Point<dim> &point : as_assembled.in_cell.get_quadrature_points())
          has_reaction = has_reaction || data.reaction.function().value(point) != 0;
      }
  });
  const double imbalance = global_sum(std::accumulate(loads.begin(), loads.end(), 0.), comm);
  const double share = imbalance / global_sum(as_assembled.absolute, comm);
  // A well that the mesh cannot resolve is all error, but nothing balances it.
  if (on_any_rank(has_reaction, comm) || !(std::abs(share) > 1e-14 && std::abs(share) <= 0.1) ||
      !(std::abs(imbalance) <= quadrature_error(data, mapping, dof_handler, loads)))
    return;

  data.source = std::make_shared<Rescaled<dim>>(data.source, -share);
  for (auto &[id, flux] : data.neumann)
    flux = std::make_shared<Rescaled<dim>>(flux, -share);
  if (std::abs(share) > 1e-4 && data.on_warning)
    data.on_warning(
        "The problem has no Dirichlet condition, so its sources and fluxes have to balance. They "
        "were changed by a share of " +
        brief(std::abs(share)) +
        " to do so, which the error of the quadrature can explain. For a smaller change, refine "
        "the mesh around them.");
}

template void balance_load(EllipticAssembler<2>::AdditionalData &, const Mapping<2> &,
                           const DoFHandler<2> &);
template void balance_load(EllipticAssembler<3>::AdditionalData &, const Mapping<3> &,
                           const DoFHandler<3> &);
} // namespace dealdd::internal
