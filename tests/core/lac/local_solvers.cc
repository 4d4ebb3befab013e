#include "support/random_laplacian.h"
#include "support/refusals.h"
#include "support/settings.h"

#include "base/hash.h"
#include "lac/dense/dense_cholesky.h"
#include "lac/dense/dense_elimination.h"
#include "lac/dense/symmetric_matrix.h"
#include "lac/frontal/front_kernels.h"
#include "lac/frontal/multifrontal.h"
#include "lac/local_solvers/local_solver.h"

#include <Eigen/Cholesky>
#include <Eigen/LU>

#include <numeric>

namespace dealdd::test
{
namespace
{
using namespace internal;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// With the entries of a row in descending order.
SparseMatrix to_sparse(const MatrixXd &dense)
{
  SparseMatrix matrix;
  for (int i = 0; i < dense.rows(); ++i) {
    for (int j = static_cast<int>(dense.cols()) - 1; j >= 0; --j)
      if (dense(i, j) != 0)
        matrix.append(j, dense(i, j));
    matrix.close_row();
  }
  return matrix;
}

std::unique_ptr<LocalSolver> factorize(LocalSolverFactory &factory, const MatrixXd &dense)
{
  SparseMatrix matrix = to_sparse(dense);
  std::vector<GlobalIndex> rows(dense.rows());
  std::iota(rows.begin(), rows.end(), 1); // The first point is incomplete.
  return factory.factorize(matrix, rows);
}

double residual_of(const LocalSolver &solver, const MatrixXd &matrix)
{
  const VectorXd b = matrix * VectorXd::LinSpaced(matrix.rows(), 1, 2).cwiseAbs2();
  VectorXd x = b;
  solver.solve(x.data());
  return (matrix * x - b).norm() / b.norm();
}

TEST(Multifrontal, GivesTheSchurComplementAndTheInteriorSolve)
{
  for (unsigned int seed = 0; seed < 40; ++seed) {
    const int n = seed < 38 ? 1 + static_cast<int>(scramble(seed) % 90) : 400;
    const int m = seed % 4 == 0 ? n : static_cast<int>(scramble(seed + 99) % (n + 1));
    const MatrixXd a = random_laplacian(n, 0.1, seed);
    const SparseMatrix sparse = to_sparse(a);
    Multifrontal factors(
        std::make_shared<MultifrontalAnalysis>(sparse.pattern, m, seed % 2 == 0 ? 1 : 1000000));
    DenseMatrix schur;
    ASSERT_EQ(factors.factorize(sparse, round_off_pivot, &schur), 0);

    MatrixXd expected = a.bottomRightCorner(n - m, n - m);
    if (m > 0 && m < n) // Eigen's solve reads the first entry of an empty block.
      expected -= a.bottomLeftCorner(n - m, m) *
                  MatrixXd(a.topLeftCorner(m, m)).llt().solve(a.topRightCorner(m, n - m));
    EXPECT_LT((Eigen::Map<MatrixXd>(schur.column(0), n - m, n - m) - expected).norm(), 1e-11)
        << seed;

    const VectorXd exact = VectorXd::LinSpaced(n, -1, 2);
    VectorXd x = a * exact;
    factors.forward(x.data());
    EXPECT_LT((x.tail(n - m) - expected * exact.tail(n - m)).norm(), 1e-11) << seed;
    x.tail(n - m) = exact.tail(n - m);
    factors.backward(x.data());
    EXPECT_LT((x - exact).norm(), 1e-11) << seed;
  }
}

/// Indefinite: unsymmetric, or the real form of a complex symmetric matrix with @p n unknowns.
MatrixXd random_matrix(const MatrixForm form, const int n, const unsigned int seed)
{
  MatrixXd real = random_laplacian(n, -2, seed);
  if (form == MatrixForm::general) {
    real.triangularView<Eigen::StrictlyUpper>() *= 0.4;
    return real;
  }
  const MatrixXd imaginary =
      seed % 3 == 0 ? MatrixXd::Zero(n, n) : random_laplacian(n, 0.1, seed + 1);
  MatrixXd matrix(2 * n, 2 * n);
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < n; ++j)
      matrix.block<2, 2>(2 * i, 2 * j) << real(i, j), -imaginary(i, j), imaginary(i, j), real(i, j);
  return matrix;
}

/// That @p factors condense onto the last rows of @p a as Eigen does, and recover the first @p m.
template <typename Factors>
void expect_elimination(const Factors &factors, DenseMatrix schur, const MatrixXd &a, const int m)
{
  const auto n = a.rows();
  const MatrixXd expected = a.bottomRightCorner(n - m, n - m) -
                            a.bottomLeftCorner(n - m, m) *
                                (m > 0 ? MatrixXd(a.topLeftCorner(m, m)).inverse() : MatrixXd()) *
                                a.topRightCorner(m, n - m);
  const double tolerance = 1e-9 * (1 + expected.norm());
  EXPECT_LT((Eigen::Map<MatrixXd>(schur.column(0), n - m, n - m) - expected).norm(), tolerance);
  const VectorXd exact = VectorXd::LinSpaced(n, -1, 2);
  VectorXd x = a * exact;
  factors.forward(x.data());
  EXPECT_LT((x.tail(n - m) - expected * exact.tail(n - m)).norm(), tolerance);
  x.tail(n - m) = exact.tail(n - m);
  factors.backward(x.data());
  EXPECT_LT((x - exact).norm(), tolerance);
}

TEST(Elimination, MatchesEigenForUnsymmetricAndComplexMatrices)
{
  for (const MatrixForm form : {MatrixForm::general, MatrixForm::complex_symmetric})
    for (unsigned int seed = 0; seed < 20; ++seed) {
      SCOPED_TRACE(seed);
      const int n = 3 + static_cast<int>(scramble(seed) % 90);
      const int m =
          n_parts(form) * (seed % 4 == 0 ? n : 2 + static_cast<int>(scramble(seed + 99) % (n - 1)));
      MatrixXd a = random_matrix(form, n, seed);
      const SparseMatrix sparse = to_sparse(a);
      const FrontalMatrix frontal(sparse, m, form);
      ASSERT_EQ(frontal.form, n_parts(form) == 2 && seed % 3 == 0 ? MatrixForm::lossless : form);
      Multifrontal factors = MultifrontalCache().prepare(frontal);
      DenseMatrix schur;
      ASSERT_EQ(factors.factorize(frontal, round_off_pivot, &schur), 0);
      expect_elimination(factors, schur, a, m);

      // A zero pivot makes the dense elimination fall back on LAPACK.
      if (seed % 2 == 1)
        a.topLeftCorner(n_parts(form), n_parts(form)).setZero();
      DenseMatrix dense(static_cast<int>(a.rows()), static_cast<int>(a.rows()));
      std::copy_n(a.data(), a.size(), dense.column(0));
      std::vector<int> kept(a.rows() - m);
      std::iota(kept.begin(), kept.end(), m);
      const DenseElimination elimination(dense, form, kept, &schur);
      expect_elimination(elimination, schur, a, m);
    }
}

TEST(LocalSolvers, PivotWhereTheyMustAndCheckThatAMatrixIsComplex)
{
  for (const double corner : {0., 1e-13}) {
    MatrixXd matrix = random_matrix(MatrixForm::general, 30, 1);
    matrix.diagonal().setConstant(corner);
    EXPECT_LT(residual_of(*factorize(*make_exact_solvers(MatrixForm::general), matrix), matrix),
              1e-12);
  }
  MatrixXd almost = random_matrix(MatrixForm::complex_symmetric, 20, 1);
  almost(7, 2) += 0.5;
  EXPECT_LT(
      residual_of(*factorize(*make_exact_solvers(MatrixForm::complex_symmetric), almost), almost),
      1e-11);
}

TEST(LocalSolvers, RefineAfterAPivotThatIsSmallByChance)
{
  const Options options = make_options({{"Local solver/Type", "multifrontal"}});
  for (const MatrixForm form : {MatrixForm::general, MatrixForm::complex_symmetric}) {
    // An unknown with one neighbour is eliminated before that, so its pivot stays as it is here.
    const int parts = n_parts(form);
    const MatrixXd rest = random_matrix(form, 40, 1);
    const MatrixXd one = MatrixXd::Identity(parts, parts);
    MatrixXd matrix = MatrixXd::Zero(rest.rows() + parts, rest.rows() + parts);
    matrix.bottomRightCorner(rest.rows(), rest.rows()) = rest;
    matrix.block(0, parts, parts, parts) = matrix.block(parts, 0, parts, parts) = one;
    matrix.topLeftCorner(parts, parts) = 1.3e-8 * one;
    EXPECT_LT(residual_of(*factorize(*make_local_solvers({form}, options), matrix), matrix), 1e-13);
    matrix.topLeftCorner(parts, parts) = 1e-13 * one;
    EXPECT_TRUE(is_refused<Error>([&] { factorize(*make_local_solvers({form}, options), matrix); },
                                  "pivots"));
  }
}

TEST(SymmetricMatrix, KeepsItsEntriesAndMultipliesAnyNumberOfVectors)
{
  for (const int size : {1, 6, 23, 310}) {
    const MatrixXd matrix = random_laplacian(size, 0.1, size);
    DenseMatrix dense(size, size);
    std::copy_n(matrix.data(), matrix.size(), dense.column(0));
    const SymmetricMatrix packed(dense);
    const int first = size / 4;
    const int n = size - first;
    EXPECT_EQ((Eigen::Map<MatrixXd>(packed.diagonal_block(first, n).column(0), n, n) -
               matrix.bottomRightCorner(n, n))
                  .norm(),
              0);
    EXPECT_LT((Eigen::Map<MatrixXd>(DenseCholesky(dense).inverse_blocks({{first, n}})[0].column(0),
                                    n, n) -
               matrix.inverse().bottomRightCorner(n, n))
                  .norm(),
              1e-11);
    for (const int width : {1, 12}) {
      const MatrixXd x = MatrixXd::Random(width, size);
      MatrixXd y(width, size);
      MatrixXd work(2 * width, padded(size));
      packed.vmult({y.data(), width}, {x.data(), width}, work.data());
      EXPECT_LT((y - x * matrix).norm(), 1e-12);
    }
  }
}

TEST(LocalSolvers, AreExactAndShareTheirAnalysis)
{
  const Settings full_fill = {{"Local solver/Fill level", "100"},
                              {"Local solver/Ifpack2 name", "AMESOS2"}};
  for (const LocalSolverKind &kind : local_solver_kinds())
    for (const bool is_symmetric : {true, false}) {
      const std::string &type = kind.name;
      const Options options = make_options(full_fill + Settings{{"Local solver/Type", type}});
      const MatrixForm form = is_symmetric ? MatrixForm::symmetric : MatrixForm::general;
      const bool is_missing = !kind.missing_library.empty();
      if (is_missing || (!is_symmetric && kind.has(Need::symmetry))) {
        EXPECT_TRUE(is_refused(
            [&] {
              make_local_solvers({form, false, 3}, options);
            },
            is_missing ? "needs the library " + kind.missing_library : "symmetric"));
        continue;
      }
      const auto factory = make_local_solvers({form, false, 3}, options);
      for (const int n : {1, 61, 200})
        for (const double shift : {0.1, 2.}) {
          MatrixXd matrix = random_laplacian(n, shift, n);
          if (!is_symmetric)
            matrix.triangularView<Eigen::StrictlyUpper>() *= 0.4;
          EXPECT_LT(residual_of(*factorize(*factory, matrix), matrix), 1e-12) << type << ", " << n;
        }
      // Ifpack2 has no symbolic work to share.
      EXPECT_EQ(factory->n_analyses(), type == "ifpack2" ? 0 : 3) << type;
    }
}

TEST(LocalSolvers, IluWithoutFillMatchesTheMatrixOnItsPattern)
{
  const int n = 30;
  const MatrixXd matrix = random_laplacian(n, 0.1, 5);
  const auto solver = factorize(
      *make_local_solvers({MatrixForm::symmetric}, make_options({{"Local solver/Type", "ilu"}})),
      matrix);
  MatrixXd inverse = MatrixXd::Identity(n, n);
  for (int j = 0; j < n; ++j)
    solver->solve(inverse.col(j).data());
  const MatrixXd error = inverse.inverse() - matrix;
  EXPECT_LT(error.cwiseProduct(matrix).norm(), 1e-10);
  EXPECT_GT(error.norm(), 0.1);
}

TEST(LocalSolvers, IluAgreesWithIfpack2)
{
  const MatrixXd matrix = random_laplacian(50, 0.1, 6);
  const Settings ours = {{"Local solver/Type", "ilu"}, {"Local solver/Fill level", "1"}};
  const Settings theirs = {{"Local solver/Type", "ifpack2"},
                           {"Local solver/Ifpack2 parameters", "fact: iluk level-of-fill = 1"}};
  std::vector<VectorXd> results(2, VectorXd::LinSpaced(50, 1, 2));
  factorize(*make_local_solvers({MatrixForm::symmetric}, make_options(ours)), matrix)
      ->solve(results[0].data());
  factorize(*make_local_solvers({MatrixForm::symmetric}, make_options(theirs)), matrix)
      ->solve(results[1].data());
  EXPECT_LT((results[0] - results[1]).norm(), 1e-12 * results[0].norm());
}

TEST(LocalSolvers, TellIndefiniteFromSingular)
{
  const MatrixXd indefinite = random_laplacian(40, -1, 7);
  const MatrixXd singular = random_laplacian(40, 0, 7);
  for (const bool may_be_singular : {false, true}) {
    const auto factory = make_exact_solvers(MatrixForm::symmetric, may_be_singular);
    EXPECT_LT(residual_of(*factorize(*factory, indefinite), indefinite), 1e-10);
    EXPECT_FALSE(factory->is_positive);
  }
  const auto factory = make_exact_solvers(MatrixForm::symmetric, true);
  EXPECT_LT(residual_of(*factorize(*factory, singular), singular), 1e-12);
  EXPECT_TRUE(factory->is_positive);
  EXPECT_TRUE(is_refused<Error>(
      [&] { factorize(*make_exact_solvers(MatrixForm::symmetric), singular); }, "singular"));
}
} // namespace
} // namespace dealdd::test
