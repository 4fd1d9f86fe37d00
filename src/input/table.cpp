#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>

#include "input/csv_number.hpp"
#include "input/csv_record.hpp"
#include "input/headings.hpp"
#include "input/text.hpp"
#include "input/units.hpp"
#include "skerry/input.hpp"
#include "skerry/reading.hpp"

namespace skerry {
namespace {

constexpr std::size_t kMostCells = 16'000'000;
constexpr std::size_t kMostTitleLines = 1000;
/// The search for a header also ends when it has split this much text.
constexpr std::size_t kMostSearchedBytes = std::size_t{8} << 20U;

/// From words that spaces part, as in NumPy's "# x y" or in "x (m) y (m)".
std::vector<std::string> joined_headings(const std::vector<std::string>& words) {
  std::vector<std::string> cells;
  for (const std::string& word : words) {
    if (!cells.empty() && word.find_first_of("([") == 0) {
      cells.back() += word;
    } else if (!column_name(word).empty()) {
      cells.push_back(word);
    }
  }
  return cells;
}

std::vector<Heading> headings_of(const std::vector<std::string>& cells, const KnownColumns& known) {
  std::vector<Heading> headings;
  headings.reserve(cells.size());
  for (const std::string& cell : cells) headings.push_back(known.heading(cell));
  return headings;
}

/// Those of `required` that are in that `field` of no heading.
std::vector<std::string> missing_from(const std::vector<Heading>& headings,
                                      std::string Heading::*field,
                                      std::vector<std::string> required) {
  std::set<std::string_view> names;
  for (const Heading& heading : headings) names.insert(heading.*field);
  std::erase_if(required, [&](const std::string& name) { return names.contains(name); });
  return required;
}

[[noreturn]] void reject_header(const Origin& origin, const std::vector<std::string>& missing,
                                const std::vector<std::string>& required) {
  const std::string wanted = fmt::format("{}", fmt::join(required, ","));
  throw InputError(
      origin,
      missing.size() == required.size()
          ? fmt::format("there is no header row; start the file with {}", wanted)
          : fmt::format("the header has no column '{}'; it must name {}", missing.front(), wanted));
}

/// Readers go along a row, so each search starts where the last one ended.
std::size_t index_of(const std::vector<std::string>& names, std::string_view name) {
  thread_local std::size_t last = 0;
  for (std::size_t tried = 0; tried < names.size(); ++tried, ++last) {
    if (last >= names.size()) last = 0;
    if (names[last] == name) return last;
  }
  return std::string::npos;
}

/// Whether `cells`, which lie just below the header, were a row of units.
bool take_unit_row(std::vector<Heading>& headings, const std::vector<std::string>& cells,
                   const KnownColumns& known) {
  if (cells.size() > headings.size() || std::any_of(cells.begin(), cells.end(), csv::is_number) ||
      !known.are_units(headings, cells)) {
    return false;
  }
  for (std::size_t i = 0; i < cells.size(); ++i) {
    // Under a column of names, a word such as "id" is no unit.
    if (plain_unit(cells[i]) || known.takes_unit(headings[i]))
      known.add_unit(headings[i], cells[i]);
  }
  return true;
}

void take_unit_comment(std::vector<Heading>& headings, std::string_view line, char separator,
                       const KnownColumns& known) {
  if (!line.starts_with('#')) return;
  line.remove_prefix(1);
  const std::vector<std::string> cells = csv::first_record({&line, 1}, separator).cells;
  const auto is_unit = [](const std::string& cell) { return plain_unit(cell).has_value(); };
  if (cells.size() > 1 && std::all_of(cells.begin(), cells.end(), is_unit))
    take_unit_row(headings, cells, known);
}

/// Removes and returns the unit that all filled cells of a column share, if they do.
template <class Rows>
std::string take_cell_unit(Rows& rows, std::size_t column) {
  std::string unit;
  for (const auto& row : rows) {
    if (row.cells[column].empty()) continue;
    const std::optional<Quantity> quantity = quantity_in(row.cells[column]);
    if (!quantity || (!unit.empty() && quantity->unit != unit)) return "";
    unit = quantity->unit;
  }
  for (auto& row : rows) {
    if (const auto quantity = quantity_in(row.cells[column])) {
      row.cells[column] = std::string(quantity->amount);
    }
  }
  return unit;
}

std::vector<std::string> distinct_names(const std::vector<Heading>& headings,
                                        const Origin& origin) {
  std::vector<std::string> names;
  std::set<std::string_view> seen;
  for (const Heading& heading : headings) {
    names.push_back(heading.name);
    if (heading.name.empty() || seen.insert(heading.name).second) continue;
    throw InputError(origin, fmt::format("two columns are called '{}'; keep one", heading.name));
  }
  return names;
}

}  // namespace

Table::Table(const InputFile& file, const std::vector<std::string>& required,
             const std::vector<std::vector<std::string>>& synonyms)
    : name_(file.name) {
  const std::vector<std::string_view> lines = split(file.text, '\n');
  find_header(lines, required, synonyms);
  read_rows(lines);

  const KnownColumns known(required, synonyms);
  std::vector<Heading> headings = headings_of(header_.cells, known);
  if (!rows_.empty()) {
    take_unit_comment(headings, lines[header_.line], separator_, known);
    if (take_unit_row(headings, rows_.front().cells, known)) rows_.erase(rows_.begin());
  }
  for (std::size_t i = 0; i < headings.size(); ++i) {
    if (known.takes_unit(headings[i])) known.add_unit(headings[i], take_cell_unit(rows_, i));
  }
  known.check_units(headings, header_origin());
  if (const auto missing = missing_from(headings, &Heading::name, required); !missing.empty()) {
    reject_header(header_origin(), missing, required);
  }
  header_.cells = distinct_names(headings, header_origin());
  if (rows_.empty()) throw InputError(header_origin(), "there are no rows below the header");
  find_decimal_mark();
}

// It leaves the header's cells as the file spells them.
void Table::find_header(const std::vector<std::string_view>& lines,
                        const std::vector<std::string>& required,
                        const std::vector<std::vector<std::string>>& synonyms) {
  const KnownColumns known(required, synonyms);
  std::size_t nearest_line = 1;
  std::vector<std::string> fewest_missing = required;
  std::size_t bytes = 0;
  for (std::size_t i = 0; i < std::min(lines.size(), kMostTitleLines) && bytes < kMostSearchedBytes;
       ++i) {
    for (const char separator : {',', ';', '\t', '|', ' '}) {
      csv::Record record = csv::first_record(csv::Lines(lines).subspan(i), separator);
      if (record.cells.size() > csv::kMostColumns) {
        reject_excess({name_, i + 1}, csv::kMostColumns, "columns",
                      "remove those that are not needed");
      }
      for (const std::string& cell : record.cells) bytes += cell.size() + 1;
      if (record.is_open || csv::swallows_rows(record, record.cells.size(), separator)) continue;
      if (separator == ' ') record.cells = joined_headings(record.cells);
      const std::vector<Heading> headings = headings_of(record.cells, known);
      const std::vector<std::string> missing = missing_from(headings, &Heading::meant, required);
      if (!missing.empty()) {
        if (missing.size() >= fewest_missing.size()) continue;
        fewest_missing = missing;
        nearest_line = i + 1;
        continue;
      }
      // A title such as "x and y of each buoy" names the columns too, but no rows fit it.
      if (separator == ' ' && i + 1 < lines.size() &&
          csv::first_record(csv::Lines(lines).subspan(i + 1), ' ').cells.size() < headings.size()) {
        continue;
      }
      // A row that fits but for its units will do, unless one below fits outright.
      const bool fits = missing_from(headings, &Heading::name, required).empty();
      if (!fits && header_.line > 0) continue;
      separator_ = separator;
      header_ = {i + 1, std::move(record.cells)};
      if (fits) return;
    }
  }
  if (header_.line == 0) reject_header({name_, nearest_line}, fewest_missing, required);
}

void Table::read_rows(const std::vector<std::string_view>& lines) {
  const std::size_t columns = header_.cells.size();
  const csv::Lines from_header = csv::Lines(lines).subspan(header_.line - 1);
  const auto is_filled = [&](std::string_view line) {
    return line.find_first_not_of(separator_) != std::string::npos;
  };
  if (columns * std::count_if(from_header.begin() + 1, from_header.end(), is_filled) > kMostCells) {
    reject_excess(header_origin(), kMostCells, "cells", "remove the columns that are not needed");
  }
  for (std::size_t next = header_.line - 1 + csv::first_record(from_header, separator_).lines;
       next < lines.size();) {
    const std::size_t i = next++;
    const std::string_view line = trim(lines[i]);
    if (line == "```") continue;  // Pasted from a web page.
    // A comment, but not a spreadsheet's #N/A or #REF!, which stands where a number should.
    if (line.starts_with('#') && (line.size() == 1 || line[1] < 'A' || line[1] > 'Z')) continue;
    csv::Record record = csv::first_record(csv::Lines(lines).subspan(i), separator_);
    if (record.is_open || csv::swallows_rows(record, columns, separator_)) {
      throw InputError({name_, i + 1}, "a quote is not closed on this line");
    }
    next = i + record.lines;
    std::vector<std::string>& cells = record.cells;
    if (cells.empty()) continue;
    if (cells.size() > columns) {
      throw InputError(
          {name_, i + 1},
          fmt::format("this row has {}{} cells but the header has {}{}",
                      cells.size() > csv::kMostColumns ? "at least " : "", cells.size(), columns,
                      separator_ == ',' ? "; if the numbers hold commas, separate "
                                          "the columns with semicolons"
                                        : ""));
    }
    cells.resize(columns);
    cells.shrink_to_fit();
    rows_.push_back({i + 1, std::move(cells)});
  }
}

void Table::find_decimal_mark() {
  bool comma_seen = false;
  bool point_seen = false;
  for (const Row& row : rows_) {
    for (const std::string& cell : row.cells) {
      const std::size_t mark = cell.find_first_of(",.");
      if (mark == std::string::npos || cell.size() > csv::kLongestNumber) continue;
      if (point_seen && cell[mark] == '.' && cell.find_last_of(",.") == mark) continue;
      const std::string text = csv::plain_spelling(cell);
      const bool by_comma = csv::parse_number(text, ',').has_value();
      const bool by_point = csv::parse_number(text, '.').has_value();
      comma_seen = comma_seen || (by_comma && !by_point);
      point_seen = point_seen || (by_point && !by_comma);
    }
  }
  point_is_decimal_ = !comma_seen;
  comma_is_decimal_ = !point_seen && (comma_seen || separator_ == ';');
}

void Table::reject_other_columns(const std::vector<std::string>& known) const {
  for (const std::string& name : header_.cells) {
    if (name.empty() || std::find(known.begin(), known.end(), name) != known.end()) continue;
    throw InputError(header_origin(),
                     fmt::format("unknown column '{}'; {}", name, suggestion(name, known)));
  }
}

bool Table::has(std::string_view column) const {
  return index_of(header_.cells, column) != std::string::npos;
}

const std::string& Table::text(std::size_t row, std::string_view column) const {
  const std::size_t index = index_of(header_.cells, column);
  if (index == std::string::npos) {
    throw InputError(header_origin(), fmt::format("the header has no column '{}'", column));
  }
  return rows_.at(row).cells[index];
}

double Table::number(std::size_t row, std::string_view column) const {
  if (const std::optional<double> value = number_if_any(row, column)) return *value;
  const std::string& cell = text(row, column);
  throw InputError(origin(row),
                   cell.empty()
                       ? fmt::format("column '{}' is empty; it needs a number", column)
                       : fmt::format("'{}' in column '{}' is not a finite number", cell, column));
}

std::optional<double> Table::number_if_any(std::size_t row, std::string_view column) const {
  const std::string& cell = text(row, column);
  if (cell.empty() || cell.size() > csv::kLongestNumber) return std::nullopt;
  const std::string spelled = csv::plain_spelling(cell);
  const std::optional<double> by_point = csv::parse_number(spelled, '.');
  const std::optional<double> by_comma = csv::parse_number(spelled, ',');
  if (!by_point) return by_comma;
  if (!by_comma || *by_point == *by_comma) return *by_point;
  const bool has_comma = spelled.find(',') != std::string::npos;
  if (has_comma ? comma_is_decimal_ : point_is_decimal_) return has_comma ? *by_comma : *by_point;
  throw InputError(origin(row),
                   fmt::format("'{}' in column '{}' could be {} or {}; save the file with one "
                               "decimal mark and no thousands separators",
                               cell, column, *by_point, *by_comma));
}

}  // namespace skerry
