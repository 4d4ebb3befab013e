#pragma once

#include <dealdd/base/error.h>
#include <dealdd/base/options.h>
#include <dealdd/base/problem_data.h>
#include <dealdd/base/reports.h>

#include <Ifpack2_Details_CanChangeMatrix.hpp>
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
class Preconditioner : public Ifpack2::Preconditioner<double>,
                       public Ifpack2::Details::CanChangeMatrix<Tpetra::RowMatrix<double>>
{
public:
  /// Takes another matrix, or none, as `Ifpack2::AdditiveSchwarz` asks of an inner preconditioner.
  /// The parameters and the problem data stay. Those of Factory all can do this.
  void setMatrix(const Teuchos::RCP<const Tpetra::RowMatrix<double>> & /*matrix*/) override
  {
    throw Error("This preconditioner cannot change its matrix.");
  }

  /// Like setParameters(), this discards what has been initialized and computed.
  virtual void set_problem_data(const ProblemData &problem) = 0;

  /// Available after compute().
  virtual const SetupReport &setup_report() const = 0;
};

class Factory
{
public:
  using Matrix = Tpetra::RowMatrix<double>;

  /// @p method is a value of `Solver/Method`. By initialize(), there has to be a fill-complete
  /// matrix, from here or from setMatrix().
  static Teuchos::RCP<Preconditioner> create(const std::string &method,
                                             const Teuchos::RCP<const Matrix> &matrix);
};
} // namespace dealdd
