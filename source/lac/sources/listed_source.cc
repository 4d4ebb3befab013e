#include "lac/sources/listed_source.h"

namespace dealdd::internal
{
ListedSource::ListedSource(MPI_Comm original, std::vector<GlobalIndex> row_names)
  : MatrixSource(original), names(std::move(row_names))
{
  for (int row = 0; row < size_of(names); ++row)
    if (row == 0 || names[row] != names[row - 1] + 1)
      runs.push_back(row);
  runs.push_back(size_of(names));
}

int ListedSource::owned_row(const GlobalIndex name) const
{
  const auto next_run = std::partition_point(runs.begin(), runs.end() - 1,
                                             [&](const int row) { return names[row] <= name; });
  if (next_run == runs.begin())
    return -1;
  const GlobalIndex row = next_run[-1] + (name - names[next_run[-1]]);
  return row < *next_run ? static_cast<int>(row) : -1;
}

/// Each rank keeps the homes of an equal range of names, so that none holds them all.
std::vector<MatrixSource::Home>
ListedSource::find_homes(const std::vector<GlobalIndex> &wanted) const
{
  const GlobalIndex end = global_max<GlobalIndex>(names.empty() ? 0 : names.back() + 1, comm());
  const GlobalIndex share = end / n_ranks(comm()) + 1;
  Messages owned;
  for (int row = 0; row < size_of(names); ++row) {
    Message &message = owned[static_cast<int>(names[row] / share)];
    message.write(static_cast<int>(names[row] % share));
    message.write(row);
  }
  std::vector<Home> directory(share, {-1, -1});
  for (auto &[rank, message] : deliver(std::move(owned), comm()))
    while (!message.at_end()) {
      Home &home = directory[message.read<int>()];
      home = {rank, message.read<int>()};
    }

  Messages questions;
  for (int k = 0; k < size_of(wanted); ++k)
    if (wanted[k] >= 0 && wanted[k] < end) {
      Message &message = questions[static_cast<int>(wanted[k] / share)];
      message.write(k);
      message.write(static_cast<int>(wanted[k] % share));
    }
  Messages answers;
  for (auto &[rank, message] : deliver(std::move(questions), comm()))
    while (!message.at_end()) {
      answers[rank].write(message.read<int>());
      answers[rank].write(directory[message.read<int>()]);
    }
  std::vector<Home> homes(wanted.size(), {-1, -1});
  for (auto &[rank, message] : deliver(std::move(answers), comm()))
    while (!message.at_end()) {
      Home &home = homes[message.read<int>()];
      home = message.read<Home>();
    }
  return homes;
}
} // namespace dealdd::internal
