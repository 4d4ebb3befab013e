#pragma once

#include "base/stopwatch.h"
#include "driver/equations/equation.h"
#include "driver/equations/steady_run.h"
#include "driver/settings/subdomain_expression.h"
#include "equations/residual_distribution/member_field.h"

#include <dealdd/dofs/deal_ii_versions.h>
#include <dealdd/equations/lagrange_element.h>
#include <dealdd/grid/indicators.h>

#include <deal.II/fe/fe_system.h>

namespace dealdd::internal
{
inline const std::string dirichlet_key = "Problem/Boundary conditions/Dirichlet";

/// Adds the keys that DistributionEquation reads.
inline EquationDescription with_distribution_keys(EquationDescription equation)
{
  equation.shared_keys.insert(
      equation.shared_keys.end(),
      {"Problem/Exact solution", "Problem/Initial state", "Pseudo-time/", "Checkpoint/"});
  equation.members.insert({{"initialize::state", "Problem/Initial state"},
                           {"l1_error::exact", "Problem/Exact solution"}});
  return equation;
}

/// What the equations of residual distribution share.
template <int dim>
class DistributionEquation : public Equation<dim>
{
public:
  const dealii::FiniteElement<dim> &element() const override { return *fe; }
  const Field<dim> *exact_solution() const override { return exact ? &*exact : nullptr; }
  CellFields coefficients() const override { return {}; }
  const std::vector<int> *subdomain_of_rows() const override { return &subdomains; }
  SteadyRun *steady_run() override { return &run; }

  dealii::Vector<float> error_indicators(const dealii::DoFHandler<dim> &dof_handler,
                                         const DistributedVector &ghosted_solution) const override
  {
    return indicators_in_cells(dof_handler, ghosted_solution);
  }

protected:
  DistributionEquation(const Settings &settings, const AdaptiveMesh<dim> &mesh,
                       const unsigned int n_components)
    : comm(communicator_of(mesh.triangulation())), run(settings, comm),
      fe(make_lagrange_element<dim>(mesh.reference_cell(), 1)), partition(settings, comm)
  {
    if (n_components > 1)
      fe = std::make_unique<dealii::FESystem<dim>>(*fe, n_components);
    raise_on_all_ranks(comm, [&] {
      if (settings.integer("Mesh/Mapping degree") > 1)
        throw settings.error("Mesh/Mapping degree", "Residual distribution has straight edges.");
      initial = optional_field(settings, "Problem/Initial state");
      exact = optional_field(settings, "Problem/Exact solution");
      // Its first use is after the solve, which is too late to refuse it.
      if (exact)
        const MemberField<dim> checked("l1_error::exact", *exact, n_components);
    });
  }

  /// From @p text, which is all or part of the value of @p key.
  static Field<dim> make_field(const Settings &settings, const std::string &key,
                               const std::string &text)
  {
    return settings.parse(
        key, [&](const std::string &) { return Field<dim>(text, settings.directory()); });
  }

  static std::optional<Field<dim>> optional_field(const Settings &settings, const std::string &key)
  {
    const std::string text = settings.text(key);
    return text.empty() ? std::nullopt : std::optional(make_field(settings, key, text));
  }

  /// From numbers with commas between them.
  static std::vector<double> parse_numbers(const std::string &text)
  {
    std::vector<double> numbers;
    for (const std::string &word : split(text, ',')) {
      const std::optional<double> number = to_real(word);
      if (!number)
        throw InputError("\"" + word + "\" is not a number. Put commas between the numbers.");
      numbers.push_back(*number);
    }
    return numbers;
  }

  /// An empty value leaves @p vector as it is.
  static void read_vector(const Settings &settings, const std::string &key,
                          dealii::Tensor<1, dim> &vector)
  {
    const std::vector<double> numbers = settings.parse(key, parse_numbers);
    if (!numbers.empty() && numbers.size() != dim)
      throw settings.error(key, "It takes " + std::to_string(dim) + " numbers.");
    for (unsigned int d = 0; d < numbers.size(); ++d)
      vector[d] = numbers[d];
  }

  /// @p loads gives figures of @p solution. Collective.
  void solve_flow(const SteadyFlow<dim> &flow, const dealii::DoFHandler<dim> &dof_handler,
                  DistributedVector &solution, CycleRecord &record,
                  const std::function<NamedValues()> &loads)
  {
    if (run.is_first_solve() && initial)
      flow.initialize(solution, *initial);
    else if (run.is_first_solve())
      flow.initialize(solution);
    subdomains = run.solve(flow, solution, labels_of_vertices(dof_handler), loads, record);
    if (exact)
      record.l1_error = flow.l1_error(solution, *exact);
  }

  MPI_Comm comm;
  SteadyRun run;

private:
  /// Empty unless the parameter file gives a partition. Collective.
  std::vector<unsigned int> labels_of_vertices(const dealii::DoFHandler<dim> &dof_handler) const
  {
    if (!partition.is_given())
      return {};
    const dealii::IndexSet &owned = dof_handler.locally_owned_dofs();
    const unsigned int m = fe->n_components();
    ProblemData vertices;
    vertices.coordinates.resize(owned.n_elements() / m * dim);
    for (const auto &cell : dof_handler.active_cell_iterators())
      for (unsigned int v = 0; cell->is_locally_owned() && v < cell->n_vertices(); ++v)
        if (const auto dof = cell->vertex_dof_index(v, 0); owned.is_element(dof))
          for (unsigned int d = 0; d < dim; ++d)
            vertices.coordinates[owned.index_within_set(dof) / m * dim + d] = cell->vertex(v)[d];
    partition.label(vertices);
    return vertices.subdomains;
  }

  std::unique_ptr<dealii::FiniteElement<dim>> fe;
  SubdomainExpression<dim> partition;
  std::optional<Field<dim>> exact;
  std::optional<Field<dim>> initial;
  std::vector<int> subdomains;
};
} // namespace dealdd::internal
