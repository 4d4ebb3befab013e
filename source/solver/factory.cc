#include <dealdd/preconditioners/factory.h>

#include "base/stopwatch.h"
#include "lac/sources/tpetra_source.h"
#include "solver/solver.h"

#include <Tpetra_Export.hpp>
#include <Tpetra_Import.hpp>
#include <Tpetra_MultiVector.hpp>

namespace dealdd
{
namespace
{
using Map = Tpetra::Map<>;
using Import = Tpetra::Import<>;
using MultiVector = Tpetra::MultiVector<double>;

void read_list(const Teuchos::ParameterList &list, const std::string &prefix, Options &options)
{
  for (auto item = list.begin(); item != list.end(); ++item) {
    const std::string key = prefix + list.name(item);
    const Teuchos::ParameterEntry &entry = list.entry(item);
    if (entry.isList())
      read_list(Teuchos::getValue<Teuchos::ParameterList>(entry), key + "/", options);
    else if (entry.isType<bool>())
      options.set(key, Teuchos::getValue<bool>(entry));
    else if (entry.isType<double>())
      options.set(key, Teuchos::getValue<double>(entry));
    else
      options.set(key, Teuchos::toString(entry.getAny()));
  }
}

/// How often something was done, and how long that took in all.
struct Tally
{
  void add(const internal::Stopwatch &stopwatch)
  {
    ++count;
    seconds += stopwatch.seconds();
  }

  int count = 0;
  double seconds = 0;
};

class TpetraPreconditioner : public Preconditioner
{
public:
  TpetraPreconditioner(const std::string &method, const Teuchos::RCP<const Factory::Matrix> &matrix)
    : matrix(matrix)
  {
    options.set("Method", method);
  }

  // An inverse maps the range of the matrix to its domain.
  Teuchos::RCP<const Map> getDomainMap() const override { return given_matrix().getRangeMap(); }
  Teuchos::RCP<const Map> getRangeMap() const override { return given_matrix().getDomainMap(); }
  Teuchos::RCP<const Factory::Matrix> getMatrix() const override { return matrix; }

  void setParameters(const Teuchos::ParameterList &list) override
  {
    Options changed = options;
    read_list(list, "", changed);
    options = changed;
    discard();
  }

  void setMatrix(const Teuchos::RCP<const Factory::Matrix> &other) override
  {
    discard();
    matrix = other;
  }

  void set_problem_data(const ProblemData &data) override
  {
    problem = data;
    discard();
  }

  void initialize() override
  {
    const internal::Stopwatch stopwatch;
    discard();
    const auto rows = given_matrix().getRowMap();
    solver =
        std::make_unique<internal::Solver>(internal::view_tpetra_matrix(matrix), options, problem);

    to_rows = from_rows = Teuchos::null;
    if (!rows->isSameAs(*getDomainMap()) || !rows->isSameAs(*getRangeMap())) {
      to_rows = Teuchos::rcp(new Import(getDomainMap(), rows));
      from_rows = Teuchos::rcp(new Import(rows, getRangeMap()));
    }
    result.resize(solver->n_rows());
    initializations.add(stopwatch);
  }

  void compute() override
  {
    if (!isInitialized())
      initialize();
    const internal::Stopwatch stopwatch;
    is_computed = false;
    solver->compute();
    solver->test_preconditioner();
    is_computed = true;
    computations.add(stopwatch);
  }

  void apply(const MultiVector &x, MultiVector &y, const Teuchos::ETransp mode, const double alpha,
             const double beta) const override
  {
    const internal::Stopwatch stopwatch;
    check_computed();
    if (x.getNumVectors() != y.getNumVectors() ||
        x.getGlobalLength() != getDomainMap()->getGlobalNumElements() ||
        y.getGlobalLength() != x.getGlobalLength())
      throw InputError("apply() needs vectors of the matrix's size, with equally many columns.");
    const bool transpose = mode != Teuchos::NO_TRANS;

    if (to_rows.is_null())
      apply_by_rows(x, y, transpose, alpha, beta);
    else {
      MultiVector by_rows(matrix->getRowMap(), x.getNumVectors());
      MultiVector moved(getRangeMap(), x.getNumVectors());
      by_rows.doImport(x, *to_rows, Tpetra::INSERT);
      apply_by_rows(by_rows, by_rows, transpose, 1, 0);
      moved.doImport(by_rows, *from_rows, Tpetra::INSERT);
      y.update(alpha, moved, beta);
    }
    applications.add(stopwatch);
  }

  bool hasTransposeApply() const override { return is_computed && solver->has_transpose(); }

  const SetupReport &setup_report() const override
  {
    check_computed();
    return solver->report();
  }

  std::string description() const override
  {
    return "dealdd: " + (is_computed ? setup_report().description : options.get("Method"));
  }

  bool isInitialized() const override { return solver != nullptr; }
  bool isComputed() const override { return is_computed; }
  int getNumInitialize() const override { return initializations.count; }
  int getNumCompute() const override { return computations.count; }
  int getNumApply() const override { return applications.count; }
  double getInitializeTime() const override { return initializations.seconds; }
  double getComputeTime() const override { return computations.seconds; }
  double getApplyTime() const override { return applications.seconds; }

private:
  void discard()
  {
    solver.reset();
    is_computed = false;
  }

  const Factory::Matrix &given_matrix() const
  {
    if (matrix.is_null())
      throw InputError(
          "The preconditioner has no matrix: give one to Factory::create() or to setMatrix().");
    return *matrix;
  }

  void check_computed() const
  {
    if (!is_computed)
      throw Error("The preconditioner is not computed: call compute() first.");
  }

  /// The start of a column, also where the columns of a view lie apart.
  template <typename View>
  static auto *column_of(const View &view, const MultiVector &vectors, const std::size_t j)
  {
    if (vectors.isConstantStride())
      return view.data() + j * view.stride(1);
    return view.data() +
           Tpetra::getMultiVectorWhichVectors(vectors)[static_cast<int>(j)] * view.stride(1);
  }

  void apply_by_rows(const MultiVector &x, MultiVector &y, const bool transpose, const double alpha,
                     const double beta) const
  {
    const std::size_t n = result.size();
    if (internal::on_any_rank(x.getLocalLength() != n || y.getLocalLength() != n, solver->comm()))
      throw InputError("apply() needs vectors that are distributed like the matrix.");
    const auto input = x.getLocalViewHost(Tpetra::Access::ReadOnly);
    const auto output = y.getLocalViewHost(Tpetra::Access::ReadWrite);

    // Where a column of y is a later column of x, all of x has to be read first.
    const std::size_t n_columns = x.getNumVectors();
    bool clobbers = false;
    for (std::size_t j = 0; j < n_columns; ++j)
      for (std::size_t k = j + 1; k < n_columns; ++k)
        clobbers = clobbers || column_of(output, y, j) == column_of(input, x, k);
    internal::Vector saved;
    for (std::size_t j = 0; clobbers && j < n_columns; ++j)
      saved.insert(saved.end(), column_of(input, x, j), column_of(input, x, j) + n);

    for (std::size_t j = 0; j < n_columns; ++j) {
      solver->apply(result.data(), clobbers ? saved.data() + j * n : column_of(input, x, j),
                    transpose);
      double *target = column_of(output, y, j);
      // A zero factor overwrites even a NaN, as everywhere in Tpetra.
      for (std::size_t i = 0; i < n; ++i)
        target[i] = (alpha != 0 ? alpha * result[i] : 0.) + (beta != 0 ? beta * target[i] : 0.);
    }
  }

  Teuchos::RCP<const Factory::Matrix> matrix;
  Options options;
  ProblemData problem;
  std::unique_ptr<internal::Solver> solver;
  bool is_computed = false;
  Teuchos::RCP<const Import> to_rows;
  Teuchos::RCP<const Import> from_rows;
  mutable internal::Vector result;
  Tally initializations;
  Tally computations;
  mutable Tally applications;
};
} // namespace

Teuchos::RCP<Preconditioner> Factory::create(const std::string &method,
                                             const Teuchos::RCP<const Matrix> &matrix)
{
  return Teuchos::rcp(new TpetraPreconditioner(method, matrix));
}
} // namespace dealdd
