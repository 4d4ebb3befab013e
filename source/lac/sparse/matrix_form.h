#pragma once

namespace dealdd::internal
{
enum class MatrixForm
{
  symmetric,
  general,

  /// Symmetric, with pivots of both signs, as a saddle-point problem has.
  indefinite,

  /// C = C^T, stored as a real matrix: the rows 2 k and 2 k + 1 are the real and the imaginary part
  /// of unknown k, and an entry a + i b is the block [a, -b; b, a].
  complex_symmetric,

  /// That, without an imaginary part. Only a factorization tells the two apart: most subdomains of
  /// a wave problem have no losses, and take half the work and memory.
  lossless
};

constexpr bool is_real_symmetric(const MatrixForm form)
{
  return form == MatrixForm::symmetric || form == MatrixForm::indefinite;
}

/// The real rows of one unknown.
constexpr int n_parts(const MatrixForm form)
{
  return form == MatrixForm::complex_symmetric || form == MatrixForm::lossless ? 2 : 1;
}
} // namespace dealdd::internal
