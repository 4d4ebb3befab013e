#include <dealdd/equations/steady_flow.h>

#include "dofs/bindings/trilinos_matrix.h"
#include "equations/residual_distribution/discrete_flow.h"
#include "equations/residual_distribution/jacobian_rows.h"
#include "equations/residual_distribution/member_field.h"
#include "equations/residual_distribution/pseudo_time.h"

#include <dealdd/dofs/owned_entries.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_vector.h>

namespace dealdd
{
using namespace internal;
using dealii::types::global_dof_index;

namespace
{
void check_settings(const PseudoTimeSettings &settings, const PseudoTimePosition &start)
{
  const std::string member = "PseudoTimeSettings::";
  require_range(member + "tolerance", settings.tolerance, 0);
  require_range(member + "max_steps", settings.max_steps, 0);
  require_range(member + "initial_cfl", settings.initial_cfl, 1e-3);
  require_range(member + "growth", settings.growth, 1, 1e6);
  require_range(member + "max_cfl", settings.max_cfl, 1e-3);
  require_range(member + "first_order_tolerance", settings.first_order_tolerance, 0);
  require_range(member + "linear_tolerance", settings.linear_tolerance, 0, 0.5);
  require_range(member + "max_linear_iterations", settings.max_linear_iterations, 1);
  require_range(member + "preconditioner_lag", settings.preconditioner_lag, 0);
  require_range("PseudoTimePosition::step", start.step, 0, 1e9);
  require_range("PseudoTimePosition::cfl", start.cfl, 0);
}

/// From the order of the patch to that of @p vertices. Collective.
std::vector<unsigned int> reordered_labels(const std::vector<unsigned int> &labels,
                                           const VertexGraph &vertices)
{
  std::vector<unsigned int> result;
  if (!on_any_rank(!labels.empty(), vertices.comm()))
    return result;
  raise_on_all_ranks(vertices.comm(), [&] {
    if (size_of(labels) != vertices.n_owned())
      throw member_error("PseudoTimeSettings::subdomains",
                         "It has " + std::to_string(labels.size()) + " entries on a rank with " +
                             std::to_string(vertices.n_owned()) + " vertices.");
  });
  result.reserve(labels.size());
  for (const int vertex : vertices.patch_vertex)
    result.push_back(labels[vertex]);
  return result;
}
} // namespace

template <int dim>
SteadyFlow<dim>::SteadyFlow(const dealii::DoFHandler<dim, dim> &dof_handler,
                            const unsigned int n_components)
  : discrete(std::make_unique<DiscreteFlow<dim>>(dof_handler, n_components))
{}

template <int dim>
SteadyFlow<dim>::~SteadyFlow() = default;

template <int dim>
int SteadyFlow<dim>::order() const
{
  return discrete->problem->order(Stage::final);
}

template <int dim>
void SteadyFlow<dim>::initialize(VectorType &solution) const
{
  discrete->store(discrete->problem->to_stored(discrete->problem->default_state()), solution);
}

template <int dim>
void SteadyFlow<dim>::initialize(VectorType &solution, const Field<dim> &state) const
{
  const VertexMesh<dim> &mesh = discrete->mesh;
  const int m = discrete->n_components;
  Vector values(static_cast<std::size_t>(mesh.numbering.size()) * m);
  raise_on_all_ranks(mesh.comm(), [&] {
    const MemberField<dim> field("initialize::state", state, m);
    for (int k = 0; k < mesh.n_owned() * m; ++k)
      values[k] = field(mesh.point(k / m), k % m);
  });
  discrete->require_admissible("initialize::state", values);
  discrete->store(values, solution);
}

template <int dim>
void SteadyFlow<dim>::assemble_residual(const VectorType &solution, VectorType &residual) const
{
  Vector r;
  discrete->problem->residual(r, discrete->state_of(solution), Stage::final);
  discrete->store(r, residual);
}

template <int dim>
void SteadyFlow<dim>::assemble_jacobian(const VectorType &solution,
                                        dealii::TrilinosWrappers::SparseMatrix &jacobian) const
{
  const JacobianRows rows(*discrete->problem, discrete->state_of(solution));
  const dealii::IndexSet &owned = discrete->owned;
  std::vector<global_dof_index> columns;
  const auto for_each_row = [&](const auto &visit) {
    for (int row = 0; row < rows.n_rows(); ++row) {
      rows.get_columns(row, columns);
      visit(row, static_cast<global_dof_index>(rows.first_row() + row));
    }
  };

  if (on_any_rank(!jacobian.is_compressed() || jacobian.m() != owned.size() ||
                      jacobian.n() != owned.size(),
                  discrete->mesh.comm()) ||
      !rows.fit(*view_trilinos_matrix(jacobian))) {
    dealii::DynamicSparsityPattern pattern(owned.size(), owned.size(), owned);
    for_each_row([&](int, const global_dof_index name) {
      pattern.add_entries(name, columns.begin(), columns.end(), true);
    });
    jacobian.reinit(owned, owned, pattern, discrete->comm);
  }
  Vector values;
  for_each_row([&](const int row, const global_dof_index name) {
    rows.get_values(row, values);
    jacobian.set(name, columns, values, false);
  });
  jacobian.compress(dealii::VectorOperation::insert);
}

template <int dim>
PseudoTimeReport SteadyFlow<dim>::solve(VectorType &solution, const PseudoTimeSettings &settings,
                                        const PseudoTimeMonitor &monitor,
                                        const PseudoTimePosition &start) const
{
  const SteadyProblem &problem = *discrete->problem;
  const VertexMesh<dim> &mesh = discrete->mesh;
  const int m = discrete->n_components;
  raise_on_all_ranks(mesh.comm(), [&] {
    check_settings(settings, start);
    if (solution.has_ghost_elements())
      throw member_error("solution", "It is written to, and so may have no ghost entries.");
  });
  Vector state = discrete->state_of(solution);
  const auto after_step = [&](const PseudoTimeStep &step) {
    mesh.to_patch_order(owned_entries(solution).data, problem.to_stored(state), m);
    if (monitor)
      monitor(step);
  };

  NewtonSystem system(mesh, m, problem.weights(), settings.options,
                      reordered_labels(settings.subdomains, mesh));
  PseudoTimeReport report =
      solve_in_pseudo_time(problem, system, state, settings, start, after_step);

  const std::vector<int> subdomains = system.subdomain_of_vertices();
  report.subdomain_of_rows.resize(subdomains.size() * m);
  for (int i = 0; i < mesh.n_owned(); ++i)
    std::fill_n(report.subdomain_of_rows.begin() + mesh.patch_vertex[i] * m, m, subdomains[i]);
  return report;
}

template <int dim>
double SteadyFlow<dim>::l1_error(const VectorType &solution, const Field<dim> &exact) const
{
  const VertexMesh<dim> &mesh = discrete->mesh;
  const Vector values = discrete->values_of(solution);
  const MemberField<dim> field("l1_error::exact", exact, exact.function().n_components);
  const dealii::QGaussSimplex<dim> rule(3);
  double sum = 0;
  raise_on_all_ranks(mesh.comm(), [&] {
    for (const auto &element : mesh.elements)
      for (unsigned int q = 0; element.vertices[0] < mesh.n_owned() && q < rule.size(); ++q) {
        std::array<double, dim> x = {};
        double value = 0;
        double rest = 1;
        for (int j = 0; j <= dim; ++j) {
          const double share = j < dim ? rule.point(q)[j] : rest;
          rest -= share;
          value += share * values[element.vertices[j] * discrete->n_components];
          for (int d = 0; d < dim; ++d)
            x[d] += share * mesh.coordinates[element.vertices[j] * dim + d];
        }
        sum += (dim == 2 ? 2 : 6) * element.volume * rule.weight(q) * std::abs(value - field(x));
      }
  });
  return global_sum(sum, mesh.comm());
}

template class SteadyFlow<2>;
template class SteadyFlow<3>;
} // namespace dealdd
