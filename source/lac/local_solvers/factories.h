#pragma once

#include "lac/local_solvers/local_solver.h"

namespace dealdd::internal
{
/// Its solvers throw NotPositiveDefinite, or for a form that is not symmetric NeedsPivoting.
std::unique_ptr<LocalSolverFactory> make_multifrontal_solvers(MatrixForm form,
                                                              bool may_be_singular);

/// LU factorizations with pivoting. The first two exist where their library was found, and the last
/// where neither was.
std::unique_ptr<LocalSolverFactory> make_umfpack_solvers();
std::unique_ptr<LocalSolverFactory> make_klu_solvers();
std::unique_ptr<LocalSolverFactory> make_eigen_lu_solvers();

/// LU factors with a smaller ratio of least to greatest pivot, after scaling, count as singular.
constexpr double least_pivot_ratio = 1e-15;
} // namespace dealdd::internal
