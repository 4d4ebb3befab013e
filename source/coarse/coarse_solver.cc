#include "coarse/coarse_solver.h"

#include "base/solver_options.h"

namespace dealdd::internal
{
void CoarseSolver::factorize(const DistributedMatrix &matrix)
{
  n_rows = matrix.rows().global_size();
  const bool is_small = n_rows <= get_integer(options, "Coarse solver/Redundant limit");
  std::string wanted = options.get("Coarse solver/Type");
  if (wanted != "redundant" && wanted != "mumps")
    wanted = is_small ? "redundant" : "mumps";
  if (wanted != chosen_type) {
    solver = wanted == "redundant" ? make_redundant_solver(kind) : make_mumps_solver(kind);
    chosen_type = wanted;
  }
  try {
    if (n_rows > 0)
      solver->factorize(matrix);
  } catch (const Error &error) {
    throw Error(std::string("In the coarse problem: ") + error.what());
  }
}
} // namespace dealdd::internal
