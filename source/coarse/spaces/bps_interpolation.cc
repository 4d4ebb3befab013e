#include "coarse/spaces/bps_interpolation.h"

#include "lac/dense/dense_algebra.h"
#include "lac/dense/dense_cholesky.h"

namespace dealdd::internal
{
namespace
{
using Kind = InterfaceClasses::Kind;

/// The equations that tie the rows of each edge and face to the rest of its closure.
class ReducedProblems
{
public:
  ReducedProblems(const CellSubstructures &structures, const Interpolation type)
    : has_ends(structures.interface_numbering.size(), 0), structures(structures),
      classes(structures.classes), type(type), numbers(structures.interface_numbers()),
      class_of_row(structures.rows.size(), -1),
      builder(structures.interface_numbering.layout(), structures.interface_numbering.layout())
  {
    for (int c = 0; c < classes.size(); ++c)
      for (const int k : classes.dofs[c])
        class_of_row[structures.row_of_interface[k]] = c;

    std::vector<std::vector<int>> ends(classes.size());
    for (const int cell : structures.cells_of.items)
      for (const int c : classes_of(cell)) {
        for (const int row : structures.cells.rows(cell))
          if (is_end(row, c))
            ends[c].push_back(row);
        if (!goes_by_distance(c))
          for (int component = 0; component < structures.data.n_components(); ++component)
            add_reduced_cell(cell, c, component);
      }

    for (int c = 0; c < classes.size(); ++c)
      if (classes.leads(c) && classes.kinds[c] != Kind::vertex) {
        sort_unique(ends[c]);
        for (const int k : classes.dofs[c])
          tie_to_ends(k, ends[c], goes_by_distance(c));
      }
    matrix = builder.build();
  }

  DistributedMatrix matrix;

  /// By local interface number, on the leaders: whether its class has an end in its component.
  std::vector<char> has_ends;

private:
  std::vector<int> classes_of(const int cell) const
  {
    std::vector<int> touched;
    for (const int row : structures.cells.rows(cell))
      if (class_of_row[row] >= 0 && classes.kinds[class_of_row[row]] != Kind::vertex)
        touched.push_back(class_of_row[row]);
    sort_unique(touched);
    return touched;
  }

  /// Whether a row is in the closure of a class but not in the class.
  bool is_end(const int row, const int c) const
  {
    const Span<const Sharer> holders = structures.sharers_of(row);
    return (holders.size() > classes.sharers[c].size() ||
            structures.cells.is_constrained[row] != 0) &&
           std::includes(holders.begin(), holders.end(), classes.sharers[c].begin(),
                         classes.sharers[c].end());
  }

  bool goes_by_distance(const int c) const
  {
    return type == Interpolation::linear && classes.kinds[c] == Kind::edge;
  }

  void add_reduced_cell(const int cell, const int c, const int component)
  {
    const Span<const int> rows = structures.cells.rows(cell);
    std::vector<int> order;
    std::vector<int> kept;
    for (int i = 0; i < rows.size(); ++i)
      if (structures.data.component(rows[i]) == component)
        (class_of_row[rows[i]] == c || is_end(rows[i], c) ? kept : order).push_back(i);
    const int n_eliminated = size_of(order);
    order.insert(order.end(), kept.begin(), kept.end());

    const double *values = structures.cells.matrix(cell);
    DenseMatrix block(size_of(order), size_of(order));
    for (int j = 0; j < block.n(); ++j)
      for (int i = 0; i < block.m(); ++i)
        block(i, j) = values[order[i] * rows.size() + order[j]];
    const double scale =
        type == Interpolation::linear ? mean_diagonal(block.column(0), block.m()) : 1.;
    const DenseMatrix reduced = schur_complement(block, n_eliminated);

    // A single node has nothing but round-off left, which a stiff cell would make large.
    if (kept.size() == 1 && reduced(0, 0) < 1e-10 * block(n_eliminated, n_eliminated))
      return;
    for (int i = 0; i < size_of(kept); ++i)
      for (int j = 0; j < size_of(kept); ++j)
        if (class_of_row[rows[kept[i]]] == c && numbers[rows[kept[j]]] >= 0 && scale > 0)
          builder.add(numbers[rows[kept[i]]], numbers[rows[kept[j]]], reduced(i, j) / scale);
  }

  /// Weights by inverse distance are linear between the two ends of a straight edge.
  void tie_to_ends(const int k, const std::vector<int> &ends, const bool by_distance)
  {
    const int row = structures.row_of_interface[k];
    const Points points = structures.data.points();
    for (const int end : ends) {
      if (structures.data.component(end) != structures.data.component(row))
        continue;
      has_ends[k] = 1;
      if (!by_distance)
        return;
      const double weight = 1 / std::max(points.distance(row, end), 1e-150);
      builder.add(numbers[row], numbers[row], weight);
      if (numbers[end] >= 0)
        builder.add(numbers[row], numbers[end], -weight);
    }
  }

  const CellSubstructures &structures;
  const InterfaceClasses &classes;
  Interpolation type;
  std::vector<GlobalIndex> numbers;
  std::vector<int> class_of_row;
  MatrixBuilder builder;
};

/// The functions on the vertices, and on the classes without ends.
DistributedMatrix vertex_functions(const CellSubstructures &structures,
                                   const std::vector<char> &has_ends)
{
  const InterfaceClasses &classes = structures.classes;
  Lists<int> supports;
  for (int c = 0; c < classes.size(); ++c) {
    std::map<int, std::vector<int>> groups;
    for (const int k : classes.dofs[c])
      if (classes.leads(c) && has_ends[k] == 0)
        groups[classes.kinds[c] == Kind::vertex
                   ? k
                   : structures.data.component(structures.row_of_interface[k])]
            .push_back(k);
    for (const auto &[key, group] : groups)
      supports.add_list(group);
  }

  const Layout functions(structures.comm(), supports.size());
  MatrixBuilder builder(structures.interface_numbering.layout(), functions);
  for (int f = 0; f < supports.size(); ++f)
    for (const int k : supports[f])
      builder.add(structures.interface_numbering.to_global(k), functions.first() + f, 1.);
  return builder.build();
}

/// Solves the reduced problems of the classes with @p n_sharers, whose ends have their values.
DistributedMatrix extend(const CellSubstructures &structures, const ReducedProblems &problems,
                         const DistributedMatrix &functions, const int n_sharers)
{
  const LocalNumbering &numbering = structures.interface_numbering;
  const DistributedMatrix load = product(problems.matrix, functions);
  const GhostedRows load_rows(load, numbering, structures.interface_exchange);
  const GhostedRows matrix_rows(problems.matrix, numbering, structures.interface_exchange);
  MatrixBuilder builder(numbering.layout(), functions.columns().layout());
  builder.add(functions);

  const InterfaceClasses &classes = structures.classes;
  const auto extend_to = [&](const std::vector<int> &dofs) {
    const DenseRows equations(matrix_rows, dofs);
    DenseMatrix block(size_of(dofs), size_of(dofs));
    for (int j = 0; j < block.n(); ++j) {
      const auto &columns = equations.columns;
      const auto column = std::find(columns.begin(), columns.end(), numbering.to_global(dofs[j]));
      if (column != columns.end())
        add(block.column(j), -1,
            equations.values.column(static_cast<int>(column - columns.begin())), block.m());
    }
    const DenseRows given(load_rows, dofs);
    add_rows(builder, numbering, dofs, given.columns, solve(block, given.values));
  };
  raise_on_all_ranks(structures.comm(), [&] {
    for (int c = 0; c < classes.size(); ++c) {
      std::vector<int> dofs;
      for (const int k : classes.dofs[c])
        if (classes.sharers[c].size() == n_sharers && problems.has_ends[k] != 0)
          dofs.push_back(k);
      in_subdomain(classes.sharers[c][0].label, [&] { extend_to(dofs); });
    }
  });
  return builder.build();
}
} // namespace

DistributedMatrix bps_interpolation(const CellSubstructures &structures, const Interpolation type)
{
  if (type == Interpolation::linear && structures.data.points().dimension == 0)
    throw InputError("Linear interpolation needs ProblemData::coordinates.");
  const ReducedProblems problems(structures, type);
  DistributedMatrix functions = vertex_functions(structures, problems.has_ends);

  // The ends of a class have more sharers than it has.
  int most_sharers = 0;
  for (int c = 0; c < structures.classes.size(); ++c)
    if (structures.classes.kinds[c] != Kind::vertex)
      most_sharers = std::max(most_sharers, structures.classes.sharers[c].size());
  for (int n = global_max(most_sharers, structures.comm()); n >= 2; --n)
    functions = extend(structures, problems, functions, n);
  return functions;
}

DistributedMatrix coarse_mesh_matrix(const CellSubstructures &structures,
                                     const DistributedMatrix &functions)
{
  const GhostedRows rows(functions, structures.interface_numbering, structures.interface_exchange);
  MatrixBuilder builder(functions.columns().layout(), functions.columns().layout());
  MultifrontalCache cache;
  structures.for_each_subdomain([&](const int s) {
    const int n_interior = structures.interiors[s].size();
    const DenseRows local(rows, structures.interfaces[s]);
    const SparseMatrix &uniform =
        structures.subassembler.assemble(s, Subassembler::Weights::normalized);
    Multifrontal factors(cache.analysis_for(uniform.pattern, n_interior));
    factors.factorize(uniform, round_off_pivot);

    const SparseMatrix &matrix = structures.local_matrix(s);
    DenseMatrix extended(matrix.n_rows(), local.values.n());
    DenseMatrix image = extended;
    for (int j = 0; j < extended.n(); ++j) {
      std::copy_n(local.values.column(j), local.values.m(), extended.column(j) + n_interior);
      factors.backward(extended.column(j));
      for (int i = 0; i < matrix.n_rows(); ++i)
        image(i, j) = dot(matrix.row(i), extended.column(j));
    }
    add_block(builder, local.columns, transposed_product(extended, image));
  });
  return builder.build();
}
} // namespace dealdd::internal
