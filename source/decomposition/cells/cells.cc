#include "decomposition/cells/cells.h"

#include "base/hash.h"
#include "lac/vector_operations.h"

namespace dealdd::internal
{
namespace
{
Fingerprint fingerprint_of_cells(const CellStore &store)
{
  return fingerprint_of(store.rows.items,
                        fingerprint_of(store.rows.start, fingerprint_of(store.subdomains)));
}
} // namespace

Cells::Cells(const CellStore &store, const MatrixSource &source, const MatrixTraits &traits)
  : store(store), numbering(source.matrix().columns()), is_constrained(traits.is_constrained),
    fingerprint(fingerprint_of_cells(store))
{
  MPI_Comm comm = source.matrix().comm();
  rows.start = store.rows.start;
  rows.items = source.locate(store.rows.items, numbering);
  dimension = global_max(store.dimension, comm);
  const bool is_partitioned = on_any_rank(!store.subdomains.empty(), comm);
  raise_on_all_ranks(comm, [&] {
    const auto unknown = std::find(rows.items.begin(), rows.items.end(), -1);
    if (unknown != rows.items.end())
      throw InputError("A cell matrix has the index " +
                       std::to_string(store.rows.items[unknown - rows.items.begin()]) +
                       ", which is no row of the matrix. For a block of a system, call "
                       "select_block() before add().");
    if (is_partitioned && size_of(store.subdomains) != size())
      throw InputError("A subdomain is given for some cells, but not for all.");
    if (size() > 0 && store.dimension != dimension)
      throw InputError("The cell matrices have another dimension on another rank.");
  });

  exchange = GhostExchange(numbering);
  is_constrained.resize(numbering.size());
  exchange.copy_to_ghosts(is_constrained);
  for (int corner = 0; corner < 2 && !store.corners.empty(); ++corner)
    domain.include({dimension, store.corners.data()}, corner);
  domain = domain.joined(comm);
}

bool Cells::matches_store() const
{
  return !on_any_rank(fingerprint != fingerprint_of_cells(store), numbering.layout().comm());
}

std::vector<unsigned int> Cells::subdomain_of_rows() const
{
  std::vector<unsigned int> labels(numbering.size(), std::numeric_limits<int>::max());
  for (int cell = 0; cell < size(); ++cell)
    for (const int row : rows[cell])
      labels[row] = std::min(labels[row], static_cast<unsigned int>(store.subdomains[cell]));
  exchange.combine_copies(
      labels, [](const unsigned int a, const unsigned int b) { return std::min(a, b); });
  labels.resize(numbering.n_owned());
  return labels;
}

void Cells::check_sum(const MatrixSource &source) const
{
  Vector v(numbering.size());
  for (int j = 0; j < size_of(v); ++j)
    v[j] = is_constrained[j] != 0 ? 0. : 2 + noise(numbering.to_global(j));

  Vector sum(v.size(), 0.);
  Vector local;
  for (int cell = 0; cell < size(); ++cell) {
    const Span<const int> indices = rows[cell];
    local.resize(indices.size());
    for (int j = 0; j < indices.size(); ++j)
      local[j] = v[indices[j]];
    const double *row = store.values.matrix(cell);
    for (int i = 0; i < indices.size(); ++i, row += indices.size())
      sum[indices[i]] += dot(row, local.data(), indices.size());
  }
  exchange.add_to_owners(sum.data());

  const DistributedMatrix &matrix = source.matrix();
  raise_on_all_ranks(matrix.comm(), [&] {
    for (int i = 0; i < matrix.n_rows(); ++i) {
      const RowView row = matrix.row(i);
      const double defect = std::abs(dot(row, v.data()) - sum[i]);
      if (is_constrained[i] == 0 && !(defect <= 100 * source.round_off * std::abs(sum[i]) ||
                                      defect <= 100 * source.round_off * absolute_sum(row)))
        throw InputError(
            "The cell matrices do not sum to the matrix, in row " +
            std::to_string(source.row_name(i)) +
            ". Add each locally owned cell once, with the terms of its faces and the "
            "same constraints, and call clear() before assembling again. Terms that couple two "
            "cells, as in DG, cannot be given: pass the matrix alone then.");
    }
  });
}
} // namespace dealdd::internal
