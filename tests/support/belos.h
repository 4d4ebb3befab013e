#pragma once

#include <Teuchos_RCP.hpp>
#include <Tpetra_MultiVector_fwd.hpp>
#include <Tpetra_Operator_fwd.hpp>

namespace dealdd::test
{
using TpetraOperator = Tpetra::Operator<double>;
using TpetraColumns = Tpetra::MultiVector<double>;

/// Belos' GMRES from zero to 1e-11, preconditioned from the right. Returns the number of
/// iterations, and throws if 400 are not enough.
int solve_with_belos(const Teuchos::RCP<const TpetraOperator> &matrix,
                     const Teuchos::RCP<const TpetraOperator> &preconditioner,
                     TpetraColumns &solution, const TpetraColumns &rhs);
} // namespace dealdd::test
