#include "lac/local_solvers/factories.h"

#include "base/hash.h"
#include "base/text/text.h"
#include "lac/sources/trilinos_versions.h"
#include "lac/vector_operations.h"

#include <Ifpack2_Details_Factory_decl.hpp>
#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_CrsMatrix.hpp>

namespace dealdd::internal
{
namespace
{
using Map = Tpetra::Map<>;
using CrsMatrix = Tpetra::CrsMatrix<double>;
using MultiVector = Tpetra::MultiVector<double>;

struct Ifpack2Settings
{
  void bind(KeyBinder &keys)
  {
    keys.text(name, "Solver/Local solver/Ifpack2 name", "RILUK",
              "For the type `ifpack2`: any name that `Ifpack2::Factory` knows.");
    keys.text(parameters, "Solver/Local solver/Ifpack2 parameters", "",
              "Its parameters, as `relaxation: type = Jacobi | relaxation: sweeps = 2`. A value is "
              "read as a bool, an int or a double where it looks like one.");
  }

  std::string name;
  std::string parameters;
};

Teuchos::ParameterList parse_parameters(const std::string &text)
{
  Teuchos::ParameterList list("Amesos2"); // Its wrapper insists on that name; no other minds.
  for (const std::string &entry : split(text, '|')) {
    const auto sides = split(entry, '=');
    if (sides.size() != 2)
      throw InputError("\"Solver/Local solver/Ifpack2 parameters\" holds \"" + entry +
                       "\", which is not of the form \"name = value\".");
    const std::string &value = sides[1];
    if (value == "true" || value == "false")
      list.set(sides[0], value == "true");
    else if (const auto integer = to_integer(value))
      list.set(sides[0], static_cast<int>(*integer));
    else if (const auto real = to_real(value))
      list.set(sides[0], *real);
    else
      list.set(sides[0], value);
  }
  return list;
}

class Ifpack2Solver : public LocalSolver
{
public:
  Ifpack2Solver(const std::string &name, const Teuchos::ParameterList &parameters,
                const SparseMatrix &matrix)
    : size(matrix.n_rows()),
      map(Teuchos::rcp(new Map(size, 0, Teuchos::rcp(new Teuchos::MpiComm<int>(MPI_COMM_SELF))))),
      rhs(map, 1), solution(map, 1)
  {
    Teuchos::Array<std::size_t> row_sizes;
    for (int i = 0; i < size; ++i)
      row_sizes.push_back(matrix.row(i).size);
    const auto copy = Teuchos::rcp(new CrsMatrix(map, map, row_sizes()));
    for (int i = 0; i < size; ++i) {
      const RowView row = matrix.row(i);
      copy->insertLocalValues(i, row.size, row.values, row.columns);
    }
    copy->fillComplete();

    try {
      preconditioner =
          Ifpack2::Details::Factory<double, int, TpetraIndex, Map::node_type>().create(name, copy);
      preconditioner->setParameters(parameters);
    } catch (const std::exception &error) {
      throw InputError("Ifpack2 does not accept \"" + name +
                       "\" or its parameters: " + error.what());
    }
    try {
      preconditioner->initialize();
      preconditioner->compute();
    } catch (const std::exception &error) {
      throw Error("Ifpack2's \"" + name + "\" failed: " + error.what());
    }
  }

  void solve(double *x) const override
  {
    std::copy_n(x, size, rhs.getLocalViewHost(Tpetra::Access::OverwriteAll).data());
    solution.putScalar(0);
    preconditioner->apply(rhs, solution);
    std::copy_n(solution.getLocalViewHost(Tpetra::Access::ReadOnly).data(), size, x);
  }

  /// Ifpack2 does not tell, so y^T M x is compared with x^T M y.
  bool is_symmetric() const
  {
    Vector x(size);
    Vector y(size);
    for (int i = 0; i < size; ++i) {
      x[i] = noise(i);
      y[i] = noise(size + i);
    }
    Vector mx = x;
    Vector my = y;
    solve(mx.data());
    solve(my.data());
    return std::abs(dot(y, mx, MPI_COMM_SELF) - dot(x, my, MPI_COMM_SELF)) <=
           1e-10 * norm(y, MPI_COMM_SELF) * norm(mx, MPI_COMM_SELF);
  }

private:
  int size;
  Teuchos::RCP<const Map> map;
  mutable MultiVector rhs;
  mutable MultiVector solution;
  Teuchos::RCP<Ifpack2::Preconditioner<double>> preconditioner;
};

class Ifpack2Solvers : public LocalSolverFactory
{
public:
  explicit Ifpack2Solvers(const Ifpack2Settings &settings)
    : name(settings.name), parameters(parse_parameters(settings.parameters))
  {}

  std::unique_ptr<LocalSolver> factorize(SparseMatrix &matrix,
                                         Span<const GlobalIndex> /*global_rows*/) override
  {
    auto solver = std::make_unique<Ifpack2Solver>(name, parameters, matrix);
    keeps_symmetry = keeps_symmetry && solver->is_symmetric();
    return solver;
  }

private:
  std::string name;
  Teuchos::ParameterList parameters;
};
} // namespace

LocalSolverKind describe_ifpack2()
{
  LocalSolverKind kind("ifpack2", "Any preconditioner of Ifpack2.");
  kind.keys = keys_of<Ifpack2Settings>();
  kind.make = [](const LocalMatrices &,
                 const OptionReader &options) -> std::unique_ptr<LocalSolverFactory> {
    return std::make_unique<Ifpack2Solvers>(read_settings<Ifpack2Settings>(options));
  };
  return kind;
}
} // namespace dealdd::internal
