#include "decomposition/algebraic_problem.h"

#include "base/hash.h"

#include <cmath>

namespace dealdd::internal
{
namespace
{
/// If any rank has the member, all need it whole.
template <typename T>
void check_size(const std::vector<T> &member, const std::string &name, const std::size_t size,
                MPI_Comm comm, const bool is_required = false)
{
  if (is_required || on_any_rank(!member.empty(), comm))
    raise_on_all_ranks(comm, [&] {
      if (member.size() != size)
        throw InputError("ProblemData::" + name + " has " + std::to_string(member.size()) +
                         " entries on rank " + std::to_string(this_rank(comm)) +
                         ", where the rows of the matrix call for " + std::to_string(size) + ".");
      if constexpr (std::is_same_v<T, double>)
        if (!std::all_of(member.begin(), member.end(), [](double x) { return std::isfinite(x); }))
          throw InputError("ProblemData::" + name + " holds a NaN or an infinity.");
    });
}

void add_missing_constants(ProblemData &data, const std::size_t n_rows, MPI_Comm comm)
{
  const auto component = [&](const std::size_t i) {
    return data.components.empty() ? 0 : data.components[i];
  };
  std::vector<int> is_covered(count_components(data, comm), 0);
  for (const auto &vector : data.near_null_space)
    for (std::size_t i = 0; i < n_rows; ++i)
      if (vector[i] != 0)
        is_covered[component(i)] = 1;
  MPI_Allreduce(MPI_IN_PLACE, is_covered.data(), size_of(is_covered), MPI_INT, MPI_MAX, comm);
  for (std::size_t c = 0; c < is_covered.size(); ++c)
    if (is_covered[c] == 0) {
      std::vector<double> &constant = data.near_null_space.emplace_back(n_rows);
      for (std::size_t i = 0; i < n_rows; ++i)
        constant[i] = component(i) == c ? 1 : 0;
    }
}
} // namespace

ProblemData checked_problem_data(ProblemData data, const Layout &rows, const int block_size)
{
  MPI_Comm comm = rows.comm();
  const std::size_t n_rows = rows.local_size();
  const bool has_coordinates = on_any_rank(!data.coordinates.empty(), comm);
  data.dimension = has_coordinates ? global_max(static_cast<int>(data.dimension), comm) : 0;
  if (has_coordinates && (data.dimension < 1 || data.dimension > 3))
    throw InputError("ProblemData::dimension has to be 1, 2 or 3 where coordinates are given.");
  check_size(data.coordinates, "coordinates", n_rows * data.dimension, comm);
  check_size(data.components, "components", n_rows, comm);
  check_size(data.subdomains, "subdomains", n_rows, comm);
  check_size(data.coarse_functions, "coarse_functions", n_rows, comm);
  data.near_null_space.resize(global_max(size_of(data.near_null_space), comm));
  for (const auto &vector : data.near_null_space)
    check_size(vector, "near_null_space", n_rows, comm, true);

  if (on_any_rank(data.cells.has_value(), comm) && !data.cells)
    data.cells.emplace(data.dimension);

  constexpr unsigned int most_components = 1000;
  if (on_any_rank(std::any_of(data.components.begin(), data.components.end(),
                              [](const unsigned int c) { return c >= most_components; }),
                  comm))
    throw InputError("ProblemData::components has to count from 0, to less than 1000.");

  if (on_any_rank(n_rows % block_size != 0, comm))
    throw InputError("\"Solver/Block size\" is " + std::to_string(block_size) +
                     ", which does not divide the number of rows on every rank.");
  if (block_size > 1 && data.components.empty())
    for (std::size_t i = 0; i < n_rows; ++i)
      data.components.push_back(i % block_size);
  if (!data.near_null_space.empty())
    add_missing_constants(data, n_rows, comm);
  return data;
}

int count_components(const ProblemData &data, MPI_Comm comm)
{
  const auto &components = data.components;
  return 1 +
         global_max(components.empty()
                        ? 0
                        : static_cast<int>(*std::max_element(components.begin(), components.end())),
                    comm);
}

bool may_be_a_solid(const DistributedMatrix &matrix, const MatrixTraits &traits,
                    const ProblemData &data)
{
  if (traits.form() != MatrixForm::symmetric || data.dimension < 2 ||
      count_components(data, matrix.comm()) != static_cast<int>(data.dimension))
    return false;
  // Over a row of u_x, the second moments are lambda + mu in x y, and 2 (lambda + 2 mu) in x x.
  const Points points = {static_cast<int>(data.dimension), data.coordinates.data()};
  const int n = matrix.n_rows();
  int majority = 0;
  for (int sample = 0; sample < std::min(n, 5000); ++sample) {
    const int i = n <= 5000 ? sample : static_cast<int>(scramble(sample) % n);
    if (data.components[i] != 0 || traits.is_constrained[i] != 0)
      continue;
    const RowView row = matrix.row(i);
    double mixed = 0;
    double plain = 0;
    for (int k = 0; k < row.size; ++k)
      if (const int j = row.columns[k]; j < n && data.components[j] < 2) {
        const auto axis = static_cast<int>(data.components[j]);
        (axis == 0 ? plain : mixed) +=
            row.values[k] * (points(j, 0) - points(i, 0)) * (points(j, axis) - points(i, axis));
      }
    majority += std::abs(mixed) > 0.01 * std::abs(plain) ? 1 : -1;
  }
  return global_sum(majority, matrix.comm()) > 0;
}

std::vector<Vector> near_null_vectors(const ProblemData &data, const Layout &rows)
{
  if (!data.near_null_space.empty())
    return data.near_null_space;
  std::vector<Vector> constants(count_components(data, rows.comm()), Vector(rows.local_size(), 0.));
  for (int i = 0; i < rows.local_size(); ++i)
    constants[data.components.empty() ? 0 : data.components[i]][i] = 1;
  return constants;
}

RowData::RowData(const ProblemData &data, const LocalNumbering &numbering,
                 const GhostExchange &exchange)
  : dimension(static_cast<int>(data.dimension)), coordinates(data.coordinates),
    near_null_space(data.near_null_space)
{
  const auto extend = [&](auto &values, const std::size_t width) {
    values.resize(numbering.size() * width);
    exchange.copy_to_ghosts(values, width);
  };
  extend(coordinates, dimension);
  for (auto &vector : near_null_space)
    extend(vector, 1);

  component_count = count_components(data, numbering.layout().comm());
  if (component_count > 1) {
    components.assign(data.components.begin(), data.components.end());
    extend(components, 1);
  }
}

double RowData::near_null_sum(const int row) const
{
  double sum = near_null_space.empty() ? 1 : 0;
  for (const Vector &vector : near_null_space)
    sum += vector[row];
  return sum;
}

DenseMatrix RowData::near_null_basis(const Span<const int> rows) const
{
  DenseMatrix basis(rows.size(),
                    near_null_space.empty() ? component_count : size_of(near_null_space));
  for (int i = 0; i < rows.size(); ++i)
    if (near_null_space.empty())
      basis(i, component(rows[i])) = 1;
    else
      for (int j = 0; j < basis.n(); ++j)
        basis(i, j) = near_null_space[j][rows[i]];
  basis.orthonormalize();
  return basis;
}
} // namespace dealdd::internal
