#include "driver/settings/keys.h"

#include "base/text/text.h"
#include "driver/equations/description.h"
#include "driver/settings/steady_settings.h"
#include "solver/solver_options.h"

#include <algorithm>

namespace dealdd::internal
{
namespace
{
using D = OptionDeclaration;

std::vector<D> mesh_declarations()
{
  return {
      D::integer("Dimension", 2, 2, 3, "The dimension of space."),

      D::text("Mesh/Generator", "hyper_cube",
              "A name that deal.II's `GridGenerator::generate_from_name_and_arguments` knows, or "
              "`naca` for triangles around an aerofoil, or `aerofoil` or `wing` for a [forest "
              "around one](adaptivity.md)."),
      D::text("Mesh/Arguments", "0 : 1 : true",
              "All arguments of that function, with colons between them."),
      D::text("Mesh/File", "",
              "A mesh or geometry of Gmsh, an SU2 mesh, or what `GridIn` reads. It wins over the "
              "generator."),
      D::boolean("Mesh/Simplices", false,
                 "Cuts each quadrilateral into 2 triangles and each hexahedron into 6 tetrahedra, "
                 "after the global refinements."),
      D::integer("Mesh/Global refinements", 0, 0, D::largest_integer,
                 "How often every edge is halved."),
      D::integer("Mesh/Mapping degree", 1, 1, 20,
                 "The degree to which quadrilaterals and hexahedra follow the curved boundary of a "
                 "generated mesh."),
      D::text("Mesh/Transformation", "",
              "`X; Y` or `X; Y; Z`, as a field: where the vertex at x, y, z goes, after the global "
              "refinements. It grades or bends a mesh, and adaptive refinement follows it."),

  };
}

D equation_declaration()
{
  std::vector<std::string> names;
  std::vector<std::string> sentences;
  for (const EquationDescription &equation : equation_descriptions()) {
    names.push_back(equation.name);
    sentences.push_back("`" + equation.name + "`: " + equation.description);
  }
  return D::selection(equation_key, names, join(sentences, " "));
}

/// Those that several equations read. A checkpoint's hash of the problem follows their order.
std::vector<D> shared_declarations()
{
  return {
      D::integer("Problem/Degree", 1, 1, 20, "The degree of the Lagrange element."),
      D::text("Problem/Diffusion", "1",
              "a, as a field: an expression in x, y, z and pi, `file: NAME` or `linear file: "
              "NAME`. A symmetric tensor is given by its diagonal or row by row, with `;` between "
              "the components."),
      D::boolean("Problem/Diffusion at cell centers", false,
                 "Takes a at the center of each cell instead of at the quadrature points."),
      D::text("Problem/Reaction", "0", "c, as a field."),
      D::text("Problem/Velocity", "0", "v, as a field with a component for each direction."),
      D::text("Problem/Source", "0", "f, as a field."),
      D::text("Problem/Exact solution", "", "A field. If it is given, the L2 error is reported."),

      D::text("Problem/Boundary conditions/Dirichlet", "",
              "`IDS: u`, with `|` between entries. IDS is a list of numbers or names from the mesh "
              "file, or `all` for every boundary that is not named elsewhere. A boundary without a "
              "condition has no flux; for `euler`, each needs one."),
      D::text("Problem/Boundary conditions/Neumann", "",
              "`IDS: g` for n . a grad u = g, with the outer normal n."),
      D::text("Problem/Boundary conditions/Robin", "",
              "`IDS: alpha; g` for n . a grad u + alpha u = g."),

      D::text("Problem/Initial state", "",
              "For `conservation law` and `euler`: where the iteration starts, as a field. If "
              "empty, 0 or the free stream."),
  };
}

std::vector<D> own_declarations_of_equations()
{
  std::vector<D> all;
  for (const EquationDescription &equation : equation_descriptions())
    all.insert(all.end(), equation.own_keys.begin(), equation.own_keys.end());
  return all;
}

std::vector<D> partition_declarations()
{
  return {
      D::text(subdomain_expression_key, "",
              "A field from 0 to 1e9, whose integer part names the subdomain of each unknown. A "
              "cell joins the highest one among its unknowns. It wins over the other keys here. "
              "In place of this key, the library has `ProblemData::subdomains`."),
  };
}

std::vector<D> output_declarations()
{
  return {
      D::text("Output/Directory", "output",
              "Where results go, seen from the working directory. It is created if need be."),
      D::boolean("Output/ParaView", true,
                 "Writes the solution of each cycle, with subdomain, coefficient and error "
                 "indicator."),
      D::boolean("Output/Matrix Market", false,
                 "Writes the matrix and the first right-hand side of each cycle, for `--matrix` "
                 "and other solvers."),
      D::text("Output/Probe points", "",
              "Points at which the solution is reported, as `0.9, 0.1; 0.2, 0.9`."),
  };
}
} // namespace

const std::vector<OptionDeclaration> &program_declarations()
{
  static const std::vector<D> declarations = [] {
    std::vector<D> all;
    for (const auto &part :
         {mesh_declarations(), adaptation_declarations(), std::vector{equation_declaration()},
          shared_declarations(), own_declarations_of_equations(), partition_declarations(),
          solver_option_declarations(), steady_declarations(), output_declarations()})
      all.insert(all.end(), part.begin(), part.end());
    // Each section stands in one piece.
    const auto is_of_problem = [](const D &option) { return starts_with(option.key, "Problem/"); };
    std::stable_partition(std::find_if(all.begin(), all.end(), is_of_problem), all.end(),
                          is_of_problem);
    return all;
  }();
  return declarations;
}
} // namespace dealdd::internal
