#include "support/random_laplacian.h"

#include "lac/frontal/front_kernels.h"
#include "lac/frontal/lane_kernels.h"
#include "lac/frontal/paired_kernels.h"
#include "lac/sparse/block_kernels.h"

#include <gtest/gtest.h>

#include <array>
#include <memory>

namespace dealdd::test
{
namespace
{
using namespace internal;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Zeros that begin @p offset doubles after an address that suits every vector register.
class ShiftedArray
{
public:
  ShiftedArray(const std::size_t size, const std::size_t offset) : storage(size + offset + 8, 0.)
  {
    void *start = storage.data();
    std::size_t room = storage.size() * sizeof(double);
    data = static_cast<double *>(std::align(64, sizeof(double), start, room)) + offset;
  }

  double *data;

private:
  std::vector<double> storage;
};

using Block = Eigen::Map<MatrixXd, Eigen::Unaligned, Eigen::OuterStride<>>;

TEST(FrontKernels, SolveAtEveryAlignment)
{
  for (const FrontKernels *kernels : {&portable_front_kernels(), &front_kernels()})
    for (const int size : {1, 7, 16, 37, 150})
      for (std::size_t offset = 0; offset < 4; ++offset) {
        const MatrixXd matrix = random_laplacian(size, 0.1, size);
        const auto stride = static_cast<int>(front_stride(size));
        const ShiftedArray front(front_stride(size) * padded(size), offset);
        Block(front.data, size, size, Eigen::OuterStride<>(stride)) = matrix;
        const ShiftedArray panel(panel_size(size, size), offset);
        const std::vector<double> least(padded(size), 0.);
        EXPECT_EQ(kernels->eliminate(front.data, size, size, least.data(), panel.data), 0);

        const VectorXd exact = VectorXd::LinSpaced(size, 1, 2);
        const ShiftedArray x(padded(size), offset);
        Eigen::Map<VectorXd> solution(x.data, size);
        solution = matrix * exact;
        kernels->forward(panel.data, size, size, x.data);
        kernels->backward(panel.data, size, size, x.data);
        EXPECT_LT((solution - exact).norm(), 1e-11) << size << ", " << offset;
      }
}

TEST(PairedKernels, SolveAComplexSystemAtEveryAlignment)
{
  const int size = 45;
  const std::size_t plane = front_stride(size) * padded(size);
  const std::size_t length = panel_size(size, size);
  const Eigen::OuterStride<> stride(static_cast<int>(front_stride(size)));
  const MatrixXd real = random_laplacian(size, -2, 1);
  const MatrixXd imaginary = random_laplacian(size, 1, 2);
  const VectorXd exact = VectorXd::LinSpaced(size, 1, 2);
  for (const PairedKernels *kernels : {&portable_paired_kernels(), &paired_kernels()})
    for (std::size_t offset = 0; offset < 4; ++offset) {
      const ShiftedArray front(2 * plane, offset);
      Block(front.data, size, size, stride) = real;
      Block(front.data + plane, size, size, stride) = imaginary;
      const ShiftedArray panel(2 * length, offset);
      const std::vector<double> least(padded(size), 0.);
      EXPECT_TRUE(kernels->eliminate_complex({front.data, plane}, size, size, least.data(),
                                             safe_multiplier, {panel.data, length}));

      const ShiftedArray x(std::size_t{2} * padded(size), offset);
      Block parts(x.data, size, 2, Eigen::OuterStride<>(padded(size)));
      parts << real * exact, imaginary * exact;
      for (const auto solve : {kernels->forward_complex, kernels->backward_complex})
        solve({panel.data, length}, size, size, {x.data, padded(size)});
      EXPECT_LT((parts.col(0) - exact).norm() + parts.col(1).norm(), 1e-11) << offset;
    }
}

TEST(BlockKernels, MultiplyAtEveryAlignment)
{
  constexpr int n_blocks = 3;
  const std::array<int, n_blocks> columns = {0, 1, 2};
  const auto check = [&](const auto b, const std::size_t offset) {
    const ShiftedArray blocks(n_blocks * b.area(), offset);
    const ShiftedArray y(b(), offset);
    Eigen::Map<MatrixXd> row(blocks.data, b(), n_blocks * b);
    row.setRandom();
    const VectorXd x = VectorXd::Random(row.cols());
    add_row_product(b, y.data, -2, blocks.data, columns.data(), 0, n_blocks, x.data());
    EXPECT_LT((Eigen::Map<VectorXd>(y.data, b()) + 2 * row * x).norm(), 1e-13) << b();
  };
  for (std::size_t offset = 0; offset < 4; ++offset) {
    check(BlockSize<4>{4}, offset);
    check(BlockSize<5>{5}, offset);
    check(BlockSize<0>{3}, offset);
  }
}

TEST(PairedKernels, PortableAndFastestAgree)
{
  const int size = 45;
  const int n_pivots = 38;
  const auto stride = static_cast<int>(front_stride(size));
  for (const bool is_lu : {true, false}) {
    std::vector<VectorXd> results;
    for (const PairedKernels *kernels : {&portable_paired_kernels(), &paired_kernels()}) {
      MatrixXd front = MatrixXd::Zero(stride, 2 * padded(size));
      front.topLeftCorner(size, size) = random_laplacian(size, 1, 1);
      front.block(0, padded(size), size, size) = 0.5 * random_laplacian(size, 1, 2);
      const std::size_t length = panel_size(size, n_pivots);
      VectorXd &result =
          results.emplace_back(VectorXd::Ones(static_cast<int>(2 * length) + 2 * padded(size)));
      const std::vector<double> least(padded(size), 0.);
      EXPECT_TRUE((is_lu ? kernels->eliminate_lu : kernels->eliminate_complex)(
          {front.data(), std::size_t(stride) * padded(size)}, size, n_pivots, least.data(),
          safe_multiplier, {result.data(), length}));
      for (const auto solve : {kernels->forward_complex, kernels->backward_complex})
        solve({result.data(), length}, size, n_pivots, {result.data() + 2 * length, padded(size)});
    }
    EXPECT_LT((results[0] - results[1]).norm(), 1e-12 * results[0].norm());
  }
}

TEST(FrontKernels, PortableAndFastestAgree)
{
  for (const auto &[size, n_pivots] : {std::pair(1, 1), {7, 2}, {16, 16}, {37, 23}, {150, 133}}) {
    std::vector<VectorXd> results;
    for (const FrontKernels *kernels : {&portable_front_kernels(), &front_kernels()}) {
      MatrixXd front = MatrixXd::Zero(static_cast<int>(front_stride(size)), padded(size));
      front.topLeftCorner(size, size) = random_laplacian(size, 0.1, size);
      std::vector<double> panel(panel_size(size, n_pivots));
      const std::vector<double> least(padded(size), 0.);
      EXPECT_EQ(kernels->eliminate(front.data(), size, n_pivots, least.data(), panel.data()), 0);
      VectorXd &x = results.emplace_back(VectorXd::Zero(padded(size)));
      x.head(size).setLinSpaced(1, 2);
      kernels->forward(panel.data(), size, n_pivots, x.data());
      kernels->backward(panel.data(), size, n_pivots, x.data());
    }
    EXPECT_LT((results[0] - results[1]).norm(), 1e-12 * results[0].norm());
  }
}

TEST(FrontKernels, EliminateInBandsAndSolveWithRoundedPanels)
{
  const int size = 2 * band_height + 37;
  const std::size_t stride = front_stride(size);
  const auto entry = [&](const int i, const int j) {
    return i == j ? 30. : 1. / (1 + std::abs(i - j));
  };
  std::vector<double> front(stride * padded(size), 0.);
  std::vector<double> b(padded(size), 0.);
  for (int j = 0; j < size; ++j)
    for (int i = 0; i < size; ++i) {
      front[j * stride + i] = i >= j ? entry(i, j) : 0.;
      b[i] += entry(i, j) * std::cos(j);
    }
  std::vector<double> panel(panel_size(size, size));
  ASSERT_EQ(front_kernels().eliminate(front.data(), size, size, std::vector(size, 0.).data(),
                                      panel.data()),
            0);
  const std::vector<float> rounded(panel.begin(), panel.end());
  std::vector<double> x = b;
  front_kernels().forward(panel.data(), size, size, x.data());
  front_kernels().backward(panel.data(), size, size, x.data());
  front_kernels().forward_rounded(rounded.data(), size, size, b.data());
  front_kernels().backward_rounded(rounded.data(), size, size, b.data());
  for (int i = 0; i < size; ++i) {
    EXPECT_NEAR(x[i], std::cos(i), 1e-13);
    EXPECT_NEAR(b[i], std::cos(i), 1e-6);
  }
}

TEST(LaneKernels, PortableAndFastestMatchDenseAlgebra)
{
  using ByRows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  for (const LaneKernels *kernels : {&portable_lane_kernels(), &lane_kernels()})
    for (const auto &[size, width] : {std::pair(1, 4), {3, 8}, {14, 12}, {37, 16}, {40, 20}}) {
      const MatrixXd matrix = random_laplacian(size, 0.1, size);
      MatrixXd front = MatrixXd::Zero(static_cast<int>(front_stride(size)), padded(size));
      front.topLeftCorner(size, size) = matrix;
      std::vector<double> panel(panel_size(size, size));
      const std::vector<double> least(padded(size), 0.);
      front_kernels().eliminate(front.data(), size, size, least.data(), panel.data());

      ByRows exact = ByRows::Zero(padded(size), width);
      exact.topRows(size).setRandom();
      ByRows x = ByRows::Zero(padded(size), width);
      kernels->multiply_square(matrix.data(), size, 1, size, exact.data(), x.data(), width);
      EXPECT_LT((x.topRows(size) - matrix * exact.topRows(size)).norm(), 1e-12) << size;
      kernels->forward(panel.data(), size, size, x.data(), width);
      kernels->backward(panel.data(), size, size, x.data(), width);
      EXPECT_LT((x - exact).norm(), 1e-11) << size;
    }
}
} // namespace
} // namespace dealdd::test
