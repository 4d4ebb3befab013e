#include "discretization.h"
#include "solver.h"

#include <dealdd/base/error.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_nedelec.h>
#include <deal.II/fe/fe_q.h>

#include <HYPRE.h>
#include <HYPRE_IJ_mv.h>
#include <HYPRE_parcsr_ls.h>

#include <array>
#include <numeric>

namespace benchmark
{
namespace
{
using Dofs = dealii::DoFHandler<3>;

/// On the reference cell: the field that a shape function is mapped to.
using ImageOfShape = std::function<dealii::Tensor<1, 3>(unsigned int, const dealii::Point<3> &)>;

std::pair<HYPRE_BigInt, HYPRE_BigInt> owned_range(const Dofs &dofs)
{
  const auto n_owned = static_cast<HYPRE_BigInt>(dofs.n_locally_owned_dofs());
  HYPRE_BigInt end = n_owned;
  MPI_Scan(MPI_IN_PLACE, &end, 1, HYPRE_MPI_BIG_INT, MPI_SUM, MPI_COMM_WORLD);
  return {end - n_owned, end - 1};
}

/// The element's own interpolation of the images, by row and shape function.
dealii::FullMatrix<double> interpolate(const dealii::FiniteElement<3> &target,
                                       const unsigned int n_shapes, const ImageOfShape &image)
{
  const auto &points = target.get_generalized_support_points();
  std::vector<dealii::Vector<double>> values(points.size(), dealii::Vector<double>(3));
  std::vector<double> column(target.n_dofs_per_cell());
  dealii::FullMatrix<double> matrix(column.size(), n_shapes);
  for (unsigned int j = 0; j < n_shapes; ++j) {
    for (std::size_t q = 0; q < points.size(); ++q) {
      const dealii::Tensor<1, 3> value = image(j, points[q]);
      for (int d = 0; d < 3; ++d)
        values[q][d] = value[d];
    }
    target.convert_generalized_support_point_values_to_dof_values(values, column);
    for (unsigned int i = 0; i < column.size(); ++i)
      matrix(i, j) = column[i];
  }
  return matrix;
}

/// The same for images that the element holds, by projection. deal.II's own interpolation misses
/// them above the lowest order.
dealii::FullMatrix<double> project(const dealii::FiniteElement<3> &target,
                                   const unsigned int n_shapes, const ImageOfShape &image)
{
  const dealii::QGauss<3> rule(target.degree + 1);
  const unsigned int n = target.n_dofs_per_cell();
  dealii::FullMatrix<double> shapes(3 * rule.size(), n), images(3 * rule.size(), n_shapes);
  for (unsigned int q = 0; q < rule.size(); ++q)
    for (unsigned int d = 0; d < 3; ++d) {
      const double root = std::sqrt(rule.weight(q));
      for (unsigned int i = 0; i < n; ++i)
        shapes(3 * q + d, i) = root * target.shape_value_component(i, rule.point(q), d);
      for (unsigned int j = 0; j < n_shapes; ++j)
        images(3 * q + d, j) = root * image(j, rule.point(q))[d];
    }
  dealii::FullMatrix<double> mass(n, n), loads(n, n_shapes), matrix(n, n_shapes);
  shapes.Tmmult(mass, shapes);
  shapes.Tmmult(loads, images);
  mass.gauss_jordan();
  mass.mmult(matrix, loads);
  return matrix;
}

Teuchos::ParameterList default_settings(const Workload &workload)
{
  Teuchos::ParameterList list;
  list.set("cycle", workload.equation == Workload::grad_div
                        ? 13
                        : 14); // with a scalar multigrid for each component
  list.set("inner cycle", 14); // of the AMS within ADS
  list.set("smoother", 2);     // symmetric l1 Gauss-Seidel
  list.set("sweeps", 1);
  list.set("coarsening", 10);   // HMIS
  list.set("interpolation", 6); // extended+i
  list.set("interpolation entries", 4);
  list.set("strong threshold", workload.blocks_per_side > 0 ? 0.25 : 0.6);
  list.set("aggressive levels", 1);
  list.set("multigrid smoother", 8);
  return list;
}

/// hypre's AMS for edge elements, or its ADS for face elements, in its CG. The mesh is uniform.
class AuxiliarySpace : public Peer
{
public:
  AuxiliarySpace(const System &system, const Overrides &overrides)
    : Peer(system, default_settings(system.workload), overrides),
      has_faces(system.workload.equation == Workload::grad_div)
  {
    if (!system.workload.has_vector_element() || !system.workload.is_positive_definite() ||
        system.workload.dimension != 3)
      throw dealdd::InputError("AMS and ADS take definite problems in H(curl) and H(div), in 3D.");
    HYPRE_Init();
    const Dofs &dofs = dynamic_cast<const Discretization<3> &>(system).dof_handler;
    const auto [first, last] = owned_range(dofs);
    rows.resize(last + 1 - first);
    std::iota(rows.begin(), rows.end(), first);
    matrix = assemble(dofs, dofs, [&](const auto &visit) { system.for_each_entry(visit); });
    for (HYPRE_IJVector *vector : {&x, &b}) {
      HYPRE_IJVectorCreate(MPI_COMM_WORLD, first, last, vector);
      HYPRE_IJVectorSetObjectType(*vector, HYPRE_PARCSR);
      HYPRE_IJVectorInitialize(*vector);
      HYPRE_IJVectorAssemble(*vector);
    }
    has_faces ? HYPRE_ADSCreate(&cycle) : HYPRE_AMSCreate(&cycle);
    HYPRE_ParCSRPCGCreate(MPI_COMM_WORLD, &cg);
    describe_spaces(dofs);
  }

  ~AuxiliarySpace() override
  {
    HYPRE_ParCSRPCGDestroy(cg);
    has_faces ? HYPRE_ADSDestroy(cycle) : HYPRE_AMSDestroy(cycle);
    HYPRE_IJVectorDestroy(b);
    HYPRE_IJVectorDestroy(x);
    for (HYPRE_IJMatrix each : matrices)
      HYPRE_IJMatrixDestroy(each);
    HYPRE_Finalize();
  }

  void set_up() override
  {
    const auto number = [&](const char *key) { return settings.get<int>(key); };
    const auto set_multigrid = [&](const auto set, const auto... first) {
      set(cycle, first..., number("coarsening"), number("aggressive levels"),
          number("multigrid smoother"), settings.get<double>("strong threshold"),
          number("interpolation"), number("interpolation entries"));
    };
    if (has_faces) {
      HYPRE_ADSSetMaxIter(cycle, 1);
      HYPRE_ADSSetTol(cycle, 0);
      HYPRE_ADSSetPrintLevel(cycle, 0);
      HYPRE_ADSSetCycleType(cycle, number("cycle"));
      HYPRE_ADSSetSmoothingOptions(cycle, number("smoother"), number("sweeps"), 1, 1);
      set_multigrid(HYPRE_ADSSetAMGOptions);
      set_multigrid(HYPRE_ADSSetAMSOptions, number("inner cycle"));
      HYPRE_ParCSRPCGSetPrecond(cg, HYPRE_ADSSolve, HYPRE_ADSSetup, cycle);
    } else {
      HYPRE_AMSSetMaxIter(cycle, 1);
      HYPRE_AMSSetTol(cycle, 0);
      HYPRE_AMSSetPrintLevel(cycle, 0);
      HYPRE_AMSSetCycleType(cycle, number("cycle"));
      HYPRE_AMSSetSmoothingOptions(cycle, number("smoother"), number("sweeps"), 1, 1);
      set_multigrid(HYPRE_AMSSetAlphaAMGOptions);
      set_multigrid(HYPRE_AMSSetBetaAMGOptions);
      // Natural conditions make the coarsest matrices nearly singular.
      HYPRE_AMSSetAlphaAMGCoarseRelaxType(cycle, 8);
      HYPRE_AMSSetBetaAMGCoarseRelaxType(cycle, 8);
      HYPRE_ParCSRPCGSetPrecond(cg, HYPRE_AMSSolve, HYPRE_AMSSetup, cycle);
    }
    HYPRE_ParCSRPCGSetTwoNorm(cg, 1);
    HYPRE_ParCSRPCGSetMaxIter(cg, max_iterations);
    HYPRE_ParCSRPCGSetup(cg, matrix, object(b), object(x));
  }

private:
  /// @p produce visits the entries of the owned rows, each row in one go.
  HYPRE_ParCSRMatrix assemble(const Dofs &range, const Dofs &domain,
                              const std::function<void(const System::EntryVisitor &)> &produce)
  {
    std::vector<HYPRE_BigInt> names, columns;
    std::vector<HYPRE_Int> sizes;
    std::vector<double> values;
    produce([&](const long long row, const long long column, const double value) {
      if (names.empty() || names.back() != row) {
        names.push_back(static_cast<HYPRE_BigInt>(row));
        sizes.push_back(0);
      }
      ++sizes.back();
      columns.push_back(static_cast<HYPRE_BigInt>(column));
      values.push_back(value);
    });
    const auto [first_row, last_row] = owned_range(range);
    const auto [first_column, last_column] = owned_range(domain);
    HYPRE_IJMatrix &result = matrices.emplace_back();
    HYPRE_IJMatrixCreate(MPI_COMM_WORLD, first_row, last_row, first_column, last_column, &result);
    HYPRE_IJMatrixSetObjectType(result, HYPRE_PARCSR);
    HYPRE_IJMatrixInitialize(result);
    HYPRE_IJMatrixSetValues(result, static_cast<HYPRE_Int>(names.size()), sizes.data(),
                            names.data(), columns.data(), values.data());
    HYPRE_IJMatrixAssemble(result);
    void *handle = nullptr;
    HYPRE_IJMatrixGetObject(result, &handle);
    return static_cast<HYPRE_ParCSRMatrix>(handle);
  }

  HYPRE_ParCSRMatrix transfer(const Dofs &range, const Dofs &domain, const ImageOfShape &image)
  {
    const dealii::FullMatrix<double> local = (system.workload.degree == 1 ? interpolate : project)(
        range.get_fe(), domain.get_fe().n_dofs_per_cell(), image);
    return assemble(range, domain, [&](const System::EntryVisitor &visit) {
      std::vector<bool> is_done(range.n_dofs(), false);
      std::vector<dealii::types::global_dof_index> to(local.m()), from(local.n());
      for (const auto &cell : range.active_cell_iterators()) {
        if (!cell->is_locally_owned())
          continue;
        cell->get_dof_indices(to);
        Dofs::active_cell_iterator(&domain.get_triangulation(), cell->level(), cell->index(),
                                   &domain)
            ->get_dof_indices(from);
        for (unsigned int i = 0; i < local.m(); ++i)
          if (range.locally_owned_dofs().is_element(to[i]) && !is_done[to[i]]) {
            is_done[to[i]] = true;
            for (unsigned int j = 0; j < local.n(); ++j)
              if (std::abs(local(i, j)) > 1e-10)
                visit(to[i], from[j], local(i, j));
          }
      }
    });
  }

  /// The gradient, the curl, and the interpolations of nodal vector fields.
  void describe_spaces(const Dofs &dofs)
  {
    using dealii::Point;
    const dealii::FE_Q<3> nodal(system.workload.degree);
    const dealii::FE_Nedelec<3> nedelec(system.workload.degree - 1);
    Dofs nodes(dofs.get_triangulation()), own_edges(dofs.get_triangulation());
    nodes.distribute_dofs(nodal);
    // Above the lowest order, the vector fields that the element holds.
    const dealii::FE_Q<3> lower(std::max(1U, system.workload.degree - 1));
    Dofs lower_nodes(dofs.get_triangulation());
    lower_nodes.distribute_dofs(lower);
    own_edges.distribute_dofs(nedelec);
    const Dofs &edges = has_faces ? own_edges : dofs;
    const auto components_in = [&](const Dofs &range) {
      std::array<HYPRE_ParCSRMatrix, 3> result = {};
      for (int d = 0; d < 3; ++d)
        result[d] = transfer(range, lower_nodes, [&](const unsigned int j, const Point<3> &p) {
          return lower.shape_value(j, p) * Point<3>::unit_vector(d);
        });
      return result;
    };
    HYPRE_ParCSRMatrix gradient =
        transfer(edges, nodes,
                 [&](const unsigned int j, const Point<3> &p) { return nodal.shape_grad(j, p); });
    const auto on_edges = components_in(edges);
    if (!has_faces) {
      HYPRE_AMSSetDiscreteGradient(cycle, gradient);
      HYPRE_AMSSetInterpolations(cycle, nullptr, on_edges[0], on_edges[1], on_edges[2]);
      return;
    }
    const auto on_faces = components_in(dofs);
    HYPRE_ADSSetDiscreteGradient(cycle, gradient);
    HYPRE_ADSSetDiscreteCurl(
        cycle, transfer(dofs, edges, [&](const unsigned int j, const Point<3> &p) {
          dealii::Tensor<1, 3> curl;
          for (int d = 0; d < 3; ++d)
            curl += dealii::cross_product_3d(nedelec.shape_grad_component(j, p, d),
                                             Point<3>::unit_vector(d));
          return curl;
        }));
    HYPRE_ADSSetInterpolations(cycle, nullptr, on_faces[0], on_faces[1], on_faces[2], nullptr,
                               on_edges[0], on_edges[1], on_edges[2]);
  }

  int reduce(Epetra_MultiVector &solution, Epetra_MultiVector &rhs, const double reduction) override
  {
    HYPRE_IJVectorSetValues(b, rhs.MyLength(), rows.data(), rhs[0]);
    HYPRE_ParVectorSetConstantValues(object(x), 0);
    HYPRE_ParCSRPCGSetTol(cg, reduction);
    HYPRE_ParCSRPCGSolve(cg, matrix, object(b), object(x));
    HYPRE_ClearAllErrors();
    HYPRE_IJVectorGetValues(x, solution.MyLength(), rows.data(), solution[0]);
    HYPRE_Int iterations = 0;
    HYPRE_ParCSRPCGGetNumIterations(cg, &iterations);
    return iterations;
  }

  static HYPRE_ParVector object(HYPRE_IJVector handle)
  {
    void *result = nullptr;
    HYPRE_IJVectorGetObject(handle, &result);
    return static_cast<HYPRE_ParVector>(result);
  }

  const bool has_faces;
  std::vector<HYPRE_BigInt> rows;
  std::vector<HYPRE_IJMatrix> matrices;
  HYPRE_ParCSRMatrix matrix = nullptr;
  HYPRE_IJVector x = nullptr, b = nullptr;
  HYPRE_Solver cycle = nullptr, cg = nullptr;
};

const bool registered = register_peer<AuxiliarySpace>("ams");
} // namespace
} // namespace benchmark
