#pragma once

#include "decomposition/cells/subassembler.h"
#include "decomposition/interface/interface_classes.h"
#include "decomposition/interface/substructures.h"
#include "decomposition/partition/partition.h"

namespace dealdd::internal
{
/**
 * Subdomains made of cells, so that A_i has natural conditions on the interface. Each connected
 * piece of a part counts as a subdomain. Cells that belong to no part form the coupling C.
 *
 * The interface of a subdomain is ordered class by class.
 */
class CellSubstructures : public Substructures
{
public:
  /// Collective.
  CellSubstructures(const AlgebraicProblem &problem, const Partition &partition);

  void update_values() override { cells.update_values(); }
  SparseMatrix &local_matrix(const int s) const override { return subassembler.assemble(s); }
  std::optional<DistributedMatrix> coupling() const override;

  /// The subdomains that hold a row, in ascending order; none if it is inside one. Constrained rows
  /// are included, which tells where the interface meets a Dirichlet boundary.
  Span<const Sharer> sharers_of(const int row) const
  {
    return shared_rows[row] < 0 ? Span<const Sharer>(nullptr, 0) : sharers[shared_rows[row]];
  }

  SubdomainCells cells;

  /// By subdomain of this rank.
  Lists<int> cells_of;
  Subassembler subassembler;

  /// The numbers of the subdomains, pieces counted one by one.
  Layout subdomains;
  InterfaceClasses classes;
  RowData data;

  /// By row, for a saddle-point problem; else empty.
  std::vector<char> is_multiplier;

  /// Whether the only motion without energy that a subdomain can have is a constant.
  bool is_scalar;

private:
  void split_into_pieces(const Partition &partition);
  Lists<int> rows_of_subdomains() const;
  void expose_multipliers(std::vector<int> &count);
  std::vector<char> find_sharers(const Lists<int> &all_rows);
  std::vector<GlobalIndex> name_classes(const std::vector<GlobalIndex> &numbers) const;
  void order_by_class(int s, Span<const int> all_rows, const std::vector<GlobalIndex> &numbers,
                      const std::vector<GlobalIndex> &class_names,
                      std::map<GlobalIndex, int> &known);
  void label_rows();

  /// The rank's own cells that are in no subdomain.
  std::vector<int> strip;
  std::vector<int> shared_rows;
  Lists<Sharer> sharers;
  int dimension;
};
} // namespace dealdd::internal
