#include "driver/output/system_export.h"

#include "base/memory.h"
#include "dofs/bindings/trilinos_matrix.h"
#include "driver/matrix/entry_type.h"
#include "driver/output/number_text.h"

#include <limits>

namespace dealdd::internal
{
namespace
{
using Entry = MatrixEntries::Entry;

/// Without zeros. The even rows of a complex matrix tell all: they hold a, -b for a + i b.
MatrixEntries owned_entries(const DistributedMatrix &matrix, const bool is_complex)
{
  const int n_parts = is_complex ? 2 : 1;
  const auto size = static_cast<int>(matrix.rows().global_size() / n_parts);
  MatrixEntries list = {size, size, is_complex, {}};
  for (int i = 0; i < matrix.n_rows(); i += n_parts) {
    const RowView row = matrix.row(i);
    for (int k = 0; k < row.size; ++k)
      if (const GlobalIndex column = matrix.columns().to_global(row.columns[k]); row.values[k] != 0)
        list.entries.push_back(
            {static_cast<int>((matrix.rows().first() + i) / n_parts),
             static_cast<int>(column / n_parts),
             column % n_parts == 0 ? row.values[k] : std::complex<double>(0, -row.values[k])});
  }
  list.compress();
  return list;
}
} // namespace

SystemExport::SystemExport(const OutputSettings &output, const bool is_complex, MPI_Comm comm)
  : comm(comm), is_complex(is_complex)
{
  if (output.wants_matrices)
    directory.emplace(output.directory, comm);
}

void SystemExport::write_matrix(const dealii::TrilinosWrappers::SparseMatrix &matrix)
{
  if (!directory)
    return;
  ++cycle;
  awaits_rhs = true;
  const std::unique_ptr<MatrixSource> source = view_trilinos_matrix(matrix);
  source->read_values();
  const double n_stored = global_sum<double>(source->matrix().n_entries(), comm);
  if (n_stored > std::numeric_limits<int>::max())
    throw InputError("\"Output/Matrix Market\" takes matrices of up to 2e9 entries.");

  MatrixEntries list;
  raise_on_all_ranks(comm, [&] { list = owned_entries(source->matrix(), is_complex); });
  const int n_owned = size_of(list.entries);
  const Layout places(comm, n_owned);
  std::vector<int> counts(n_ranks(comm));
  std::vector<int> starts(counts.size());
  for (int rank = 0; rank < size_of(counts); ++rank) {
    starts[rank] = static_cast<int>(places.first_of(rank));
    counts[rank] = static_cast<int>(places.first_of(rank + 1)) - starts[rank];
  }
  const bool is_first = this_rank(comm) == 0;
  raise_on_all_ranks(comm, [&] {
    if (!is_first)
      return;
    require_memory("\"Output/Matrix Market\"",
                   sizeof(Entry) * static_cast<double>(places.global_size()), memory_of_process());
    list.entries.resize(places.global_size());
  });
  const EntryType entry;
  MPI_Gatherv(is_first ? MPI_IN_PLACE : list.entries.data(), n_owned, entry.type,
              list.entries.data(), counts.data(), starts.data(), entry.type, 0, comm);
  write("matrix", [&](std::ostream &file) { write_coordinate_format(file, list); });
}

void SystemExport::write_rhs(const double *owned, const std::size_t size)
{
  if (!std::exchange(awaits_rhs, false))
    return;
  const Layout rows(comm, static_cast<int>(size));
  std::vector<std::vector<double>> columns(1);
  columns[0].resize(this_rank(comm) == 0 ? rows.global_size() : 0);
  rows.gather(owned, columns[0].data());
  write("rhs", [&](std::ostream &file) { write_array_format(file, columns, is_complex, ""); });
}

void SystemExport::write(const std::string &stem,
                         const std::function<void(std::ostream &)> &fill) const
{
  raise_on_all_ranks(comm, [&] {
    if (directory && this_rank(comm) == 0)
      directory->write(stem + formatted("-%04d.mtx", cycle), fill);
  });
}
} // namespace dealdd::internal
