#pragma once

#include "decomposition/cells/subdomain_cells.h"
#include "lac/sparse/pattern_cache.h"

#include <optional>

namespace dealdd::internal
{
/// Assembles subdomain matrices. Subdomains whose cells are connected alike share the index work.
class Subassembler
{
public:
  explicit Subassembler(const SubdomainCells &cells) : source(cells) {}

  /// Plans the next subdomain. Rows of its cells that are not among @p rows are left out.
  void add_subdomain(Span<const int> cells, Span<const int> rows);

  enum class Weights
  {
    as_given,
    /// Each cell matrix is divided by the mean of its diagonal. That keeps the kernel of a sum of
    /// semidefinite matrices, and removes the contrast.
    normalized
  };

  /// Valid until the next call.
  SparseMatrix &assemble(int subdomain, Weights weights = Weights::as_given) const;

  /// For each row of a subdomain, the greatest coefficient of the cells that hold it.
  std::vector<double> coefficients(int subdomain) const;

private:
  /// Where each entry of each cell goes. One place past the pattern takes what is left out.
  struct Targets
  {
    Targets(const Graph &cell_rows, int n_rows);

    Graph pattern;
    std::vector<int> places;
  };

  struct Plan
  {
    /// By cell: the subdomain's row for each of its own, or -1.
    Graph cell_rows;
    int n_rows;

    /// They are as large as the cell matrices, so they are kept only where subdomains share them.
    std::optional<Targets> targets;
  };

  const SubdomainCells &source;
  Lists<int> cells_of;
  std::vector<std::shared_ptr<const Plan>> plans;
  PatternCache<Plan> cache;
  std::vector<int> position;
  mutable SparseMatrix matrix;

  /// Those that were made last, for a plan that keeps none.
  mutable const Plan *latest_plan = nullptr;
  mutable std::optional<Targets> latest_targets;
};
} // namespace dealdd::internal
