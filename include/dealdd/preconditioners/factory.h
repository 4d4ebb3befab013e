#pragma once

#include <dealdd/base/error.h>
#include <dealdd/base/options.h>
#include <dealdd/base/problem_data.h>
#include <dealdd/base/reports.h>

#include <Ifpack2_Preconditioner.hpp>

namespace dealdd
{
/**
 * Any method of this library for Tpetra and Belos.
 *
 * setParameters() takes the keys of Options, whole (`"Schwarz/Overlap"`) or as sublists, and adds
 * them to those set before. initialize() reads the graph alone. compute() reads the values and
 * can be repeated; its first call partitions and does the symbolic work, which later calls keep.
 */
class Preconditioner : public Ifpack2::Preconditioner<double, int, long long>
{
public:
  /// Like setParameters(), this discards what has been initialized and computed.
  virtual void set_problem_data(const ProblemData &problem) = 0;

  /// Available after compute().
  virtual const SetupReport &setup_report() const = 0;
};

class Factory
{
public:
  using Matrix = Tpetra::RowMatrix<double, int, long long>;

  /// @p method is a value of `Solver/Method`. The matrix has to be fill-complete by initialize().
  static Teuchos::RCP<Preconditioner> create(const std::string &method,
                                             const Teuchos::RCP<const Matrix> &matrix);
};
} // namespace dealdd
