#include "grid/forest/adapt.h"
#include "grid/forest/forest_leaves.h"
#include "grid/forest/simplex_view.h"
#include "grid/generators/c_grid.h"
#include "grid/simplex/edge_indicators.h"

#include "grid/patch_checks.h"
#include "support/forests.h"
#include "support/helpers.h"

#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>

using namespace dealii;
using namespace dealdd::internal;

namespace
{
using DistributedVector = TrilinosWrappers::MPI::Vector;

template <int dim>
struct Forest
{
  explicit Forest(const MeshSettings &settings)
    : mesh(settings, MPI_COMM_WORLD), dofs(mesh.triangulation())
  {
    dofs.distribute_dofs(FESystem<dim>(FE_Q<dim>(1), 2));
    solution.reinit(dofs.locally_owned_dofs(), MPI_COMM_WORLD);
  }

  template <typename Indicator>
  void adapt(const Indicator &indicator, const Marking &marking)
  {
    Vector<float> values(mesh.triangulation().n_active_cells());
    for (const auto &cell : mesh.triangulation().active_cell_iterators())
      if (cell->is_locally_owned())
        values[cell->active_cell_index()] = indicator(to_vertex<dim>(cell->center()));
    solution = dealdd::internal::adapt(mesh.triangulation(), dofs, values, marking,
                                       with_ghosts(dofs, solution));
  }

  long long n_cells() const { return mesh.triangulation().n_global_active_cells(); }

  Mesh<dim> mesh;
  DoFHandler<dim> dofs;
  DistributedVector solution;
};

/// From 1 to 2.
double rough(const Vertex &x)
{
  return 1.5 + noise(std::llround(1e6 * std::sqrt(2) * height(x))) / 2;
}

template <int dim>
void check_transfer()
{
  Forest<dim> forest({"hyper_cube", "0 : 1 : true", "", false, 2});
  for (int round = 0; round < 3; ++round) {
    const SimplexPatch<dim> before = simplex_view(forest.dofs);
    for (int v = 0; v < before.n_owned; ++v) {
      forest.solution.begin()[2 * v] = height(to_vertex<dim>(before.points[v]));
      forest.solution.begin()[2 * v + 1] = rough(to_vertex<dim>(before.points[v]));
    }
    forest.adapt(rough, {0.15, 0});

    const SimplexPatch<dim> after = simplex_view(forest.dofs);
    int n_kept = 0;
    for (int v = 0; v < after.n_owned; ++v) {
      const Vertex x = to_vertex<dim>(after.points[v]);
      const double value = forest.solution.begin()[2 * v + 1];
      EXPECT_NEAR(forest.solution.begin()[2 * v], height(x), 1e-13);
      EXPECT_TRUE(value >= 1 && value <= 2);
      n_kept += std::abs(value - rough(x)) < 1e-14 ? 1 : 0;
    }
    EXPECT_EQ(global_sum(n_kept, MPI_COMM_WORLD), global_sum(before.n_owned, MPI_COMM_WORLD));
  }
}

template <int dim>
void check_budget()
{
  const long long budget = 1500;
  Forest<dim> forest({"hyper_cube", "0 : 1 : true", "", false, 6 - dim});
  for (int round = 0; round < 7; ++round) {
    // A narrow peak makes the 2:1 balance refine many cells that are not flagged.
    const Vertex peak = {round < 5 ? 0.31 : 0.8, 0.47, dim == 3 ? 0.52 : 0};
    forest.adapt([&](const Vertex &x) { return rough(x) / length(x - peak); },
                 {0.3, 0.2, 0, budget});
    EXPECT_LE(forest.n_cells(), budget);
  }
  EXPECT_GT(forest.n_cells(), 0.85 * budget);
}

/// Of a symmetric four-digit section with the chord 1.
double half_thickness(const double x, const double thickness)
{
  return 5 * thickness *
         (0.2969 * std::sqrt(std::max(x, 0.)) - 0.126 * x - 0.3516 * x * x + 0.2843 * x * x * x -
          0.1036 * x * x * x * x);
}

/// That formula's integral over both sides.
constexpr double area_over_thickness = 10 * (0.2969 / 1.5 - 0.063 - 0.1172 + 0.071075 - 0.02072);
} // namespace

TEST(ForestAdaptation, KeepsOldVerticesAndInterpolatesWithinBounds)
{
  check_transfer<2>();
  check_transfer<3>();
}

TEST(ForestAdaptation, KeepsToTheBudget)
{
  check_budget<2>();
  check_budget<3>();
}

TEST(ForestAdaptation, RefinesOnlyAboveTheMean)
{
  Forest<2> forest({"hyper_cube", "0 : 1 : true", "", false, 3});
  forest.adapt([](const Vertex &x) { return x[0] < 0.125 ? 9 + x[1] : 1 + x[1]; }, {0.5, 0, 2});
  EXPECT_EQ(forest.n_cells(), 64 + 3 * 8);
}

TEST(ForestAdaptation, IsRestoredFromAnyShareOfItsLeaves)
{
  const MeshSettings settings = {"subdivided_hyper_cube", "2 : 0 : 1 : true", "", false, 1};
  Mesh<3> original(settings, MPI_COMM_SELF);
  adapt_at_random(original, 3, 5, 0.05);
  Mesh<3> restored(settings, MPI_COMM_WORLD);
  const std::vector<double> rows = list_leaves(original.triangulation());
  const bool is_last = this_rank(MPI_COMM_WORLD) + 1 == n_ranks(MPI_COMM_WORLD);
  restore_leaves(restored.triangulation(), is_last ? rows : std::vector<double>());
  const std::vector<double> share = list_leaves(restored.triangulation());
  std::set<std::vector<double>> leaves;
  for (auto row = rows.begin(); row != rows.end(); row += leaf_row_width)
    leaves.emplace(row, row + leaf_row_width);
  for (auto row = share.begin(); row != share.end(); row += leaf_row_width)
    EXPECT_EQ(leaves.count(std::vector<double>(row, row + leaf_row_width)), 1U);

  Mesh<3> other({"hyper_cube", "0 : 1 : true", ""}, MPI_COMM_SELF);
  expect_refusal([&] { restore_leaves(other.triangulation(), rows); }, "another mesh");
}

TEST(AerofoilForest, PutsNewVerticesOnTheWall)
{
  Mesh<2> mesh({"aerofoil", "0012 : 8 : 20", "", false, 1}, MPI_COMM_WORLD);
  adapt_at_random(mesh, 4, 1, 0.25);
  DoFHandler<2> dofs(mesh.triangulation());
  dofs.distribute_dofs(FE_Q<2>(1));
  const SimplexPatch<2> patch = simplex_view(dofs);
  // The perimeter of the NACA 0012 is 2.0395.
  EXPECT_NEAR(expect_watertight(patch).areas.at(mesh.boundary_names().at("airfoil")), 2.0395, 2e-3);
  for (const auto &face : patch.boundary_faces)
    for (const int v : face.vertices)
      if (const auto &[x, y] = patch.points[v]; face.id == 1) {
        EXPECT_NEAR(std::abs(y), half_thickness(x, 0.12), x < 1e-9 ? 1e-7 : 1e-10);
      }
}

TEST(AerofoilForest, HasAnInvertibleChartAroundCamberedSections)
{
  for (const std::string digits : {"0006", "2412", "6409", "4424"}) {
    const CGrid grid("aerofoil", digits + " : 8 : 20", 2);
    for (std::uint64_t seed = 0; seed < 200; seed += 2) {
      const Vertex chart_point = {2 * noise(seed), std::pow(std::abs(noise(seed + 1)), 3), 0};
      EXPECT_LT(length(grid.pull_back(grid.push_forward(chart_point)) - chart_point), 1e-9);
    }
    Forest<2> forest({"aerofoil", digits + " : 8 : 20", "", false, 2});
    EXPECT_NEAR(expect_watertight(simplex_view(forest.dofs)).areas.at(1), 2.07, 0.07) << digits;
  }
}

TEST(WingForest, IsWatertightAndHasThePlanform)
{
  const double span = 1.5;
  const double taper = 0.56;
  Mesh<3> mesh({"wing", "0010 : 9 : 10 : 1.5 : 0.56 : 30", ""}, MPI_COMM_WORLD);
  adapt_at_random(mesh, 2, 1, 0.1);
  DoFHandler<3> dofs(mesh.triangulation());
  dofs.distribute_dofs(FE_Q<3>(1));
  const SimplexPatch<3> patch = simplex_view(dofs);
  EXPECT_EQ(expect_watertight(patch).areas.size(), 3U);

  double planform = 0;
  double tip = 0;
  for (const auto &face : patch.boundary_faces) {
    const auto corner = [&](const int i) { return patch.points[face.vertices[i]]; };
    const Vertex normal = 0.5 * cross(corner(1) - corner(0), corner(2) - corner(0));
    for (int i = 0; i < 3; ++i) {
      const auto [x, y, z] = corner(i);
      const double chord = 1 - (1 - taper) * y / span;
      const double along = (x - y / std::sqrt(3)) / chord;
      if (face.id == mesh.boundary_names().at("symmetry")) {
        EXPECT_EQ(y, 0);
      } else if (face.id == mesh.boundary_names().at("wing") && y < span - 1e-9) {
        EXPECT_NEAR(std::abs(z) / chord, half_thickness(along, 0.1), along < 1e-9 ? 1e-7 : 1e-10);
      }
    }
    if (face.id == mesh.boundary_names().at("wing")) {
      planform += std::abs(normal[2]) / 2;
      tip += std::abs(unit(normal)[1]) > 0.999 ? length(normal) : 0;
    }
  }
  EXPECT_NEAR(global_sum(planform, MPI_COMM_WORLD), span * (1 + taper) / 2, 1e-9);
  EXPECT_NEAR(global_sum(tip, MPI_COMM_WORLD) / (0.1 * taper * taper), area_over_thickness, 0.02);
}

TEST(WingForest, CanBeCutWhereverItIsRefined)
{
  const auto check = [](auto &&forest, const std::uint64_t seed) {
    adapt_at_random(forest.mesh, 1, seed, 0.15);
    forest.dofs.distribute_dofs(forest.dofs.get_fe_collection());
    EXPECT_NO_THROW(simplex_view(forest.dofs)) << seed;
  };
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    check(Forest<2>({"aerofoil", "0012 : 16 : 100", ""}), seed);
    check(Forest<3>({"wing", "0010 : 12 : 12 : 1.4844 : 0.562 : 30", ""}), seed);
  }
}

TEST(WingForest, RefusesBadArguments)
{
  const auto make = [](const std::string &arguments) {
    return [=] { Mesh<3>({"wing", arguments, ""}, MPI_COMM_WORLD); };
  };
  expect_refusal(make("0 : 1 : true"), "taper");
  expect_refusal(make("2412 : 8 : 10 : 1.5 : 0.5 : 30"), "symmetric");
  expect_refusal(make("0010 : 8 : 10 : 1.5 : 0 : 30"), "The taper must be");
  expect_refusal([] { Mesh<3>({"aerofoil", "0012 : 8 : 20", ""}, MPI_COMM_WORLD); }, "2D");
}

TEST(EdgeIndicators, TakeTheLargestEdgeOfEachSimplex)
{
  SimplexPatch<2> patch;
  patch.points = {{0, 0}, {4, 0}, {0, 3}};
  patch.simplices = {{0, 1, 2}};
  const std::vector<std::array<double, 2>> velocities = {{1, 0}, {-3, 0}, {0, 0}};
  const auto value = [&](const dealdd::EdgeMeasure measure) {
    return edge_indicators<2>(patch, measure, {0, 8, -1}, velocities).at(0);
  };
  EXPECT_DOUBLE_EQ(value(dealdd::EdgeMeasure::length), 5);
  EXPECT_DOUBLE_EQ(value(dealdd::EdgeMeasure::difference), 9);
  EXPECT_DOUBLE_EQ(value(dealdd::EdgeMeasure::gradient), 2);
  EXPECT_DOUBLE_EQ(value(dealdd::EdgeMeasure::flux), 8 * 3);
}
