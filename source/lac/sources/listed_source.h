#pragma once

#include "lac/sources/matrix_source.h"

namespace dealdd::internal
{
/// A matrix of which each rank lists its rows, and for which no library knows where a row lives.
class ListedSource : public MatrixSource
{
public:
  /// @p row_names are the user's indices of the owned rows, ascending.
  ListedSource(MPI_Comm original, std::vector<GlobalIndex> row_names)
    : MatrixSource(original), names(std::move(row_names))
  {}

  GlobalIndex row_name(const int row) const override { return names[row]; }

protected:
  const std::vector<GlobalIndex> names;

private:
  int owned_row(GlobalIndex name) const override;
  std::vector<Home> find_homes(const std::vector<GlobalIndex> &wanted) const override;
};
} // namespace dealdd::internal
