#include "lac/sources/copied_source.h"

#include "base/large_memory.h"

namespace dealdd::internal
{
CopiedSource::CopiedSource(MPI_Comm original, std::vector<GlobalIndex> row_names,
                           std::function<void(Writer &)> write_rows, const std::size_t n_entries)
  : ListedSource(original, std::move(row_names)), write(std::move(write_rows))
{
  reserve_large(columns, n_entries);
  reserve_large(writer.values, n_entries);
  writer.new_source = this;
  copy();
  writer.new_source = nullptr;

  std::vector<GlobalIndex> column_names = names;
  column_names.resize(names.size() + ghost_columns.size());
  for (const auto &[name, column] : std::exchange(ghost_columns, {}))
    column_names[column] = name;
  set_graph(writer.row_start, columns.data(), column_names);
}

void CopiedSource::add_column(const GlobalIndex name)
{
  const int row = owned_row(name);
  columns.push_back(
      row >= 0
          ? row
          : ghost_columns.try_emplace(name, size_of(names) + size_of(ghost_columns)).first->second);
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
