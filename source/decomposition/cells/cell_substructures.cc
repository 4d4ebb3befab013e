#include "decomposition/cells/cell_substructures.h"

#include "base/disjoint_sets.h"

namespace dealdd::internal
{
namespace
{
Lists<GlobalIndex> destinations_of(const Partition &partition)
{
  Lists<GlobalIndex> destinations;
  destinations.items.reserve(partition.subdomain_of.size());
  destinations.start.reserve(partition.subdomain_of.size() + 1);
  for (const GlobalIndex subdomain : partition.subdomain_of) {
    if (subdomain >= 0)
      destinations.items.push_back(subdomain);
    destinations.close_list();
  }
  return destinations;
}

/// Congruent patches share their symbolic work only if their cells come in the same order. A run of
/// cells has that of the forest. A patch across several trees is sorted by position.
void sort_by_position(const Span<int> members, const Cells &own)
{
  if (members.size() < 2 || own.dimension == 0 || members[members.size() - 1] >= own.size() ||
      members[members.size() - 1] - members[0] < members.size())
    return;
  const Points centers = own.centers();
  const double width = own.domain.extent(own.domain.longest_axis());
  std::vector<std::pair<std::uint64_t, int>> keys;
  for (const int cell : members) {
    std::uint64_t key = 0;
    // The odd factor keeps the usual centres away from a change in the last digit.
    for (int axis = own.dimension - 1; axis >= 0 && width > 0; --axis)
      key =
          (key << 21U) + static_cast<std::uint64_t>((centers(cell, axis) - own.domain.lower[axis]) /
                                                    width * 2e6 * M_SQRT1_2);
    keys.emplace_back(key, cell);
  }
  std::sort(keys.begin(), keys.end());
  for (int k = 0; k < members.size(); ++k)
    members[k] = keys[k].second;
}

bool are_equal(const Span<const Sharer> a, const Span<const Sharer> b)
{
  return std::equal(a.begin(), a.end(), b.begin(), b.end());
}
} // namespace

CellSubstructures::CellSubstructures(const AlgebraicProblem &problem, const Partition &partition)
  : cells(*problem.cells, partition.subdomains, destinations_of(partition),
          problem.cells->numbering),
    subassembler(cells), data(problem.data, cells.numbering, cells.exchange),
    is_scalar(data.n_components() == 1 && problem.data.near_null_space.empty()),
    dimension(std::max(problem.cells->dimension, data.points().dimension))
{
  rows = cells.numbering;
  n_global = partition.subdomains.global_size();
  partitioner = partition.description;
  for (int cell = 0; cell < size_of(partition.subdomain_of); ++cell)
    if (partition.subdomain_of[cell] < 0)
      strip.push_back(cell);

  if (problem.traits.is_saddle_point) {
    is_multiplier.assign(rows.size(), 0);
    for (int row = 0; row < rows.n_owned(); ++row)
      is_multiplier[row] = problem.traits.is_multiplier(row) ? 1 : 0;
    cells.exchange.copy_to_ghosts(is_multiplier);
  }

  split_into_pieces(partition);
  const Lists<int> all_rows = rows_of_subdomains();
  const std::vector<GlobalIndex> numbers = number_interface(find_sharers(all_rows), cells.exchange);
  const std::vector<GlobalIndex> class_names = name_classes(numbers);
  std::map<GlobalIndex, int> known_classes;
  for (int s = 0; s < cells_of.size(); ++s) {
    order_by_class(s, all_rows[s], numbers, class_names, known_classes);
    if (problem.traits.is_complex)
      rows.sort(interiors.items.data() + interiors.start[s],
                interiors.items.data() + interiors.start[s + 1]);
    subassembler.add_subdomain(cells_of[s], rows_of(s));
  }
  for (const int cell : strip)
    for (const int row : cells.rows(cell))
      if (numbers[row] >= 0)
        add_to_interface(row, numbers[row]);
  close();
  classes.close(subdomains);
  label_rows();

  const auto is_odd = [](const auto &member) { return member.size % 2 != 0; };
  if (problem.traits.is_complex &&
      on_any_rank(std::any_of(classes.members.items.begin(), classes.members.items.end(), is_odd),
                  comm()))
    throw InputError(
        "The matrix is complex, so each cell matrix has to hold both parts of its unknowns.");
}

void CellSubstructures::split_into_pieces(const Partition &partition)
{
  std::vector<int> first_cell(rows.size(), -1);
  for (int part = 0; part < cells.cells.size(); ++part) {
    const Span<const int> members = cells.cells[part];
    const int offset = cells.cells.start[part];
    DisjointSets pieces(members.size());
    for (int k = 0; k < members.size(); ++k)
      for (const int row : cells.rows(members[k]))
        if (first_cell[row] >= offset)
          pieces.join(k, first_cell[row] - offset);
        else if (cells.is_constrained[row] == 0)
          first_cell[row] = offset + k;

    const Lists<int> grouped = group_by(pieces.numbering());
    for (int piece = 0; piece < grouped.size(); ++piece) {
      const Span<const int> first = cells.rows(members[grouped[piece][0]]);
      if (std::all_of(first.begin(), first.end(),
                      [&](const int row) { return cells.is_constrained[row] != 0; }))
        continue;
      for (const int k : grouped[piece])
        cells_of.items.push_back(members[k]);
      sort_by_position({cells_of.items.data() + cells_of.start.back(), grouped[piece].size()},
                       cells.own);
      cells_of.close_list();
      labels.push_back(partition.owned_labels[part]);
    }
  }
  subdomains = Layout(comm(), cells_of.size());
}

/// In the order in which the cells name them, which congruent patches share.
Lists<int> CellSubstructures::rows_of_subdomains() const
{
  Lists<int> lists;
  std::vector<int> seen_by(rows.size(), -1);
  for (int s = 0; s < cells_of.size(); ++s) {
    for (const int cell : cells_of[s])
      for (const int row : cells.rows(cell))
        if (std::exchange(seen_by[row], s) != s)
          lists.items.push_back(row);
    lists.close_list();
  }
  return lists;
}

/// Inner velocities tie the pressures on both sides to each other, and leave their mean open. So
/// each such group that does not reach the interface puts its first multiplier there, which belongs
/// to the constant in the usual bases. @p count is the number of subdomains at each row.
void CellSubstructures::expose_multipliers(std::vector<int> &count)
{
  cells.update_values();
  DisjointSets groups(rows.size());
  std::vector<char> is_exposed(rows.size(), 0);
  std::vector<int> multipliers;
  for (int s = 0; s < cells_of.size(); ++s) {
    multipliers.clear();
    for (const int cell : cells_of[s]) {
      const Span<const int> own = cells.rows(cell);
      const double *values = cells.matrix(cell);
      for (int i = 0; i < own.size(); ++i, values += own.size()) {
        if (is_multiplier[own[i]] == 0)
          continue;
        multipliers.push_back(own[i]);
        const double round_off = 1e-10 * absolute_sum({own.begin(), values, own.size()});
        for (int j = 0; j < own.size(); ++j)
          if (count[own[j]] == 1 && cells.is_constrained[own[j]] == 0 &&
              std::abs(values[j]) > round_off)
            groups.join(own[i], own[j]);
      }
    }
    for (const int row : multipliers)
      if (count[row] > 1)
        is_exposed[groups.find(row)] = 1;
    for (const int row : multipliers)
      if (std::exchange(is_exposed[groups.find(row)], 1) == 0)
        count[row] = 2;
  }
  cells.exchange.combine_copies(count, Greater());
}

/// Returns which rows are on the interface.
std::vector<char> CellSubstructures::find_sharers(const Lists<int> &all_rows)
{
  std::vector<int> count(rows.size(), 0);
  for (const int row : all_rows.items)
    ++count[row];
  for (const int cell : strip)
    for (const int row : cells.rows(cell))
      count[row] += 2;
  cells.exchange.combine_copies(count, std::plus<>());
  if (on_any_rank(!is_multiplier.empty(), comm()))
    expose_multipliers(count);

  std::vector<char> on_interface(rows.size(), 0);
  shared_rows.assign(rows.size(), -1);
  int n_shared = 0;
  for (int row = 0; row < rows.size(); ++row)
    if (count[row] > 1) {
      shared_rows[row] = n_shared++;
      on_interface[row] = cells.is_constrained[row] == 0 ? 1 : 0;
    }

  std::vector<std::vector<Sharer>> lists(n_shared);
  for (int s = 0; s < all_rows.size(); ++s)
    for (const int row : all_rows[s])
      if (shared_rows[row] >= 0)
        lists[shared_rows[row]].push_back({labels[s], subdomains.first() + s});
  cells.exchange.unite_lists(
      [&](const int row) { return shared_rows[row] >= 0 ? &lists[shared_rows[row]] : nullptr; });
  for (auto &list : lists) {
    sort_unique(list);
    sharers.add_list(list);
  }
  return on_interface;
}

/// Rows with the same sharers form a class if the cells of the first sharer connect them. No
/// cell does that for unknowns on faces, so those of two sharers count as connected. The name of a
/// class is the interface number of one of them.
std::vector<GlobalIndex>
CellSubstructures::name_classes(const std::vector<GlobalIndex> &numbers) const
{
  DisjointSets connected(rows.size());
  std::vector<char> is_led_here(rows.size(), 0);
  std::vector<int> led;
  const bool joins_faces = on_any_rank(!cells.own.store.has_vertex_unknowns, comm());
  std::map<std::pair<int, GlobalIndex>, int> row_facing;
  for (int s = 0; s < cells_of.size(); ++s)
    for (const int cell : cells_of[s]) {
      led.clear();
      for (const int row : cells.rows(cell))
        if (numbers[row] >= 0 && sharers_of(row)[0].number == subdomains.first() + s) {
          is_led_here[row] = 1;
          if (joins_faces && sharers_of(row).size() == 2)
            connected.join(
                row, row_facing.try_emplace({s, sharers_of(row)[1].number}, row).first->second);
          const auto twin = std::find_if(led.begin(), led.end(), [&](const int other) {
            return are_equal(sharers_of(row), sharers_of(other));
          });
          if (twin != led.end())
            connected.join(row, *twin);
          else
            led.push_back(row);
        }
    }

  std::vector<GlobalIndex> names(rows.size(), -1);
  for (int row = 0; row < rows.size(); ++row)
    if (is_led_here[row] != 0)
      names[row] = numbers[connected.find(row)];
  cells.exchange.combine_copies(names, Greater());
  return names;
}

void CellSubstructures::order_by_class(const int s, const Span<const int> all_rows,
                                       const std::vector<GlobalIndex> &numbers,
                                       const std::vector<GlobalIndex> &class_names,
                                       std::map<GlobalIndex, int> &known)
{
  std::vector<std::vector<int>> groups;
  std::map<GlobalIndex, int> group_of;
  for (const int row : all_rows)
    if (numbers[row] >= 0) {
      const auto [entry, is_new] = group_of.try_emplace(class_names[row], size_of(groups));
      (is_new ? groups.emplace_back() : groups[entry->second]).push_back(row);
    } else if (cells.is_constrained[row] == 0)
      interiors.items.push_back(row);
  interiors.close_list();

  for (std::vector<int> &group : groups) {
    std::sort(group.begin(), group.end(),
              [&](const int a, const int b) { return numbers[a] < numbers[b]; });
    const int offset = size_of(interfaces.items);
    for (const int row : group)
      interfaces.items.push_back(add_to_interface(row, numbers[row]));

    const GlobalIndex name = class_names[group[0]];
    const auto [entry, is_new] = known.try_emplace(name, classes.size());
    if (is_new) {
      std::vector<int> components;
      components.reserve(group.size());
      for (const int row : group)
        components.push_back(data.component(row));
      sort_unique(components);
      classes.add_class(name, {&interfaces.items[offset], size_of(group)}, sharers_of(group[0]),
                        components.size() == group.size(), dimension);
    }
    classes.members.items.push_back({entry->second, s, offset, size_of(group)});
  }
  interfaces.close_list();
  classes.members.close_list();
}

void CellSubstructures::label_rows()
{
  label_of_rows.assign(rows.size(), -1);
  for (int s = 0; s < n_local(); ++s)
    for (const int row : interiors[s])
      label_of_rows[row] = labels[s];
  cells.exchange.combine_copies(label_of_rows, Greater());
  label_of_rows.resize(rows.n_owned());
  for (int k = 0; k < n_interface(); ++k)
    if (const auto holders = sharers_of(row_of_interface[k]); !holders.empty())
      label_of_rows[row_of_interface[k]] = holders[0].label;
}

std::optional<DistributedMatrix> CellSubstructures::coupling() const
{
  if (!on_any_rank(!strip.empty(), comm()))
    return std::nullopt;
  const std::vector<GlobalIndex> numbers = interface_numbers();
  MatrixBuilder builder(interface_numbering.layout(), interface_numbering.layout());
  for (const int cell : strip) {
    const double *value = cells.matrix(cell);
    for (const int row : cells.rows(cell))
      for (const int column : cells.rows(cell)) {
        if (numbers[row] >= 0 && numbers[column] >= 0)
          builder.add(numbers[row], numbers[column], *value);
        ++value;
      }
  }
  return builder.build();
}
} // namespace dealdd::internal
