#include <dealdd/equations/tpetra_system.h>

#include "base/collective.h"
#include "base/lists.h"
#include "equations/scalar/global_system.h"
#include "lac/sources/trilinos_versions.h"

#include <dealdd/dofs/deal_ii_versions.h>

#include <deal.II/lac/affine_constraints.templates.h>

#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_Vector.hpp>

namespace dealdd::internal
{
namespace
{
using dealii::AffineConstraints;
using dealii::IndexSet;
using Teuchos::RCP;
using Map = Tpetra::Map<>;
using CrsGraph = Tpetra::CrsGraph<>;
using TpetraMatrix = TpetraSystem::Matrix;
using TpetraVector = TpetraSystem::Vector;
using DofIndex = dealii::types::global_dof_index;

RCP<const Map> map_of(const std::vector<TpetraIndex> &rows,
                      const RCP<const Teuchos::Comm<int>> &comm)
{
  return Teuchos::rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(), rows.data(),
                              size_of(rows), 0, comm));
}

/// Tpetra is faster on ranges that follow each other, which is what deal.II mostly has.
RCP<const Map> map_of(const IndexSet &owned, MPI_Comm comm)
{
  if (const std::uint64_t size = owned.size();
      size > static_cast<std::uint64_t>(std::numeric_limits<TpetraIndex>::max()))
    throw InputError("There are more unknowns than the indices of this Trilinos can count. Build "
                     "it with Tpetra_INST_INT_LONG_LONG.");
  const RCP<const Teuchos::Comm<int>> wrapped = Teuchos::rcp(new Teuchos::MpiComm<int>(comm));
  if (owned.is_ascending_and_one_to_one(comm))
    return Teuchos::rcp(new Map(owned.size(), owned.n_elements(), 0, wrapped));
  std::vector<TpetraIndex> rows;
  rows.reserve(owned.n_elements());
  for (const DofIndex row : owned)
    rows.push_back(row);
  return map_of(rows, wrapped);
}

/// Entries that any rank may own. Collective.
template <typename Index>
std::vector<double> entries_at(const TpetraVector &vector, const std::vector<Index> &indices)
{
  const Map &map = *vector.getMap();
  std::vector<TpetraIndex> ghosts;
  for (const Index index : indices)
    if (!map.isNodeGlobalElement(index))
      ghosts.push_back(index);
  sort_unique(ghosts);

  std::vector<double> ghost_values(ghosts.size());
  if (on_any_rank(!ghosts.empty(), tpetra_communicator(map))) {
    TpetraVector imported(map_of(ghosts, map.getComm()));
    const Tpetra::Import<> import(vector.getMap(), imported.getMap());
    if (on_any_rank(!import.isLocallyComplete() || !map.isDistributed(), tpetra_communicator(map)))
      throw InputError("The solution lacks entries: it belongs to other degrees of freedom.");
    imported.doImport(vector, import, Tpetra::INSERT);
    std::copy_n(imported.getData().get(), ghosts.size(), ghost_values.begin());
  }

  const Teuchos::ArrayRCP<const double> owned = vector.getData();
  std::vector<double> values;
  values.reserve(indices.size());
  for (const Index index : indices) {
    const int row = map.getLocalElement(index);
    values.push_back(row >= 0 ? owned[row] : ghost_values[position_in(ghosts, index)]);
  }
  return values;
}

/// Gathers sums for any rows, with the members that AffineConstraints expects of a vector.
class VectorSums
{
public:
  using value_type = double;

  explicit VectorSums(TpetraVector &vector)
    : vector(vector), map(vector.getMap()), owned(vector.getLocalLength(), 0.)
  {}

  DofIndex size() const { return vector.getGlobalLength(); }
  static bool has_ghost_elements() { return false; }

  double &operator()(const DofIndex index)
  {
    AssertIndexRange(index, size());
    const int row = map->getLocalElement(index);
    return row >= 0 ? owned[row] : others[index];
  }

  void add(const DofIndices &indices, const std::vector<double> &values)
  {
    AssertDimension(indices.size(), values.size());
    for (std::size_t i = 0; i < indices.size(); ++i)
      (*this)(indices[i]) += values[i];
  }

  /// Adds them to the vector, and starts anew. Collective.
  void compress()
  {
    vector.update(1, TpetraVector(map, Teuchos::arrayViewFromVector(std::as_const(owned))), 1);
    std::fill(owned.begin(), owned.end(), 0.);
    if (!on_any_rank(!others.empty(), tpetra_communicator(*map)))
      return;
    std::vector<TpetraIndex> rows;
    std::vector<double> values;
    for (const auto &[row, value] : std::exchange(others, {})) {
      rows.push_back(row);
      values.push_back(value);
    }
    const TpetraVector sent(map_of(rows, map->getComm()),
                            Teuchos::arrayViewFromVector(std::as_const(values)));
    TpetraVector received(map);
    received.doExport(sent, Tpetra::Export<>(sent.getMap(), map), Tpetra::ADD);
    vector.update(1, received, 1);
  }

private:
  TpetraVector &vector;
  RCP<const Map> map;
  std::vector<double> owned;
  std::map<TpetraIndex, double> others;
};

/// The members that AffineConstraints expects of a matrix. It also needs a polymorphic one.
class MatrixSums : public Observed
{
public:
  using value_type = double;

  explicit MatrixSums(TpetraMatrix &matrix) : matrix(matrix) {}

  DofIndex m() const { return matrix.getGlobalNumRows(); }
  DofIndex n() const { return m(); }

  void add(const DofIndex row, const DofIndex size, const DofIndex *indices, const double *values,
           bool /*elide_zeros*/ = false, bool /*is_sorted*/ = false)
  {
    AssertIndexRange(row, m());
    columns.assign(indices, indices + size);
    if (matrix.sumIntoGlobalValues(row, size_of(columns), values, columns.data(), false) !=
        size_of(columns))
      throw InputError("The matrix lacks an entry in row " + std::to_string(row) +
                       ". After a change of mesh or constraints, call assemble().");
  }

  void add(const DofIndex row, const DofIndex column, const double value)
  {
    add(row, 1, &column, &value);
  }

private:
  TpetraMatrix &matrix;
  std::vector<TpetraIndex> columns;
};

void require_assembled(const bool is_assembled)
{
  if (!is_assembled)
    throw InputError("The TpetraSystem is empty: call assemble() first.");
}

class TpetraRhs : public GlobalVector
{
public:
  explicit TpetraRhs(TpetraVector &vector) : sums(vector) {}

  void add(const AffineConstraints<double> &constraints, const dealii::Vector<double> &cell_vector,
           const DofIndices &indices) override
  {
    constraints.distribute_local_to_global(cell_vector, indices, sums);
  }

  void compress() override { sums.compress(); }

private:
  VectorSums sums;
};

class TpetraGlobalSystem : public GlobalSystem
{
public:
  explicit TpetraGlobalSystem(TpetraSystem &system) : system(system) {}

  void clear() override { system = {}; }

  void reinit(const IndexSet &owned, const dealii::DynamicSparsityPattern &pattern,
              MPI_Comm comm) override
  {
    AssertDimension(pattern.n_rows(), owned.size());
    const RCP<const Map> map = map_of(owned, comm);
    Teuchos::Array<std::size_t> row_lengths;
    for (const DofIndex row : owned)
      row_lengths.push_back(pattern.row_length(row));
    const auto graph = Teuchos::rcp(new CrsGraph(map, row_lengths()));
    std::vector<TpetraIndex> columns;
    for (const DofIndex row : owned) {
      columns.clear();
      for (DofIndex k = 0, n = pattern.row_length(row); k < n; ++k)
        columns.push_back(pattern.column_number(row, k));
      graph->insertGlobalIndices(row, size_of(columns), columns.data());
    }
    graph->fillComplete();
    system = {Teuchos::rcp(new TpetraMatrix(graph)), Teuchos::rcp(new TpetraVector(map)),
              Teuchos::rcp(new TpetraVector(map))};
    open();
  }

  void set_zero(const IndexSet &owned, MPI_Comm comm) override
  {
    require_assembled(!on_any_rank(system.matrix.is_null() || system.rhs.is_null(), comm));
    const RCP<const Map> map = map_of(owned, comm);
    if (!map->isSameAs(*system.matrix->getRowMap()) || !map->isSameAs(*system.rhs->getMap()))
      throw InputError("The TpetraSystem is for other degrees of freedom: call assemble().");
    // An assembly that has failed leaves the matrix open, with entries for other ranks in it.
    if (system.matrix->isFillActive())
      system.matrix->globalAssemble();
    else
      system.matrix->resumeFill();
    system.matrix->setAllToScalar(0);
    system.rhs->putScalar(0);
    open();
  }

  void add(const AffineConstraints<double> &constraints,
           const dealii::FullMatrix<double> &cell_matrix, const dealii::Vector<double> &cell_rhs,
           const DofIndices &indices) override
  {
    Assert(matrix && rhs, dealii::ExcNotInitialized());
    constraints.distribute_local_to_global(cell_matrix, cell_rhs, indices, *matrix, *rhs);
  }

  void compress() override
  {
    Assert(matrix && rhs, dealii::ExcNotInitialized());
    system.matrix->fillComplete();
    rhs->compress();
  }

private:
  void open()
  {
    matrix = std::make_unique<MatrixSums>(*system.matrix);
    rhs = std::make_unique<VectorSums>(*system.rhs);
  }

  TpetraSystem &system;
  std::unique_ptr<MatrixSums> matrix;
  std::unique_ptr<VectorSums> rhs;
};
} // namespace

std::unique_ptr<GlobalSystem> global_system(TpetraSystem &system)
{
  return std::make_unique<TpetraGlobalSystem>(system);
}

std::unique_ptr<GlobalVector> global_rhs(TpetraSystem &system)
{
  require_assembled(!system.rhs.is_null());
  return std::make_unique<TpetraRhs>(*system.rhs);
}

std::vector<double> solution_at(const TpetraSystem &system, const DofIndices &indices)
{
  require_assembled(!system.solution.is_null());
  return entries_at(*system.solution, indices);
}
} // namespace dealdd::internal

namespace dealdd
{
void distribute_constraints(const dealii::AffineConstraints<double> &constraints,
                            TpetraSystem::Vector &solution)
{
  const internal::Map &map = *solution.getMap();
  const dealii::IndexSet &known = constraints.get_local_lines();
  if (internal::on_any_rank(known.size() > 0 && known.size() != solution.getGlobalLength(),
                            internal::tpetra_communicator(map)))
    throw InputError("distribute_constraints() needs a vector with one entry for each degree of "
                     "freedom, and without ghost entries.");

  std::vector<internal::TpetraIndex> masters;
  for (const auto &line : constraints.get_lines())
    if (map.isNodeGlobalElement(line.index))
      for (const auto &entry : line.entries)
        masters.push_back(entry.first);
  const std::vector<double> master_values = internal::entries_at(solution, masters);

  const Teuchos::ArrayRCP<double> values = solution.getDataNonConst();
  auto master_value = master_values.begin();
  for (const auto &line : constraints.get_lines())
    if (const int row = map.getLocalElement(line.index); row >= 0) {
      values[row] = line.inhomogeneity;
      for (const auto &entry : line.entries)
        values[row] += entry.second * *master_value++;
    }
}
} // namespace dealdd
