#include "support/grid_problem.h"
#include "support/methods.h"
#include "support/refusals.h"

#include "base/cell_store.h"

#include <dealdd/preconditioners/factory.h>

#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Ifpack2_AdditiveSchwarz_decl.hpp>
#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_CrsMatrix.hpp>

namespace dealdd::test
{
namespace
{
using Map = Tpetra::Map<>;
using Matrix = Tpetra::CrsMatrix<double>;
using MultiVector = Tpetra::MultiVector<double>;
using Distribution = GridProblem::Distribution;
using Teuchos::RCP;
using Row = Map::global_ordinal_type;

/// With a gap, the indices are also too large for 32 bits, where Tpetra has more.
Row gapped(const long long index, const int gap)
{
  const long long first = sizeof(Row) > 4 ? 1LL << 33 : 1LL << 29;
  return static_cast<Row>(gap == 0 ? index : first + (gap + 1) * index);
}

RCP<const Map> make_map(const Epetra_BlockMap &map, const int gap)
{
  std::vector<Row> indices(map.NumMyElements());
  for (int i = 0; i < map.NumMyElements(); ++i)
    indices[i] = gapped(map.GID64(i), gap);
  return Teuchos::rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(),
                              indices.data(), map.NumMyElements(), gapped(0, gap),
                              Teuchos::rcp(new Teuchos::MpiComm<int>(MPI_COMM_WORLD))));
}

/// Inserts into a new matrix, and replaces in one that was complete.
void fill(Matrix &matrix, const Epetra_CrsMatrix &source, const int gap,
          const RCP<const Map> &domain)
{
  const bool is_new = !matrix.isFillComplete();
  matrix.resumeFill();
  for (int i = 0; i < source.NumMyRows(); ++i) {
    int size = 0;
    double *values = nullptr;
    int *columns = nullptr;
    source.ExtractMyRowView(i, size, values, columns);
    std::vector<Row> indices(size);
    for (int k = 0; k < size; ++k)
      indices[k] = gapped(source.GCID64(columns[k]), gap);
    if (is_new)
      matrix.insertGlobalValues(gapped(source.GRID64(i), gap), size, values, indices.data());
    else
      matrix.replaceGlobalValues(gapped(source.GRID64(i), gap), size, values, indices.data());
  }
  matrix.fillComplete(domain, domain);
}

double distance(const MultiVector &a, const MultiVector &b)
{
  MultiVector difference(a, Teuchos::Copy);
  difference.update(-1, b, 1);
  double greatest = 0;
  for (std::size_t j = 0; j < a.getNumVectors(); ++j) {
    const double ratio = difference.getVector(j)->norm2() / b.getVector(j)->norm2();
    greatest = std::max(greatest, std::isfinite(ratio) ? ratio : HUGE_VAL);
  }
  return greatest;
}

class Ifpack2Contract : public testing::TestWithParam<MethodVariant>
{
protected:
  Ifpack2Contract() { problem.diffusion = random_blocks(5, 1, 1); }

  void assemble(const int gap = 0)
  {
    system = problem.assemble();
    const auto map = make_map(system.matrix->RowMap(), gap);
    for (long long &row : system.data.cells->store().rows.items)
      row = gapped(row, gap);
    matrix = Teuchos::rcp(new Matrix(map, 27));
    fill(*matrix, *system.matrix, gap, domain.is_null() ? map : domain);
  }

  RCP<Preconditioner> create() const
  {
    Teuchos::ParameterList list;
    for (const auto &[key, value] : GetParam().settings + square_boxes(3, problem.dimension))
      list.set(key, value);
    const auto preconditioner = Factory::create(list.get<std::string>("Method"), matrix);
    preconditioner->setParameters(list);
    preconditioner->set_problem_data(system.data);
    return preconditioner;
  }

  RCP<Preconditioner> computed() const
  {
    const auto preconditioner = create();
    preconditioner->initialize();
    preconditioner->compute();
    return preconditioner;
  }

  MultiVector random_columns(const std::size_t n_columns) const
  {
    MultiVector vectors(matrix->getDomainMap(), n_columns);
    vectors.randomize();
    return vectors;
  }

  static MultiVector times(const Tpetra::Operator<double> &op, const MultiVector &x)
  {
    MultiVector y(op.getRangeMap(), x.getNumVectors());
    op.apply(x, y);
    return y;
  }

  /// Generalized conjugate residuals on Tpetra's own operations, which also suits a variable M.
  void expect_to_solve(const Preconditioner &preconditioner) const
  {
    const MultiVector exact = random_columns(1);
    MultiVector r = times(*matrix, exact);
    MultiVector x(matrix->getDomainMap(), 1);
    std::vector<std::pair<MultiVector, MultiVector>> directions;
    const auto dot = [](const MultiVector &a, const MultiVector &b) {
      return a.getVector(0)->dot(*b.getVector(0));
    };
    const double initial = dot(r, r);
    while (directions.size() < 200 && dot(r, r) > 1e-22 * initial) {
      MultiVector z = times(preconditioner, r);
      MultiVector az = times(*matrix, z);
      for (const auto &[p, ap] : directions) {
        const double beta = dot(ap, az) / dot(ap, ap);
        z.update(-beta, p, 1);
        az.update(-beta, ap, 1);
      }
      const double alpha = dot(az, r) / dot(az, az);
      x.update(alpha, z, 1);
      r.update(-alpha, az, 1);
      directions.emplace_back(z, az);
    }
    EXPECT_LT(distance(x, exact), 1e-8) << directions.size() << " iterations";
  }

  GridProblem problem;
  TestSystem system;
  RCP<const Map> domain;
  RCP<Matrix> matrix;
};

TEST_P(Ifpack2Contract, KeepsItsStateAndCounts)
{
  assemble();
  const auto preconditioner = create();
  const MultiVector x = random_columns(1);
  EXPECT_FALSE(preconditioner->isInitialized());
  preconditioner->initialize();
  EXPECT_TRUE(preconditioner->isInitialized());
  EXPECT_FALSE(preconditioner->isComputed());
  EXPECT_TRUE(is_refused<Error>([&] { times(*preconditioner, x); }, "compute()"));
  preconditioner->compute();
  preconditioner->compute();
  times(*preconditioner, x);
  EXPECT_TRUE(preconditioner->isComputed());
  EXPECT_EQ(preconditioner->getNumInitialize(), 1);
  EXPECT_EQ(preconditioner->getNumCompute(), 2);
  EXPECT_EQ(preconditioner->getNumApply(), 1);
  EXPECT_EQ(preconditioner->getMatrix().get(), matrix.get());
  EXPECT_EQ(preconditioner->setup_report().is_variable, !GetParam().is_linear);
  preconditioner->initialize();
  EXPECT_FALSE(preconditioner->isComputed());
}

TEST_P(Ifpack2Contract, HonoursAlphaBetaColumnsAndAliasing)
{
  assemble();
  const auto preconditioner = computed();
  const MultiVector x = random_columns(3);
  MultiVector mx(x.getMap(), 3);
  for (int j = 0; j < 3; ++j)
    preconditioner->apply(*x.getVector(j), *mx.getVectorNonConst(j));

  MultiVector y = random_columns(3);
  MultiVector expected(y, Teuchos::Copy);
  expected.update(2.5, mx, -0.5);
  preconditioner->apply(x, y, Teuchos::NO_TRANS, 2.5, -0.5);
  EXPECT_LT(distance(y, expected), 1e-12);

  y.putScalar(NAN);
  preconditioner->apply(x, y);
  EXPECT_LT(distance(y, mx), 1e-12);

  y.assign(x);
  expected.update(2, mx, 3, x, 0);
  preconditioner->apply(y, y, Teuchos::NO_TRANS, 2, 3);
  EXPECT_LT(distance(y, expected), 1e-12);

  // Views whose columns lie apart, and overwrite each other.
  y.assign(x);
  const auto from = Teuchos::tuple<std::size_t>(0, 2);
  const auto to = Teuchos::tuple<std::size_t>(2, 0);
  preconditioner->apply(*y.subView(from), *y.subViewNonConst(to));
  EXPECT_LT(distance(*y.subView(to), *mx.subView(from)), 1e-12);
}

TEST_P(Ifpack2Contract, IsAsLinearAndSymmetricAsItSays)
{
  assemble();
  const auto preconditioner = computed();
  const MultiVector x = random_columns(2);
  const MultiVector mx = times(*preconditioner, x);
  if (GetParam().is_linear) {
    MultiVector sum(x.getMap(), 1);
    MultiVector expected(x.getMap(), 1);
    sum.update(1, *x.getVector(0), -3, *x.getVector(1), 0);
    expected.update(1, *mx.getVector(0), -3, *mx.getVector(1), 0);
    EXPECT_LT(distance(times(*preconditioner, sum), expected), 1e-11);
  }

  MultiVector transposed(x.getMap(), 2);
  const auto transpose = [&] { preconditioner->apply(x, transposed, Teuchos::TRANS); };
  EXPECT_EQ(preconditioner->hasTransposeApply(), preconditioner->setup_report().is_symmetric);
  if (!preconditioner->hasTransposeApply()) {
    EXPECT_TRUE(is_refused<Error>(transpose, "symmetric"));
    return;
  }
  transpose();
  EXPECT_NEAR(x.getVector(0)->dot(*mx.getVector(1)), transposed.getVector(0)->dot(*x.getVector(1)),
              1e-11 * x.getVector(0)->norm2() * mx.getVector(1)->norm2());
}

TEST_P(Ifpack2Contract, InitializeReadsNoValuesAndComputeFollowsNewOnes)
{
  assemble();
  const auto preconditioner = create();
  matrix->resumeFill();
  matrix->setAllToScalar(NAN);
  matrix->fillComplete();
  preconditioner->initialize();
  EXPECT_TRUE(is_refused([&] { preconditioner->compute(); }, "NaN"));
  EXPECT_FALSE(preconditioner->isComputed());

  const MultiVector x = random_columns(1);
  for (const unsigned int seed : {2, 3}) {
    problem.diffusion = random_blocks(5, 2, seed);
    const TestSystem changed = problem.assemble();
    system.data.cells->store() = changed.data.cells->store();
    fill(*matrix, *changed.matrix, 0, matrix->getRowMap());
    preconditioner->compute();
    EXPECT_LT(distance(times(*preconditioner, x), times(*computed(), x)), 1e-9);
    expect_to_solve(*preconditioner);
  }
}

TEST_P(Ifpack2Contract, SolvesWithARankWithoutRows)
{
  problem.distribution = Distribution::without_first_rank;
  assemble();
  expect_to_solve(*computed());
}

TEST_P(Ifpack2Contract, SolvesWithAPermutedRowMap)
{
  problem.distribution = Distribution::scattered;
  assemble();
  expect_to_solve(*computed());
}

TEST_P(Ifpack2Contract, SolvesWithAGappedRowMapIn3D)
{
  problem.dimension = 3;
  problem.n_cells = 6;
  assemble(4);
  expect_to_solve(*computed());
}

TEST_P(Ifpack2Contract, SolvesWithADomainMapOfItsOwn)
{
  domain = make_map(problem.assemble().matrix->RowMap(), 0);
  problem.distribution = Distribution::scattered;
  assemble();
  expect_to_solve(*computed());
}

TEST_P(Ifpack2Contract, SolvesWithEveryFormOfDirichletRows)
{
  for (const auto elimination :
       {GridProblem::Elimination::stored_as_zeros, GridProblem::Elimination::columns_kept}) {
    problem.elimination = elimination;
    assemble();
    expect_to_solve(*computed());
  }
}

INSTANTIATE_TEST_SUITE_P(Methods, Ifpack2Contract, testing::ValuesIn(method_variants()),
                         testing::PrintToStringParamName());

/// With exact inner solves, the result has to be that with Amesos2's factorization.
TEST(Factory, ServesAsTheInnerPreconditionerOfAdditiveSchwarz)
{
  using Outer = Ifpack2::AdditiveSchwarz<Factory::Matrix>;
  GridProblem problem;
  problem.n_cells = 8;
  const TestSystem system = problem.assemble();
  const auto map = make_map(system.matrix->RowMap(), 0);
  const auto matrix = Teuchos::rcp(new Matrix(map, 9));
  fill(*matrix, *system.matrix, 0, map);
  const auto inner = Factory::create("direct", Teuchos::null);
  EXPECT_TRUE(is_refused([&] { inner->initialize(); }, "has no matrix"));

  Outer ours(matrix);
  ours.setInnerPreconditioner(inner);
  Outer theirs(matrix);
  Teuchos::ParameterList list;
  list.set("inner preconditioner name", "AMESOS2");
  theirs.setParameters(list);
  MultiVector x(map, 1);
  x.randomize();
  std::vector<MultiVector> results;
  for (Outer *outer : {&ours, &theirs}) {
    outer->initialize();
    outer->compute();
    outer->apply(x, results.emplace_back(map, 1));
  }
  EXPECT_LT(distance(results[0], results[1]), 1e-12);

  inner->setMatrix(matrix);
  EXPECT_FALSE(inner->isInitialized());
  EXPECT_EQ(inner->getMatrix().get(), matrix.get());
}

TEST(Factory, ReadsTypedEntriesAndNamesTheNearestKey)
{
  const TestSystem system = GridProblem().assemble();
  const auto map = make_map(system.matrix->RowMap(), 0);
  const auto matrix = Teuchos::rcp(new Matrix(map, 9));
  EXPECT_TRUE(
      is_refused([&] { Factory::create("schwarz", matrix)->initialize(); }, "fillComplete"));
  fill(*matrix, *system.matrix, 0, map);
  EXPECT_TRUE(is_refused([&] { Factory::create("shwarz", matrix); }, "schwarz"));

  const auto preconditioner = Factory::create("schwarz", matrix);
  Teuchos::ParameterList list;
  list.sublist("Schwarz").set("Overlap", 3).set("Restricted", true);
  list.sublist("Decomposition").set("Subdomains", 6);
  preconditioner->setParameters(list);
  preconditioner->compute();
  EXPECT_EQ(preconditioner->setup_report().n_subdomains, 6);
  EXPECT_NE(preconditioner->description().find("restricted Schwarz with overlap 3"),
            std::string::npos);

  list.sublist("Schwarz").set("Overlapp", 1);
  EXPECT_TRUE(
      is_refused([&] { preconditioner->setParameters(list); }, "\"Solver/Schwarz/Overlap\""));
  EXPECT_TRUE(preconditioner->isComputed());
}
} // namespace
} // namespace dealdd::test
