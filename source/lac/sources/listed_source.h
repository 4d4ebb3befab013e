#pragma once

#include "lac/sources/matrix_source.h"

namespace dealdd::internal
{
/// A matrix of which each rank lists its rows, and for which no library knows where a row lives.
class ListedSource : public MatrixSource
{
public:
  /// @p row_names are the user's indices of the owned rows, ascending.
  ListedSource(MPI_Comm original, std::vector<GlobalIndex> row_names);

  GlobalIndex row_name(const int row) const override { return names[row]; }

protected:
  int owned_row(GlobalIndex name) const final;

  const std::vector<GlobalIndex> names;

private:
  std::vector<Home> find_homes(const std::vector<GlobalIndex> &wanted) const override;

  /// The rows at which a run of consecutive names begins, and then the number of rows. Most
  /// numberings have one run for each block.
  std::vector<int> runs;
};
} // namespace dealdd::internal
