#pragma once

namespace dealdd::internal
{
/// Which cells an adaptation takes, by their indicators.
struct Marking
{
  /// Shares of the number of cells.
  double refine = 0;
  double coarsen = 0;

  /// Unless this is 0, a cell is refined only if its indicator exceeds the mean by this factor.
  double above_mean = 0;

  /// Unless this is 0, refinement stops where the new mesh would have more cells.
  long long maximum_cells = 0;
};
} // namespace dealdd::internal
