#include "equations/residual_distribution/checkpoint.h"

#include "base/hash.h"
#include "base/text/text.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace dealdd::internal
{
namespace
{
const std::string magic = "dealdd checkpoint ";
const std::string version = "1";

std::uint64_t bits_of(const double number)
{
  std::uint64_t bits = 0;
  std::memcpy(&bits, &number, sizeof(bits));
  return bits;
}

/// Of a table whose numbers from @p first on are this rank's. Collective.
std::uint64_t checksum(const Vector &numbers, const GlobalIndex first, MPI_Comm comm)
{
  std::uint64_t sum = 0;
  for (std::size_t k = 0; k < numbers.size(); ++k)
    sum ^= scramble(bits_of(numbers[k]) ^ scramble(first + k));
  return all_reduce(sum, MPI_BXOR, comm);
}

/// A file that several ranks write, each at its own offsets.
class SharedFile
{
public:
  SharedFile(const std::string &path, const int flags)
    : path(path), descriptor(open(path.c_str(), O_WRONLY | O_CLOEXEC | flags, 0666))
  {
    check(descriptor >= 0);
  }
  SharedFile(const SharedFile &) = delete;
  SharedFile &operator=(const SharedFile &) = delete;
  ~SharedFile() { close(descriptor); }

  void write(const void *data, const std::size_t size, const GlobalIndex offset) const
  {
    for (std::size_t done = 0; done < size;) {
      const ssize_t n = pwrite(descriptor, static_cast<const char *>(data) + done, size - done,
                               offset + static_cast<GlobalIndex>(done));
      check(n > 0);
      done += n;
    }
  }

  void flush() const { check(fsync(descriptor) == 0); }

private:
  void check(const bool has_succeeded) const
  {
    if (!has_succeeded)
      throw InputError("Cannot write the checkpoint \"" + path + "\": " + std::strerror(errno) +
                       ".");
  }

  std::string path;
  int descriptor;
};

std::uint64_t hash_of_point(const double *x, const int dimension)
{
  std::uint64_t hash = 0;
  for (int axis = 0; axis < dimension; ++axis)
    hash = scramble(hash ^ bits_of(x[axis] + 0.)); // The sum makes a -0 positive.
  return hash;
}

/// The coordinates, and a hash of the neighbours' that tells apart the two sides of a slit.
Vector label_of(const VertexGraph &vertices, const int i)
{
  const std::size_t dim = vertices.dimension;
  std::uint64_t sum = 0;
  for (const int j : vertices.neighbors[i])
    sum += hash_of_point(&vertices.coordinates[j * dim], vertices.dimension);
  Vector label(&vertices.coordinates[i * dim], &vertices.coordinates[i * dim] + dim);
  label.push_back(static_cast<double>(sum >> 11U));
  return label;
}
} // namespace

void write_checkpoint(const std::string &path, const Checkpoint &checkpoint, MPI_Comm comm)
{
  std::string header = magic + version + "\n";
  for (const auto &[name, value] : checkpoint.values)
    header += join({"value", name, value}, " ") + "\n";
  std::vector<GlobalIndex> offsets;
  GlobalIndex n_numbers = 0;
  for (const auto &[name, table] : checkpoint.tables) {
    DEALDD_ASSERT_SIZE(table.numbers.size() % table.width, 0);
    const Layout rows(comm, size_of(table.numbers) / table.width);
    header += join({"table", name, std::to_string(rows.global_size()), std::to_string(table.width),
                    std::to_string(checksum(table.numbers, rows.first() * table.width, comm))},
                   " ") +
              "\n";
    offsets.push_back(n_numbers + rows.first() * table.width);
    n_numbers += rows.global_size() * table.width;
  }
  header += "end\n";

  const std::string draft = path + ".part";
  const bool is_first = this_rank(comm) == 0;
  raise_on_all_ranks(comm, [&] {
    if (is_first)
      SharedFile(draft, O_CREAT | O_TRUNC).write(header.data(), header.size(), 0);
  });
  raise_on_all_ranks(comm, [&] {
    const SharedFile file(draft, 0);
    auto offset = offsets.begin();
    for (const auto &[name, table] : checkpoint.tables)
      file.write(table.numbers.data(), 8 * table.numbers.size(), size_of(header) + 8 * *offset++);
    file.flush();
  });
  raise_on_all_ranks(comm, [&] {
    if (is_first && std::rename(draft.c_str(), path.c_str()) != 0)
      throw InputError("Cannot write the checkpoint \"" + path + "\": " + std::strerror(errno) +
                       ".");
  });
}

Checkpoint read_checkpoint(const std::string &path, MPI_Comm comm)
{
  struct Part
  {
    std::string name;
    GlobalIndex offset;
    GlobalIndex first;
    std::uint64_t checksum;
  };
  const auto failure = [&](const std::string &cause) {
    return InputError("Cannot read the checkpoint \"" + path + "\": " + cause + ".");
  };

  Checkpoint checkpoint;
  std::vector<Part> parts;
  raise_on_all_ranks(comm, [&] {
    std::error_code error;
    const auto file_size = static_cast<GlobalIndex>(std::filesystem::file_size(path, error));
    std::ifstream file(path, std::ios::binary);
    if (error || !file)
      throw failure(error ? error.message() : std::strerror(errno));
    std::string line;
    if (!std::getline(file, line) || !starts_with(line, magic))
      throw failure("it is no checkpoint of dealdd");
    if (line != magic + version)
      throw failure("its format is " + line.substr(magic.size(), 10) + ", and this program reads " +
                    version);

    GlobalIndex n_numbers = 0;
    while (std::getline(file, line) && line != "end") {
      std::istringstream words(line);
      std::string kind;
      Part part = {"", n_numbers, 0, 0};
      words >> kind >> part.name;
      if (kind == "value") {
        std::getline(words >> std::ws, checkpoint.values[part.name]);
        continue;
      }
      GlobalIndex n_rows = 0;
      Checkpoint::Table &table = checkpoint.tables[part.name];
      if (kind != "table" || !(words >> n_rows >> table.width >> part.checksum) || n_rows < 0 ||
          table.width < 1 || n_rows > (file_size / 8 - n_numbers) / table.width)
        throw failure("it is cut short or damaged");
      const auto start_of = [&](const int rank) {
        return n_rows * rank / n_ranks(comm) * table.width;
      };
      part.first = start_of(this_rank(comm));
      table.numbers.resize(start_of(this_rank(comm) + 1) - part.first);
      parts.push_back(part);
      n_numbers += n_rows * table.width;
    }
    const GlobalIndex header_size = file.tellg();
    if (!file || header_size + 8 * n_numbers != file_size)
      throw failure("it is cut short or damaged");
    for (const Part &part : parts) {
      Vector &numbers = checkpoint.tables[part.name].numbers;
      file.seekg(header_size + 8 * (part.offset + part.first));
      file.read(reinterpret_cast<char *>(numbers.data()),
                static_cast<std::streamsize>(8 * numbers.size()));
    }
  });
  for (const Part &part : parts)
    if (checksum(checkpoint.tables[part.name].numbers, part.first, comm) != part.checksum)
      throw failure("its table \"" + part.name + "\" is damaged");
  return checkpoint;
}

Checkpoint::Table vertex_table(const VertexGraph &vertices, const Vector &values, const int width)
{
  DEALDD_ASSERT_SIZE(values.size(), vertices.numbering.size() * width);
  Checkpoint::Table table = {vertices.dimension + 1 + width, {}};
  for (int i = 0; i < vertices.n_owned(); ++i) {
    const Vector label = label_of(vertices, i);
    table.numbers.insert(table.numbers.end(), label.begin(), label.end());
    table.numbers.insert(table.numbers.end(), &values[i * width], &values[i * width] + width);
  }
  return table;
}

Vector values_at_vertices(const Checkpoint::Table &table, const VertexGraph &vertices,
                          const int width)
{
  MPI_Comm comm = vertices.comm();
  const int label_size = vertices.dimension + 1;
  if (table.width != label_size + width)
    throw InputError("The checkpoint is of another equation or dimension.");

  // Rows and questions meet on the rank that the label's hash names.
  const auto meeting_place = [&](const double *label) {
    return static_cast<int>(hash_of_point(label, label_size) % n_ranks(comm));
  };
  Messages rows;
  for (std::size_t first = 0; first < table.numbers.size(); first += table.width)
    rows[meeting_place(&table.numbers[first])].write_array(
        Span<const double>(&table.numbers[first], table.width));
  std::map<Vector, Vector> stored;
  for (auto &[rank, message] : deliver(std::move(rows), comm))
    while (!message.at_end()) {
      const Vector row = message.read_array<double>();
      stored[{row.begin(), row.begin() + label_size}] = {row.begin() + label_size, row.end()};
    }

  Messages questions;
  for (int i = 0; i < vertices.n_owned(); ++i) {
    const Vector label = label_of(vertices, i);
    questions[meeting_place(label.data())].write_array(label);
  }
  Messages answers;
  for (auto &[rank, message] : deliver(std::move(questions), comm))
    while (!message.at_end())
      answers[rank].write_array(stored[message.read_array<double>()]);
  answers = deliver(std::move(answers), comm);

  Vector values(static_cast<std::size_t>(vertices.numbering.size()) * width);
  raise_on_all_ranks(comm, [&] {
    for (int i = 0; i < vertices.n_owned(); ++i) {
      const Vector answer =
          answers[meeting_place(label_of(vertices, i).data())].read_array<double>();
      if (answer.empty())
        throw InputError("The checkpoint is of another mesh: the two differ at " +
                         vertices.place(i) + ".");
      std::copy(answer.begin(), answer.end(), values.begin() + i * width);
    }
  });
  vertices.update_ghosts(values.data(), width);
  return values;
}
} // namespace dealdd::internal
