#include "equations/table_rows.h"

#include "base/line_reader.h"
#include "base/spelling.h"
#include "base/text.h"

#include <algorithm>

namespace dealdd::internal
{
namespace
{
using Cells = std::vector<std::string>;
constexpr auto nowhere = std::string::npos;

/// A spreadsheet's marks of errors, such as `#N/A`, begin none.
std::size_t start_of_comment(const std::string_view line)
{
  const std::size_t hash = line.find('#');
  for (const std::string_view mark : {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?"})
    if (hash != nowhere && line.substr(hash, mark.size()) == mark)
      return nowhere;
  return hash;
}

/// Separators within quotes do not count. Empty cells at the end are dropped.
Cells split_at(const std::string_view line, const std::string_view separators)
{
  Cells cells(1);
  bool is_quoted = false;
  for (const char letter : line)
    if (letter == '"')
      is_quoted = !is_quoted;
    else if (!is_quoted && separators.find(letter) != nowhere)
      cells.emplace_back();
    else
      cells.back() += letter;
  std::transform(cells.begin(), cells.end(), cells.begin(), trim);
  while (!cells.empty() && cells.back().empty())
    cells.pop_back();
  return cells;
}

/// Whether @p text could be an integer with @p mark between its thousands.
bool looks_grouped(std::string text, const char mark)
{
  text.erase(0, text.find_first_not_of("+-"));
  const Cells groups = split(text, mark);
  return groups.size() > 1 && text[0] != '0' && !groups[0].empty() && groups[0].size() <= 3 &&
         text.find_first_not_of(std::string("0123456789") + mark) == nowhere &&
         std::all_of(groups.begin() + 1, groups.end(),
                     [](const std::string &group) { return group.size() == 3; });
}

std::optional<double> number_in(std::string cell)
{
  std::replace(cell.begin(), cell.end(), ',', '.');
  return to_datum(cell);
}

bool is_number(const std::string &cell)
{
  return number_in(cell).has_value();
}

/// Commas part the columns only where nothing else does: `0,5 1,5` is two numbers.
Cells cells_of(const std::string_view line)
{
  if (line.find(';') != nowhere)
    return split_at(line, ";");
  if (line.find(',') != nowhere) {
    Cells cells = split_at(line, ",");
    if (std::none_of(cells.begin(), cells.end(), [](const std::string &cell) {
          const std::size_t blank = cell.find_first_of(" \t");
          return blank != nowhere && is_number(cell.substr(0, blank));
        }))
      return cells;
  }
  Cells cells;
  for (const std::string &piece : split_at(line, "\t"))
    // Between tabs, `1 000` may be one number, and is left whole to be refused.
    if (line.find('\t') != nowhere &&
        looks_grouped(piece.substr(0, piece.find_first_of(".,")), ' '))
      cells.push_back(piece);
    else
      for (const std::string &word : split_at(piece, " "))
        if (!word.empty())
          cells.push_back(word);
  return cells;
}

/// 0, 1 or 2 for a heading such as `x`, `Y [m]` or `z_km`; else 3.
unsigned int axis_of(const std::string &heading)
{
  const std::string name = to_lower(heading);
  const bool is_letter = name.size() == 1 || (name.size() > 1 && name.find_first_of(" _([/") == 1);
  return is_letter && name[0] >= 'x' && name[0] <= 'z' ? name[0] - 'x' : 3;
}

class TableReader
{
public:
  TableReader(const std::string &path, const unsigned int dimension, TableRows &rows)
    : file(path, "table"), dimension(dimension), rows(rows)
  {}

  void read()
  {
    while (file.next_line()) {
      const std::size_t hash = start_of_comment(file.rest());
      if (hash != nowhere)
        read_comment(trim(std::string(file.rest().substr(hash + 1))));
      const std::string_view line = file.rest().substr(0, hash);
      const Cells cells = cells_of(line);
      if (cells.empty())
        continue;
      if (rows.lines.empty()) {
        if (std::any_of(cells.begin(), cells.end(), [](const std::string &cell) {
              return !cell.empty() && !is_number(cell);
            })) {
          titles.push_back({file.line_number(), std::string(line)});
          continue;
        }
        choose_columns(cells);
      }
      read_row(cells);
    }
    if (rows.lines.empty() && !titles.empty())
      refuse_text(titles.back().line, cells_of(titles.back().text));
    check_decimal_marks();
  }

private:
  struct Place
  {
    long long line = 0;
    std::string text;
  };

  void read_comment(const std::string &comment)
  {
    const std::string mark = "points:";
    if (to_lower(comment).rfind(mark, 0) != 0)
      return;
    rows.declared_sizes.clear();
    for (const std::string &word : split_at(comment.substr(mark.size()), " \t,;"))
      if (const auto size = to_real(word))
        rows.declared_sizes.push_back(*size);
  }

  void refuse_text(const long long line, const Cells &cells) const
  {
    for (const std::string &cell : cells)
      if (!cell.empty() && !is_number(cell))
        file.fail(line, excerpt(cell) + " is not a finite number" +
                            (cell.find_first_not_of("0123456789+-., '") == nowhere
                                 ? ". Write it without marks between the thousands."
                                 : "."));
  }

  void choose_columns(const Cells &first_row)
  {
    width = first_row.size();
    for (std::size_t c = 0; c < width; ++c)
      if (!first_row[c].empty())
        columns.push_back(c);
    filled_columns = columns;

    bool has_headings = false;
    for (const auto &[line, text] : titles) {
      Cells cells = cells_of(text);
      // A damaged first row must not pass for a title.
      if (const std::size_t n_numbers = std::count_if(cells.begin(), cells.end(), is_number);
          cells.size() >= width && n_numbers >= std::max<std::size_t>(2, columns.size() / 2))
        refuse_text(line, cells);
      if (cells.size() != width && text.find('\t') != nowhere)
        cells = split_at(text, "\t");
      if (cells.size() != width)
        cells.erase(std::remove_if(
                        cells.begin(), cells.end(),
                        [](const std::string &cell) { return cell[0] == '[' || cell[0] == '('; }),
                    cells.end());
      if (cells.size() == width && !has_headings)
        has_headings = follow_headings(line, cells);
    }
    rows.n_columns = columns.size();
  }

  /// Puts the coordinates first, if @p headings name any. Returns whether they do.
  bool follow_headings(const long long line, const Cells &headings)
  {
    const auto axis = [&](const std::size_t c) { return axis_of(headings[c]); };
    if (std::all_of(columns.begin(), columns.end(), [&](const auto c) { return axis(c) == 3; }))
      return false;
    // A first column without a heading numbers the rows.
    if (headings[columns[0]].empty())
      columns.erase(columns.begin());
    const auto is_named = [&](const unsigned int d) {
      return std::any_of(columns.begin(), columns.end(),
                         [&](const auto c) { return axis(c) == d; });
    };
    if (is_named(0) && is_named(1) && (dimension == 2 || is_named(2)))
      std::stable_sort(columns.begin(), columns.end(),
                       [&](const auto a, const auto b) { return axis(a) < axis(b); });
    for (std::size_t k = 0; k < columns.size(); ++k) {
      // In 2D, z may stand for the second coordinate, or for the only value.
      const unsigned int d = axis(columns[k]);
      const bool is_free =
          d == 3 || (dimension == 2 && d == 2 && (k == 1 || (k == 2 && columns.size() == 3)));
      if (!is_free && (d != k || d >= dimension))
        file.fail(line, "the heading " + excerpt(headings[columns[k]]) + " does not fit. In " +
                            std::to_string(dimension) + "D, the columns are " +
                            (dimension == 2 ? "x, y" : "x, y, z") + " and the values.");
    }
    return true;
  }

  void read_row(const Cells &cells)
  {
    refuse_text(file.line_number(), cells);
    if (cells.size() != width)
      file.fail("there are " + std::to_string(cells.size()) + " columns, after " +
                std::to_string(width) + " in the lines above.");
    for (std::size_t c = 0; c < width; ++c)
      if (cells[c].empty() == std::binary_search(filled_columns.begin(), filled_columns.end(), c))
        file.fail(cells[c].empty() ? file.line_number() : rows.lines[0],
                  "column " + std::to_string(c + 1) + " is empty.");
    for (const std::size_t c : columns) {
      const std::string &cell = cells[c];
      if (cell.find('.') != nowhere && point.line == 0)
        point = {file.line_number(), cell};
      if (cell.find(',') != nowhere && comma.line == 0)
        comma = {file.line_number(), cell};
      if (cell.find(',') != nowhere && !has_decimal_comma)
        has_decimal_comma = !looks_grouped(cell, ',');
      rows.numbers.push_back(number_in(cell).value_or(0));
    }
    rows.lines.push_back(file.line_number());
  }

  void check_decimal_marks() const
  {
    if (comma.line > 0 && point.line > 0)
      file.fail(comma.line, excerpt(comma.text) + " has a comma, but " + excerpt(point.text) +
                                " in line " + std::to_string(point.line) +
                                " has a point. Use one decimal mark, and none between thousands.");
    if (comma.line > 0 && !has_decimal_comma)
      file.fail(comma.line, "the comma in " + excerpt(comma.text) +
                                " may mark decimals or thousands. Use a decimal point, and no "
                                "mark between thousands.");
  }

  LineReader file;
  unsigned int dimension;
  TableRows &rows;

  /// The lines above the first row.
  std::vector<Place> titles;

  /// The cells of a row, those that are not empty, and those that are taken, in their order.
  std::size_t width = 0;
  std::vector<std::size_t> filled_columns;
  std::vector<std::size_t> columns;

  /// The first number with each mark, and whether any comma can be nothing but a decimal one.
  Place point;
  Place comma;
  bool has_decimal_comma = false;
};
} // namespace

TableRows::TableRows(const std::string &path, const unsigned int dimension)
{
  TableReader(path, dimension, *this).read();
}
} // namespace dealdd::internal
