#include "base/solver_options.h"

namespace dealdd::internal
{
const std::vector<MethodDeclaration> &method_declarations()
{
  static const std::vector<MethodDeclaration> methods = {
      {"auto", "Chooses from what it is given, and says what and why."},
      {"schwarz", "Overlapping Schwarz with one or two levels, from the assembled matrix."},
      {"direct", "MUMPS on the whole matrix."}};
  return methods;
}

const std::vector<OptionDeclaration> &solver_option_declarations()
{
  using D = OptionDeclaration;
  constexpr double any = D::largest_integer;
  const auto method_names = [] {
    std::vector<std::string> names;
    for (const MethodDeclaration &method : method_declarations())
      names.push_back(method.name);
    return names;
  };

  static const std::vector<D> declarations = {
      D::selection("Decomposition/Partitioner", {"auto", "metis", "boxes", "space-filling curve"},
                   "How subdomains are cut. `auto` takes boxes where `Boxes` is set, else "
                   "coordinate bisection where coordinates are known, else METIS. Only boxes do "
                   "not depend on the number of ranks."),
      D::integer("Decomposition/Subdomains", 0, 0, any,
                 "The number of subdomains over all ranks; 0 chooses it for speed."),
      D::integer_list("Decomposition/Boxes", 1, 100000,
                      "The number of boxes in each direction of the bounding box, such as `4, 4`. "
                      "If empty, it follows from `Subdomains`."),

      D::selection("Solver/Method", method_names(), "The preconditioner."),
      D::selection("Solver/Krylov method",
                   {"auto", "cg", "gmres", "fgmres", "bicgstab", "tfqmr", "fixed point"},
                   "`auto` takes CG where matrix and preconditioner are symmetric and positive, "
                   "FGMRES around an inner iteration, and else GMRES."),
      D::real("Solver/Tolerance", "1e-8", 0, 1, "The goal for |b - A x| / |b|."),
      D::integer("Solver/Maximum iterations", 1000, 0, any, "The solve fails after this many."),
      D::integer("Solver/Restart", 100, 1, 100000, "The largest basis of GMRES and FGMRES."),
      D::integer("Solver/Block size", 1, 1, 1000,
                 "The number of consecutive rows that belong to one point. They stay in one "
                 "subdomain, form the blocks of `block ilu`, and are the vector components unless "
                 "those are given."),

      D::selection(
          "Solver/Local solver/Type",
          {"auto", "multifrontal", "cholmod", "umfpack", "klu", "ilu", "block ilu", "ifpack2"},
          "The solver on each subdomain. `auto` takes this library's multifrontal "
          "Cholesky factorization where the matrix is symmetric positive definite, and "
          "else KLU or, on large subdomains, UMFPACK."),
      D::integer("Solver/Local solver/Fill level", 0, 0, 100, "k of ILU(k) and block ILU(k)."),
      D::text("Solver/Local solver/Ifpack2 name", "RILUK",
              "For the type `ifpack2`: any name that `Ifpack2::Factory` knows."),
      D::text("Solver/Local solver/Ifpack2 parameters", "",
              "Its parameters, as `relaxation: type = Jacobi | relaxation: sweeps = 2`. A value "
              "is read as a bool, an int or a double where it looks like one."),

      D::selection("Solver/Coarse solver/Type", {"auto", "redundant", "mumps"},
                   "`redundant` factorizes a copy of the coarse matrix on every rank; `mumps` "
                   "factorizes it once, in parallel. `auto` goes by its size."),
      D::integer("Solver/Coarse solver/Redundant limit", 50000, 0, any,
                 "The largest coarse problem that `auto` solves redundantly."),

      D::integer("Solver/Schwarz/Overlap", 1, 0, 1000,
                 "Layers of the matrix graph added to each subdomain; 0 is the minimal overlap."),
      D::selection("Solver/Schwarz/Restricted", {"auto", "true", "false"},
                   "Whether a subdomain corrects its own rows alone. That is not symmetric, so "
                   "`auto` does it only for a matrix that is not."),
      D::selection("Solver/Schwarz/Coarse space",
                   {"auto", "none", "aggregation", "geometric", "gdsw"},
                   "`geometric` takes the coarse mesh that was given, or else a grid of boxes. "
                   "`auto` takes that mesh if there is one, GDSW for a symmetric matrix, and else "
                   "aggregation."),
      D::selection("Solver/Schwarz/Combination", {"auto", "additive", "hybrid", "multigrid"},
                   "How the levels are joined: their sum; coarse, subdomains, coarse in turn; or "
                   "subdomains, coarse, subdomains in turn."),
      D::integer("Solver/Schwarz/Aggregates per subdomain", 1, 1, any,
                 "The number of aggregates that each subdomain is cut into."),
      D::integer("Solver/Schwarz/Smoothing steps", 0, 0, 100,
                 "Damped Jacobi steps on the basis functions of the aggregates."),
  };
  return declarations;
}
} // namespace dealdd::internal
