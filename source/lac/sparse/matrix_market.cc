#include "lac/sparse/matrix_market.h"

#include "base/text/line_reader.h"
#include "base/text/real_numbers.h"
#include "base/text/spelling.h"
#include "base/text/text.h"

#include <algorithm>
#include <array>
#include <limits>
#include <ostream>

namespace dealdd::internal
{
namespace
{
class MarketReader
{
public:
  MarketReader(const std::string &path, const std::string &kind) : file(path, kind) {}

  MatrixEntries read()
  {
    read_banner();
    file.require_line(comment_sign);
    matrix.n_rows = extent("rows");
    matrix.n_columns = extent("columns");
    if (!is_general && matrix.n_rows != matrix.n_columns)
      file.fail("a " + symmetry + " matrix has to be square.");
    if (is_array)
      read_array();
    else
      read_coordinates();
    if (file.next_line(comment_sign))
      file.fail("there are more entries than the header says.");
    matrix.compress();
    return std::move(matrix);
  }

private:
  static constexpr char comment_sign = '%';

  /// So that the real form of a complex matrix has indices of type int.
  static constexpr int largest = std::numeric_limits<int>::max() / 2;

  std::string one_of(const std::vector<std::string> &choices)
  {
    std::string word = to_lower(std::string(file.word()));
    if (word == "pattern")
      file.fail("the file holds a pattern, without values.");
    if (std::count(choices.begin(), choices.end(), word) == 0)
      file.fail("the banner has " + excerpt(word) + " in place of " + join(choices, " or ") + ".");
    return word;
  }

  void read_banner()
  {
    file.next_line();
    const std::string first = to_lower(std::string(file.word()));
    if (first != "%%matrixmarket" && first != "%matrixmarket")
      file.fail("a Matrix Market file begins with a banner such as \"%%MatrixMarket matrix "
                "coordinate real general\".");
    one_of({"matrix"});
    is_array = one_of({"coordinate", "array"}) == "array";
    matrix.is_complex = one_of({"real", "double", "integer", "complex"}) == "complex";
    symmetry = one_of({"general", "symmetric", "skew-symmetric", "hermitian"});
    is_general = symmetry == "general";
  }

  int extent(const std::string &items)
  {
    const long long n = file.integer();
    if (n < 1 || n > largest)
      file.fail("the header has " + std::to_string(n) + " " + items +
                ", and the limits are 1 and " + std::to_string(largest) + ".");
    return static_cast<int>(n);
  }

  int index(const std::string &name, const int size)
  {
    const long long i = file.integer();
    if (i < 1 || i > size)
      file.fail("there is no " + name + " " + std::to_string(i) + ": they count from 1 to " +
                std::to_string(size) + ".");
    return static_cast<int>(i - 1);
  }

  void end_line() const
  {
    if (!file.rest().empty())
      file.fail("by the banner, the line should end before " + excerpt(file.rest()) + ".");
  }

  void read_value(const int row, const int column)
  {
    std::complex<double> value = file.real();
    if (matrix.is_complex)
      value.imag(file.real());
    end_line();
    matrix.entries.push_back({row, column, value});
    if (is_general)
      return;

    const std::complex<double> image = symmetry == "symmetric"   ? value
                                       : symmetry == "hermitian" ? std::conj(value)
                                                                 : -value;
    if (row == column) {
      if (std::abs(image - value) > 1e-12 * std::abs(value))
        file.fail("a " + symmetry + " matrix cannot have this value on its diagonal.");
      return;
    }
    matrix.entries.push_back({column, row, image});
    (row > column ? has_lower_triangle : has_upper_triangle) = true;
    if (has_lower_triangle && has_upper_triangle)
      file.fail("the file has entries on both sides of the diagonal, but a " + symmetry +
                " one lists one side. If it lists all, call it general in the banner.");
  }

  void read_coordinates()
  {
    long long n = file.count("entries");
    for (end_line(); n > 0; --n) {
      file.require_line(comment_sign);
      const int row = index("row", matrix.n_rows);
      read_value(row, index("column", matrix.n_columns));
    }
  }

  void read_array()
  {
    end_line();
    const int offset = symmetry == "skew-symmetric" ? 1 : 0;
    for (int column = 0; column < matrix.n_columns; ++column)
      for (int row = is_general ? 0 : column + offset; row < matrix.n_rows; ++row) {
        file.require_line(comment_sign);
        read_value(row, column);
      }
    const auto is_zero = [](const MatrixEntries::Entry &entry) { return entry.value == 0.; };
    matrix.entries.erase(std::remove_if(matrix.entries.begin(), matrix.entries.end(), is_zero),
                         matrix.entries.end());
  }

  LineReader file;
  bool is_array = false;
  std::string symmetry;
  bool is_general = true;
  bool has_lower_triangle = false;
  bool has_upper_triangle = false;
  MatrixEntries matrix;
};

/// The stream's locale and precision play no part.
template <typename Number>
void put(std::ostream &out, const Number number, const char separator)
{
  if constexpr (std::is_integral_v<Number>)
    out << std::to_string(number) << separator;
  else
    out << shortest_text(number) << separator;
}

void put_banner(std::ostream &out, const char *format, const bool is_complex)
{
  out << "%%MatrixMarket matrix " << format << (is_complex ? " complex" : " real") << " general\n";
}
} // namespace

void MatrixEntries::compress()
{
  const auto place = [](const Entry &entry) { return std::make_pair(entry.row, entry.column); };
  std::sort(entries.begin(), entries.end(),
            [&](const Entry &a, const Entry &b) { return place(a) < place(b); });
  std::size_t size = 0;
  for (const Entry &entry : entries)
    if (size > 0 && place(entries[size - 1]) == place(entry))
      entries[size - 1].value += entry.value;
    else
      entries[size++] = entry;
  entries.resize(size);
}

MatrixEntries read_matrix_market(const std::string &path, const std::string &kind)
{
  return MarketReader(path, kind).read();
}

void write_coordinate_format(std::ostream &out, const MatrixEntries &matrix)
{
  put_banner(out, "coordinate", matrix.is_complex);
  put(out, matrix.n_rows, ' ');
  put(out, matrix.n_columns, ' ');
  put(out, matrix.entries.size(), '\n');
  for (const auto &[row, column, value] : matrix.entries) {
    put(out, row + 1, ' ');
    put(out, column + 1, ' ');
    put(out, value.real(), matrix.is_complex ? ' ' : '\n');
    if (matrix.is_complex)
      put(out, value.imag(), '\n');
  }
}

void write_array_format(std::ostream &out, const std::vector<std::vector<double>> &columns,
                        const bool is_complex, const std::string &comment)
{
  put_banner(out, "array", is_complex);
  if (!comment.empty())
    out << "% " << printable(comment) << '\n';
  put(out, columns.front().size() / (is_complex ? 2 : 1), ' ');
  put(out, columns.size(), '\n');
  for (const std::vector<double> &column : columns)
    for (std::size_t i = 0; i < column.size(); ++i)
      put(out, column[i], is_complex && i % 2 == 0 ? ' ' : '\n');
}
} // namespace dealdd::internal
