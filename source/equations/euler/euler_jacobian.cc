#include "equations/euler/euler_kernels.h"
#include "equations/residual_distribution/automatic_derivatives.h"
#include "lac/simd.h"

namespace dealdd::internal::euler
{
namespace
{
/// The derivatives fill whole vector registers.
template <typename Kernel, typename Values>
DEALDD_AVX2 __attribute__((flatten)) Values run_with_avx2(const Kernel &kernel,
                                                          const Values &values)
{
  return kernel(values);
}
} // namespace

template <int dim>
void EulerProblem<dim>::add_exact_jacobian(BlockMatrix &matrix, const Vector &state,
                                           const Stage stage) const
{
  for_each_element(stage, [&](const auto &vertices, const auto &kernel) {
    add_exact_derivatives<m>(matrix, state, vertices, [&](const auto &values) {
      return has_avx2() ? run_with_avx2(kernel, values) : kernel(values);
    });
  });
  for_each_face([&](const auto &vertices, const auto &kernel) {
    add_exact_derivatives<m>(matrix, state, vertices, kernel);
  });
}

template void EulerProblem<2>::add_exact_jacobian(BlockMatrix &, const Vector &, Stage) const;
template void EulerProblem<3>::add_exact_jacobian(BlockMatrix &, const Vector &, Stage) const;
} // namespace dealdd::internal::euler
