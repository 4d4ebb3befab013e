#pragma once

#include <array>
#include <memory>
#include <vector>

namespace dealdd
{
namespace internal
{
struct CellStore;
}

/**
 * The terms whose sum is a matrix, for the methods that need subdomain matrices. Each cell is added
 * on one rank. In a deal.II program, SubassembledMatrix does this.
 */
class CellMatrices
{
public:
  /// What may be told of a cell beside its matrix.
  struct Cell
  {
    /// The corners of its bounding box, for geometric partitioners.
    std::array<double, 3> lower = {0, 0, 0};
    std::array<double, 3> upper = {0, 0, 0};

    /// For the scaling by coefficient. With 0, the mean of the matrix's diagonal stands for it.
    double coefficient = 0;

    /// Your own partition: any number from 0, given for all cells or for none.
    int subdomain = -1;
  };

  /// @p dimension is that of the bounding boxes, or 0 if none are given.
  explicit CellMatrices(unsigned int dimension = 0);

  /**
   * @p rows are distinct indices of the matrix's row map, and @p values the square matrix on them,
   * row by row. Rows that the assembled matrix fixes, by a diagonal entry alone, may be among them.
   */
  void add(const std::vector<long long> &rows, const double *values, const Cell &cell);

  /// Forgets all cells, before new values are added.
  void clear();

  /// For the library's own use.
  internal::CellStore &store() const { return *cells; }

private:
  /// Copies share their cells.
  std::shared_ptr<internal::CellStore> cells;
};
} // namespace dealdd
