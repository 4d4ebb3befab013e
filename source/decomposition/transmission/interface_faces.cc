#include "decomposition/transmission/interface_faces.h"

#include "decomposition/transmission/boundary_faces.h"
#include "lac/dense/dense_algebra.h"

namespace dealdd::internal
{
namespace
{
/// Calls `work(s, torn)` for each subdomain, with the torn position of each of its interface rows
/// and -1 for other rows.
template <typename Work>
void with_torn_positions(const CellSubstructures &structures, const Work &work)
{
  std::vector<int> torn(structures.rows.size(), -1);
  for (int s = 0; s < structures.n_local(); ++s) {
    const std::vector<int> rows = structures.to_rows(structures.interfaces[s]);
    for (int k = 0; k < size_of(rows); ++k)
      torn[rows[k]] = structures.interfaces.start[s] + k;
    work(s, torn);
    for (const int row : rows)
      torn[row] = -1;
  }
}
} // namespace

InterfaceFaces::InterfaceFaces(const AlgebraicProblem &problem, const CellSubstructures &structures)
  : structures(structures), is_complex(problem.traits.is_complex)
{
  const auto &members = structures.classes.members.items;
  for (int m = 0; m < size_of(members); ++m)
    member_of.insert(member_of.end(), members[m].size, m);

  auto by_subdomain = boundary_faces(
      structures.cells, structures.cells_of,
      [&](const int s) { return structures.to_rows(structures.interfaces[s]); }, is_complex);
  with_torn_positions(structures, [&](const int s, const std::vector<int> &torn) {
    for (CellFace &face : by_subdomain[s]) {
      for (int &row : face.rows)
        row = torn[row];
      faces.push_back(std::move(face));
    }
  });
}

void InterfaceFaces::add_entry(MemberBlocks &blocks, const int row, const int column,
                               const std::complex<double> value) const
{
  DenseMatrix &block = blocks[member_of[row]];
  const int offset = structures.classes.members.items[member_of[row]].offset;
  if (!is_complex) {
    block(row - offset, column - offset) += value.real();
    return;
  }
  const int i = (row - offset) / 2 * 2;
  const int j = (column - offset) / 2 * 2;
  block(i, j) += value.real();
  block(i + 1, j + 1) += value.real();
  block(i + 1, j) += value.imag();
  block(i, j + 1) -= value.imag();
}

void InterfaceFaces::add(MemberBlocks &blocks, const CellFace &face,
                         const RobinParameters &factors) const
{
  // The consistent mass of linear elements is too weak on the modes that oscillate most.
  const bool lumps_mass = !is_complex && face.traits.degree == 1;
  std::size_t entry = 0;
  for (const int row : face.rows)
    for (const int column : face.rows) {
      const bool is_in_block = row >= 0 && column >= 0 && member_of[row] == member_of[column];
      if (row >= 0 && (column >= 0 || lumps_mass))
        add_entry(blocks, row, is_in_block && !lumps_mass ? column : row,
                  factors.p * face.mass[entry]);
      if (row >= 0 && column >= 0)
        add_entry(blocks, row, is_in_block ? column : row, factors.q * face.stiffness[entry]);
      ++entry;
    }
}

std::vector<InterfaceFaces::FluxEntry> InterfaceFaces::one_sided_fluxes() const
{
  std::vector<FluxEntry> fluxes;
  for (const CellFace &face : faces) {
    const double *mass = face.mass.data();
    for (const int row : face.rows)
      for (const int column : face.rows)
        if (const double entry = *mass++; row >= 0 && column >= 0 && entry != 0)
          fluxes.push_back({{row, column, -face.traits.outflow / 2 * entry}, std::abs(entry)});
  }
  if (on_any_rank(!faces.empty(), structures.comm()))
    return fluxes;

  // Without faces: a column sum less a row sum of the cell matrices is the flux through a node.
  for (int row = 0; row < structures.n_torn(); ++row)
    fluxes.push_back({{row, row, 0.}, 1.});
  const auto is_carried = [&](const int row) {
    return structures.is_multiplier.empty() || structures.is_multiplier[row] == 0;
  };
  with_torn_positions(structures, [&](const int s, const std::vector<int> &torn) {
    for (const int cell : structures.cells_of[s]) {
      const Span<const int> rows = structures.cells.rows(cell);
      const double *matrix = structures.cells.matrix(cell);
      for (int i = 0; i < rows.size(); ++i)
        for (int j = 0; j < rows.size() && torn[rows[i]] >= 0; ++j)
          if (is_carried(rows[i]) && is_carried(rows[j]))
            fluxes[torn[rows[i]]].entry.value +=
                (matrix[i * rows.size() + j] - matrix[j * rows.size() + i]) / 2;
    }
  });
  return fluxes;
}

std::vector<std::vector<MatrixEntry>> InterfaceFaces::flux_terms() const
{
  // The two sides of a face see the velocity of their own cells, and meet in the middle.
  const std::vector<FluxEntry> fluxes = one_sided_fluxes();
  const LocalNumbering &numbering = structures.interface_numbering;
  const std::vector<int> &interface = structures.interfaces.items;
  const Layout pairs(structures.comm(), 2 * numbering.n_owned());
  MatrixBuilder builder(numbering.layout(), pairs);
  const auto column_of = [&](const MatrixEntry &entry) {
    return 2 * numbering.to_global(interface[entry.column]);
  };
  for (const auto &[entry, weight] : fluxes) {
    const std::array<GlobalIndex, 2> columns = {column_of(entry), column_of(entry) + 1};
    builder.add_row(numbering.to_global(interface[entry.row]), {columns.data(), 2},
                    std::array{entry.value, weight}.data());
  }
  const DistributedMatrix assembled = builder.build();
  GhostedRows sums(assembled, numbering, structures.interface_exchange);

  std::vector<std::vector<MatrixEntry>> terms(structures.n_local());
  for (const auto &[entry, weight] : fluxes) {
    const RowView row = sums.row(interface[entry.row]);
    const double defect = entry_of(row, sums.columns.to_local(column_of(entry)));
    const double total_weight = entry_of(row, sums.columns.to_local(column_of(entry) + 1));
    const int s = structures.classes.members.items[member_of[entry.row]].subdomain;
    const int first = structures.interfaces.start[s];
    terms[s].push_back(
        {entry.row - first, entry.column - first, entry.value - defect * weight / total_weight});
  }
  return terms;
}

int InterfaceFaces::home_of(const CellFace &face) const
{
  const InterfaceClasses &classes = structures.classes;
  const auto rank_of = [&](const int m) {
    const auto &member = classes.members.items[m];
    return std::pair(classes.sharers[member.interface_class].size(), -member.size);
  };
  int home = -1;
  for (const int row : face.rows)
    if (row >= 0 && (home < 0 || rank_of(member_of[row]) < rank_of(home)))
      home = member_of[row];
  return home;
}

std::vector<InterfaceExtent> InterfaceFaces::find_extents() const
{
  std::vector<InterfaceExtent> extents(structures.classes.members.items.size());
  for (const CellFace &face : faces)
    extents[home_of(face)].include(face.traits,
                                   *std::min_element(face.rows.begin(), face.rows.end()) < 0);
  return extents;
}

/// Downstream, a mode decays at the rate (Re symbol - |a . n| / 2) / nu.
Vector InterfaceFaces::surviving_wave_numbers(const double decay) const
{
  const std::vector<InterfaceExtent> extents = find_extents();
  Vector wave_numbers(extents.size(), 0.);
  for (const CellFace &face : faces) {
    const FaceTraits &at = face.traits;
    const int m = home_of(face);
    const double symbol =
        std::abs(at.normal_velocity) / 2 + decay * std::abs(at.diffusion) / extents[m].length();
    const double square = (symbol * symbol - at.constant.real()) /
                          (std::abs(at.quadratic) + std::pow(at.drift / (2 * symbol), 2));
    // Beyond the first bound the nodes tell no modes apart. In 3D, all of them would make the
    // coarse problem as dear as a direct solve.
    const double bound = std::min(
        4 / at.spacing, structures.cells.own.dimension == 3 ? 8 / extents[m].length() : HUGE_VAL);
    if (square > 0)
      wave_numbers[m] = std::max(wave_numbers[m], std::min(std::sqrt(square), bound));
  }
  return wave_numbers;
}

MemberBlocks InterfaceFaces::robin_terms(RobinChoice &choice, const Vector &diagonals) const
{
  const InterfaceClasses &classes = structures.classes;
  const std::vector<InterfaceExtent> extents = find_extents();
  MemberBlocks blocks;
  for (const auto &member : classes.members.items)
    blocks.emplace_back(member.size, member.size);
  for (const CellFace &face : faces)
    add(blocks, face, choice(face.traits, extents[home_of(face)]));

  // A cross point is a single node, whose modes all vary on the scale of the mesh.
  for (int row = 0; row < structures.n_torn(); row += is_complex ? 2 : 1) {
    const auto &member = classes.members.items[member_of[row]];
    const DenseMatrix &block = blocks[member_of[row]];
    const int i = row - member.offset;
    const std::complex<double> present = {block(i, i), is_complex ? block(i + 1, i) : 0.};
    const std::complex<double> least = choice.share_of_diagonal() * std::abs(diagonals[row]);
    const bool is_cross = classes.sharers[member.interface_class].size() > 2;
    if (std::abs(present) <= (is_cross ? 1 : 1e-10) * std::abs(least))
      add_entry(blocks, row, row, least - present);
  }
  return blocks;
}

std::vector<double> InterfaceFaces::positions() const
{
  std::vector<double> coordinates(std::size_t(3) * structures.n_torn(), 0.);
  Vector count(structures.n_torn(), 0.);
  for (const CellFace &face : faces)
    for (const int row : face.rows)
      if (row >= 0) {
        count[row] += 1;
        for (int d = 0; d < 3; ++d)
          coordinates[3 * row + d] +=
              (face.traits.center[d] - coordinates[3 * row + d]) / count[row];
      }
  return coordinates;
}

std::vector<DenseMatrix> sum_by_class(const InterfaceClasses &classes, MemberBlocks blocks)
{
  const auto gathered = classes.gather(std::move(blocks));
  std::vector<DenseMatrix> sums(classes.size());
  for (int c = 0; c < classes.size(); ++c)
    if (classes.leads(c))
      sums[c] = sum(gathered[c]);
  classes.broadcast(sums);
  return sums;
}
} // namespace dealdd::internal
