// A user's program: -u'' = 2 by differences, which are exact for u = i (n + 1 - i).

#include <dealdd/dofs/precondition.h>

#include <deal.II/base/mpi.h>

#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Kokkos_Core.hpp>

#include <iostream>

int main(int argc, char **argv)
{
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  // With an argument, it starts and ends Kokkos itself. Ifpack2's local solvers need Kokkos.
  std::optional<Kokkos::ScopeGuard> kokkos;
  if (argc > 1)
    kokkos.emplace(argc, argv);

  const int n = 200;
  const Epetra_Map map(n, 0, Epetra_MpiComm(MPI_COMM_WORLD));
  Epetra_CrsMatrix matrix(Copy, map, 3);
  for (int row = map.MinMyGID(); row <= map.MaxMyGID(); ++row)
    for (int column = std::max(row - 1, 0); column <= std::min(row + 1, n - 1); ++column) {
      const double value = row == column ? 2 : -1;
      matrix.InsertGlobalValues(row, 1, &value, &column);
    }
  matrix.FillComplete();

  dealdd::Precondition::AdditionalData data;
  data.options.set("Decomposition/Subdomains", 8).set("Local solver/Type", "ifpack2");
  dealdd::Precondition preconditioner;
  preconditioner.initialize(matrix, data);

  std::vector<double> solution(map.NumMyElements()), rhs(map.NumMyElements(), 2);
  auto solution_view = dealii::make_array_view(solution);
  const dealdd::SolverReport report =
      preconditioner.solve(solution_view, dealii::make_array_view(rhs));

  if (map.MyGID(99))
    std::cout << "u(100) = " << solution[map.LID(99)] << '\n';
  return report.converged ? 0 : 1;
}
