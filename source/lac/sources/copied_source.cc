#include "lac/sources/copied_source.h"

namespace dealdd::internal
{
CopiedSource::CopiedSource(MPI_Comm original, std::vector<GlobalIndex> row_names,
                           std::function<void(Writer &)> write_rows)
  : ListedSource(original, std::move(row_names)), write(std::move(write_rows))
{
  std::vector<GlobalIndex> entry_names;
  writer.names = &entry_names;
  copy();
  writer.names = nullptr;

  LocalNumbering numbering(Layout(comm(), size_of(names)));
  columns = locate(entry_names, numbering);
  std::vector<GlobalIndex> column_names = names;
  column_names.resize(numbering.size());
  if (on_any_rank(std::count(columns.begin(), columns.end(), -1) > 0, comm()))
    throw InputError("The matrix is not square: it has a column whose index is no row's.");
  for (std::size_t k = 0; k < columns.size(); ++k)
    column_names[columns[k]] = entry_names[k];
  set_graph(writer.row_start, columns.data(), column_names);
}

void CopiedSource::copy()
{
  writer.values.clear();
  writer.row_start.assign(1, 0);
  raise_on_all_ranks(comm(), [&] { write(writer); });
  DEALDD_ASSERT_SIZE(writer.row_start.size(), names.size() + 1);
}

void CopiedSource::read_values()
{
  if (!std::exchange(is_fresh, false))
    copy();
  set_values(columns.data(), writer.values.data(), writer.values.size());
}
} // namespace dealdd::internal
