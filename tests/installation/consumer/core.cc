// A program without deal.II, on the problem of consumer.cc.

#include <dealdd/preconditioners/factory.h>

#include <Tpetra_Core.hpp>
#include <Tpetra_CrsMatrix.hpp>

#include <iostream>

int main(int argc, char **argv)
{
  const Tpetra::ScopeGuard tpetra(&argc, &argv);
  using Index = Tpetra::Map<>::global_ordinal_type;
  const Index n = 200;
  const auto map = Teuchos::rcp(new Tpetra::Map<>(n, 0, Tpetra::getDefaultComm()));
  const auto matrix = Teuchos::rcp(new Tpetra::CrsMatrix<double>(map, 3));
  for (Index row = map->getMinGlobalIndex(); row <= map->getMaxGlobalIndex(); ++row)
    for (Index column = std::max<Index>(row - 1, 0); column <= std::min(row + 1, n - 1); ++column) {
      const double value = row == column ? 2 : -1;
      matrix->insertGlobalValues(row, 1, &value, &column);
    }
  matrix->fillComplete();

  const auto inverse = dealdd::Factory::create("direct", matrix);
  inverse->compute();
  Tpetra::Vector<double> solution(map), rhs(map);
  rhs.putScalar(2);
  inverse->apply(rhs, solution);
  if (map->isNodeGlobalElement(99))
    std::cout << "u(100) = " << solution.getData()[map->getLocalElement(99)] << '\n';
  return 0;
}
