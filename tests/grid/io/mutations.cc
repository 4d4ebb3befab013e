// Damaged files are read soundly or refused with their name. Each rank tries other damage, the same
// in every run.

#include "grid/io/samples.h"
#include "support/helpers.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/options/parameter_file.h"
#include "base/text/spelling.h"
#include "base/text/text_file.h"
#include "equations/fields/table.h"
#include "equations/residual_distribution/checkpoint.h"
#include "grid/io/mesh_reader.h"
#include "lac/sparse/matrix_market.h"

#include <deal.II/grid/tria.h>

namespace
{
using namespace dealdd::internal;

std::string mutated(std::string bytes, std::uint64_t &seed)
{
  const auto below = [&](const std::size_t n) { return (seed = scramble(seed)) % n; };
  const std::vector<std::string> words = {"-1",    "0",   "3",  "2147483648", "1000000000000",
                                          "1e308", "nan", "\n", " ",          ",",
                                          ";",     "\"",  "\\", "#",          "\xFF\xFF\xFF\x7F"};
  for (std::size_t n = 1 + below(2); n > 0 && !bytes.empty(); --n) {
    const std::size_t at = below(bytes.size());
    const std::size_t kind = below(5);
    if (kind == 0)
      bytes[at] = static_cast<char>(below(256));
    else if (kind == 1)
      bytes[at] = static_cast<char>('0' + below(10));
    else if (kind == 2)
      bytes.erase(at, 1 + below(12));
    else if (kind == 3)
      bytes.insert(below(bytes.size()), bytes.substr(at, 30));
    else
      bytes.replace(at, 1, words[below(words.size())]);
  }
  return bytes;
}

void mutate(const std::string &sample, const std::function<void(const std::string &)> &read,
            const std::string &suffix = "")
{
  read(TemporaryFile("sample" + suffix, sample).path);
  std::uint64_t seed = 100 * n_ranks(MPI_COMM_WORLD) + this_rank(MPI_COMM_WORLD);
  int n_refused = 0;
  for (int round = 0; round < 300; ++round) {
    const std::string bytes = mutated(sample, seed);
    const TemporaryFile file("mutant" + suffix, bytes);
    SCOPED_TRACE(printable(bytes));
    try {
      read(file.path);
    } catch (const dealdd::InputError &error) {
      EXPECT_PRED_FORMAT2(testing::IsSubstring, file.path, error.what());
      ++n_refused;
    }
  }
  EXPECT_GT(n_refused, 50);
}

void expect_sound(const CellList &mesh)
{
  ASSERT_GT(mesh.n_cells(), 0U);
  for (const unsigned int v : mesh.corners)
    EXPECT_TRUE(v < mesh.vertices.size() && std::isfinite(height(0.1 * mesh.vertices[v])));
}

TEST(Mutations, OfParameterFiles)
{
  for (const std::string &sample :
       {samples::parameters, "\xFF\xFE" + samples::widened(samples::parameters, 2, false)})
    mutate(sample, [](const std::string &path) {
      for (const Statement &statement : read_statements(path))
        EXPECT_TRUE(is_utf8(statement.name + statement.value));
    });
}

TEST(Mutations, OfTables)
{
  for (const std::string &sample :
       {samples::table, samples::replaced(samples::replaced(samples::table, ",", "\t"), ".", ",")})
    mutate(sample, [](const std::string &path) {
      const dealdd::internal::Table table(path, 2);
      const std::array<double, 2> point = {0.4, 0.7};
      EXPECT_TRUE(std::isfinite(table.linear(point.data(), table.n_components() - 1)));
    });
}

TEST(Mutations, OfMeshes)
{
  const auto read = [](const std::string &path) {
    dealii::Triangulation<2> mesh;
    if (const std::optional<CellList> list = read_mesh_file(path, mesh))
      expect_sound(*list);
    else
      EXPECT_GT(mesh.n_active_cells(), 0U);
  };
  for (const MeshReader &reader : mesh_readers())
    for (const std::string &sample : samples::meshes(reader.suffixes[0]))
      mutate(sample, read, reader.suffixes[0]);
}

TEST(Mutations, OfMatrices)
{
  mutate(samples::matrix, [](const std::string &path) {
    const MatrixEntries matrix = read_matrix_market(path, "matrix");
    for (const auto &[row, column, value] : matrix.entries)
      EXPECT_TRUE(row >= 0 && row < matrix.n_rows && column >= 0 && column < matrix.n_columns);
  });
}

TEST(Mutations, OfCheckpoints)
{
  const TemporaryFile file("checkpoint", "");
  const dealdd::internal::Vector numbers = {1, 2, 3, 4, 5, 6};
  write_checkpoint(file.path, {{{"step", "3"}}, {{"state", {3, numbers}}}}, MPI_COMM_SELF);
  mutate(read_file(file.path, "checkpoint"), [&](const std::string &path) {
    for (const auto &[name, table] : read_checkpoint(path, MPI_COMM_SELF).tables)
      EXPECT_EQ(table.numbers, numbers);
  });
}

TEST(Mutations, TablesOfACheckpointCannotEachClaimTheWholeFile)
{
  std::string bytes = "dealdd checkpoint 1\n";
  for (int k = 0; k < 2000; ++k)
    bytes += "table t" + std::to_string(k) + " 100000 1 0\n";
  const TemporaryFile file("checkpoint", bytes + "end\n" + std::string(800000, '\0'));
  const double before = peak_megabytes(MPI_COMM_SELF);
  expect_refusal([&] { read_checkpoint(file.path, MPI_COMM_SELF); }, "damaged");
  EXPECT_LT(peak_megabytes(MPI_COMM_SELF) - before, 100);
}
} // namespace
